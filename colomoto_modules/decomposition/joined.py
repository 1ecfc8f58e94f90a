"""A dependent sum as one factor for each block: how many attractors it has, given its wires."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import inf
from operator import itemgetter
from typing import NamedTuple

from colomoto_modules.decomposition.blocks import Block
from colomoto_modules.decomposition.elimination import Join, elimination_order
from colomoto_modules.decomposition.parts import Tally
from colomoto_modules.decomposition.places import Places
from colomoto_modules.engines.protocol import Conditions, Solution, Values
from colomoto_modules.logic.function import is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.logic.weights import Arithmetic, Weights, equal, moved, spelt_out
from colomoto_modules.supervision import checkpoint

PATTERNS = (0, 1, OSCILLATES)

Slots = tuple[tuple[int, Values], ...]
"""The numbers of a task that the sum ranges over, each with its patterns."""


class Outcomes:
    """A solution that remembers its answers, since all equal blocks share it."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._values: dict[int, Values] = {}
        self._weights: dict[Slots, Weights] = {}
        self._cases: dict[tuple[Slots, tuple[int, ...]], Solution] = {}

    def values(self, v: int) -> Values:
        """The patterns that a variable or probe can have."""
        if v not in self._values:
            self._values[v] = tuple([x for x in PATTERNS if self.solution.narrowed({v: x}).count])
        return self._values[v]

    def weights(self, slots: Slots) -> Weights:
        if slots not in self._weights:
            self._weights[slots] = self.solution.weights(slots)
        return self._weights[slots]

    def case(self, slots: Slots, taken: tuple[int, ...]) -> Solution:
        """The attractors in which each slot has the pattern at that place among its own."""
        if (slots, taken) not in self._cases:
            conditions = {v: values[i] for (v, values), i in zip(slots, taken, strict=True)}
            self._cases[slots, taken] = self.solution.narrowed(conditions)
        return self._cases[slots, taken]


class _Factor(NamedTuple):
    block: Block
    outcomes: Outcomes
    slots: Slots
    levels: tuple[int, ...]

    def weights(self) -> Weights:
        return moved(self.outcomes.weights(self.slots), self.levels)


@dataclass(frozen=True)
class Joined:
    """An attractor is a pattern for each wire, and an attractor of each block that fits them."""

    factors: list[_Factor]
    home: dict[int, int]
    weights: list[Weights]
    arities: list[int]
    join: Join
    places: Places
    steps: int

    @property
    def count(self) -> int:
        return self.join.count

    def narrowed(self, conditions: Conditions) -> "Joined":
        shares: dict[int, dict[int, int]] = {}
        for v, value in conditions.items():
            i = self.home[v]
            shares.setdefault(i, {})[self.factors[i].block.variables.index(v)] = value
        factors, weights = list(self.factors), list(self.weights)
        for i, share in shares.items():
            self.places.solving(factors[i].block.modules)
            outcomes = Outcomes(factors[i].outcomes.solution.narrowed(share))
            factors[i] = factors[i]._replace(outcomes=outcomes)
            weights[i] = factors[i].weights()
        self.places.combining(len(factors))
        join = Join(weights, self.arities, Arithmetic(self.steps), self.join)
        return replace(self, factors=factors, weights=weights, join=join)

    def tally(self, variables: Sequence[int]) -> Tally:
        """The same sum, with a further slot for each variable, which is not summed out."""
        factors: dict[int, _Factor] = {}
        patterns: list[Values] = []
        ties = []
        for level, v in enumerate(variables, len(self.arities)):
            i = self.home[v]
            block, outcomes, slots, levels = factors.get(i, self.factors[i])
            self.places.solving(block.modules)
            number = block.variables.index(v)
            wire = next((k for k, (u, _) in enumerate(slots) if u == number), None)
            if wire is None:
                patterns.append((0, 1) if is_input(number, block.rules[number]) else PATTERNS)
                slots = (*slots, (number, patterns[-1]))
                factors[i] = _Factor(block, outcomes, slots, (*levels, level))
            else:
                patterns.append(slots[wire][1])
                ties.append(equal(levels[wire], level, len(patterns[-1])))
        weights = [factors[i].weights() if i in factors else w for i, w in enumerate(self.weights)]
        self.places.combining(len(weights))
        arithmetic = Arithmetic(self.steps if len(self.factors) > 1 else inf)
        rest = Join([*weights, *ties], self.arities, arithmetic, self.join).rest
        return spelt_out(reduce(arithmetic.multiply, rest), len(self.arities), patterns)

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        paths = []
        for rank in ranks:
            checkpoint()
            paths.append(self.join.unrank(rank))
        for i, (block, outcomes, slots, levels) in enumerate(self.factors):
            checkpoint()
            read = itemgetter(*levels, *levels[:1]) if levels else lambda taken: ()
            cases: dict[tuple[int, ...], dict[int, list[bytearray]]] = {}
            for (taken, inner), state in zip(paths, states, strict=True):
                cases.setdefault(read(taken), {}).setdefault(inner[i], []).append(state)
            for case, sharing in cases.items():
                witnesses = outcomes.case(slots, case[:-1]).witnesses(list(sharing))
                for witness, alike in zip(witnesses, sharing.values(), strict=True):
                    for v, bit in zip(block.variables, witness, strict=True):
                        for state in alike:
                            state[v] = bit


def joined(
    solved: list[tuple[Block, Outcomes]], patterns: dict[int, Values], steps: int, places: Places
) -> Joined:
    """Join solved blocks along the wires that have several ``patterns``. May raise TooWide."""
    scopes = [
        {
            v: number
            for number, v in enumerate(block.variables + block.probes + block.wires)
            if len(patterns.get(v, ())) > 1
        }
        for block, _ in solved
    ]
    places.combining(len(solved))
    level = {v: i for i, v in enumerate(elimination_order(map(list, scopes)))}
    factors, weights = [], []
    for (block, outcomes), scope in zip(solved, scopes, strict=True):
        places.solving(block.modules)
        order = sorted(scope, key=level.__getitem__)
        slots = tuple([(scope[v], patterns[v]) for v in order])
        factors.append(_Factor(block, outcomes, slots, tuple([level[v] for v in order])))
        weights.append(factors[-1].weights())
    places.combining(len(solved))
    home = {v: i for i, (block, _) in enumerate(solved) for v in block.variables}
    arities = [len(patterns[v]) for v in level]
    join = Join(weights, arities, Arithmetic(steps))
    return Joined(factors, home, weights, arities, join, places, steps)
