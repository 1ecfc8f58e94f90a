"""Finds the table of experiments in a text file or a workbook, as a spreadsheet or R saved it."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from colomoto_modules.adapters.formats import limits
from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.adapters.formats.sources import Document, tidy
from colomoto_modules.errors import ModelError
from colomoto_modules.questions.checks.table import (
    EXPECT,
    FIX,
    TITLES,
    Row,
    Table,
    folded_title,
    refuse_midas,
    stand_in_for_fix,
)
from colomoto_modules.workbooks import Rows, Uncomputed, sheets_in

DELIMITERS = "\t,;|"


def table_in_text(document: Document) -> Table:
    # Spaces after a closing quote would be an error.
    lines = [line.rstrip(" \n") + "\n" for line in io.StringIO(document.text)]
    first, delimiter = _find_titles(lines, document.name)
    (_, header), *records = _records(lines, first, delimiter, document.name)
    records = [(line, cells) for line, cells in records if any(cells)]
    is_numbered = all(
        len(cells) == len(header) + 1 and cells[0].isdecimal() for _, cells in records
    )
    if is_numbered and folded_title(header[0]) in TITLES:
        header = ["", *header]  # R's write.table gives the row numbers no title.
    width = len(header)
    advice = f"Put double quotes around a cell that holds {delimiter!r}"
    table = _table_under(header, records, document.name)._replace(row_word="line")
    faults = [
        f"it has more cells than the {width} titles. {advice}" if any(cells[width:]) else ""
        for _, cells in records
    ]
    for line, cells in records:
        is_padded = len(cells) > width and not any(cells[width:])
        if is_padded and any("=" in a and "=" in b for a, b in pairwise(cells)):
            cause = f"it has more cells than the {width} titles, so they may have shifted. {advice}"
            warn(cause, document.name, line)
            break
    has_preamble = any(line.strip(f'{DELIMITERS}" \n') for line in lines[: first - 1])
    notes = [f"The titles are on line {first}. What is above them was not read."] * has_preamble
    rows = [row._replace(fault=fault) for row, fault in zip(table.rows, faults, strict=True)]
    return table._replace(rows=rows, notes=notes)


def table_in_workbook(document: Document) -> Table:
    """The one sheet that has experiments. To pick one of several would leave some untested."""
    sheets = sheets_in(document.data, document.name, limits.MAX_BYTES)
    found = {name: _titles_row(rows) for name, rows in sheets.items()}
    most = max((count for count, _ in found.values()), default=0)
    if not most:
        texts = (cell for rows in sheets.values() for _, cells in rows for cell in cells)
        refuse_midas(texts, document.name)
        raise ModelError("no sheet has a row with the titles 'fix' and 'expect'", document.name)
    name, *rivals = [name for name, (count, _) in found.items() if count == most]
    if rivals:
        raise ModelError(
            f"the sheets {[name, *rivals]} all have experiments. Save one as a file of its own, or "
            f"give check pandas.read_excel(path, sheet_name={name!r})",
            document.name,
        )
    at = found[name][1]
    (first, header), *records = sheets[name][at:]
    width = max(len(cells) for _, cells in sheets[name][at:])
    source = ", ".join(filter(None, [document.name, f"sheet {name!r}"]))
    table = _table_under(header + [""] * (width - len(header)), records, source)
    rows = []
    for row in table.rows:
        formulas = [title for title in TITLES if isinstance(table.cell(row, title), Uncomputed)]
        fault = "is a formula with no saved value. Open the workbook in a spreadsheet, and save it"
        cells = [cell and tidy(str(cell)) for cell in row.cells]
        rows.append(Row(row.label, cells, f"{formulas[0]} {fault}" if formulas else ""))
    notes = [f"The titles are in row {first}. What is above them was not read."] if at else []
    if others := [repr(other) for other in sheets if other != name and sheets[other]]:
        notes.append(f"Only the sheet {name!r} was read, and not {', '.join(others)}.")
    return table._replace(rows=rows, notes=notes)


def _titles_row(rows: Rows) -> tuple[int, int]:
    """The most that any row has of the titles "fix" and "expect", and the first such row."""
    counts = []
    for _, cells in rows:
        titles = list(map(folded_title, cells))
        has_stand_in = EXPECT in titles and stand_in_for_fix(titles) is not None
        counts.append((EXPECT in titles) + (FIX in titles or has_stand_in))
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def _table_under(header: list[str], records: Rows, source: str | None) -> Table:
    """A file's table, without the columns that have neither a title nor a cell."""
    records = [(line, cells + [""] * (len(header) - len(cells))) for line, cells in records]
    kept = [k for k, title in enumerate(header) if title or any(cells[k] for _, cells in records)]
    rows = [Row(line, [cells[k] or None for k in kept]) for line, cells in records]
    return Table([folded_title(header[k] or f"column {k + 1}") for k in kept], rows, True, source)


def _find_titles(lines: list[str], source: str | None) -> tuple[int, str]:
    """The first line with the titles "fix" and "expect", or else with one, and its delimiter."""
    found = []
    for delimiter in DELIMITERS:
        with suppress(ModelError):  # Another delimiter may be the right one.
            for line, cells in _records(lines, 1, delimiter, source, strict=False):
                if known := {FIX, EXPECT}.intersection(map(folded_title, cells)):
                    found.append((-len(known), line, -len(cells), delimiter))
                if len(known) == 2:
                    break
    if not found:
        refuse_midas(re.split(r'[\s,;|"]', "".join(lines)), source)
        raise ModelError(
            "no line has the titles 'fix' and 'expect', between commas, semicolons or tabs", source
        )
    _, line, _, delimiter = min(found)
    return line, delimiter


def _records(
    lines: list[str], first: int, delimiter: str, source: str | None, strict: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, and the line on which it begins. A quoted cell may span lines.

    Unless it is ``strict``, a quote that is never closed takes in all the rows below it.
    """
    reader = csv.reader(
        lines[first - 1 :], delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = first
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = first + reader.line_num
    except csv.Error as error:
        cause = (
            f"this row cannot be read ({error}). Check that each quote is closed, and ends a cell"
        )
        raise ModelError(cause, source, line) from None
