"""Going down the dependent sum, one module's attractor at a time."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from colomoto_modules.decomposition.factors import Piece, oscillating_in
from colomoto_modules.decomposition.parts import Conditions, Part
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.graph import Module, targets_of
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.levels import Pattern
from colomoto_modules.questions.attractor import size_of
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.phenotypes import Phenotypes, parts_by_pattern
from colomoto_modules.questions.probes import with_probes
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import working_on


class Taken(NamedTuple):
    """An attractor of one controlled module."""

    pattern: Pattern
    size: int


class Place(NamedTuple):
    """The rules that control has left, and the value of each probe that is no longer among them."""

    rules: Rules
    known: dict[int, int]

    def fork(self) -> "Place":
        return Place(dict(self.rules), dict(self.known))


class Descent:
    """Make and use it within ``problem.run``.

    Attributes:
        problem: The one given, with a follower for each formula of the markers.
        probes: The variables that decide the phenotype.
    """

    def __init__(
        self,
        problem: Problem,
        markers: Markers | None,
        conditions: Conditions | None = None,
        fixed_only: bool = False,
    ) -> None:
        self.problem, self.probes = with_probes(problem, markers.probes if markers else ())
        self._markers = markers
        self._conditions = conditions or {}
        self._fixed_only = fixed_only
        self._targets = targets_of(self.problem.rules)

    def top(self) -> Place:
        return Place(dict(self.problem.rules), {})

    def take(self, place: Place, module: Module, witness: bytes) -> Taken:
        """Remove a source module, and control the other rules by one of its attractors."""
        problem, rules = self.problem, place.rules
        working_on(module, problem.names)
        factorizer = problem.factorizer_of({v: rules.pop(v) for v in module})
        pieces: list[Piece] = [] if factorizer.is_steady(witness) else factorizer.pieces(witness)
        changing = oscillating_in(pieces)
        resting = {v: witness[v] for v in module if v not in changing}
        touched = {t: rules[t] for v in module for t in self._targets[v] if t in rules}
        rules.update(problem.controlled(touched, resting, pieces))
        place.known.update((v, resting.get(v, OSCILLATES)) for v in self.probes if v in module)
        return Taken({problem.names[v]: resting.get(v, "*") for v in module}, size_of(pieces))

    def attractors(self, rules: Rules, wanted: tuple[int, ...] = ()) -> Part:
        """Those of some rules that meet the conditions."""
        conditions = {v: value for v, value in self._conditions.items() if v in rules}
        part = self.problem.attractors_of(rules, {*conditions, *wanted}, self._fixed_only)
        return part.narrowed(conditions) if conditions else part

    def phenotypes(self, place: Place) -> Phenotypes:
        """How many attractors below a place have each phenotype. With no markers it is ``()``."""
        undecided = tuple(v for v in self.probes if v not in place.known)
        found: Counter[tuple[int | str, ...]] = Counter()
        for pattern, part in parts_by_pattern(self.attractors(place.rules, undecided), undecided):
            found[self._phenotype(place.known | dict(zip(undecided, pattern, strict=True)))] += (
                part.count
            )
        return {p: found[p] for p in (self._markers.ordered(found) if self._markers else found)}

    def _phenotype(self, values: Mapping[int, int]) -> tuple[int | str, ...]:
        return self._markers.phenotype([values[v] for v in self.probes]) if self._markers else ()
