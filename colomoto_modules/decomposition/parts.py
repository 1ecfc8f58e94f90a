"""The shape of an answer: sums and products of attractors, never a list of them."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import accumulate
from math import prod
from operator import mul, or_
from typing import Protocol, TypeVar

from ..engines.protocol import Conditions, Labels
from ..lazy import cached_property
from ..logic.function import Rules
from ..logic.state_set import OSCILLATES
from ..logic.weights import Tally, label_counts
from ..supervision import checkpoint

Demand = TypeVar("Demand")


class Part(Protocol):
    """The attractors of some variables that have no outside regulator, numbered from 0."""

    @property
    def count(self) -> int: ...

    def narrowed(self, conditions: Conditions) -> "Part":
        """The attractors with such patterns, on variables that were ``wanted`` when solving."""

    def tally(self, labels: Labels) -> dict[int, int]:
        """How many attractors have each label. Only ``wanted`` variables can label them."""

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        """Write a witness of the attractor with each rank into the matching state."""


class Sum:
    """Attractors of one alternative or of another."""

    def __init__(self, alternatives: Sequence[Part]) -> None:
        self.alternatives = [part for part in alternatives if part.count]
        self._starts = [0, *accumulate(part.count for part in self.alternatives)]
        self.count = self._starts[-1]

    def narrowed(self, conditions: Conditions) -> Part:
        return Sum([part.narrowed(conditions) for part in self.alternatives])

    def tally(self, labels: Labels) -> dict[int, int]:
        return label_counts(sum(Tally(part.tally(labels)) for part in self.alternatives))

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        subsets: dict[int, tuple[list[int], list[bytearray]]] = {}
        for rank, state in zip(ranks, states, strict=True):
            i = bisect_right(self._starts, rank) - 1
            inner_ranks, inner_states = subsets.setdefault(i, ([], []))
            inner_ranks.append(rank - self._starts[i])
            inner_states.append(state)
        for i, subset in subsets.items():
            self.alternatives[i].fill(*subset)


@dataclass(frozen=True)
class Product:
    """One attractor of each independent part, beside variables that offer no choice.

    Attributes:
        parts: Each part, with its variables.
        values: The witness on the variables that are decided already.
        oscillating: Those of them that oscillate.
        followers: Variables on no cycle and above no part, in topological order. Each has one
            attractor under any control, and the value of its rule lies in that attractor.
    """

    parts: Sequence[tuple[Collection[int], Part]]
    values: Mapping[int, int]
    oscillating: Collection[int] = ()
    followers: Rules = field(default_factory=dict)

    @cached_property
    def count(self) -> int:
        return prod(part.count for _, part in self.parts)

    def narrowed(self, conditions: Conditions) -> Part:
        checkpoint()
        for v, patterns in conditions.items():
            if v in self.values and self._pattern(v) not in patterns:
                return Sum([])
        parts = []
        for variables, part in self.parts:
            subset = _only(conditions, variables)
            parts.append((variables, part.narrowed(subset) if subset else part))
        return replace(self, parts=parts)

    def tally(self, labels: Labels) -> dict[int, int]:
        if not self.count:
            return {}
        added = [bits[self._pattern(v)] for v, bits in labels.items() if v in self.values]
        label = reduce(or_, added, 0)
        tallies, others = [], 1
        for variables, part in self.parts:
            if subset := _only(labels, variables):
                tallies.append(Tally(part.tally(subset)))
            else:
                others *= part.count
        return reduce(mul, tallies, Tally({label: others})).counts

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        for _, part in reversed(self.parts):
            checkpoint()
            digits = [divmod(rank, part.count) for rank in ranks]
            ranks = [higher for higher, _ in digits]
            part.fill([digit for _, digit in digits], states)
        for state in states:
            checkpoint()
            for v, value in self.values.items():
                state[v] = value
            for v, rule in self.followers.items():
                state[v] = rule.at(state)

    def _pattern(self, v: int) -> int:
        return OSCILLATES if v in self.oscillating else self.values[v]


def _only(demands: Mapping[int, Demand], variables: Collection[int]) -> dict[int, Demand]:
    fewer = demands if len(demands) < len(variables) else variables
    return {v: demands[v] for v in fewer if v in variables and v in demands}


def joint_conditions(first: Conditions, second: Conditions) -> Conditions:
    """The conditions that hold where both do. They may leave a variable no pattern."""
    shared = {v: tuple([x for x in first[v] if x in second[v]]) for v in second if v in first}
    return {**first, **second, **shared}
