"""Checked experiments as a DataFrame, text, HTML and CSV. It imports pandas, so import it late."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple

import pandas as pd

from ...network.spelling import MISSING, write_label
from ...questions.checks.table import FIX, START, TITLES, Table
from ...questions.checks.verdicts import ALWAYS, NEVER, SOMETIMES, Experiments, Finding
from ...table_reader import table_notes, unused_title
from ...wording import clipped, counted, printable, readable, short
from ...wrappers import attach
from ..words import LONGEST_CONDITION, ON, OSCILLATING, assignments, problem_notes
from . import markup
from .frames import MACHINE_TOTAL, NUMBER, count_column, noted

ADDED = "verdict", "met", "attractors", "instead", "failed", "error"
VERDICT, MET, ATTRACTORS, INSTEAD, FAILED, ERROR = ADDED

# What a reader takes in from one cell: in phenotypes, and in characters on a terminal.
PHENOTYPES_NAMED = 4
LONGEST_CELL = 60


_ORDER = (ERROR, NEVER, SOMETIMES, ALWAYS, "")
_FAILURES = _ORDER[:3]
_TINTS = {ERROR: OSCILLATING, NEVER: OSCILLATING, SOMETIMES: OSCILLATING, ALWAYS: ON}


_TEXT = pd.Series([""]).dtype  # It depends on the version of pandas.


class CheckReport(NamedTuple):
    """A table that has the ``ADDED`` columns. An empty cell is None.

    Attributes:
        corner: The title over the rows' labels.
        positions: The place of each row among the experiments.
    """

    titles: list[Any]
    labels: list[Any]
    rows: list[list[Any]]
    notes: list[str]
    corner: str = ""
    positions: Sequence[int] = ()

    def column(self, title: str) -> list[Any]:
        at = self.titles.index(title)
        return [row[at] for row in self.rows]

    @property
    def outcomes(self) -> list[str]:
        """For each row its verdict, or "error", or nothing."""
        pairs = zip(self.column(VERDICT), self.column(ERROR), strict=True)
        return [ERROR if error else verdict or "" for verdict, error in pairs]

    @property
    def is_readable(self) -> bool:
        """False once a user has removed an added column, or written verdicts of other kinds."""
        has_columns = all(self.titles.count(title) == 1 for title in ADDED)
        return has_columns and all(outcome in _ORDER for outcome in self.outcomes)


def make_report(experiments: Experiments, findings: Mapping[int, Finding]) -> CheckReport:
    """The added columns always have their own titles. A user's column of that title gets a "_"."""
    table, plan = experiments.table, experiments.plan
    titles: list[Any] = []
    for title in table.titles:
        titles.append(unused_title(title, [*table.titles, *titles]) if title in ADDED else title)
    rows = []
    for position, found in findings.items():
        row = table.rows[position]
        pairs = zip(table.titles, row.cells, strict=True)
        cells = [_as_text(cell) if title in TITLES else cell for title, cell in pairs]
        if hasattr(fix := table.cell(row, FIX), "items") and len(fix):
            cells[table.titles.index(FIX)] = experiments.labels.get(position) or write_label(fix)
        if (start := experiments.starts.get(position)) and start.is_attractor:
            # Its values alone could stand for more states, so this text is no start.
            values = _as_text(plan.original.levels.by_level(start.named))
            cells[table.titles.index(START)] = f"the attractor with {values}"
        failed = bool(found.error) or found.verdict in _FAILURES
        counts = found.met, found.attractors
        rows.append([*cells, found.verdict, *counts, _instead(found), failed, found.error])
    notes = [*problem_notes(plan.wild_type), *table.notes]
    if left := len(table.rows) - len(rows):
        notes.append(f"Interrupted, so this lacks {left:,} of {counted(len(table.rows), 'row')}.")
    labels = [table.rows[position].label for position in findings]
    corner = table.row_word if table.is_file else ""
    return CheckReport([*titles, *ADDED], labels, rows, notes, corner, list(findings))


def _as_text(cell: Any) -> str | None:
    """A fix, an expectation or a start as text, which a file can keep and ``check`` reads again."""
    if cell is None:
        return None
    if not hasattr(cell, "items"):
        return str(cell) if isinstance(cell, str | Real) else f"<{type(cell).__name__}>"
    return ", ".join(f"{key}={_either(value)}" for key, value in cell.items()) or None


def _either(value: Any) -> str:
    is_list = isinstance(value, list | tuple | set | frozenset | range)
    return " or ".join(map(str, value)) if is_list else str(value)


def _instead(found: Finding) -> str:
    if found.apart:
        return ", ".join(f"{name}={_either(values)}" for name, values in found.apart.items())
    ranked = Counter(found.instead or {}).most_common()
    named = ranked if len(ranked) <= PHENOTYPES_NAMED + 1 else ranked[:PHENOTYPES_NAMED]
    parts = [f"{', '.join(assignments(dict(values)))} in {readable(n)}" for values, n in named]
    if others := [count for _, count in ranked[len(named) :]]:
        parts.append(f"{len(others):,} other patterns in {readable(sum(others))}")
    return "; ".join(parts)


def score(report: CheckReport) -> str:
    """One line. A row with an error counts as a failure."""
    count = Counter(report.outcomes)
    tested = len(report.rows) - count[""]
    kinds = {
        NEVER: f"{count[NEVER]:,} never met",
        SOMETIMES: f"{count[SOMETIMES]:,} met only sometimes",
        ERROR: counted(count[ERROR], "error"),
    }
    failures = ", ".join(words for kind, words in kinds.items() if count[kind])
    line = f"{count[ALWAYS]:,} of {counted(tested, 'experiment')} passed"
    line += f": {failures}." if failures else "."
    return line + (f" No expectation in {counted(count[''], 'other row')}." if count[""] else "")


class _Shown(NamedTuple):
    """The first rows as text, failures first. An error is too long for a cell, so it is a note."""

    header: list[str]
    rows: list[list[str]]
    verdict_at: int
    notes: list[str]


def _shown(report: CheckReport, most: int | None, longest: int) -> _Shown:
    outcomes, errors = report.outcomes, report.column(ERROR)
    order = sorted(range(len(outcomes)), key=lambda k: _ORDER.index(outcomes[k]))
    first = order[:most]
    titles = [(at, title) for at, title in enumerate(report.titles) if title not in (FAILED, ERROR)]

    def words(k: int, at: int, title: object) -> str:
        cell = outcomes[k] if title == VERDICT else report.rows[k][at]
        if title in (MET, ATTRACTORS) and isinstance(cell, Integral):
            return short(int(cell))
        return "" if cell is None else clipped(" ".join(str(cell).split()), longest)

    header = [report.corner, *(clipped(str(title)) for _, title in titles)]
    rows = [[clipped(str(report.labels[k])), *(words(k, *t) for t in titles)] for k in first]
    notes = [printable(str(errors[k])) for k in first if errors[k]]
    if rest := order[len(first) :]:
        failures = sum(outcomes[k] in _FAILURES for k in rest)
        more = f"... and {counted(len(rest), 'more row')}, with {counted(failures, 'failure')}."
        notes.insert(0, f"{more} pandas' option display.max_rows sets how many are shown.")
    verdict_at = 1 + [title for _, title in titles].index(VERDICT)
    return _Shown(header, rows, verdict_at, [*notes, *map(printable, report.notes)])


def as_text(report: CheckReport, most: int | None = None) -> str:
    """The score comes last, where a terminal leaves it in sight."""
    header, rows, _, notes = _shown(report, most, LONGEST_CELL)
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows)]
    return "\n".join([*lines, "", *notes, score(report)])


def as_html(report: CheckReport, most: int | None) -> str:
    header, rows, verdict_at, notes = _shown(report, most, LONGEST_CONDITION)

    def cells(row: list[str]) -> Iterator[str]:
        yield markup.heading(row[0])
        for at, words in enumerate(row[1:], 1):
            is_verdict = at == verdict_at and words
            inner = markup.chip(words, _TINTS[words]) if is_verdict else markup.text(words)
            yield markup.cell(inner)

    table = markup.table(list(map(markup.heading, header)), (list(cells(row)) for row in rows))
    return markup.block(score(report), table, *map(markup.note, notes))


class CheckFrame(pd.DataFrame):  # type: ignore[misc]
    """A DataFrame that shows its failures first, with a score of the rows that it has now.

    Whatever pandas derives from it, such as some rows or another order, is a plain DataFrame.
    The one that ``check`` gives wraps a CheckReport, with the lines and the very text of a file,
    which the command shows.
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

    def _report(self) -> CheckReport:
        rows = zip(self.itertuples(index=False, name=None), self.isna().to_numpy(), strict=True)
        cells = [[None if gone else x for x, gone in zip(*row, strict=True)] for row in rows]
        return CheckReport(list(self.columns), list(self.index), cells, table_notes(self))


def check_frame(report: CheckReport, table: Table, given: Any) -> "pd.DataFrame":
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
            columns[at] = _carried(_as_numbers(cells) if table.is_file else cells)
    frame = CheckFrame(columns)
    frame.columns = report.titles
    attach(frame, report)
    if is_frame:
        frame.index = given.index
    elif report.positions and report.positions[-1] >= len(frame):
        frame.index = report.positions
    return noted(frame, report.notes)


def _as_numbers(cells: list[Any]) -> list[Any]:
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
