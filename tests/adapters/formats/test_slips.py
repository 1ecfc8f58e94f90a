"""A name with no rule that is probably a slip gets a warning, and keeps its meaning."""

import csv
import warnings

import pytest

import colomoto_modules as cm


def warnings_of(source):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        cm.load(source)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("text", "name", "line", "meaning"),
    [
        ("a = b\nLac = NOTCro\nCro = Lac", "NOTCro", 2, "'not Cro'"),
        ("Lac, not_Cro\nCro, Lac", "not_Cro", 1, "'not Cro'"),
        ("Lac* = Cro'\nCro* = Lac", "Cro'", 1, "'not Cro'"),
        ("x = 1\ny = x\nz = xANDy", "xANDy", 3, "'x and y'"),
        ("x: 1\ny: x\nz: xorNOTy", "xorNOTy", 3, "'x or not y'"),
        ("x, 1\ny, x\nz, x.y", "x.y", 3, "'x and y'"),
        ("A' = B\nB' = NOT A", "B", 1, "next state"),
        ("A:= B\nB:= NOT A", "B", 1, "next state"),
        ("A_next, B\nB_next, !A", "A", 2, "next state"),
        ("A_t1, B_t\nB_t1, !A_t", "B_t", 1, "next state"),
        ("a = b\n# not b.\nb = NOT a.\n", "a.", 3, "punctuation"),
        ("IL-2, x\ny, IL2 & IL-2", "IL2", 2, "punctuation"),
        ("IL-2, x\ny, IL\N{EN DASH}2 & IL-2", "IL\N{EN DASH}2", 2, "punctuation"),
        ("Protein,Logic\nLac,!Tet\nTet,!Lac", "Logic", 1, "titles"),
        ("Knoten;Regel\nLac;!Tet\nTet;!Lac", "Regel", 1, "titles"),
        ("x, Food\nFood, input\nHeat, input", "input", 2, "its own name"),
        ("x, Food\nFood, NA", "NA", 2, "its own name"),
        ("x = Food\nFood = N/A", "N/A", 2, "its own name"),
        ("x, Food\nFood, ON", "ON", 2, "write 1"),
        ("x* = Food\nFood* = off", "off", 2, "write 0"),
        ("x, T\ny, F", "F", 2, "write 0"),
        ("A, B | I.\nB, A & I", "I.", 1, "punctuation"),
        ("A, B\nB, TRUE.", "TRUE.", 2, "full stop"),
        ("A, I1\nB, A & i1", "i1", 2, "letter case"),
        ("ID, Fn\nLac, !Lac", "Fn", 1, "titles"),
        ("Lac = NOTcro\nCro = Lac", "NOTcro", 1, "'not Cro'"),
        ("B = C\nC = D\nD = BANDCANDD", "BANDCANDD", 3, "'B and C and D'"),
        ("Apoptosis, x\ny, !Apoptsis", "Apoptsis", 2, "'Apoptosis'"),
        ("STAT3, x\ny, !SATT3", "SATT3", 2, "'STAT3'"),
    ],
)
def test_a_slip_is_named_with_its_line_and_meaning(text, name, line, meaning):
    start = f"line {line}: {name!r} has no rule"
    assert any(w.startswith(start) and meaning in w for w in warnings_of(text)), warnings_of(text)
    with pytest.warns(UserWarning):
        assert name in cm.load(text).inputs


@pytest.mark.parametrize(
    "text",
    [
        "HES1, NOTCH\nx, HES1",
        "cGMP, NO\nx, Na",
        "x, input & !y\ny, input",
        "IL12, x\ny, IL1_2 & IL12",
        "NAD* = x\ny* = NAD+ and NAD",
        "Y, MEKK1\nMEK1, Y",
        "TGFBR, TGFB\nx, x",
        "RAS, x\ny, RAF",
        "A+B = True\nA* = A+B",
        "Output, Signal\nx, Output",
        "a, b\nc, c",
    ],
)
def test_a_plain_input_gets_no_warning(text):
    assert warnings_of(text) == []


def test_a_dict_is_checked_too():
    [warning] = warnings_of({"Lac": "NOTCro", "Cro": "Lac"})
    assert warning.startswith("'NOTCro' has no rule")


def test_a_fault_in_every_line_gets_only_a_few_warnings():
    found = warnings_of("\n".join(f"x{i}' = x{i + 1}" for i in range(100)))
    assert len(found) == 11
    assert "network.inputs" in found[-1]


def test_the_published_models_get_no_warning_but_for_letter_case(corpus):
    found = [w for path in (corpus / "published").glob("*.bnet") for w in warnings_of(path)]
    assert [warning for warning in found if "letter case" not in warning] == []


MISREAD = {
    "primed.txt": "next state",
    "joined-not.txt": "not Cro",
    "full-stop.txt": "punctuation",
    "column-titles.csv": "titles",
    "input-word.csv": "its own name",
    "cellnopt.sif": "CellNOpt",
    "switch.gitsbe": "DrugLogics",
    "schedule.bnd": "schedule",
}


@pytest.mark.filterwarnings("ignore:.*the folder's only one")
def test_the_misread_corpus(corpus):
    with (corpus / "misread" / "expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert len(rows) >= len(MISREAD)
    for row in rows:
        path = corpus / "misread" / row["file"]
        if not row["enough"]:
            assert cm.solve(path).count() == int(row["attractors"]), path
        elif row["enough"].startswith("a refusal"):
            with pytest.raises(cm.ModelError, match=MISREAD[row["file"]]):
                cm.load(path)
        else:
            assert MISREAD[row["file"]] in warnings_of(path)[0]
