"""Rules in the form that every format can hold: thresholds joined by AND, OR and NOT."""

from collections.abc import Callable, Mapping
from itertools import chain

from ...logic.influence import by_regulator, find_step_influences
from ...network.expression import ALWAYS, AND, NEVER, NOT, Expression, join, names_in, substituted
from ...network.model import Model
from ...network.multivalued import SizeLimit
from ...network.renaming import new_names
from ...supervision import interruptible
from . import gates
from .gates import without_xor
from .shortening import LevelRule, Test, level_rules

_SIGN_WORDS = {(): "unknown", (1,): "positive", (-1,): "negative", (-1, 1): "dual"}
"""The words for an edge's signs, in SBML and GINML. Neither has one for an edge with no effect."""


def infix(rule: Expression, spellings: Mapping[str, Expression], limit: SizeLimit) -> str:
    """A rule as text in ``& | !``, with a format's own words in place of some names."""
    condition = without_xor(substituted(rule, spellings))
    limit.spend(condition.size)
    return gates.infix(condition)


class LevelNetwork:
    """A model, ready for a format that has levels.

    Attributes:
        levels: Those of the model. A bit names a threshold: that its variable is so high or more.
        renaming: The names that the format must change.
        ids: What the format calls each variable.
        inputs: The variables that have no rule.
        conditions: For each variable, the levels above 0 that are ever its target, and when, in
            thresholds. They exclude each other, and hold no XOR. ALWAYS is the only constant.
    """

    def __init__(self, model: Model, spell: Callable[[str], str]) -> None:
        """``spell`` gives the format's nearest name to any other."""
        rules = level_rules(model)
        self.model = model
        self.levels = model.levels
        self.renaming = new_names({name: model.levels.top(name) for name in rules}, spell)
        self.ids = {name: self.renaming.get(name, name) for name in rules}
        self.inputs = {name for name, rule in rules.items() if rule.is_input}
        self._steps = find_step_influences(model)
        self._influences = by_regulator(model, self._steps)
        self._influences |= {name: {name: {1}} for name in model.sources}
        limit = SizeLimit()
        self.conditions = {n: self._conditions(n, rule, limit) for n, rule in rules.items()}

    def regulators(self, name: str) -> dict[str, list[int]]:
        """The variables that a rule depends on, each with its thresholds from the lowest up."""
        found: dict[str, list[int]] = {}
        for bit in names_in(chain.from_iterable(self.conditions[name].values())):
            regulator, level = self.levels.place(bit)
            found.setdefault(regulator, []).append(level)
        return {regulator: sorted(levels) for regulator, levels in found.items()}

    def sign(self, regulator: str, target: str) -> str:
        return _sign_word(self._influences[target], regulator)

    def sign_at(self, regulator: str, threshold: int, target: str) -> str:
        """The sign of the one step up to a threshold. A dual regulator may have one of each."""
        whole = self.sign(regulator, target)
        if whole != "dual":
            return whole
        return _sign_word(self._steps[target], self.levels.bits(regulator)[threshold - 1])

    def _conditions(self, name: str, rule: LevelRule, limit: SizeLimit) -> dict[int, Expression]:
        conditions = {}
        for level, written in rule.conditions.items():
            parts = (self._thresholds(t, name) if isinstance(t, Test) else (t,) for t in written)
            gate = without_xor(tuple(chain.from_iterable(interruptible(parts))))
            limit.spend(gate.size)
            condition = gates.postfix(gate)
            if condition == ALWAYS:
                return {level: ALWAYS}
            if condition != NEVER:
                conditions[level] = condition
        return conditions

    def _thresholds(self, test: Test, target: str) -> Expression:
        """A regulator that makes no difference is taken to be at 0. AEON would refuse its edge."""
        if test.name not in self._influences[target]:
            return NEVER if test.low else ALWAYS
        bits = self.levels.bits(test.name)
        reaches: Expression = (bits[test.low - 1],) if test.low else ALWAYS
        stays_below: Expression = (bits[test.high], NOT) if test.high < len(bits) else ALWAYS
        return join(AND, [reaches, stays_below])


def _sign_word(regulators: Mapping[str, set[int]], regulator: str) -> str:
    return _SIGN_WORDS[tuple(sorted(regulators.get(regulator, ())))]
