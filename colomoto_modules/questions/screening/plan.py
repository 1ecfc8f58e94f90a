"""What the mutants of a screen have in common."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast
from uuid import uuid4

from colomoto_modules.caching import cached_property
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.graph import downstream_of, targets_of
from colomoto_modules.logic.reachability import Start
from colomoto_modules.network.assignment import bit_values
from colomoto_modules.network.edges import EdgeValues, Fix, split_fix, with_edges
from colomoto_modules.network.model import Model
from colomoto_modules.questions.attractor_start import AttractorStart
from colomoto_modules.questions.fates.initial import initial_states
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.markers import Markers, MarkersLike, markers_of
from colomoto_modules.questions.phenotypes import check_free_inputs, inputs_among
from colomoto_modules.questions.problem import Problem, Settings
from colomoto_modules.questions.rates import rates_of
from colomoto_modules.questions.screening.mutants import Mutants
from colomoto_modules.supervision import checkpoint, stage

LARGE_SCREEN = 4000
"""From so many mutants times variables on, finding the fates takes seconds."""

MUTANTS_TRACED = 200
"""So many mutants, evenly spread, are enough to see what of the wild type is worth solving
first."""


class Trial(dict[Any, int | str]):
    """A mutant with its own markers and start. The mutants of a plan are all trials, or none is.

    Attributes:
        markers: Trials that have the very same object are counted together.
        start: Only the attractors in reach of it count, if it has any value or set. Held variables
            start as it says, like all others. A value replaces what a set says of its variable.
    """

    def __init__(self, mutant: Fix, markers: Markers, start: Start) -> None:
        super().__init__(mutant)
        self.markers = markers
        self.start = start

    @property
    def has_start(self) -> bool:
        return bool(self.start.values or self.start.sets)


class Mutation(NamedTuple):
    """The bits that a mutant holds, and its edge mutants."""

    bits: dict[str, int]
    edges: EdgeValues


@dataclass(frozen=True)
class Plan:
    """A screen without its mutants. It can be sent to another process.

    Attributes:
        model: With the edge mutants of ``fix`` written in. The ``original`` is without them.
        free_inputs: The markers that are inputs, and that nothing but a mutant gives a value.
        shared: Variables that some mutant leaves as they are in the wild type.
        timeout: Seconds for each mutant.
        start: If given, the fates of each mutant are found from here, by ``method``.
    """

    model: Model
    original: Model
    markers: Markers
    fix: dict[str, int]
    free_inputs: frozenset[str]
    shared: frozenset[int]
    settings: Settings
    timeout: float | None
    reachable_from: dict[str, Any] | None
    start: dict[str, object] | None
    method: Method
    identity: str = field(default_factory=lambda: uuid4().hex)

    def mutation_of(self, mutant: Fix, argument: str = "mutant") -> Mutation:
        """A mutant, checked. Its mutations replace those of ``fix``. ``argument`` is for errors."""
        edges: EdgeValues = {}
        if all(type(bit) is int and (name, bit) in self._plain for name, bit in mutant.items()):
            bits = cast(dict[str, int], mutant)
        else:
            nodes, edges = split_fix(self.original, mutant, argument)
            bits = bit_values(self.model, nodes, argument)
            self._check_ranges(nodes, bits, argument)
        check_free_inputs(self.free_inputs.difference(bits, (target for _, target in edges)))
        return Mutation(bits, edges)

    def model_with(self, edges: EdgeValues) -> Model:
        """The model under a mutant's edges, and under the other edges of ``fix``."""
        owners = {bit: name for name, bits in self.model.levels.items() for bit in bits}
        own = {(owners.get(bit, bit), target) for bit, target in edges}
        shared = self.model.extras.edges.items()
        others = {(b, t): value for (b, t), value in shared if (owners.get(b, b), t) not in own}
        return with_edges(self.original, others | edges)

    def _check_ranges(self, mutant: Fix, bits: dict[str, int], argument: str) -> None:
        """Refuse a range, or a bit, that would leave a part of its variable as ``fix`` holds it."""
        for name, own in self.model.levels.items():
            is_mutated = name in mutant or any(bit in mutant for bit in own)
            if is_mutated and any(bit in self.fix and bit not in bits for bit in own):
                raise ModelError(f"{argument}: fix holds {name} already, so give it one level here")

    @cached_property
    def _plain(self) -> set[tuple[str, int]]:
        """The mutations that settle nothing else. Most screens have no others."""
        levels = self.model.levels
        names = set(self.model.variables).difference(levels, *levels.values())
        return {(name, bit) for name in names for bit in (0, 1)}


@stage("checking the mutants and the markers", "use fewer of them")
def plan_of(
    original: Model,
    wild_type: Problem,
    mutants: Mutants,
    markers: MarkersLike,
    timeout: float | None,
    start: Mapping[str, object] | None,
    method: Method,
) -> Plan:
    """Call it under supervision. ``timeout`` is for each mutant."""
    chosen = markers_of(wild_type.model, markers)
    if start is not None:
        initial_states(wild_type, start)
        wild_type.run(lambda: rates_of(wild_type, method.rates))
        method = replace(method, is_one_of_many=len(mutants) * len(wild_type.rules) >= LARGE_SCREEN)
        if not chosen.columns:
            raise ValueError("markers must name at least one variable or phenotype")
    placed = wild_type.named_start
    inputs = inputs_among(chosen, wild_type, wild_type.rules)
    return Plan(
        wild_type.model,
        original,
        chosen,
        wild_type.fixed,
        frozenset(wild_type.names[v] for v in inputs if wild_type.names[v] not in placed),
        shared_by(wild_type, mutants),
        wild_type.settings,
        timeout,
        placed or None,
        start if start is None or isinstance(start, AttractorStart) else dict(start.items()),
        method,
    )


def shared_by(problem: Problem, mutants: Mutants) -> frozenset[int]:
    """The variables out of reach of at least one mutant. The rest of the wild type helps none."""
    targets = targets_of(problem.rules)
    always_reached = set(problem.rules)
    for mutant in mutants[:: 1 + len(mutants) // MUTANTS_TRACED]:
        checkpoint()
        with suppress(ModelError):  # That mutant gets a marked row.
            nodes, edges = split_fix(problem.model, mutant, "mutant")
            targeted = {target: 0 for _, target in edges}
            held = [problem.number[n] for n in bit_values(problem.model, targeted | {**nodes}, "")]
            always_reached &= downstream_of(targets, held)
        if not always_reached:
            break
    return frozenset(problem.rules.keys() - always_reached)
