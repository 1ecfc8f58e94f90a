"""A solved network, which can say what any variable does in each of its attractors."""

from contextlib import suppress

from colomoto_modules.caching import cached_property
from colomoto_modules.engines.native.conjunction import NeedsNewLevels
from colomoto_modules.engines.native.family import Family
from colomoto_modules.engines.native.order import spread_out, variable_order
from colomoto_modules.engines.native.oscillation import never_changing
from colomoto_modules.engines.native.strategy import find_attractors, find_fixed_points
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.native.witnesses import Witnesses
from colomoto_modules.logic import graph
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Function, Rules, identity, is_input


class Solved:
    """The attractors of variables ``0 .. len(rules) - 1``: one valid choice for each.

    Followers and further inputs can be added below, since they change nothing above them. So
    networks that differ only in those share one of these, with all that is known of its patterns.
    """

    def __init__(self, rules: Rules, fixed_only: bool, tuning: Tuning, max_memory: int) -> None:
        order = variable_order(rules)
        at_rest = None
        with suppress(NeedsNewLevels):
            at_rest = self._solve(Space(order, max_memory), rules, fixed_only, tuning)
        if at_rest is None:
            del self.space, self.family
            space = Space(spread_out(order, rules), max_memory, is_movable=True)
            at_rest = self._solve(space, rules, fixed_only, tuning)
        self._restless = self.valid & ~at_rest
        self._walks = tuning.walks
        self._size = len(rules)
        self._rules = dict(rules)
        self._added: dict[tuple[Function | None, int], int] = {}
        self._values = {v: self.space.choice(v) for v in self.family.inputs}
        self._changing: dict[int, Bdd] = {}

    def _solve(self, space: Space, rules: Rules, fixed_only: bool, tuning: Tuning) -> Bdd:
        """Returns the valid choices that are fixed points."""
        self.space, self.family = space, Family(space, rules, tuning)
        if fixed_only:
            self.valid = at_rest = find_fixed_points(self.family, tuning)
        else:
            self.valid, at_rest = find_attractors(self.family, tuning)
        return at_rest

    def added(self, rule: Function | None, copy: int) -> int:
        """The number of a follower with that rule, or of an input if it is None.

        Two variables with one rule oscillate independently, so each needs its own ``copy``.
        """
        if (rule, copy) not in self._added:
            v = len(self._rules)
            self.space.extend(v)
            self._rules[v] = rule or identity(v)
            self._added[rule, copy] = v
        return self._added[rule, copy]

    def value(self, v: int) -> Bdd:
        """The variable's value in the witnesses."""
        if v not in self._values:
            self._lift(self._values, self._added_above(v) or [v], self.space.true)
        return self._values[v]

    def loose(self, v: int) -> Bdd:
        """The choices under which the variable may change. Under the others it does not."""
        if not self._restless.satisfiable():
            return self.space.false
        zero, one = self._trap_spaces
        for u in self._added_above(v) if v not in one else ():
            variables, diagram = self._rules[u]
            if is_input(u, self._rules[u]):
                zero[u], one[u] = ~self.space.choice(u), self.space.choice(u)
            else:
                cube = [zero[w] for w in variables], [one[w] for w in variables]
                sides = [diagram.can_be(b, *cube, self.space.false, self._restless) for b in (0, 1)]
                zero[u], one[u] = sides
            self.space.tidy()
        return zero[v] & one[v]

    def changing(self, v: int) -> Bdd:
        """The choices under which the variable takes both values."""
        if v not in self._changing:
            above = sorted(graph.upstream_of(self._rules, [v]))
            doubt = self.loose(v) & ~self._moves_at_once(v)
            domain = self.family.domain.union(u for u in above if is_input(u, self._rules[u]))
            still = never_changing(
                lambda region: self._witnesses(above, region), doubt, v, domain, self._walks
            )
            self._changing[v] = self.loose(v) & ~still
        return self._changing[v]

    def _moves_at_once(self, v: int) -> Bdd:
        """Where the variable can move in the witness, once regulators that can do so have moved.

        Only regulators that are modules of their own count: their values combine freely.
        """
        space, (variables, diagram) = self.space, self._rules[v]
        zero, one = [], []
        for u in variables:
            free = space.false
            if u != v and u not in self._entangled:
                values = {w: self.value(w) for w in self._rules[u].variables}
                free = space.apply(self._rules[u], values) ^ self.value(u)
            zero.append(~self.value(u) | free)
            one.append(self.value(u) | free)
        falls, rises = (diagram.can_be(b, zero, one, space.false, self._restless) for b in (0, 1))
        return self.value(v).ite(falls, rises)

    @cached_property
    def _entangled(self) -> set[int]:
        return {v for m in graph.strong_modules(self.family.rules) if len(m) > 1 for v in m}

    @cached_property
    def _trap_spaces(self) -> tuple[dict[int, Bdd], dict[int, Bdd]]:
        """Where each variable can be 0, and 1, in the trap spaces of the cyclic attractors."""
        return self.family.witnesses(self._restless).cube()

    def _witnesses(self, variables: list[int], region: Bdd) -> Witnesses:
        """On variables that include all their regulators. Those that cannot move are left still."""
        values = self.family.lifted(region, ())
        self._lift(values, variables, region)
        moving = {v: self._rules[v] for v in variables if (self.loose(v) & region).satisfiable()}
        return Witnesses(self.space, moving, region, values)

    def _lift(self, values: dict[int, Bdd], variables: list[int], region: Bdd) -> None:
        """Add these variables to ``values``. A follower's witness is the value of its rule."""
        for v in variables:
            rule = self._rules[v]
            if v < self._size:
                self.family.reduction.lift(values, [v], region)
            elif is_input(v, rule):
                values[v] = self.space.choice(v) & region
            elif v not in values:
                self.family.reduction.lift(values, rule.variables, region)
                values[v] = self.space.apply(rule, values) & region

    def _added_above(self, v: int) -> list[int]:
        """The added variables that ``v`` depends on, itself included, in topological order."""
        return sorted(u for u in graph.upstream_of(self._rules, [v]) if u >= self._size)
