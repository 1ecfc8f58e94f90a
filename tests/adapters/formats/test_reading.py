import io
import subprocess
import sys

import pytest

from colomoto_modules.adapters.formats.registry import FORMATS, read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import SWITCH, TEXTS, assert_means


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_is_told_from_its_content(format, tmp_path):
    path = tmp_path / "model.txt"
    path.write_text(TEXTS[format])
    for model in read(path), read(TEXTS[format]), read(TEXTS[format], format=format.upper()):
        assert_means(model, **SWITCH)
    assert read(path).source == str(path)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(format, encoding, line_end):
    data = ("\n" + TEXTS[format]).replace("\n", line_end).encode(encoding)
    assert_means(read(io.BytesIO(data)), **SWITCH)


def test_a_code_page_matters_only_in_names():
    assert read(io.BytesIO("# Noël\na, b\n".encode("cp1252"))).variables == ("a", "b")
    with pytest.warns(UserWarning, match="Windows-1252"):
        model = read(io.BytesIO("a, é\n".encode("cp1252") + "é, a\n".encode()))
    assert model.variables == ("a", "é")


def test_xml_may_declare_its_code_page():
    text = TEXTS["ginml"].replace("UTF-8", "windows-1253").replace("'b'", "'β'").replace("!b", "!β")
    assert read(io.BytesIO(text.encode("cp1253"))).variables == ("a", "β", "u")


def test_the_extension_decides_and_format_overrides(tmp_path):
    path = tmp_path / "model.BNET"
    path.write_text(TEXTS["booleannet"])
    with pytest.raises(ModelError, match=r"model.BNET, line 2: .*format='booleannet'"):
        read(path)
    assert_means(read(path, format="booleannet"), **SWITCH)
    with pytest.raises(ModelError, match="'xls' is not a format: choose from bnet, sbml"):
        read(path, format="xls")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "holds no rule"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (b"<svg/>", "neither SBML nor GINML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
)
def test_what_is_no_model(content, cause):
    with pytest.raises(ModelError, match=cause):
        read(io.BytesIO(content))


def test_dicts():
    model = read({"z": "a & !u", "a": True, "b": 0})
    assert (model.variables, model.inputs) == (("z", "a", "b", "u"), ("u",))
    assert_means(model, z="!u & a", a="1", b="0")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({}, "no rule"),
        ({"a": 2}, "rule of 'a'.*not '2'"),
        ({"a": None}, "rule of 'a'"),
        ({"a": ["b"]}, "rule of 'a'"),
        ({"a": "b c"}, "rule of 'a'.*operator is missing"),
        ({3: "a"}, "3 cannot be the name"),
    ],
)
def test_bad_dicts(rules, cause):
    with pytest.raises(ModelError, match=cause):
        read(rules)


def test_a_ruleless_name_that_looks_like_another_gets_a_warning():
    with pytest.warns(UserWarning, match="'erk' has no rule.*'ERK' only by letter case") as caught:
        read("ERK, mek\nrsk, erk\n")
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="form of a letter"):
        read("\N{MICRO SIGN}, \N{GREEK SMALL LETTER MU}\n")


def test_reading_bnet_imports_no_other_format():
    code = (
        "import sys; from colomoto_modules.adapters.formats.registry import read\n"
        "read('a, b'); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    others = {f"colomoto_modules.adapters.formats.{name}" for name in FORMATS if name != "bnet"}
    assert not {"xml", "urllib.request", *others} & set(run.stdout.split())
