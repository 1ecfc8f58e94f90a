"""The table of a screen: its columns, its rows, its notes and its warnings."""

from collections.abc import Iterator
from typing import Any

from ...lazy import pd
from ...questions.fates.question import Fates
from ...questions.markers import Phenotypes, join_none
from ...questions.method import Chance, sampled_chance
from ...questions.screening.mutant_solver import Outcome
from ...questions.screening.mutants import Plan, Trial
from ...table_reader import MUTANT, OK, SETTINGS, unused_title
from ..words import (
    for_mutants,
    none_note,
    problem_notes,
    rates_note,
    sampling_note,
    start_notes,
    undecided_note,
)
from .frames import count_column, noted, value_frame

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


class ScreenTable:
    """Gathers the outcomes of a screen.

    A row has the mutant, the markers, and then a cell for each of ``_values``. To add a column,
    enter it there and give it its cell in :meth:`add`. The DataFrame and the command's CSV follow.
    Keep ``count`` first, since ``table_reader.py`` takes all that stands before it for markers. A
    cell can show whatever the mutant's ``Outcome`` holds.

    Attributes:
        titles: Of all columns.
    """

    def __init__(self, plan: Plan, total: int, has_names: bool) -> None:
        """``total`` is the number of mutants, and ``has_names`` says if the user named them."""
        self._plan, self._total = plan, total
        self._values: dict[str, type] = {"count": int, "share": float}
        if plan.start is not None:
            self._values |= dict.fromkeys(Chance._fields, float)
        self._values |= {"status": str, "error": str, **({SETTINGS: str} if has_names else {})}
        markers = plan.markers.columns
        mutant, *values = (unused_title(title, markers) for title in (MUTANT, *self._values))
        self.titles = [mutant, *markers, *values]
        self._rows: list[list[Any]] = []
        self._notes: dict[str, list[str]] = {}
        self._warnings: dict[str, list[str]] = {}

    def add(self, name: str, trial: Trial, outcome: Outcome) -> list[list[Any]]:
        """Add a row for each of a mutant's phenotypes, or one row that says why it has none."""
        counts, oscillating = join_none(outcome.phenotypes)
        total, chances = sum(counts.values()), self._chances(counts, outcome.fates)
        rows = []
        unknown: list[Any] = [(None,) * len(self._plan.markers.columns)]
        for phenotype in chances or counts or unknown:
            cells: dict[str, Any] = {"status": outcome.status, "error": outcome.error}
            cells[SETTINGS] = trial.label
            if outcome.status == OK:
                count = cells["count"] = counts.get(phenotype, 0)
                # A share of 1 says "every attractor", so rounding must not reach it.
                cells["share"] = 1.0 if count == total else min(count / total, _BELOW_ONE)
                cells |= chances[phenotype]._asdict() if chances else {}
            rows.append([name, *phenotype, *map(cells.get, self._values)])
        self._notes[name] = list(self._remarks(name, outcome, bool(oscillating)))
        self._rows += rows
        return rows

    def _chances(self, counts: Phenotypes, fates: Fates | None) -> dict[Any, Chance]:
        """Each phenotype gets a chance. One that no run has met may yet occur."""
        if fates is None:
            return {}
        runs, met = self._plan.method.runs, list(fates.chances)
        is_exact = fates.method == "exact"
        unseen = Chance(0.0, 0.0, 0.0) if is_exact else sampled_chance(0, runs, fates.undecided)
        undecided = [met.pop()] if fates.undecided else []
        phenotypes = [*self._plan.markers.ordered(dict.fromkeys([*counts, *met])), *undecided]
        return {phenotype: fates.chances.get(phenotype, unseen) for phenotype in phenotypes}

    def _remarks(self, name: str, outcome: Outcome, oscillates: bool) -> Iterator[str]:
        """The notes on a mutant. For those that are also warnings, it is recorded as a case."""
        fates, method = outcome.fates, self._plan.method
        if outcome.status != OK:
            self._warnings.setdefault(_UNSOLVED, []).append(f"{name}: {outcome.error}")
            yield "No answer was found."
        if fates is not None and fates.method != "exact":
            yield sampling_note(method)
        if fates is not None and fates.undecided:
            self._warnings.setdefault(_UNDECIDED, []).append(name)
            yield undecided_note(method)
        # With a start, the figure is of the attractors that the start reaches.
        has_oscillating_none = oscillates if fates is None else fates.oscillating_none
        if has_oscillating_none:
            yield none_note()
        if outcome.depends_on_start:
            self._warnings.setdefault(_STARTS_UNFIXED, []).append(name)
            yield "The attractors in reach depend on a held variable starting at another value."

    def warnings(self) -> Iterator[str]:
        for words, cases in self._warnings.items():
            some = f"{len(cases):,} of {self._total:,} mutants"
            yield f"{words.format(some)} The first is {cases[0]}"

    def frame(self) -> "pd.DataFrame":
        plan, width = self._plan, 1 + len(self._plan.markers.columns)
        frame = value_frame(plan.markers.columns, [row[1:width] for row in self._rows])
        frame.insert(0, self.titles[0], [row[0] for row in self._rows])
        for at, kind in enumerate(self._values.values(), width):
            cells = [row[at] for row in self._rows]
            typed = pd.Series(cells, dtype=float) if kind is float else cells
            frame[self.titles[at]] = count_column(cells) if kind is int else typed
        notes = list(problem_notes(plan.wild_type))
        if plan.start is not None:
            notes += start_notes(plan.start, plan.wild_type.fixed)
            notes.append(rates_note(plan.wild_type.model, plan.method.rates))
        about: dict[str, list[str]] = {}
        for name, remarks in self._notes.items():
            for remark in remarks:
                about.setdefault(remark, []).append(name)
        notes += [for_mutants(remark, names, self._notes) for remark, names in about.items()]
        return noted(frame, notes)
