"""Makes an engine of any search of small state graphs, by giving it one case after another."""

from collections.abc import Sequence
from itertools import product
from typing import Protocol

from colomoto_modules.engines.protocol import Conditions, Grain, Names, Oscillation, Task, Values
from colomoto_modules.logic.diagram import columns, everything
from colomoto_modules.logic.state_set import OSCILLATES, BitSet, singletons
from colomoto_modules.logic.weights import Arithmetic, Weights
from colomoto_modules.supervision import checkpoint, past_limit

Flips = tuple[int, ...]
"""A small controlled module: for each variable, the bit set of the states in which it can move."""

Row = tuple[tuple[int, ...], bytes]
"""An attractor: the pattern of all variables, probes and wires, and the least state."""

MOST_CASES = 6_561


class Search(Protocol):
    """Finds the attractors of controlled modules of up to ``max_variables`` variables."""

    name: str
    max_variables: int

    def attractors(self, names: Sequence[str], flips: Flips) -> list[int]:
        """The attractors, as bit sets."""


class CaseByCase:
    """Searches each distinct controlled module once."""

    def __init__(self, search: Search) -> None:
        self.grain = Grain(search.max_variables, MOST_CASES, any_size=False)
        self._search = search
        self._found: dict[Flips, list[BitSet]] = {}

    def solve(self, task: Task, names: Names) -> "Table":
        self._check_size(task)
        rows = []
        for case in product(*task.wires):
            checkpoint()
            flips = _flips(task, case)
            if task.fixed_only:
                found = [BitSet(len(flips), bits) for bits in singletons(steady_states(flips))]
            else:
                found = self._attractors(flips, names)
            rows += [(_pattern(task, states) + case, states.least) for states in found]
        return Table(rows)

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        self._check_size(task)
        number = sum(bit << shift for shift, bit in enumerate(reversed(state)))
        for states in self._attractors(_flips(task, [value for [value] in task.wires]), names):
            if states.bits >> number & 1:
                return Oscillation(_pattern(task, states), states, range(len(state)))
        raise ValueError(
            f"the {self._search.name} engine left out an attractor of {', '.join(names())}"
        )

    def _attractors(self, flips: Flips, names: Names) -> list[BitSet]:
        """Ordered by their least state, whatever the search."""
        if flips not in self._found:
            found = sorted(self._search.attractors(names(), flips), key=lambda bits: bits & -bits)
            self._found[flips] = [BitSet(len(flips), bits) for bits in found]
        return self._found[flips]

    def _check_size(self, task: Task) -> None:
        name, most = self._search.name, self._search.max_variables
        if len(task.rules) > most:
            raise past_limit(
                f"the {name} engine reached its limit of {most} variables",
                "Use engine='native', or fix some variables of that module.",
            )


class Table:
    """A solution that lists its attractors."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self.count = len(rows)

    def narrowed(self, conditions: Conditions) -> "Table":
        rows = self._rows
        for v, value in conditions.items():
            rows = [row for row in rows if row[0][v] == value]
        return Table(rows)

    def weights(self, slots: Sequence[tuple[int, Values]]) -> Weights:
        arithmetic = Arithmetic()

        def below(table: Table, level: int) -> Weights:
            if level == len(slots) or not table.count:
                return table.count
            v, values = slots[level]
            cases = [below(table.narrowed({v: value}), level + 1) for value in values]
            return arithmetic.fork(level, tuple(cases))

        return below(self, 0)

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        return [self._rows[rank][1] for rank in ranks]


def steady_states(flips: Flips) -> int:
    """The bit set of the states in which nothing can move."""
    steady = everything(len(flips))
    for flip in flips:
        steady &= ~flip
    return steady


def _flips(task: Task, case: Sequence[int]) -> Flips:
    """Control: a variable can move wherever it can for some values of the oscillating wires."""
    own, true = columns(len(task.rules)), everything(len(task.rules))
    unread = [0] * len(task.probes)
    one = [*own, *unread, *(true if value else 0 for value in case)]
    if OSCILLATES not in case:
        return tuple(
            diagram.evaluate([one[u] for u in variables], true) ^ column
            for column, (variables, diagram) in zip(own, task.rules, strict=True)
        )
    zero = [*(true ^ c for c in own), *unread, *(0 if value == 1 else true for value in case)]
    flips = []
    for column, (variables, diagram) in zip(own, task.rules, strict=True):
        cube = [zero[u] for u in variables], [one[u] for u in variables]
        flips.append(
            diagram.can_be(0, *cube, 0, column) | diagram.can_be(1, *cube, 0, true ^ column)
        )
    return tuple(flips)


def _pattern(task: Task, states: BitSet) -> tuple[int, ...]:
    return states.pattern + tuple(map(states.pattern_of, task.probes))
