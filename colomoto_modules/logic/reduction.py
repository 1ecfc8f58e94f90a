"""Reduction: substitute away the variables that do not activate themselves.

The *lift* of a reduced state gives each eliminated variable the value of its rule, last eliminated
first. Any state reaches the lift of its kept values by those same updates, so a reduced move is a
real path between lifts. Hence every attractor holds the lift of a reduced attractor (Naldi et al.
2011; Tonello and Paulevé 2023).

A variable that only inhibits itself either settles or toggles, whatever its value was. Where it
toggles, its targets get the moves of both values, and its lift is 0. Fixed points correspond one to
one to the reduced fixed points at which nothing toggles.
"""

import heapq
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from ..budget import spend
from ..lazy import cached_property
from .bdd import MOST_SIFTED, STEPS_PER_OPERATION, Bdd, Space, cofactors, compose, depends_on
from .function import Function, Rules
from .reachability import Transitions

RULE_NODES = 200
"""Reduction lets no rule grow past this size. Larger rules make every later step slow."""

STAGES = 40
"""More stages than these cost more to set up than they save. Far fewer leave too much to each."""

FIRST_SIFTED = 500
"""From this size up, levels move between stages each time that the set has grown by half."""


class Reduction:
    """Rules over choice copies, with as many variables eliminated as is cheap.

    A regulator that has no rule is an input.
    """

    def __init__(self, space: Space, rules: Rules) -> None:
        self.space = space
        self._copies = {v: space.choice(v) for v in rules}
        inputs = {u for rule in rules.values() for u in rule.variables if u not in rules}
        copies = self._copies | {u: space.choice(u) for u in inputs}
        self.kept = {v: space.apply(rule, copies) for v, rule in rules.items()}
        self.eliminated: dict[int, Bdd] = {}
        self._toggles: dict[int, Bdd] = {}
        self.regulators = {
            v: self._support(self.kept[v], rules.keys() & rules[v].variables) for v in rules
        }
        self._sizes = {v: rule.node_count() for v, rule in self.kept.items()}
        self._targets: dict[int, set[int]] = {v: set() for v in rules}
        for v, regulators in self.regulators.items():
            for u in regulators:
                self._targets[u].add(v)

    def _support(self, rule: Bdd, possible: set[int]) -> set[int]:
        spend(STEPS_PER_OPERATION * len(possible))
        return {u for u in possible if depends_on(rule, self._copies[u])}

    def _cost(self, v: int) -> int:
        size = self._sizes[v]
        return sum((size - 2) * self._sizes[target] for target in self._targets[v])

    def eliminations(self, max_nodes: int, toggles: bool) -> Iterator[int]:
        """Eliminate what can be, cheapest first; variables that may toggle only if asked.

        Each is named as soon as it is gone.
        """
        costs = {v: self._cost(v) for v in self.kept}
        queue = sorted((cost, v) for v, cost in costs.items())
        while queue:
            cost, v = heapq.heappop(queue)
            if costs.get(v) != cost:
                continue
            del costs[v]
            if v in self.regulators[v] and not toggles:
                continue
            for u in self._eliminate(v, max_nodes):
                costs[u] = self._cost(u)
                heapq.heappush(queue, (costs[u], u))
            if v in self.eliminated:
                yield v

    def _eliminate(self, v: int, max_nodes: int) -> set[int]:
        """Eliminate ``v`` if that is sound and cheap; return the variables whose cost moved."""
        when_off, when_on = cofactors(self.kept[v], self._copies[v])
        if not when_on.imp(when_off).valid():
            return set()
        toggles = when_off != when_on
        results = {}
        for target in sorted(self._targets[v] - {v}):
            low, high = cofactors(self.kept[target], self._copies[v])
            rule = when_on.ite(high, low)
            if toggles:
                other = when_off.ite(high, low)
                rule = self._copies[target].ite(rule & other, rule | other)
            self.space.charge(rule)
            size = rule.node_count()
            if size > max(max_nodes, self._sizes[target]):
                return set()
            results[target] = rule, size
        del self.kept[v]
        self.eliminated[v] = when_on
        if toggles:
            self._toggles[v] = when_off ^ when_on
            self.regulators[v].remove(v)
        touched = set(self.regulators[v])
        for u in self.regulators[v]:
            self._targets[u].discard(v)
        for target, (rule, size) in results.items():
            before = self.regulators[target] - {v}
            after = self._support(rule, {target, *before, *self.regulators[v]})
            for u in before - after:
                self._targets[u].discard(target)
            for u in after - before:
                self._targets[u].add(target)
            self.kept[target], self._sizes[target], self.regulators[target] = rule, size, after
            touched |= before | {target}
        return touched

    def lift(self, values: dict[int, Bdd], wanted: Iterable[int], region: Bdd) -> None:
        """Add to ``values`` the lifted value of each wanted variable, 0 outside ``region``."""
        pending = list(wanted)
        while pending:
            v = pending[-1]
            if v in values:
                pending.pop()
            elif v in self.kept:
                values[v] = self._copies[v] & region
            else:
                missing = [u for u in self._inner(v) if u not in values]
                pending.extend(missing)
                if not missing:
                    values[v] = self._at_lift(self.eliminated[v] & region, v, values)

    def quiet(self, region: Bdd) -> Bdd:
        """The part of ``region`` in whose lifts no eliminated variable toggles."""
        values: dict[int, Bdd] = {}
        for v, toggles in reversed(self._toggles.items()):
            self.lift(values, self._inner(v), region)
            region &= ~self._at_lift(toggles & region, v, values)
        return region

    def _inner(self, v: int) -> list[int]:
        return sorted(self.regulators[v] & self.eliminated.keys())

    def _at_lift(self, function: Bdd, v: int, values: dict[int, Bdd]) -> Bdd:
        for u in self._inner(v):
            function = compose(function, self._copies[u], values[u])
        return self.space.charge(function)

    @cached_property
    def plain_kept(self) -> dict[int, Function]:
        return {v: self.space.export(rule) for v, rule in self.kept.items()}

    @cached_property
    def _plain_eliminated(self) -> list[tuple[int, Function]]:
        return [(v, self.space.export(rule)) for v, rule in reversed(self.eliminated.items())]

    def lift_lanes(self, lanes: dict[int, int], true: int) -> None:
        """Add the eliminated variables to lanes that hold the choices."""
        for v, rule in self._plain_eliminated:
            lanes[v] = rule.on_lanes(lanes, true)


class BackwardInStages:
    """Backward closures in ever less reduced networks, and at last in the network itself.

    Every state reaches its lift, so a path of its kept values is a real path, and each stage can
    begin with the result of the one before. That is a large and regular set, whereas the sets on
    the way from a single state are often too irregular for a BDD.
    """

    def __init__(self, space: Space, rules: Rules) -> None:
        self._space = space
        reduction, stride = Reduction(space, rules), len(rules) // STAGES + 1
        exported = cache(space.export)
        self._stages = [rules]
        eliminations = reduction.eliminations(RULE_NODES, toggles=False)
        while list(islice(eliminations, stride)):
            self._stages.insert(0, {v: exported(rule) for v, rule in reduction.kept.items()})

    def closures(self, goal: Bdd) -> Iterator[Bdd]:
        """For each stage, states that lead to the goal. The last has them all.

        Every state that the goal leads to must lead back to it, as in an attractor. So it is
        enough to reach its kept values.
        """
        space, limit = self._space, FIRST_SIFTED
        states = goal.exists(space.states(self._stages[-1].keys() - self._stages[0].keys()))
        for rules in self._stages:
            if space.is_movable and limit < states.node_count() < MOST_SIFTED:
                space.sift([states])
                limit = max(FIRST_SIFTED, 3 * states.node_count() // 2)
            states = Transitions(space, rules).backward(states, space.true)
            yield states
