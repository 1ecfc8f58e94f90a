"""Counts and numbers a dependent sum, without listing it.

An attractor is a pattern for each wire, and an attractor of each module that fits those patterns.
So a module has a *weight*: its number of attractors, as a function of the patterns on its wires, in
and out. The count is the sum, over all patterns, of the product of the weights. That is a factor
graph, and variable elimination sums it at a cost that follows its width: chains and trees take
linear time. A wire that can have several patterns is a *slot* of the sum, and its *level* is its
place in the order of elimination.
"""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from math import prod
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ..budget import spend
from ..engines.protocol import Conditions, Labels, Patterns, Slots, Solution
from ..lazy import cached_property
from ..logic.state_set import PATTERNS
from ..logic.weights import Arithmetic, SlotTest, Weights, label_counts, moved, weight_at
from ..supervision import Activity, busy_with, checkpoint, past_limit
from .control import WIRES_ADVICE, ControlledModule, announce

Demand = TypeVar("Demand")

MAX_NEIGHBOURS = 150
"""The most slots in one weight. Its arithmetic takes a few frames of Python's stack for each."""


class CachedSolution:
    """A task's solution, which remembers its answers since all equal modules share it."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._patterns: dict[int, Patterns] = {}
        self._weights: dict[Slots, Weights] = {}
        self._cases: dict[tuple[Slots, tuple[int, ...]], Solution] = {}

    def patterns(self, v: int) -> Patterns:
        """Those that a variable or a probe has in some attractor."""
        if v not in self._patterns:
            narrowed = self.solution.narrowed
            self._patterns[v] = tuple([x for x in PATTERNS if narrowed({v: (x,)}).count])
        return self._patterns[v]

    def weights(self, slots: Slots) -> Weights:
        if slots not in self._weights:
            self._weights[slots] = self.solution.weights(slots, {})
        return self._weights[slots]

    def case(self, slots: Slots, taken: tuple[int, ...]) -> Solution:
        """The attractors in which slot ``i`` has the pattern ``taken[i]`` among its own."""
        if (slots, taken) not in self._cases:
            conditions = {v: (patterns[i],) for (v, patterns), i in zip(slots, taken, strict=True)}
            self._cases[slots, taken] = self.solution.narrowed(conditions)
        return self._cases[slots, taken]


class SolvedModule(NamedTuple):
    """A controlled module with its attractors.

    Attributes:
        names: Those of the network, for progress and errors.
        slots: Once it is part of a sum: its numbers that are slots, in the order of their levels.
        levels: The place of each of those in the order of elimination.
    """

    module: ControlledModule
    cached: CachedSolution
    names: Sequence[str]
    slots: Slots = ()
    levels: tuple[int, ...] = ()

    @property
    def count(self) -> int:  # type: ignore[override]
        return self.cached.solution.count

    def output_patterns(self) -> dict[int, Patterns]:
        """The patterns that it can give to the wires that leave it."""
        return {v: self.cached.patterns(number) for v, number in self.module.outputs.items()}

    def narrowed(self, conditions: Conditions) -> "SolvedModule":
        announce(self.module.group, self.names)
        return self._replace(cached=CachedSolution(self.cached.solution.narrowed(conditions)))

    def weights(self, labels: Labels | None = None) -> Weights:
        announce(self.module.group, self.names)
        cached, slots = self.cached, self.slots
        by_slot = cached.solution.weights(slots, labels) if labels else cached.weights(slots)
        return moved(by_slot, self.levels)


def sum_of_products(solved: list[SolvedModule], patterns: Mapping[int, Patterns]) -> "FactorGraph":
    """Join solved modules along their wires, which can have these ``patterns``."""
    numbered = (enumerate(m.variables + m.probes + m.wires) for m, *_ in solved)
    scopes = [{v: k for k, v in pairs if len(patterns.get(v, ())) > 1} for pairs in numbered]
    _combining(len(solved))
    level = {v: i for i, v in enumerate(_elimination_order(map(list, scopes)))}
    placed = []
    for (module, cached, names, *_), scope in zip(solved, scopes, strict=True):
        order = sorted(scope, key=level.__getitem__)
        slots = tuple([(scope[v], patterns[v]) for v in order])
        placed.append(SolvedModule(module, cached, names, slots, tuple([level[v] for v in order])))
    weights = [module.weights() for module in placed]
    arities = [len(patterns[v]) for v in level]
    home = {v: (i, k) for i, each in enumerate(solved) for k, v in enumerate(each.module.variables)}
    return FactorGraph(placed, weights, _eliminate(weights, arities), home)


@dataclass(frozen=True)
class FactorGraph:
    """The attractors of a connected network, as a part.

    Attributes:
        home: For each variable, the position of its module and its number there.
    """

    modules: list[SolvedModule]
    weights: list[Weights]
    summed: "_Elimination"
    home: dict[int, tuple[int, int]]

    @cached_property
    def count(self) -> int:
        return prod(number for _, number in self.summed.results)

    def narrowed(self, conditions: Conditions) -> "FactorGraph":
        modules, weights = list(self.modules), list(self.weights)
        for i, subset in self._by_module(conditions).items():
            modules[i] = modules[i].narrowed(subset)
            weights[i] = modules[i].weights()
        summed = _eliminate(weights, self.summed.arities, self.summed)
        return FactorGraph(modules, weights, summed, self.home)

    def tally(self, labels: Labels) -> dict[int, int]:
        """The number of attractors with each label. Each weight of the sum is split by label."""
        weights = list(self.weights)
        for i, subset in self._by_module(labels).items():
            weights[i] = self.modules[i].weights(subset)
        rest = _eliminate(weights, self.summed.arities, self.summed).rest
        total = reduce(Arithmetic().multiply, rest)
        assert not isinstance(total, SlotTest)
        return label_counts(total)

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        paths = []
        for rank in ranks:
            checkpoint()
            paths.append(self.summed.unrank(rank))
        for i, (module, cached, _, slots, levels) in enumerate(self.modules):
            checkpoint()
            # One level is read twice, so that itemgetter always gives a tuple.
            read = itemgetter(*levels, *levels[:1]) if levels else lambda taken: ()
            cases: dict[tuple[int, ...], dict[int, list[bytearray]]] = {}
            for (taken, inner), state in zip(paths, states, strict=True):
                cases.setdefault(read(taken), {}).setdefault(inner[i], []).append(state)
            for case, sharing in cases.items():
                witnesses = cached.case(slots, case[:-1]).witnesses(list(sharing))
                for witness, alike in zip(witnesses, sharing.values(), strict=True):
                    for v, bit in zip(module.variables, witness, strict=True):
                        for state in alike:
                            state[v] = bit

    def _by_module(self, demands: Mapping[int, Demand]) -> dict[int, dict[int, Demand]]:
        shares: dict[int, dict[int, Demand]] = {}
        for v, demand in demands.items():
            i, number = self.home[v]
            shares.setdefault(i, {})[number] = demand
        return shares


def _combining(count: int) -> None:
    busy_with(lambda: Activity(f"combining the attractors of {count:,} modules", WIRES_ADVICE))


def _elimination_order(scopes: Iterable[Sequence[int]]) -> list[int]:
    """The min-fill order: next is the slot whose neighbours lack the fewest links among them."""

    def check_width(slots: int) -> None:
        if slots > MAX_NEIGHBOURS:
            limit = f"reached the limit of {MAX_NEIGHBOURS} wires that depend on each other"
            raise past_limit(limit, f"Use engine='native', or {WIRES_ADVICE}.")

    neighbours: dict[int, set[int]] = {}
    for scope in scopes:
        check_width(len(scope))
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
        entry = heapq.heappop(queue)
        slot = entry[-1]
        if costs.get(slot) != entry:
            continue
        del costs[slot]
        near = neighbours.pop(slot) - {slot}
        check_width(len(near))
        spend(len(near) ** 3 // 8)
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


@dataclass(frozen=True)
class _Elimination:
    """A sum that is worked out, with a bucket for each slot.

    A term's origin is ``i`` for weight ``i``, and ``size + level`` for the total of that bucket.

    Attributes:
        arities: The number of patterns of each slot, by level.
        size: The number of weights.
        rest: The terms that test no slot. The sum is their product.
    """

    arities: Sequence[int]
    size: int
    buckets: list[_Bucket]
    rest: list[Weights]
    rest_origins: list[int]

    @cached_property
    def results(self) -> list[tuple[int, int]]:
        """The origin and the number of each term in ``rest``."""
        numbers = (weight_at(term, ()) for term in self.rest)
        return list(zip(self.rest_origins, numbers, strict=True))

    def unrank(self, rank: int) -> tuple[list[int], list[int]]:
        """For one attractor: the pattern of each slot, and its rank in each module given those."""
        taken = [0] * len(self.buckets)
        ranks = [0] * (self.size + len(self.buckets))
        for origin, number in self.results:
            rank, ranks[origin] = divmod(rank, number)
        for level in reversed(range(len(self.buckets))):
            terms, origins, _ = self.buckets[level]
            rank = ranks[self.size + level]
            for value in range(self.arities[level]):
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
        return taken, ranks[: self.size]


def _eliminate(
    weights: Sequence[Weights], arities: Sequence[int], earlier: _Elimination | None = None
) -> _Elimination:
    """Sum out one slot after another. What ``earlier`` made of the same terms is used again."""
    _combining(len(weights))
    arithmetic, buckets = Arithmetic(), []
    terms: list[list[Weights]] = [[] for _ in range(len(arities) + 1)]
    origins: list[list[int]] = [[] for _ in terms]

    def post(term: Weights, origin: int) -> None:
        level = term.level if isinstance(term, SlotTest) else -1
        terms[level].append(term)
        origins[level].append(origin)

    for i, weight in enumerate(weights):
        post(weight, i)
    for level, arity in enumerate(arities):
        if earlier is not None and earlier.buckets[level].terms == terms[level]:
            total = earlier.buckets[level].total
        else:
            total = _sum_out(terms[level], arity, arithmetic)
        buckets.append(_Bucket(terms[level], origins[level], total))
        post(total, len(weights) + level)
    return _Elimination(arities, len(weights), buckets, terms[-1], origins[-1])


def _sum_out(terms: list[Weights], arity: int, arithmetic: Arithmetic) -> Weights:
    checkpoint()
    arithmetic.forget()
    total: Weights = 0
    tests = [term.children for term in terms if isinstance(term, SlotTest)]
    for value in range(arity):
        case = reduce(arithmetic.multiply, [children[value] for children in tests] or [1])
        total = arithmetic.add(total, case)
    return total
