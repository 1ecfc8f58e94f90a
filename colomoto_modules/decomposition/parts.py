"""The shape of an answer: sums and products of attractors, never a list of them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from math import prod
from operator import itemgetter
from typing import Protocol

from colomoto_modules.caching import cached_property
from colomoto_modules.engines.protocol import Conditions as Conditions
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.supervision import checkpoint

Tally = dict[tuple[int, ...], int]
"""For each pattern that occurs on some variables, how many attractors have it."""


class Part(Protocol):
    """The attractors of some variables that have no outside regulator, numbered from 0."""

    @property
    def count(self) -> int: ...

    def narrowed(self, conditions: Conditions) -> "Part":
        """The attractors with that pattern, on variables that were ``wanted`` when solving."""

    def tally(self, variables: Sequence[int]) -> Tally:
        """The counts by pattern on distinct variables that were ``wanted``. May raise TooWide."""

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

    def tally(self, variables: Sequence[int]) -> Tally:
        counts: Counter[tuple[int, ...]] = Counter()
        for part in self.alternatives:
            counts.update(part.tally(variables))
        return counts

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        shares: dict[int, tuple[list[int], list[bytearray]]] = {}
        for rank, state in zip(ranks, states, strict=True):
            i = bisect_right(self._starts, rank) - 1
            inner_ranks, inner_states = shares.setdefault(i, ([], []))
            inner_ranks.append(rank - self._starts[i])
            inner_states.append(state)
        for i, share in shares.items():
            self.alternatives[i].fill(*share)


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
        for v, value in conditions.items():
            if value != (OSCILLATES if v in self.oscillating else self.values.get(v, value)):
                return Sum([])
        parts = []
        for variables, part in self.parts:
            fewer = conditions if len(conditions) < len(variables) else variables
            own = {v: conditions[v] for v in fewer if v in variables and v in conditions}
            parts.append((variables, part.narrowed(own) if own else part))
        return replace(self, parts=parts)

    def tally(self, variables: Sequence[int]) -> Tally:
        order = [v for v in variables if v in self.values]
        counts = {
            tuple([OSCILLATES if v in self.oscillating else self.values[v] for v in order]): 1
        }
        for members, part in self.parts:
            checkpoint()
            asked = [v for v in variables if v in members]
            own = part.tally(asked) if asked else {(): part.count}
            counts = {a + b: m * n for a, m in counts.items() for b, n in own.items() if n}
            order += asked
        if order == list(variables):
            return counts
        return dict(
            zip(map(itemgetter(*map(order.index, variables)), counts), counts.values(), strict=True)
        )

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
