"""A module after reduction, whose states are the choices among which attractors are sought."""

from collections import deque
from collections.abc import Iterable

from colomoto_modules.engines.native.lifted_states import LiftedStates
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Rules, is_input
from colomoto_modules.logic.reduction import Reduction

MOVABLE_GROWTH = 10
"""Where levels can move, sifting shrinks the rules later, so they may grow this much larger."""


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
