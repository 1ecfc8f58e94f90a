"""Counting and numbering the joint choices of factors, by variable elimination.

The cost follows the width of the graph that the factors form, so chains and trees take linear time.
"""

import heapq
from collections.abc import Iterable, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from colomoto_modules.caching import cached_property
from colomoto_modules.logic.weights import Arithmetic, Fork, TooWide, Weights, weight_at
from colomoto_modules.supervision import checkpoint

MAX_NEIGHBOURS = 150


def elimination_order(scopes: Iterable[Sequence[int]]) -> list[int]:
    """The slots, each time the one whose neighbours lack the fewest links among themselves."""
    neighbours: dict[int, set[int]] = {}
    for scope in scopes:
        if len(scope) > MAX_NEIGHBOURS:
            raise TooWide
        for slot in scope:
            neighbours.setdefault(slot, set()).update(scope)
    age = {slot: -i for i, slot in enumerate(neighbours)}

    def cost(slot: int) -> tuple[int, int, int, int]:
        near = neighbours[slot]
        if len(near) > MAX_NEIGHBOURS:
            return MAX_NEIGHBOURS**2, MAX_NEIGHBOURS, age[slot], slot
        return sum([len(near - neighbours[other]) for other in near]), len(near), age[slot], slot

    costs = {slot: cost(slot) for slot in neighbours}
    queue = sorted(costs.values())
    order = []
    while queue:
        checkpoint()
        entry = heapq.heappop(queue)
        slot = entry[-1]
        if costs.get(slot) != entry:
            continue
        del costs[slot]
        near = neighbours.pop(slot) - {slot}
        if len(near) > MAX_NEIGHBOURS:
            raise TooWide
        order.append(slot)
        for other in near:
            neighbours[other] |= near
            neighbours[other].remove(slot)
        for other in near:
            costs[other] = cost(other)
            heapq.heappush(queue, costs[other])
    return order


class _Bucket(NamedTuple):
    """The terms that test one slot first, where each came from, and their sum over that slot."""

    terms: list[Weights]
    origins: list[int]
    total: Weights


class Join:
    """The sum, over all values of the slots, of the product of the factors.

    The slot of level ``i`` has ``arities[i]`` values. Whatever an ``earlier`` join over the same
    slots has worked out from the same terms is used again.

    Slots of later levels are not summed out: the sum is then the product of the terms in ``rest``.
    """

    def __init__(
        self,
        factors: Sequence[Weights],
        arities: Sequence[int],
        arithmetic: Arithmetic,
        earlier: "Join | None" = None,
    ) -> None:
        self._arities = arities
        self._size = len(factors)
        self.buckets: list[_Bucket] = []
        terms: list[list[Weights]] = [[] for _ in range(len(arities) + 1)]
        origins: list[list[int]] = [[] for _ in terms]

        def post(term: Weights, origin: int) -> None:
            level = min(term.level, len(arities)) if isinstance(term, Fork) else -1
            terms[level].append(term)
            origins[level].append(origin)

        for i, factor in enumerate(factors):
            post(factor, i)
        for level, arity in enumerate(arities):
            if earlier is not None and earlier.buckets[level].terms == terms[level]:
                total = earlier.buckets[level].total
            else:
                total = _sum_out(terms[level], arity, arithmetic)
            self.buckets.append(_Bucket(terms[level], origins[level], total))
            post(total, self._size + level)
        self.rest, self._rest_origins = terms[-1], origins[-1]

    @cached_property
    def count(self) -> int:
        return prod(number for _, number in self._numbers)

    @cached_property
    def _numbers(self) -> list[tuple[int, int]]:
        numbers = (weight_at(term, ()) for term in self.rest)
        return list(zip(self._rest_origins, numbers, strict=True))

    def unrank(self, rank: int) -> tuple[list[int], list[int]]:
        """The value of each slot, and for each factor a number below its weight there."""
        taken = [0] * len(self.buckets)
        ranks = [0] * (self._size + len(self.buckets))
        for origin, number in self._numbers:
            rank, ranks[origin] = divmod(rank, number)
        for level in reversed(range(len(self.buckets))):
            terms, origins, _ = self.buckets[level]
            rank = ranks[self._size + level]
            for value in range(self._arities[level]):
                taken[level] = value
                numbers = [weight_at(term, taken) for term in terms]
                weight = prod(numbers)
                if rank < weight:
                    break
                rank -= weight
            for origin, number in zip(origins, numbers, strict=True):
                if number > rank:
                    ranks[origin] = rank
                    break
                if number > 1:
                    rank, ranks[origin] = divmod(rank, number)
        return taken, ranks[: self._size]


def _sum_out(terms: list[Weights], arity: int, arithmetic: Arithmetic) -> Weights:
    checkpoint()
    arithmetic.forget()
    total: Weights = 0
    forks = [term.children for term in terms if isinstance(term, Fork)]
    for value in range(arity):
        case = reduce(arithmetic.multiply, [children[value] for children in forks] or [1])
        total = arithmetic.add(total, case)
    return total
