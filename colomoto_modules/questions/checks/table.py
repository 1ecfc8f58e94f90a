"""A table of experiments: from a DataFrame, a list of dicts, or a file that a spreadsheet saved."""

import csv
import io
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from os import PathLike
from typing import Any, NamedTuple

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.adapters.formats.sources import Document, open_source
from colomoto_modules.errors import ModelError

FIX, EXPECT, START = TITLES = "fix", "expect", "start"
DELIMITERS = "\t,;|"

LEAST_LIKENESS = 0.8
"""By difflib's ratio, "strat" and "starts" are this like "start", and "status" is not."""


class Row(NamedTuple):
    """A cell for each title, which is None where it is empty.

    Attributes:
        label: Its line in a file, or its label in a DataFrame, or its position in a list.
        fault: Why its cells cannot be trusted, if so.
    """

    label: object
    cells: list[Any]
    fault: str = ""


class Table(NamedTuple):
    """The titles that have a meaning are in lower case, and all others as they were.

    Attributes:
        is_file: Whether the cells are text from a file, and the rows' labels are its lines.
        notes: What of the file was not read.
    """

    titles: list[Any]
    rows: list[Row]
    is_file: bool = False
    source: str | None = None
    notes: Sequence[str] = ()

    def cell(self, row: Row, title: str) -> Any:
        return row.cells[self.titles.index(title)] if title in self.titles else None

    def error_in(self, row: Row, cause: str) -> str:
        place = f"{'line' if self.is_file else 'row'} {row.label}"
        return f"{', '.join(filter(None, [self.source, place]))}: {cause}"


def table_of(given: Any) -> Table:
    if is_frame(given):
        rows = zip(given.index, given.itertuples(index=False, name=None), strict=True)
        table = Table(
            list(map(_title, given.columns)),
            [Row(label, list(map(_filled, cells))) for label, cells in rows],
        )
    elif isinstance(given, str | PathLike) or hasattr(given, "read"):
        table = _table_in(open_source(given))
    else:
        table = _table_of_dicts(given)
    _check_titles(table)
    return table


def is_frame(given: object) -> bool:
    return "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].DataFrame)


def _title(title: object) -> object:
    folded = title.strip().casefold() if isinstance(title, str) else None
    return folded if folded in TITLES else title


def _filled(cell: object) -> object:
    """The cell, or None for any kind of empty one."""
    if isinstance(cell, str):
        return cell if cell.strip() else None
    pandas = sys.modules.get("pandas")
    if pandas is not None and (cell is pandas.NA or cell is pandas.NaT):
        return None
    return None if isinstance(cell, float) and cell != cell else cell


def _check_titles(table: Table) -> None:
    """A title that is not recognised must not make every row a wild type, or a row with no test."""
    titles = table.titles
    for title in TITLES:
        if titles.count(title) > 1:
            raise ModelError(f"two columns are titled {title!r}: rename one", table.source)
    has_others = any(title not in TITLES for title in titles)
    for title in (EXPECT, FIX) if has_others else (EXPECT,):
        if title not in titles:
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
            "experiments must be a DataFrame, a CSV or TSV file, or a list of dicts such as "
            "[{'fix': {'ABA': 1}, 'expect': 'Closure'}]"
        )
    dicts = [{_title(key): _filled(cell) for key, cell in row.items()} for row in listed]
    titles = list(dict.fromkeys(title for row in dicts for title in row)) or [FIX, EXPECT]
    for keys in dict.fromkeys(map(tuple, dicts)):
        # One row may misspell what the others have. What all lack is checked with the titles.
        _warn_of_spelling([*keys, *(title for title in TITLES if title not in titles)], None)
    rows = []
    for position, (row, original) in enumerate(zip(dicts, listed, strict=True)):
        fault = "two of its keys differ only in case or spaces" * (len(row) < len(original))
        rows.append(Row(position, list(map(row.get, titles)), fault))
    return Table(titles, rows)


def _table_in(document: Document) -> Table:
    if document.data:
        raise ModelError("this is a workbook or a zip: save the sheet as CSV", document.name)
    # Spaces after a closing quote would be an error.
    lines = [line.rstrip(" \n") + "\n" for line in io.StringIO(document.text)]
    first, delimiter = _find_titles(lines, document.name)
    (_, header), *records = _records(lines, first, delimiter, document.name)
    width = len(header)
    records = [(line, cells + [""] * (width - len(cells))) for line, cells in records if any(cells)]
    kept = [k for k in range(width) if header[k] or any(cells[k] for _, cells in records)]
    too_long = (
        f"it has more cells than the {width} titles. Put double quotes around a cell that holds "
        f"{delimiter!r}"
    )
    rows = [
        Row(line, [cells[k] or None for k in kept], too_long if any(cells[width:]) else "")
        for line, cells in records
    ]
    titles = [_title(header[k] or f"column {k + 1}") for k in kept]
    has_preamble = any(line.strip(f'{DELIMITERS}" \n') for line in lines[: first - 1])
    notes = [f"The titles are on line {first}. What is above them was not read."] * has_preamble
    return Table(titles, rows, True, document.name, notes)


def _find_titles(lines: list[str], source: str | None) -> tuple[int, str]:
    """The first line with the titles "fix" and "expect", or else with one, and its delimiter."""
    found = []
    for delimiter in DELIMITERS:
        with suppress(ModelError):  # Another delimiter may be the right one.
            for line, cells in _records(lines, 1, delimiter, source, strict=False):
                if known := {FIX, EXPECT}.intersection(map(_title, cells)):
                    found.append((-len(known), line, -len(cells), delimiter))
                if len(known) == 2:
                    break
    if not found:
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
