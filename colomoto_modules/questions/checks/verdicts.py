"""Turns experiments into the trials of a screen, and the outcomes of those into verdicts."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from ...errors import LimitError, ModelError
from ...logic.reachability import StartStates
from ...network.expression import NOT, conjuncts
from ...network.model import Model, whole_variables
from ...network.mutant import Mutant
from ...network.spelling import write_label
from ...network.start import Start, read_start
from ...supervision import checkpoint
from ...table_reader import OK
from ..conditions import Condition
from ..markers import Markers
from ..problem import state_sets
from ..screening.mutant_solver import Outcome
from ..screening.mutants import Plan, Trial
from .table import EXPECT, FIX, START, Row, Table, read_expectation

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
        trials: Without repeats. Those that can share a batch come first, and those of one mutant
            are neighbours, so that it is solved once.
        starts: By position, the start of each row that has one.
        labels: By position, what each row holds, as text.
    """

    def __init__(self, table: Table, plan: Plan) -> None:
        self.table, self.plan = table, plan
        self.starts: dict[int, Start] = {}
        self.labels: dict[int, str] = {}
        self._markers: dict[str, list[Markers]] = {}
        self._trials: dict[Hashable, dict[Markers, Trial]] = {}
        self._asked = [self._read(position, row) for position, row in enumerate(table.rows)]
        by_mutant = self._trials.items()
        keyed = [((held, m), trial) for held, trials in by_mutant for m, trial in trials.items()]
        ordered = dict(sorted(keyed, key=lambda pair: pair[1].goes_alone))
        self._keys, self.trials = list(ordered), list(ordered.values())

    def findings(self, outcomes: Sequence[Outcome]) -> dict[int, Finding]:
        """By position, the finding of each row whose trials are among the first, which are done."""
        outcome = dict(zip(self._keys, outcomes, strict=False))
        findings = {}
        for position, (row, asked) in enumerate(zip(self.table.rows, self._asked, strict=True)):
            if isinstance(asked, str):
                found = Finding(error=asked)
            elif all(key in outcome for key in asked):
                found = _finding([(markers, outcome[held, markers]) for held, markers in asked])
            else:
                continue
            error = found.error and self.table.row_error(row, found.error)
            findings[position] = found._replace(error=error)
        return findings

    def _read(self, position: int, row: Row) -> list[tuple[Hashable, Markers]] | str:
        """The keys of a row's trials, or what is wrong with it. With no expectation it has none."""
        checkpoint()
        if row.fault:
            return row.fault
        fix, expect, start = (self.table.cell(row, title) for title in (FIX, EXPECT, START))
        try:
            mutant = self.plan.read_mutant(fix, FIX)
            label = self.labels[position] = write_label(mutant.settings, self.plan.original)
            states = None
            if start is not None:
                self.starts[position] = read_start(self.plan.original, start, START)
                states = self._start_states(self.starts[position], mutant)
            groups = self._markers_for(expect)
        except ModelError as error:
            return error.cause
        except (TypeError, LimitError) as error:
            return str(error)
        origin = states and (frozenset(states.values.items()), states.sets)
        held = frozenset(mutant.bits.items()), frozenset(mutant.edges.items()), origin
        for markers in groups:
            trial = Trial(label, mutant, markers, states)
            self._trials.setdefault(held, {}).setdefault(markers, trial)
        return [(held, markers) for markers in groups]

    def _start_states(self, start: Start, mutant: Mutant) -> StartStates | None:
        """A mutation is there before the experiment begins, so its variable starts as it is held.

        Bit by bit, that moves a level to the nearest one in a held range.
        """
        problem = self.plan.wild_type
        bits, sets = start.settled_bits(), state_sets(start, problem.number)
        if not (bits or sets):  # Every attractor is in reach of its own states.
            return None
        bits |= problem.held_bits | mutant.bits
        return StartStates(problem.numbered(bits), (), sets)

    def _markers_for(self, cell: Any) -> list[Markers]:
        if isinstance(cell, str) and cell in self._markers:
            return self._markers[cell]
        model = self.plan.original
        if (condition := read_expectation(model, cell)) is None:
            return []
        markers = [Markers(group, {_MET: condition}) for group in _groups(model, condition)]
        key = cell if isinstance(cell, str) else repr((condition.throughout, condition.choices))
        return self._markers.setdefault(key, markers)


def _groups(model: Model, condition: Condition) -> Iterator[dict[str, tuple[str, ...]]]:
    """The condition's variables with their bits, in the model's order, a few at a time."""
    group: dict[str, tuple[str, ...]] = {}
    for name in whole_variables(model):
        if name in condition.names:
            bits = model.levels.bits(name)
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
        names = markers.variables
        unmet.append({tuple(zip(names, pattern, strict=True)): n for pattern, n in others})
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
    for name, value in (pair for counts in unmet for values in counts for pair in values):
        seen.setdefault(name, set()).add(value)
    required = set(conjuncts(condition.throughout))
    return {
        name: sorted(values, key=lambda value: (isinstance(value, str), value))
        for name, values in seen.items()
        if not (values == {1} and (name,) in required)
        and not (values == {0} and (name, NOT) in required)
    }
