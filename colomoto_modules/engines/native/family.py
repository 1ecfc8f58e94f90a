"""A network for all values of its inputs at once, reduced to the variables that can choose."""

from collections.abc import Iterable

from colomoto_modules.engines.native.reduction import Reduction
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.native.witnesses import Witnesses
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Rules, is_input


class Family:
    """A *choice* is a valuation of the inputs and of the variables that reduction keeps.

    Its lift is a state of the network: its witness. Its inputs are its *context*.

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
        self.reduce(tuning.reduction_nodes * (10 if space.is_movable else 1), toggles=False)

    def reduce(self, max_nodes: int, toggles: bool) -> None:
        """Eliminate more variables. Earlier choices then mean nothing."""
        self.reduction.reduce(max_nodes, toggles)
        self.kept = list(self.reduction.kept)
        self.domain = {*self.inputs, *self.kept}

    def lifted(self, region: Bdd, variables: Iterable[int]) -> dict[int, Bdd]:
        """The witnesses on these variables and the inputs, 0 outside ``region``."""
        values = {u: self.space.choice(u) & region for u in self.inputs}
        self.reduction.lift(values, variables, region)
        return values

    def witnesses(self, region: Bdd) -> Witnesses:
        return Witnesses(self.space, self.rules, region, self.lifted(region, self.rules))

    def count(self, region: Bdd) -> int:
        return region.sat_count(len(self.domain))
