"""Going down the dependent sum, one module's attractor at a time."""

from typing import NamedTuple

from colomoto_modules.decomposition.control import Piece, oscillating_in
from colomoto_modules.decomposition.parts import Part
from colomoto_modules.engines.protocol import Conditions
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.graph import Module, targets_of
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.levels import Pattern
from colomoto_modules.questions.attractor import size_of
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.phenotypes import (
    Phenotypes,
    check_free_inputs,
    inputs_among,
    phenotypes_in,
)
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import working_on


class Taken(NamedTuple):
    """An attractor of one controlled module."""

    pattern: Pattern
    size: int


class Remainder(NamedTuple):
    """The rules that control has left, and the pattern of each readout no longer among them."""

    rules: Rules
    known: dict[int, int]

    def copy(self) -> "Remainder":
        return Remainder(dict(self.rules), dict(self.known))


class Descent:
    """Make and use it within ``problem.run``.

    Attributes:
        problem: The one given, with a follower for each formula of the markers.
        readouts: The variables that decide the phenotype.
    """

    def __init__(
        self,
        problem: Problem,
        markers: Markers | None,
        conditions: Conditions | None = None,
        fixed_only: bool = False,
    ) -> None:
        self.problem, self.readouts = problem.with_readouts(markers.readouts if markers else ())
        self._markers = markers
        self._conditions = conditions or {}
        self._fixed_only = fixed_only
        self._targets = targets_of(self.problem.rules)

    def top(self) -> Remainder:
        return Remainder(dict(self.problem.rules), {})

    def take(self, remainder: Remainder, module: Module, witness: bytes) -> Taken:
        """Remove a source module, and control the other rules by one of its attractors."""
        problem, rules = self.problem, remainder.rules
        working_on(module, problem.names)
        factorizer = problem.factorizer_of({v: rules.pop(v) for v in module})
        pieces: list[Piece] = [] if factorizer.is_steady(witness) else factorizer.pieces(witness)
        changing = oscillating_in(pieces)
        resting = {v: witness[v] for v in module if v not in changing}
        touched = {t: rules[t] for v in module for t in self._targets[v] if t in rules}
        rules.update(problem.solver.controller.under(touched, resting, pieces))
        remainder.known.update(
            (v, resting.get(v, OSCILLATES)) for v in self.readouts if v in module
        )
        return Taken({problem.names[v]: resting.get(v, "*") for v in module}, size_of(pieces))

    def attractors(self, rules: Rules, wanted: tuple[int, ...] = ()) -> Part:
        """Those of some rules that meet the conditions."""
        conditions = {v: value for v, value in self._conditions.items() if v in rules}
        part = self.problem.attractors_of(rules, {*conditions, *wanted}, self._fixed_only)
        return part.narrowed(conditions) if conditions else part

    def phenotypes(self, remainder: Remainder) -> Phenotypes:
        """How many remaining attractors have each phenotype. With no markers it is ``()``."""
        undecided = tuple(v for v in self.readouts if v not in remainder.known)
        part = self.attractors(remainder.rules, undecided)
        if self._markers is None:
            return {(): part.count} if part.count else {}
        if not (self._conditions or self._fixed_only):
            check_free_inputs(inputs_among(self._markers, self.problem, remainder.rules))
        return phenotypes_in(part, self.readouts, self._markers, remainder.known)
