"""Takes a table of experiments from a DataFrame, a list of dicts or a file."""

import sys
from collections.abc import Collection, Iterable, Mapping
from os import PathLike
from typing import Any

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.adapters.formats.sources import open_source
from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import equals
from colomoto_modules.network.model import Model
from colomoto_modules.network.table_rows import SIZE, fix_in_row, is_empty, is_titled
from colomoto_modules.questions.checks.cells import MISSING
from colomoto_modules.questions.checks.spelling import value_in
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
from colomoto_modules.questions.checks.table_files import table_in_text, table_in_workbook

LEAST_LIKENESS = 0.8
"""By difflib's ratio, "strat" and "starts" are this like "start", and "status" is not."""


def table_of(given: Any) -> Table:
    if _is_frame(given):
        rows = zip(given.index, given.itertuples(index=False, name=None), strict=True)
        table = Table(
            list(map(folded_title, given.columns)),
            [Row(label, list(map(_filled, cells))) for label, cells in rows],
            index_titles=list(given.index.names),
        )
    elif isinstance(given, str | PathLike) or hasattr(given, "read"):
        document = open_source(given)
        table = table_in_workbook(document) if document.data else table_in_text(document)
    else:
        table = _table_of_dicts(given)
    _check_titles(table)
    return table


def _is_frame(given: object) -> bool:
    return "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].DataFrame)


def with_fix_column(table: Table, model: Model) -> Table:
    """The table, with a "fix" for each row that is, or holds, a row of one of our own tables."""
    titles, rows = table.titles, []
    if FIX in titles:
        at = titles.index(FIX)
        for row in table.rows:
            cells = list(row.cells)
            if hasattr(cells[at], "items"):
                cells[at] = fix_in_row(model, cells[at])
            rows.append(row._replace(cells=cells))
        return table._replace(rows=rows)
    if (stand_in := stand_in_for_fix(titles)) is None:
        return table
    known = {*model.variables, *model.levels}
    for row in table.rows:
        fix, fault = row.cells[stand_in], row.fault
        if is_titled(titles[stand_in].strip().casefold(), SIZE):
            values = [value_in(cell) if isinstance(cell, str) else cell for cell in row.cells]
            fix = {
                title: value
                for at, (title, value) in enumerate(zip(titles, values, strict=True))
                if title in known
                and title not in TITLES
                and at != stand_in
                and value is not None
                and not equals(value, MISSING)
            }
            if not fault and not equals(values[stand_in], len(fix)):
                fault = (
                    f"with no column 'fix', it is read as an intervention, but its size is "
                    f"{values[stand_in]} and it holds {len(fix)} of the model's variables"
                )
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
        fault = "two of its keys differ only in case or spaces" * (len(row) < len(original))
        rows.append(Row(position, list(map(row.get, titles)), fault))
    return Table(titles, rows)
