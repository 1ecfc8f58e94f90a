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
from collections.abc import Iterable

from colomoto_modules.budget import spend
from colomoto_modules.caching import cached_property
from colomoto_modules.engines.native.lifted_states import LiftedStates
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.bdd import (
    STEPS_PER_OPERATION,
    Bdd,
    Space,
    cofactors,
    compose,
    depends_on,
)
from colomoto_modules.logic.function import Function, Rules, is_input

MOVABLE_GROWTH = 10
"""Where levels can move, sifting shrinks the rules later, so they may grow this much larger."""


class Reduction:
    """A module's rules, over choice copies, with as many variables eliminated as is cheap."""

    def __init__(self, space: Space, rules: dict[int, Bdd], mentions: dict[int, set[int]]) -> None:
        self.space = space
        self.kept = rules
        self.eliminated: dict[int, Bdd] = {}
        self._toggles: dict[int, Bdd] = {}
        self._copies = {v: space.choice(v) for v in rules}
        self.regulators = {v: self._support(rules[v], mentions[v]) for v in rules}
        self._sizes = {v: rule.node_count() for v, rule in rules.items()}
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

    def reduce(self, max_nodes: int, toggles: bool) -> None:
        """Eliminate what can be, cheapest first; variables that may toggle only if asked."""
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


class ReducedNetwork:
    """A network for all values of its inputs at once, reduced to the variables that are kept.

    A *choice* is a valuation of the inputs and of the kept variables. It stands for a state of the
    network: its lift. The lift of a proved candidate is a witness.

    Attributes:
        rules: Those of all variables but the inputs.
        domain: The inputs and the kept variables.
    """

    def __init__(self, space: Space, rules: Rules, tuning: Tuning) -> None:
        self.space = space
        self.rules = {v: rule for v, rule in rules.items() if not is_input(v, rule)}
        self.inputs = [v for v in rules if v not in self.rules]
        copies = {v: space.choice(v) for v in rules}
        functions = {v: space.apply(rule, copies) for v, rule in self.rules.items()}
        mentions = {v: self.rules.keys() & rule.variables for v, rule in self.rules.items()}
        self.reduction = Reduction(space, functions, mentions)
        growth = MOVABLE_GROWTH if space.is_movable else 1
        self.reduce(growth * tuning.reduction_nodes, toggles=False)

    def reduce(self, max_nodes: int, toggles: bool) -> None:
        """Eliminate more variables. Earlier choices then mean nothing."""
        self.reduction.reduce(max_nodes, toggles)
        self.kept = list(self.reduction.kept)
        self.domain = {*self.inputs, *self.kept}

    def lifted(self, region: Bdd, variables: Iterable[int]) -> dict[int, Bdd]:
        """The lifts, on these variables and the inputs, 0 outside ``region``."""
        values = {u: self.space.choice(u) & region for u in self.inputs}
        self.reduction.lift(values, variables, region)
        return values

    def lifted_states(self, region: Bdd) -> LiftedStates:
        return LiftedStates(self.space, self.rules, region, self.lifted(region, self.rules))

    def count(self, region: Bdd) -> int:
        return region.sat_count(len(self.domain))
