"""Takes a table of experiments from a DataFrame, a list of dicts, a text file or a workbook."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from os import PathLike
from typing import Any

from ...adapters.formats.sources import MAX_BYTES, Document, open_source, tidy
from ...errors import ModelError, warn
from ...network.levels import equals
from ...network.model import Model
from ...network.spelling import label_in_row, parse_value
from ...table_reader import SIZE, is_empty, is_frame, is_titled
from ...workbooks import Rows, Uncomputed, read_sheets
from .table import (
    EXPECT,
    FIX,
    TITLES,
    Row,
    Table,
    folded_title,
    is_filled,
    refuse_midas,
    stand_in_for_fix,
)

LEAST_LIKENESS = 0.8
"""By difflib's ratio, "strat" and "starts" are this like "start", and "status" is not."""


DELIMITERS = "\t,;|"


def read_experiments(given: Any) -> Table:
    if is_frame(given):
        rows = zip(given.index, given.itertuples(index=False, name=None), strict=True)
        titles = list(map(folded_title, given.columns))
        listed = [Row(label, list(map(_filled, cells))) for label, cells in rows]
        table = Table(titles, listed, index_titles=list(given.index.names))
    elif isinstance(given, str | PathLike) or hasattr(given, "read"):
        document = open_source(given)
        table = table_in_workbook(document) if document.data else table_in_text(document)
    else:
        table = _table_of_dicts(given)
    _check_titles(table)
    return table


def with_fix_column(table: Table, model: Model) -> Table:
    """The table, with a column "fix" if it is that of a screen or of interventions."""
    titles, rows = table.titles, []
    if FIX in titles or (stand_in := stand_in_for_fix(titles)) is None:
        return table
    for row in table.rows:
        fix, fault = row.cells[stand_in], row.fault
        cells = dict(zip(titles, row.cells, strict=True))
        if is_titled(titles[stand_in].strip().casefold(), SIZE):
            values = {t: parse_value(c) if isinstance(c, str) else c for t, c in cells.items()}
            size = values.pop(titles[stand_in])
            filled = (title for title, value in values.items() if is_filled(value))
            fix = {name: values[name] for name in filled if name in model and name not in TITLES}
            if not fault and not equals(size, len(fix)):
                fault = (
                    f"with no column 'fix', it is read as an intervention, but its size is "
                    f"{size} and it holds {len(fix)} of the model's variables"
                )
        else:
            fix = label_in_row(cells) or fix
        rows.append(Row(row.label, [*row.cells, fix], fault))
    return table._replace(titles=[*titles, FIX], rows=rows)


def _filled(cell: object) -> object:
    """The cell, or None for any kind of empty one."""
    return None if is_empty(cell) else cell


def _check_titles(table: Table) -> None:
    """A title that is not recognised must not make every row a wild type, or a row with no test."""
    titles = table.titles
    for title in TITLES:
        if titles.count(title) > 1:
            raise ModelError(f"two columns are titled {title!r}: rename one", table.source)
    needs_fix = any(title not in TITLES for title in titles) and stand_in_for_fix(titles) is None
    for title in (EXPECT, FIX) if needs_fix else (EXPECT,):
        if title not in titles:
            refuse_midas(titles, table.source)
            raise ModelError(
                f"the experiments have no column {title!r}, only {titles!r}. They need 'fix', such "
                "as 'ABA=1, ROS=0' or nothing for the wild type, and 'expect', such as '!Closure'",
                table.source,
            )
    _warn_of_spelling(titles, table.source)


def _warn_of_spelling(titles: Collection[object], source: str | None) -> None:
    from difflib import get_close_matches

    others = {str(title).casefold(): title for title in titles if title not in TITLES}
    for title in TITLES:
        if title not in titles and (near := get_close_matches(title, others, 1, LEAST_LIKENESS)):
            warn(f"{others[near[0]]!r} is only carried along. Did you mean {title!r}?", source)


def _table_of_dicts(given: Any) -> Table:
    is_list = isinstance(given, Iterable) and not isinstance(given, Mapping)
    listed = list(given) if is_list else []
    if not is_list or not all(hasattr(row, "items") for row in listed):
        raise TypeError(
            "experiments must be a DataFrame, a CSV, TSV or .xlsx file, or a list of dicts such as "
            "[{'fix': {'ABA': 1}, 'expect': 'Closure'}]"
        )
    dicts = [{folded_title(key): _filled(cell) for key, cell in row.items()} for row in listed]
    titles = list(dict.fromkeys(title for row in dicts for title in row)) or [FIX, EXPECT]
    for keys in dict.fromkeys(map(tuple, dicts)):
        # One row may misspell what the others have. What all lack is checked with the titles.
        _warn_of_spelling([*keys, *(title for title in TITLES if title not in titles)], None)
    rows = []
    for position, (row, original) in enumerate(zip(dicts, listed, strict=True)):
        fault = "two of its keys differ only in case or spaces" if len(row) < len(original) else ""
        rows.append(Row(position, list(map(row.get, titles)), fault))
    return Table(titles, rows)


def table_in_text(document: Document) -> Table:
    # Spaces after a closing quote would be an error.
    lines = [line.rstrip(" \n") + "\n" for line in io.StringIO(document.text)]
    first, delimiter = _find_titles(lines, document.name)
    (_, header), *records = _records(lines, first, delimiter, document.name)
    records = [(line, cells) for line, cells in records if any(cells)]
    is_numbered = all(len(row) == len(header) + 1 and row[0].isdecimal() for _, row in records)
    if is_numbered and folded_title(header[0]) in TITLES:
        header = ["", *header]  # R's write.table gives the row numbers no title.
    width = len(header)
    advice = f"Put double quotes around a cell that holds {delimiter!r}"
    table = _table_under(header, records, document.name)._replace(row_word="line")
    too_many = f"it has more cells than the {width} titles. {advice}"
    faults = [too_many if any(cells[width:]) else "" for _, cells in records]
    for line, cells in records:
        is_padded = len(cells) > width and not any(cells[width:])
        if is_padded and any("=" in a and "=" in b for a, b in pairwise(cells)):
            cause = f"it has more cells than the {width} titles, so they may have shifted. {advice}"
            warn(cause, document.name, line)
            break
    has_preamble = any(line.strip(f'{DELIMITERS}" \n') for line in lines[: first - 1])
    note = f"The titles are on line {first}. What is above them was not read."
    rows = [row._replace(fault=fault) for row, fault in zip(table.rows, faults, strict=True)]
    return table._replace(rows=rows, notes=[note] if has_preamble else [])


def table_in_workbook(document: Document) -> Table:
    """The one sheet that has experiments. To pick one of several would leave some untested."""
    sheets = read_sheets(document.data, document.name, MAX_BYTES)
    found = {name: _titles_row(rows) for name, rows in sheets.items()}
    most = max((count for count, _ in found.values()), default=0)
    if not most:
        texts = (cell for rows in sheets.values() for _, cells in rows for cell in cells)
        refuse_midas(texts, document.name)
        raise ModelError("no sheet has a row with the titles 'fix' and 'expect'", document.name)
    name, *rivals = [name for name, (count, _) in found.items() if count == most]
    if rivals:
        cause = f"the sheets {[name, *rivals]} all have experiments. Save one as a file of its own"
        call = f"pandas.read_excel(path, sheet_name={name!r})"
        raise ModelError(f"{cause}, or give check {call}", document.name)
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
    text = lines[first - 1 :]
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = first
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = first + reader.line_num
    except csv.Error as error:
        remedy = "Check that each quote is closed, and ends a cell"
        cause = f"this row cannot be read ({error}). {remedy}"
        raise ModelError(cause, source, line) from None
