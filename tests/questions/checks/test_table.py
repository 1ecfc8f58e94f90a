"""Files as spreadsheets save them, and cells as people type them."""

import io

import pandas as pd
import pytest

import colomoto_modules as cm

MODEL = "a, a\nb, a & !b\nc, c | a"
CSV = 'fix,expect,note\n"a=0, c=0",!c,café\na=1,b,\n'


def checked(folder, content):
    path = folder / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return cm.check(MODEL, path)


SAVED = {
    "a byte-order mark": CSV.encode("utf-8-sig"),
    "Excel's Unicode text": "fix\texpect\tnote\r\na=0, c=0\t!c\tcafé\r\na=1\tb\t".encode("utf-16"),
    "Windows' code page": CSV.encode("cp1252"),
    "an old Mac's line ends": CSV.replace("\n", "\r"),
    "semicolons": "sep=;\nfix;expect;note\na=0, c=0;!c;café\na=1;b;\n",
    "blank lines and columns": '\n,fix,expect,note,\n,,,,\n,"a=0, c=0",!c,café,\n\n,a=1,b,,\n,,,,',
    "titles in any case": CSV.replace("fix,expect", " FIX , Expect"),
    "missing cells": CSV.replace("b,\n", "b\n"),
    "spaces around quotes": 'fix, expect, note\n "a=0, c=0", !c, "café" \na=1, b\n',
    "a title above": f"What we expect, 2024\n\n{CSV}",
}


@pytest.mark.parametrize("form", SAVED)
def test_each_way_to_save_gives_the_same_table(form, tmp_path):
    table = checked(tmp_path, SAVED[form])
    assert table.equals(checked(tmp_path, CSV))
    assert table["verdict"].tolist() == ["always", "never"]


def test_errors_have_the_line_on_which_their_row_begins(tmp_path):
    text = 'Title\n\nfix,expect,note\na=0,!b,"two\nlines"\n\nx=1,b,"two\nlines"\na=1,c=0,b,note\n'
    with pytest.warns(UserWarning, match="no answer for 2 of 3 rows"):
        table = checked(tmp_path, text)
    assert table["error"][1].startswith(f"{tmp_path / 'table.csv'}, line 7: fix: the model has no")
    assert "line 9: it has more cells than the 3 titles" in table["error"][2]
    assert "The titles are on line 3" in repr(table)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('fix,expect\na=0,!b\n"a=1,b\na=1,c\n', "line 3: this row cannot be read"),
        ("genotype,expect\na=0,b\n", "no column 'fix'"),
        ("fix,expected\na=0,b\n", "no column 'expect'"),
        ("fix,expect,Fix\na=0,b,\n", "two columns are titled 'fix'"),
        ("a=0,b\n", "no line has the titles"),
        ("", "no line has the titles"),
        (b"PK\x03\x04", "table.csv: this cannot be read as an .xlsx workbook"),
        ("TR:a,TR:bi,DA:c,DV:c\n1,0,20,0.9\n", "MIDAS table.*add a 'fix'"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(content, cause, tmp_path):
    with pytest.raises(cm.ModelError, match=cause):
        checked(tmp_path, content)


@pytest.mark.filterwarnings("ignore:.*looks like settings")
def test_a_misspelt_title_gets_a_warning():
    with pytest.warns(UserWarning, match="'Starts' is only carried along. Did you mean 'start'"):
        cm.check(MODEL, io.StringIO("fix,expect,Starts\n,b,a=1\n"))
    with pytest.warns(UserWarning, match="Did you mean 'fix'"):
        cm.check(MODEL, [{"fix": "a=1", "expect": "c"}, {"fixx": "a=1", "expect": "c"}])


@pytest.mark.parametrize(
    "text",
    [
        '"","fix","expect","start","n"\n"1","a=1","c",NA,3\n"2",NA,"!c","*=0",NA\n"3",NA,NA,NA,4\n',
        "fix\texpect\tstart\tn\n1\ta=1\tc\tNA\t3\n2\tNA\t!c\t*=0\tNA\n3\tNA\tNA\tNA\t4\n",
    ],
    ids=["write.csv", "write.table"],
)
def test_a_table_from_r(text, tmp_path):
    table = checked(tmp_path, text)
    assert table["verdict"].fillna("").tolist() == ["always", "always", ""]
    assert table["n"].tolist() == [3, pd.NA, 4] and not table["failed"].any()


def test_midas_is_named_in_a_dataframe_too():
    with pytest.raises(cm.ModelError, match="MIDAS"):
        cm.check(MODEL, pd.DataFrame({"TR:a": [1], "DA:c": [20], "DV:c": [1]}))


def test_a_files_numbers_become_numbers_and_its_codes_stay_text(tmp_path):
    table = checked(tmp_path, "fix,expect,n,mean,code,\n,b,1,0.5,007,x\n,b,,-1,12\n")
    assert table["n"].tolist() == [1, pd.NA]
    assert table[["mean", "code"]].values.tolist() == [[0.5, "007"], [-1, "12"]]
    assert table["column 6"][0] == "x"


@pytest.mark.parametrize("fix", ["a=0,c=1", " a = 0 ; c = 1 ", "a=False c=1.0", "a=0 & c=1,"])
def test_a_fix_may_be_typed_in_many_ways(fix):
    table = cm.check(MODEL, [{"fix": fix, "expect": "!a & c"}])
    assert table[["verdict", "attractors"]].values.tolist() == [["always", 1]]


def test_an_expectation_may_be_a_formula_or_values():
    cells = {"b=*": 1, "a=0, c=1": 1, "a=1 | c=1": 2, "b=0 or *": 3, "not a=1": 2, "a==0": 2}
    table = cm.check(MODEL, [{"fix": "WT", "expect": cell} for cell in cells])
    assert table["met"].tolist() == list(cells.values())


BAD = [
    ({"fix": "a=0, a=1"}, "fix gives a two values"),
    ({"fix": "a knockout"}, "fix: cannot read"),
    ({"fix": "a=2"}, "fix: a must be 0 or 1, not 2"),
    ({"fix": "a=up"}, "fix: a must be 0 or 1, not 'up'"),
    ({"fix": "c->b=0"}, "fix: the rule of b does not read c"),
    ({"fix": 1}, "fix must be a dict of name -> value, or text"),
    ({"fix": "x=1", "expect": None}, "fix: the model has no variable 'x'"),
    ({"fix": "a"}, "a is a variable, so give it a value"),
    ({"fix": "a + c KO"}, "the model has no variable 'a + c'"),
    ({"expect": "a KO"}, "expect: a must be 0, 1"),
    ({"expect": "a=1 + c=1"}, "expect: "),
    ({"expect": "none"}, "expect: the model has no variable 'none'"),
    ({"expect": "b &"}, "expect: in "),
    ({"expect": "TRUE"}, "names no variable"),
    ({"expect": "b=1, x=*"}, "expect: the model has no variable 'x'"),
    ({"start": "resting"}, "start: cannot read"),
    ({"start": [{"a": 1}]}, "gives no value for b"),
    ({"start": "*=2"}, "must be 0 or 1"),
]


def test_a_bad_row_names_its_cause_and_the_others_go_on():
    rows = [{"expect": "c"} | row for row, _ in BAD] + [{"fix": "a=1", "expect": "c"}]
    with pytest.warns(UserWarning, match=f"no answer for {len(BAD)} of"):
        table = cm.check(MODEL, rows)
    for k, (_, cause) in enumerate(BAD):
        assert table["error"][k].startswith(f"row {k}: ") and cause in table["error"][k]
    assert table["failed"].tolist() == [True] * len(BAD) + [False]
    assert table["verdict"].dropna().tolist() == ["always"]
