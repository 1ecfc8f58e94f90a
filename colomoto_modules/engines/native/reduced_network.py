"""A module after reduction, whose states are the choices among which attractors are sought."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...logic.bdd import Bdd, Space
from ...logic.function import Rules, is_input
from ...logic.reachability import Transitions
from ...logic.reduction import Reduction
from ...logic.subspaces import Subspaces, rules_inside_trap_space
from ...logic.walks import MovePath
from .tuning import Tuning

MOVABLE_GROWTH = 10
"""Where levels can move, sifting shrinks the rules later, so they may grow this much larger."""


class LiftedStates(NamedTuple):
    """For each choice in ``region``, a state.

    Attributes:
        rules: Those of the variables that may move.
        values: For them and their regulators, the part of ``region`` where each is on.
    """

    space: Space
    rules: Rules
    region: Bdd
    values: dict[int, Bdd]

    def trap_spaces(self) -> Subspaces[Bdd]:
        """The smallest trap space around each state."""
        zero = {v: self.region & ~value for v, value in self.values.items()}
        spaces = Subspaces(zero, dict(self.values), self.space.false, self.region)
        spaces.close(self.rules, charge=self.space.charge)
        return spaces

    def free(self) -> dict[int, Bdd]:
        """Where each variable is free in that trap space."""
        spaces = self.trap_spaces()
        return {v: spaces.free(v) for v in self.rules}

    def explore(self, stop: Bdd) -> Bdd:
        """Each choice with all the states that it reaches, unless one of them is in ``stop``."""
        space = self.space
        point = (self.values[v].equiv(space.state(v)) for v in space.bottom_up(self.rules))
        start = space.all_of([self.region, *point])
        return Transitions(space, self.rules, self.values).forward(start, stop)

    def at(self, sample: Bdd) -> tuple[Rules, dict[int, int]]:
        """For one choice, the rules of the variables that may move, and the whole state."""
        bits = {v: int((value & sample).satisfiable()) for v, value in self.values.items()}
        return rules_inside_trap_space(self.rules, bits), bits

    def replay(self, path: MovePath) -> tuple[dict[int, Bdd], Iterator[int]]:
        """Take the path of one choice for all: the states, and what moves them.

        An update is made only where the rule allows it, so each choice follows a real path. The
        states advance only as the iterator is consumed. It names the variable of each update.
        """
        state = dict(self.values)

        def steps() -> Iterator[int]:
            for v, value in path:
                target = self.space.apply(self.rules[v], state)
                state[v] = state[v] | target & self.region if value else state[v] & target
                yield v

        return state, steps()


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
        self.reduction = Reduction(space, self.rules)
        growth = MOVABLE_GROWTH if space.is_movable else 1
        self.reduce(growth * tuning.reduction_nodes, toggles=False)

    def reduce(self, max_nodes: int, toggles: bool) -> None:
        """Eliminate more variables. Earlier choices then mean nothing."""
        deque(self.reduction.eliminations(max_nodes, toggles), maxlen=0)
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
