"""Runs in continuous time, by Gillespie's method. Time courses, activities and fates share it.

A *lookup* gives the rate of one variable's move in the present state, or the value of a marker.
It is a decision diagram, with a table in front that skips its first tests. After a move, only the
lookups that read the moved variable are done again. ``simulation_loop.py`` has the loop itself.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, chain

import numpy as np

from ..errors import warn
from ..supervision import checkpoint
from .function import Function, Rules, is_input
from .lanes import Array
from .machine_code import IS_COMPILED
from .rates import UNIT_RATES, CompiledRate, Rates, rate_values
from .simulation_loop import Tables, advance, fill_table

TABLE_VARIABLES = 10
"""A table covers so many of a lookup's variables, which is all of them for most rules."""

STEPS_PER_CALL = 1 << 20
"""The loop returns after so many steps, some hundredths of a second, so that it can be stopped."""

LEAST_SHARE = 0.5
"""The rates of a group are at least this share of its largest, so most steps are moves."""


class Simulator:
    """Moves many independent runs. A state is a row with a byte for each variable of the rules."""

    def __init__(self, rules: Rules, rates: Rates, markers: Sequence[Function] = ()) -> None:
        if not IS_COMPILED:
            warn("runs are far slower without Numba, which could not be imported")
        values = sorted(rate_values(rates, rules), reverse=True)
        diagrams = _Diagrams(rules, values)
        for v, rule in rules.items():
            diagrams.add_move(v, rule, *rates.get(v, UNIT_RATES))
        for marker in markers:
            diagrams.add_marker(marker)
        self._tables = diagrams.tables()
        self._markers = len(markers)

    def walk(self, states: Array, steps: int, random: np.random.Generator) -> None:
        """Take so many steps in each run, in place. At least half are moves, while any can be."""
        self.run(states, np.full(len(states), steps), [], np.inf, random)

    def run(
        self,
        states: Array,
        steps_left: Array,
        times: Sequence[float],
        end: float,
        random: np.random.Generator,
        report: Callable[[int], object] = lambda done: None,
    ) -> Array:
        """Move each run from time 0 to ``end``, in place, or until it has no steps left.

        Returns in how many runs each marker is on: a row for each of the ascending ``times``.
        ``report`` is told now and then how many runs are done.
        """
        clocks = np.zeros(len(states))
        changes: Array = np.zeros((len(times) + 1, self._markers), np.int64)
        stops: Array = np.append(times, np.inf)
        done = 0
        while done < len(states):
            checkpoint()
            runs = states[done:], clocks[done:], steps_left[done:]
            limits = float(end), STEPS_PER_CALL
            done += advance(self._tables, *runs, stops, changes, *limits, random)
            report(done)
        return changes[:-1].cumsum(axis=0)


class _Diagrams:
    """All lookups as one list of nodes. The first nodes are the ends: "no move", then each rate.

    A marker uses the first two ends as 0 and 1.
    """

    def __init__(self, rules: Rules, values: list[float]) -> None:
        self._column = {v: i for i, v in enumerate(rules)}
        self._values = [0.0, *(values or [1.0])]
        self._end_of = {value: end for end, value in enumerate(self._values)}
        self._nodes = [(0, 0, 0)] * len(self._values)
        self._roots: list[int] = []
        self._reads: list[list[int]] = []

    def add_move(self, v: int, rule: Function, up: CompiledRate, down: CompiledRate) -> None:
        if is_input(v, rule):
            self._add(0, [])
            return
        rises = self._copy(rule, 0, self._rate(up))
        falls = self._copy(rule, self._rate(down), 0)
        self._nodes.append((self._column[v], rises, falls))
        timing = (u for _, condition in up[:-1] + down[:-1] for u in condition.variables)
        self._add(len(self._nodes) - 1, [v, *rule.variables, *timing])

    def add_marker(self, marker: Function) -> None:
        self._add(self._copy(marker, 0, 1), marker.variables)

    def _add(self, root: int, variables: Sequence[int]) -> None:
        checkpoint()
        self._roots.append(root)
        self._reads.append([self._column[v] for v in dict.fromkeys(variables)])

    def _rate(self, rate: CompiledRate) -> int:
        *cases, (otherwise, _) = rate
        node = self._end_of[otherwise]
        for value, condition in reversed(cases):
            node = self._copy(condition, node, self._end_of[value])
        return node

    def _copy(self, function: Function, if_false: int, if_true: int) -> int:
        """Add a function's diagram, leading on to two nodes that exist. Returns its root."""
        image = [if_false, if_true]
        for position, low, high in function.diagram.nodes:
            image.append(len(self._nodes))
            tested = self._column[function.variables[position]]
            self._nodes.append((tested, image[low], image[high]))
        return image[function.diagram.root]

    def tables(self) -> Tables:
        nodes = np.array(self._nodes, np.uint32)
        readers: list[list[tuple[int, int, int]]] = [[] for _ in self._column]
        offsets, parts, size = [], [], 0
        for lookup, (root, reads) in enumerate(zip(self._roots, self._reads, strict=True)):
            covered = np.array(reads[:TABLE_VARIABLES], np.uint32)
            parts.append(fill_table(nodes, len(self._values), root, covered))
            size += -size % len(parts[-1])  # So that an entry's place is the offset XOR its bits.
            offsets.append(size)
            size += len(parts[-1])
            for k, column in enumerate(reads):
                readers[column].append((column, lookup, 1 << k if k < TABLE_VARIABLES else 0))
        entries: Array = np.zeros(size, np.uint32)
        for offset, part in zip(offsets, parts, strict=True):
            entries[offset : offset + len(part)] = part
        bounds, groups = [0.0], [0]
        for value in self._values[1:]:
            if len(bounds) == 1 or value < LEAST_SHARE * bounds[-1]:
                bounds.append(value)
            groups.append(len(bounds) - 1)
        return Tables(
            nodes,
            entries,
            np.array(offsets, np.uint32),
            np.array([0, *accumulate(map(len, readers))], np.uint32),
            np.array(list(chain(*readers)), np.uint32).reshape(-1, 3),
            np.array(groups, np.uint32),
            np.array(
                [value and value / bounds[g] for value, g in zip(self._values, groups, strict=True)]
            ),
            np.array(bounds),
        )
