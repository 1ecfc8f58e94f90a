"""Makes an engine of any search of small state graphs, by giving it one case after another."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import product
from operator import or_
from typing import Protocol

from ..budget import check_memory, spend
from ..logic.diagram import columns, everything
from ..logic.state_set import OSCILLATES, BitSet, singletons
from ..logic.subspaces import Subspaces
from ..logic.weights import Arithmetic, Tally, Weights
from ..supervision import checkpoint, past_limit
from .protocol import Conditions, Labels, Names, Oscillation, SizeLimits, Slots, Task

Flips = tuple[int, ...]
"""A small controlled module: for each variable, the bit set of the states in which it can move."""

_Found = tuple[tuple[int, ...], bytes]
"""An attractor: the pattern of all variables, probes and wires, and the least state."""


STEPS_PER_CASE = 100
STEPS_PER_RULE_NODE = 8
"""What one case costs, beside a search that is about linear in the number of states."""

BYTES_PER_CASE = 500
"""The least that is kept of a case: one attractor, with its pattern."""


class Search(Protocol):
    """Finds the attractors of controlled modules of up to ``max_variables`` variables."""

    name: str
    max_variables: int

    def attractors(self, names: Sequence[str], flips: Flips) -> list[int]:
        """The attractors, as bit sets."""


class CaseByCase:
    """Searches each distinct controlled module once."""

    def __init__(self, search: Search) -> None:
        self.limits = SizeLimits(search.max_variables, any_size=False)
        self._search = search
        self._found: dict[Flips, list[BitSet]] = {}

    def solve(self, task: Task, names: Names) -> "ListedSolution":
        self._check_size(task)
        spend(steps_for(task))
        check_memory(task.cases * BYTES_PER_CASE)
        rows = []
        for case in product(*task.wires):
            checkpoint()
            flips = _flips(task, case)
            if task.fixed_only:
                found = [BitSet(len(flips), bits) for bits in singletons(steady_states(flips))]
            else:
                found = self._attractors(flips, names)
            rows += [(_pattern(task, states) + case, states.least) for states in found]
        return ListedSolution(rows)

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        self._check_size(task)
        number = sum(bit << shift for shift, bit in enumerate(reversed(state)))
        for states in self._attractors(_flips(task, [value for [value] in task.wires]), names):
            if states.bits >> number & 1:
                return Oscillation(states.pattern, states, range(len(state)))
        module = ", ".join(names())
        raise ValueError(f"the {self._search.name} engine left out an attractor of {module}")

    def _attractors(self, flips: Flips, names: Names) -> list[BitSet]:
        """Ordered by their least state, whatever the search."""
        if flips not in self._found:
            found = sorted(self._search.attractors(names(), flips), key=lambda bits: bits & -bits)
            self._found[flips] = [BitSet(len(flips), bits) for bits in found]
        return self._found[flips]

    def _check_size(self, task: Task) -> None:
        name, most = self._search.name, self._search.max_variables
        if len(task.rules) > most:
            advice = "Use engine='native', or fix some variables of that module."
            raise past_limit(f"the {name} engine reached its limit of {most} variables", advice)


class ListedSolution:
    """A solution that lists its attractors."""

    def __init__(self, rows: list[_Found]) -> None:
        self._rows = rows
        self.count = len(rows)

    def narrowed(self, conditions: Conditions) -> "ListedSolution":
        rows = self._rows
        for v, patterns in conditions.items():
            spend(len(rows) // 4)
            rows = [row for row in rows if row[0][v] in patterns]
        return ListedSolution(rows)

    def weights(self, slots: Slots, labels: Labels) -> Weights:
        arithmetic = Arithmetic()

        def below(table: ListedSolution, level: int) -> Weights:
            if not table.count:
                return 0
            if level == len(slots):
                return table.tally(labels) if labels else table.count
            v, patterns = slots[level]
            cases = [below(table.narrowed({v: (pattern,)}), level + 1) for pattern in patterns]
            return arithmetic.node(level, tuple(cases))

        return below(self, 0)

    def tally(self, labels: Labels) -> Tally:
        spend(self.count * len(labels))
        found = (reduce(or_, [bits[row[v]] for v, bits in labels.items()]) for row, _ in self._rows)
        return Tally(Counter(found))

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        return [self._rows[rank][1] for rank in ranks]


def steps_for(task: Task) -> int:
    """What it costs to solve a task case by case."""
    nodes = sum(len(rule.diagram.nodes) for rule in task.rules + task.probes)
    return task.cases * (STEPS_PER_CASE + STEPS_PER_RULE_NODE * nodes + (1 << len(task.rules)) // 4)


def steady_states(flips: Flips) -> int:
    """The bit set of the states in which nothing can move."""
    steady = everything(len(flips))
    for flip in flips:
        steady &= ~flip
    return steady


def _flips(task: Task, case: Sequence[int]) -> Flips:
    """Control: a variable can move wherever it can for some values of the oscillating wires.

    Each lane is one state of the module.
    """
    bits, every = columns(len(task.rules)), everything(len(task.rules))
    one = dict(enumerate(bits)) | {u: every * (x != 0) for u, x in enumerate(case, task.first_wire)}
    moving = zip(bits, task.rules, strict=True)
    if OSCILLATES not in case:
        return tuple([rule.on_lanes(one, every) ^ on for on, rule in moving])
    zero = {v: every ^ on for v, on in enumerate(bits)}
    zero |= {u: every * (x != 1) for u, x in enumerate(case, task.first_wire)}
    can_be = Subspaces(zero, one, 0, every).can_be
    return tuple([can_be(rule, 0, on) | can_be(rule, 1, every ^ on) for on, rule in moving])


def _pattern(task: Task, states: BitSet) -> tuple[int, ...]:
    return states.pattern + tuple(map(states.pattern_of, task.probes))
