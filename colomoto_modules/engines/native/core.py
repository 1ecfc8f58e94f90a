"""A solved feedback core, which can say what any variable does in each of its attractors."""

from collections.abc import Hashable
from contextlib import suppress

from ...lazy import cached_property
from ...logic.bdd import Bdd, NeedsNewLevels, Space
from ...logic.function import Function, Rules, identity, is_input
from ...logic.graph import strong_modules, upstream_of
from ...logic.ordering import spectral_order, variable_order
from ...logic.subspaces import Subspaces
from .candidates import find_fixed_points
from .oscillation import never_changing
from .reduced_network import LiftedStates, ReducedNetwork
from .tuning import Tuning
from .verification import find_attractors


class SolvedCore:
    """The attractors of variables ``0 .. len(rules) - 1``: one valid choice for each.

    Followers and further inputs can be added below, since they change nothing above them. So
    networks that differ only in those share one of these, with all that is known of its patterns.

    Attributes:
        in_reach: For each start that was asked about, the choices that it reaches.
    """

    def __init__(
        self, rules: Rules, network: ReducedNetwork, valid: Bdd, at_rest: Bdd, walks: bool
    ) -> None:
        self.space, self.network, self.valid = network.space, network, valid
        self.in_reach: dict[Hashable, Bdd] = {}
        self._cyclic = self.valid & ~at_rest
        self._walks = walks
        self._size = len(rules)
        self._rules = dict(rules)
        self._added: dict[tuple[Function | None, int], int] = {}
        self._values = {v: self.space.choice(v) for v in self.network.inputs}
        self._changing: dict[int, Bdd] = {}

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

    def may_change(self, v: int) -> Bdd:
        """The choices under which the variable may change. Under the others it does not."""
        if not self._cyclic.satisfiable():
            return self.space.false
        spaces = self._trap_spaces
        zero, one = spaces.zero, spaces.one
        for u in self._added_above(v) if v not in one else ():
            if is_input(u, self._rules[u]):
                zero[u], one[u] = ~self.space.choice(u), self.space.choice(u)
            else:
                zero[u], one[u] = (spaces.can_be(self._rules[u], b, self._cyclic) for b in (0, 1))
            self.space.charge(one[u])
        return spaces.free(v)

    def changing(self, v: int) -> Bdd:
        """The choices under which the variable takes both values."""
        if v not in self._changing:
            above = sorted(upstream_of(self._rules, [v]))
            undecided = self.may_change(v) & ~self._moves_at_once(v)
            domain = self.network.domain.union(u for u in above if is_input(u, self._rules[u]))
            still = never_changing(
                lambda region: self._witnesses(above, region), undecided, v, domain, self._walks
            )
            self._changing[v] = self.may_change(v) & ~still
        return self._changing[v]

    def _moves_at_once(self, v: int) -> Bdd:
        """Where the variable can move in the witness, once regulators that can do so have moved.

        Only regulators that are modules of their own count: their values combine freely.
        """
        space, rule = self.space, self._rules[v]
        near = Subspaces({}, {}, space.false, self._cyclic)
        for u in rule.variables:
            free = space.false
            if u != v and u not in self._in_larger_modules:
                values = {w: self.value(w) for w in self._rules[u].variables}
                free = space.apply(self._rules[u], values) ^ self.value(u)
            near.zero[u], near.one[u] = ~self.value(u) | free, self.value(u) | free
        falls, rises = (near.can_be(rule, b, self._cyclic) for b in (0, 1))
        return self.value(v).ite(falls, rises)

    @cached_property
    def _in_larger_modules(self) -> set[int]:
        return {v for m in strong_modules(self.network.rules) if len(m) > 1 for v in m}

    @cached_property
    def _trap_spaces(self) -> Subspaces[Bdd]:
        """The smallest trap space around each cyclic attractor."""
        return self.network.lifted_states(self._cyclic).trap_spaces()

    def _witnesses(self, variables: list[int], region: Bdd) -> LiftedStates:
        """On variables that include all their regulators. Those that cannot move are left still."""
        values = self.network.lifted(region, ())
        self._lift(values, variables, region)
        may_move = (v for v in variables if (self.may_change(v) & region).satisfiable())
        moving = {v: self._rules[v] for v in may_move}
        return LiftedStates(self.space, moving, region, values)

    def _lift(self, values: dict[int, Bdd], variables: list[int], region: Bdd) -> None:
        """Add these variables to ``values``. A follower's witness is the value of its rule."""
        for v in variables:
            rule = self._rules[v]
            if v < self._size:
                self.network.reduction.lift(values, [v], region)
            elif is_input(v, rule):
                values[v] = self.space.choice(v) & region
            elif v not in values:
                self.network.reduction.lift(values, rule.variables, region)
                values[v] = self.space.apply(rule, values) & region

    def _added_above(self, v: int) -> list[int]:
        """The added variables that ``v`` depends on, itself included, in topological order."""
        return sorted(u for u in upstream_of(self._rules, [v]) if u >= self._size)


def solve_core(rules: Rules, fixed_only: bool, tuning: Tuning) -> SolvedCore:
    """Solve with a fixed order of variables. If a BDD outgrows it, start again with reordering."""

    def solve_in(space: Space) -> SolvedCore:
        network = ReducedNetwork(space, rules, tuning)
        if fixed_only:
            valid = at_rest = find_fixed_points(network, tuning)
        else:
            valid, at_rest = find_attractors(network, tuning)
        return SolvedCore(rules, network, valid, at_rest, tuning.walks)

    order = variable_order(rules)
    with suppress(NeedsNewLevels):
        return solve_in(Space(order))
    return solve_in(Space(spectral_order(order, rules), is_movable=True))
