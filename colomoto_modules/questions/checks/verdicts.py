"""Turns experiments into the trials of a screen, and the outcomes of those into verdicts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.logic.reachability import Start
from colomoto_modules.network.expression import NOT
from colomoto_modules.network.model import Model
from colomoto_modules.network.start import start_bits
from colomoto_modules.questions.attractor_start import AttractorStart, sets_in
from colomoto_modules.questions.checks.cells import condition_in_cell, mutant_in_cell, start_in_cell
from colomoto_modules.questions.checks.table import EXPECT, FIX, START, Row, Table
from colomoto_modules.questions.conditions import Condition, conjuncts
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.screening.mutant_solver import OK, Outcome, goes_alone
from colomoto_modules.questions.screening.plan import Mutation, Plan, Trial, shared_by
from colomoto_modules.supervision import checkpoint

ALWAYS, SOMETIMES, NEVER = "always", "sometimes", "never"

MOST_BITS = 6
"""A trial counts attractors by the values of so many Boolean variables, which gives at most 729
phenotypes. A longer condition takes several trials, so that no limit on phenotypes stops it."""

_MET = "met"

Values = tuple[tuple[str, int | str], ...]
"""What some variables do in an attractor."""


class Finding(NamedTuple):
    """The answer for one row. It has no verdict if the row expects nothing, or has an error.

    Attributes:
        met: How many of the attractors meet the condition.
        instead: How many of the others have each pattern on the condition's variables.
        apart: In place of that for a long condition: the values that each variable has in them.
    """

    verdict: str | None = None
    met: int | None = None
    attractors: int | None = None
    instead: dict[Values, int] | None = None
    apart: dict[str, list[int | str]] | None = None
    error: str = ""


class Experiments:
    """The rows of a table, checked. Make it under supervision.

    Attributes:
        plan: That of a screen of the ``trials``.
        trials: Without repeats. Those that can share a batch come first, and those of one mutant
            are neighbours, so that it is solved once.
        attractor_starts: By position, the start of each row that starts from an attractor.
    """

    def __init__(
        self, table: Table, plan: Plan, wild_type: Problem, start_of: Callable[[Any], Any]
    ) -> None:
        """``start_of`` turns an attractor into a start, and leaves anything else as it is."""
        self.table, self.plan = table, plan
        self._number, self._start_of = wild_type.number, start_of
        self._markers: dict[str, list[Markers]] = {}
        self._known: dict[object, dict[int, Trial]] = {}
        self.attractor_starts: dict[int, AttractorStart] = {}
        self._asked = [self._read(position, row) for position, row in enumerate(table.rows)]
        trials = (trial for own in self._known.values() for trial in own.values())
        self.trials = sorted(trials, key=goes_alone)
        whole = [trial for trial in self.trials if not trial.has_start]
        self.plan = replace(plan, shared=shared_by(wild_type, whole))

    def findings(self, outcomes: Sequence[Outcome]) -> dict[int, Finding]:
        """By position, the finding of each row whose trials are among the first, which are done."""
        outcome = dict(zip(map(id, self.trials), outcomes, strict=False))
        findings = {}
        for position, (row, asked) in enumerate(zip(self.table.rows, self._asked, strict=True)):
            if isinstance(asked, str):
                found = Finding(error=asked)
            elif all(id(trial) in outcome for trial in asked):
                found = _finding([(trial.markers, outcome[id(trial)]) for trial in asked])
            else:
                continue
            error = found.error and self.table.error_in(row, found.error)
            findings[position] = found._replace(error=error)
        return findings

    def _read(self, position: int, row: Row) -> list[Trial] | str:
        """The trials of a row, or what is wrong with it. One that expects nothing has none."""
        checkpoint()
        if row.fault:
            return row.fault
        fix, expect, origin = (self.table.cell(row, title) for title in (FIX, EXPECT, START))
        try:
            if isinstance(origin := self._start_of(origin), AttractorStart):
                self.attractor_starts[position] = origin
            mutant = mutant_in_cell(self.plan.original, fix)
            mutation = self.plan.mutation_of(mutant, FIX)
            start = self._start(origin, mutation)
            markers = self._markers_for(expect)
        except ModelError as error:
            return error.cause
        except (TypeError, LimitError) as error:
            return str(error)
        held = (frozenset(own.items()) for own in (mutation.bits, mutation.edges, start.values))
        known = self._known.setdefault((*held, tuple(start.sets)), {})
        return [known.setdefault(id(own), Trial(mutant, own, start)) for own in markers]

    def _start(self, given: Any, mutation: Mutation) -> Start:
        """A mutation is there before the experiment begins, so its variable starts as it is held.

        Bit by bit, that moves a level to the nearest one in a held range.
        """
        model = self.plan.model
        start = given if isinstance(given, AttractorStart) else start_in_cell(model, given)
        bits = start_bits(model, start, START) if start else {}
        sets = sets_in(start, self._number)
        if bits or sets:  # If not, every attractor is in reach of its own states.
            bits |= {**model.extras.mutations, **self.plan.fix, **mutation.bits}
        return Start({self._number[name]: bit for name, bit in bits.items()}, (), sets)

    def _markers_for(self, cell: Any) -> list[Markers]:
        if isinstance(cell, str) and cell in self._markers:
            return self._markers[cell]
        condition = condition_in_cell(self.plan.model, cell)
        if condition is None:
            return []
        markers = [Markers(own, {_MET: condition}) for own in _groups(self.plan.model, condition)]
        key = cell if isinstance(cell, str) else repr((condition.throughout, condition.choices))
        return self._markers.setdefault(key, markers)


def _groups(model: Model, condition: Condition) -> Iterator[dict[str, tuple[str, ...]]]:
    """The condition's variables with their bits, in the model's order, a few at a time."""
    owner = {bit: name for name, bits in model.levels.items() for bit in bits}
    group: dict[str, tuple[str, ...]] = {}
    for name in dict.fromkeys(owner.get(bit, bit) for bit in model.variables):
        if name in condition.names:
            bits = model.levels.get(name, (name,))
            if group and sum(map(len, group.values())) + len(bits) > MOST_BITS:
                yield group
                group = {}
            group[name] = bits
    yield group


def _finding(answers: list[tuple[Markers, Outcome]]) -> Finding:
    if not answers:
        return Finding()
    unmet: list[dict[Values, int]] = []
    for markers, outcome in answers:
        if outcome.status != OK:
            return Finding(error=outcome.error)
        others = ((values, n) for (*values, name), n in outcome.phenotypes.items() if name != _MET)
        unmet.append({tuple(zip(markers.variables, own, strict=True)): n for own, n in others})
    markers, outcome = answers[0]
    total = sum(outcome.phenotypes.values())
    met = total - sum(unmet[0].values())
    verdict = ALWAYS if met == total else SOMETIMES if met else NEVER
    if len(unmet) == 1:
        return Finding(verdict, met, total, instead=unmet[0])
    return Finding(verdict, met, total, apart=_values_apart(unmet, markers.named[_MET]))


def _values_apart(
    unmet: list[dict[Values, int]], condition: Condition
) -> dict[str, list[int | str]]:
    """The values of each variable, but for those that are just what the condition asks of them."""
    seen: dict[str, set[int | str]] = {}
    for name, value in (pair for own in unmet for values in own for pair in values):
        seen.setdefault(name, set()).add(value)
    required = set(conjuncts(condition.throughout))
    return {
        name: sorted(values, key=lambda value: (isinstance(value, str), value))
        for name, values in seen.items()
        if not (values == {1} and (name,) in required)
        and not (values == {0} and (name, NOT) in required)
    }
