"""The DataFrame of checked experiments. It imports pandas, so import it late."""

from typing import Any

import pandas as pd

from colomoto_modules.display.checks import (
    ADDED,
    ATTRACTORS,
    FAILED,
    MET,
    NUMBER,
    Report,
    as_html,
    as_text,
)
from colomoto_modules.display.tables import MACHINE_TOTAL, count_column, noted, notes_of
from colomoto_modules.questions.checks.cells import MISSING
from colomoto_modules.questions.checks.table import TITLES, Table

_TEXT = pd.Series([""]).dtype  # It depends on the version of pandas.


class CheckFrame(pd.DataFrame):  # type: ignore[misc]
    """A DataFrame that shows its failures first, with a score of the rows that it has now.

    Whatever pandas derives from it, such as some rows or another order, is a plain DataFrame.
    """

    def __repr__(self) -> str:
        report = self._report()
        if not report.is_readable:
            return repr(pd.DataFrame(self))
        return as_text(report, pd.get_option("display.max_rows") or None)

    def _repr_html_(self) -> Any:
        report = self._report()
        if not report.is_readable:
            return super()._repr_html_()
        return as_html(report, pd.get_option("display.max_rows") or None)

    def _report(self) -> Report:
        rows = zip(self.itertuples(index=False, name=None), self.isna().to_numpy(), strict=True)
        cells = [[None if gone else x for x, gone in zip(*row, strict=True)] for row in rows]
        return Report(list(self.columns), list(self.index), cells, notes_of(self))


def frame_of(report: Report, table: Table, given: Any) -> "pd.DataFrame":
    """If the experiments were ``given`` as a DataFrame, its index and its types are kept."""
    is_frame = isinstance(given, pd.DataFrame)
    if is_frame:
        given = given.iloc[list(report.positions)]
    columns = {}
    for at, title in enumerate(report.titles):
        cells = [row[at] for row in report.rows]
        if title in (MET, ATTRACTORS):
            columns[at] = count_column(cells)
        elif title in (*TITLES, *ADDED):
            columns[at] = pd.Series(cells, dtype=bool if title == FAILED else _TEXT)
        elif is_frame:
            columns[at] = given.iloc[:, at].reset_index(drop=True)
        else:
            columns[at] = _carried(_numbers_in(cells) if table.is_file else cells)
    frame = CheckFrame(columns)
    frame.columns = report.titles
    if is_frame:
        frame.index = given.index
    elif report.positions and report.positions[-1] >= len(frame):
        frame.index = report.positions
    return noted(frame, report.notes)


def _numbers_in(cells: list[Any]) -> list[Any]:
    """A file's column as numbers, if all its cells are numbers or missing."""
    numbers = [cell for cell in cells if cell not in (None, MISSING)]
    if not numbers or not all(map(NUMBER.fullmatch, numbers)):
        return cells
    kind = int if all(cell.lstrip("-").isdecimal() for cell in numbers) else float
    return [None if cell in (None, MISSING) else kind(cell) for cell in cells]


def _carried(cells: list[Any]) -> "pd.Series":
    """Whole numbers stay whole beside an empty cell, where pandas would make them floats."""
    has_gaps = set(map(type, cells)) == {int, type(None)}
    fits = has_gaps and all(abs(cell or 0) <= MACHINE_TOTAL for cell in cells)
    return pd.Series(cells, dtype="Int64" if fits else object if has_gaps else None)
