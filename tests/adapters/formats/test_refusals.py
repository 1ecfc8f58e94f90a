"""Files that are not read are refused by name, with the way out."""

import warnings
import zipfile

import pytest

import colomoto_modules as cm

COUNTING = "node A {\n rate_up = #cell(A) > 2 ? 1 : 0;\n rate_down = 0;\n}\n"


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("m.upp", "death = Dead;\ndivision = Split;\n", r"UPMaBoSS.*load the \.bnd"),
        ("m.txt", "death = Dead;\nsteps = 5;\n", r"UPMaBoSS.*load the \.bnd"),
        ("m.pbnd", COUNTING, "PopMaBoSS.*input node"),
        ("m.bnd", COUNTING, "PopMaBoSS.*input node"),
        ("m.bnd", "node A { logic = A; }\ndeath {\n rate = 1;\n}\n", "PopMaBoSS.*remove"),
        ("m.csv", "Transitions_ID,Name,Target,Level,Rule\nt,,A,1,B\n", "TabularQual converter"),
        ("m.csv", "Target,Level,Rule\nA,2,B\nB,1,A\n", "TabularQual converter"),
        ("m.csv", "Species_ID,Name,MaxLevel\nA,a,1\n", "TabularQual converter"),
        ("m.net", "targets, factors\np, !q\n", "format='bnet'"),
        ("m.net", "# no header\np, !q\n", "format='bnet'"),
        ("m.txt", "p *= not {q or r}\n", "braces .* round brackets"),
        ("m.bnet", "p, [q | r] & p\n", "square brackets .* round brackets"),
    ],
)
def test_the_refusal_names_the_format(name, text, advice, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(cm.ModelError, match=advice), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        cm.load(tmp_path / name)


def test_a_population_file_is_no_cfg(tmp_path):
    (tmp_path / "m.upp").write_text("death = A;\n")
    with pytest.raises(cm.ModelError, match=r"m\.upp.*UPMaBoSS"):
        cm.load("node A { logic = A; }\n", cfg=tmp_path / "m.upp")


def test_a_workbook_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "m.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
    with pytest.raises(cm.ModelError, match=r"workbook.*TabularQual.*CSV"):
        cm.load(tmp_path / "m.xlsx")


@pytest.mark.parametrize(
    "model",
    ["TF:1, S\nTF:2, S & G\n", "TF:1 = S\nG = TF\n", {"TF:2": "S", "G": "TF:1"}],
)
def test_targets_that_look_like_levels_get_a_warning(model):
    with pytest.warns(UserWarning, match=r"not as a level of 'TF'.*\.mnet"):
        assert not cm.load(model).levels


@pytest.mark.filterwarnings("error")
def test_identifiers_with_a_colon_get_none():
    assert len(cm.load("HGNC:11998, HGNC:6973\nHGNC:6973, CDK4:6\nCDK4:6, 1\n").variables) == 3
