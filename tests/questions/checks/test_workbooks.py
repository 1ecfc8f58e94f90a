"""Experiments in .xlsx files."""

import io
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

import colomoto_modules as cm
from colomoto_modules.workbooks import read_sheets

MODEL = "a, a\nb, a & !b\nc, c | a"
TITLES = ["fix", "expect"]


def workbook(merged=None, **sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if merged:
        sheet.merge_cells(merged)
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def edited(file, *changes):
    """The workbook with other XML in its sheets, as openpyxl would not write it."""
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
        for name in old.namelist():
            data = old.read(name)
            for before, after in changes:
                data = data.replace(b" />", b"/>").replace(b"<v></v>", b"<v/>")
                data = data.replace(before, after)
            new.writestr(name, data)
    return io.BytesIO(copy.getvalue())


def test_a_sheet_gives_the_table_that_its_csv_would(tmp_path):
    rows = [
        ["What we know"],
        [],
        [None, " Fix", "expect", "n", "mean", "sure", "day"],
        [None, "a\u00a0=1", "c", 3, 0.1 + 0.2, True, datetime(2024, 5, 6)],
        [],
        [None, None, "c", None, 1, False, None, "stray"],
    ]
    (path := tmp_path / "book.xlsx").write_bytes(workbook(about=[["expect"]], data=rows).read())
    text = "fix,expect,n,mean,sure,day,column 8\na =1,c,3,0.3,TRUE,2024-05-06\n,c,,1,FALSE,,stray"
    table = cm.check(MODEL, path)
    assert table.equals(cm.check(MODEL, io.StringIO(text)))
    assert table["verdict"].tolist() == ["always", "sometimes"]
    assert "titles are in row 3" in repr(table) and "and not 'about'" in repr(table)


def test_a_merged_cell_counts_for_each_of_its_rows():
    table = cm.check(
        MODEL, workbook("A2:A3", data=[TITLES, ["a=1", "c"], [None, "a"], [None, "a"]])
    )
    assert table["verdict"].tolist() == ["always", "always", "sometimes"]


def test_a_formula_counts_by_its_saved_value_and_is_never_taken_for_an_empty_cell():
    rows = [TITLES, ["=X1", "c"], ["=X2", "c"], ["=X3", "c"], [1, "c"], ["a=1", True]]
    saved = [
        (b'"A2"><f>X1</f><v/>', b'"A2" t="str"><f>X1</f><v>a=1</v>'),
        (b'"A3">', b'"A3" t="str">'),
        (b'ref="A1:B6"', b'ref="A1:B2"'),
    ]
    with pytest.warns(UserWarning, match="sheet 'data', row 4: fix is a formula with no saved"):
        table = cm.check(MODEL, edited(workbook(data=rows), *saved))
    assert table["verdict"].fillna("").tolist() == ["always", "sometimes", "", "", ""]
    assert table["failed"][2:].all()


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"one": [TITLES], "two": [["mutant", "expect"]]}, r"\['one', 'two'\] all have"),
        ({"one": [["a", "b"]]}, "no sheet has a row with the titles"),
        ({"one": [["TR:a", "DA:c", "DV:c"]]}, "MIDAS"),
    ],
)
def test_a_workbook_without_just_one_table_is_refused(sheets, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.check(MODEL, workbook(**sheets))


def test_a_damaged_or_huge_workbook_is_refused():
    data = workbook(data=[TITLES, ["a=1", "c"]]).read()
    for file in io.BytesIO(data[:-200]), edited(io.BytesIO(data), (b"</sheetData>", b"")):
        with pytest.raises(cm.ModelError, match=r"cannot be read as an \.xlsx workbook"):
            cm.check(MODEL, file)
    with pytest.raises(cm.ModelError, match="larger than the limit"):
        read_sheets(data, None, len(data))
