"""Reads the sheets of an Excel workbook as rows of text, as a CSV file would have them."""

import io
import warnings
import zipfile
from contextlib import closing
from datetime import datetime
from typing import Any

from .errors import ModelError

Rows = list[tuple[int, list[str]]]
"""The rows that have any text, each with its number. An empty cell is ""."""


class Uncomputed(str):
    """A formula whose value is not in the file, as when a script wrote the workbook."""


def read_sheets(data: bytes, source: str | None, max_bytes: int) -> dict[str, Rows]:
    """Each sheet by its name. ``max_bytes`` limits the size of the workbook once it is unpacked."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > max_bytes:
                raise ValueError(f"unpacked, it is larger than the limit of {max_bytes:,} bytes")
        with warnings.catch_warnings():
            # openpyxl warns of styles that it would not save.
            warnings.filterwarnings("ignore", module="openpyxl")
            # openpyxl gives either formulas or their values, so the workbook is opened twice.
            written = load_workbook(io.BytesIO(data))
            with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
                sheets = book.worksheets
                return {sheet.title: _rows(sheet, written[sheet.title]) for sheet in sheets}
    except Exception as error:  # Damage is reported through a dozen unrelated types.
        cause = f"this cannot be read as an .xlsx workbook ({error}). Save it again as .xlsx or CSV"
        raise ModelError(cause, source) from None


def _rows(computed: Any, written: Any) -> Rows:
    """A cell that is merged over several rows counts for each of them."""
    computed.reset_dimensions()  # Some programs state too small a size, which would hide cells.
    rows = {}
    for number, cells in enumerate(computed.iter_rows(), 1):
        if any(texts := [_text(cell, written) for cell in cells]):
            rows[number] = texts
    for merged in written.merged_cells.ranges:
        top, column = rows.get(merged.min_row, []), merged.min_col - 1
        for number in range(merged.min_row + 1, merged.max_row + 1):
            if number in rows and column < len(top):
                rows[number] += [""] * (column + 1 - len(rows[number]))
                rows[number][column] = top[column]
    return list(rows.items())


def _text(cell: Any, written: Any) -> str:
    value = cell.value
    if value is None:
        # A cell that the file leaves out has no row. A formula that gave "" has the type "str".
        if hasattr(cell, "row") and cell.data_type != "str":
            formula = written.cell(cell.row, cell.column)
            if formula.data_type == "f":
                return Uncomputed(getattr(formula.value, "text", formula.value) or "=")
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"  # The digits that Excel keeps.
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value).strip()
