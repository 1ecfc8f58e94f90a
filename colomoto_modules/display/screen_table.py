"""The tidy table that holds the outcomes of a screen."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from colomoto_modules.display.notes import (
    for_mutants,
    none_note,
    rates_note,
    sampling_note,
    start_notes,
    undecided_note,
)
from colomoto_modules.display.tables import count_column, noted, unused, value_frame
from colomoto_modules.display.words import question_notes
from colomoto_modules.network.table_rows import MUTANT, is_titled
from colomoto_modules.questions.fates.question import Chance, Method
from colomoto_modules.questions.none_row import joined_chances, joined_counts, oscillating
from colomoto_modules.questions.screening.mutant_solver import OK, Outcome
from colomoto_modules.questions.screening.mutants import label_of
from colomoto_modules.questions.screening.plan import Plan

if TYPE_CHECKING:
    import pandas as pd

_BELOW_ONE = 1 - 2**-53
"""The largest float below 1. A share of exactly 1 always means all attractors."""

_UNSOLVED = "no answer for {}; the status column marks them."
_UNDECIDED = (
    'some runs of {} are undecided. They are in a row of "?", and count towards every "high".'
)
_STARTS_UNFIXED = (
    "for {}, the attractors in reach depend on a mutated or fixed variable starting at another "
    "value, which reachable_from allows. With start= it begins at its fixed value; for one "
    "mutant, use solve(model, fix=mutant, reachable_from=state | mutant)."
)


class ScreenRow(NamedTuple):
    """``chance`` is empty in a screen that has no start. ``notes`` are about the mutant."""

    mutant: str
    values: Sequence[int | str | None]
    number: int | None
    share: float | None
    chance: Sequence[float | None]
    status: str
    error: str
    notes: Sequence[str]


class Profiles(NamedTuple):
    """A screen's table, read back.

    Attributes:
        weights: For each solved mutant, the share of each phenotype, or its probability.
        margin: The farthest that an interval goes from its probability.
    """

    markers: list[str]
    weights: dict[str, dict[tuple[str, ...], float]]
    statuses: dict[str, str]
    has_start: bool
    margin: float


def columns_of(plan: Plan) -> list[str]:
    markers = plan.markers.columns
    added = ("count", "share", *(() if plan.start is None else Chance._fields), "status", "error")
    return [unused(MUTANT, markers), *markers, *(unused(label, markers) for label in added)]


def rows_of(plan: Plan, mutant: Mapping[str, object], outcome: Outcome) -> Iterator[ScreenRow]:
    """A row a phenotype, or one marked row."""
    label, total = label_of(mutant, plan.model), sum(outcome.phenotypes.values())
    notes = tuple(_notes_on(outcome, plan.method))
    if outcome.status != OK:
        blank = [None] * len(plan.markers.columns)
        chance = [] if plan.start is None else [None] * len(Chance._fields)
        yield ScreenRow(label, blank, None, None, chance, outcome.status, outcome.error, notes)
    chances = joined_chances(outcome.chances or {}, plan.method.runs, outcome.undecided)
    for values, count in joined_counts(outcome.phenotypes).items():
        # A share of 1 says "every attractor", so rounding must not reach it.
        share = 1.0 if count == total else min(count / total, _BELOW_ONE)
        yield ScreenRow(label, values, count, share, chances.get(values, ()), OK, "", notes)


def _notes_on(outcome: Outcome, method: Method) -> Iterator[str]:
    chances = outcome.chances or {}
    if outcome.status != OK:
        yield "No answer was found."
    if any(chance.low < chance.high for chance in chances.values()):
        yield sampling_note(method)
    if outcome.undecided:
        yield undecided_note(method)
    # With a start, the figure is of the attractors that the start reaches.
    if any(oscillating({p: c.probability for p, c in chances.items()} or outcome.phenotypes)):
        yield none_note()
    if outcome.depends_on_start:
        yield "The attractors in reach depend on a held variable starting at another value."


class ScreenWarnings:
    """Gathers what the user must be told about the mutants of a screen."""

    def __init__(self) -> None:
        self.has_failures = False
        self._total = 0
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def note(self, mutant: Mapping[str, object], outcome: Outcome) -> None:
        self._total += 1
        if outcome.status != OK:
            self.has_failures = True
            self._add(_UNSOLVED, f"{label_of(mutant)}: {outcome.error}")
        if outcome.undecided:
            self._add(_UNDECIDED, label_of(mutant))
        if outcome.depends_on_start:
            self._add(_STARTS_UNFIXED, label_of(mutant))

    def __iter__(self) -> Iterator[str]:
        for words, count in self._counts.items():
            some = f"{count:,} of {self._total:,} mutants"
            yield f"{words.format(some)} The first is {self._first[words]}"

    def _add(self, words: str, example: str) -> None:
        self._counts[words] += 1
        self._first.setdefault(words, example)


def frame_of(plan: Plan, rows: Sequence[ScreenRow]) -> "pd.DataFrame":
    import pandas as pd

    markers = plan.markers.columns
    mutant, *others = columns_of(plan)
    count, share, *chances, status, error = others[len(markers) :]
    frame = value_frame(markers, [row.values for row in rows])
    frame.insert(0, mutant, [row.mutant for row in rows])
    frame[count] = count_column([row.number for row in rows])
    frame[share] = pd.Series([row.share for row in rows], dtype=float)
    for k, label in enumerate(chances):
        frame[label] = pd.Series([row.chance[k] for row in rows], dtype=float)
    frame[status] = [row.status for row in rows]
    frame[error] = [row.error for row in rows]
    notes = list(question_notes(plan.model, plan.fix, plan.reachable_from))
    if plan.start is not None:
        notes += start_notes(plan.model, plan.fix, plan.start)
        notes.append(rates_note(plan.model, plan.method.rates))
    return noted(frame, [*notes, *_notes_on_mutants(rows)])


def _notes_on_mutants(rows: Sequence[ScreenRow]) -> list[str]:
    """Each note once, with the mutants that it is about."""
    own_notes = {row.mutant: row.notes for row in rows}
    about: dict[str, list[str]] = {}
    for mutant, notes in own_notes.items():
        for note in notes:
            about.setdefault(note, []).append(mutant)
    return [for_mutants(note, mutants, own_notes) for note, mutants in about.items()]


def label_in(row: Any) -> str:
    """The mutant of a row, be it a Series, a dict or a named tuple. A label is its own."""
    cells = row._asdict() if hasattr(row, "_asdict") else row
    if hasattr(cells, "items"):
        cells = next((cell for key, cell in cells.items() if is_titled(key, MUTANT)), None)
    if not isinstance(cells, str):
        raise TypeError("expected one row of a screen, such as table.iloc[0], or its mutant's text")
    return cells


def read_profiles(table: "pd.DataFrame") -> Profiles:
    labels = list(map(str, getattr(table, "columns", ())))

    def places(label: str, after: int = -1) -> list[int]:
        return [
            i for i, name in enumerate(labels) if i > after and re.fullmatch(f"{label}_*", name)
        ]

    for label in ("mutant", "count", "share", "status"):
        if not places(label):
            raise ValueError(
                "expected the table that screen() or phenotypes() returns. "
                f"This one does not end in its counts, and has no {label!r} column"
            )
    mutant = places("mutant")[0]
    count, share, status = (places(label)[-1] for label in ("count", "share", "status"))
    if mutant + 1 >= count or table.empty:
        raise ValueError("there is nothing to draw: the table has no marker or no row")
    chance = places("probability", count)
    weight = chance[0] if chance else share
    ends = [*places("low", count), *places("high", count)] if chance else []
    weights: dict[str, dict[tuple[str, ...], float]] = {}
    statuses, margin = {}, 0.0
    for row in table.itertuples(index=False, name=None):
        statuses[str(row[mutant])] = row[status]
        if row[status] == OK:
            # pandas reads 0 and 1 from a CSV file as floats if a failed row is beside them.
            values = tuple(str(value).removesuffix(".0") for value in row[mutant + 1 : count])
            own = weights.setdefault(str(row[mutant]), {})
            if not all(isinstance(row[k], Real) and 0 <= row[k] <= 1 for k in (weight, *ends)):
                cause = "has a share or a probability that is not a number from 0 to 1"
                raise ValueError(f"a row of {row[mutant]} {cause}")
            if row[weight] or not chance:
                own[values] = row[weight]
            margin = max([margin, *(abs(row[end] - row[weight]) for end in ends)])
    markers = labels[mutant + 1 : count]
    return Profiles(markers, weights, statuses, bool(chance), margin)
