"""The mutants of a screen, and the plan that they have in common."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, combinations, product
from typing import Any, NamedTuple

from ...errors import LimitError, ModelError
from ...lazy import cached_property
from ...logic.graph import reached_from, targets_of
from ...logic.reachability import StartStates
from ...network.assignment import known_names
from ...network.model import Model, whole_variables
from ...network.mutant import EdgeValues, Fix, Mutant, read_mutant, with_edges
from ...network.spelling import write_label
from ...network.start import Start
from ...supervision import checkpoint, stage
from ..attractors.phenotypes import check_free_inputs, inputs_among
from ..initial_states import initial_states
from ..markers import Markers, MarkersLike, read_markers, required_markers
from ..method import Method, compile_rates
from ..problem import Problem

MAX_MUTANTS = 2_000_000
"""The most that a list of double mutants may hold: about half a gigabyte of dicts."""

LARGE_SCREEN = 4000
"""From so many mutants times variables on, finding the fates takes seconds."""

MUTANTS_TRACED = 200
"""So many mutants, evenly spread, are enough to see what of the wild type is worth solving
first."""


def list_mutants(
    model: Model, variables: Iterable[str] | None, double: bool, values: Iterable[int]
) -> list[dict[str, int]]:
    """Each variable at its lowest and its highest level; then, if ``double``, each pair."""
    given = whole_variables(model) if variables is None else variables
    names = known_names(model, given, "mutants")
    sides = read_sides(values)
    if double and (len(sides) * len(names)) ** 2 // 2 > MAX_MUTANTS:
        raise LimitError(
            f"{len(names):,} variables have more than {MAX_MUTANTS:,} double mutants. "
            "Name the variables to mutate."
        )
    options = [[(name, side * model.levels.top(name)) for side in sides] for name in names]
    groups = chain(combinations(options, 1), combinations(options, 2) if double else ())
    return [dict(mutations) for group in groups for mutations in product(*group)]


def read_sides(values: Any) -> list[int]:
    """The argument ``values``, checked: 0 asks for knockouts, and 1 for over-expression."""
    sides = list(values) if isinstance(values, Iterable) else []
    if not sides or any(side not in (0, 1) for side in sides):
        raise ValueError(
            f"values must be (0,) for knockouts, (1,) for over-expression or (0, 1), not {values!r}"
        )
    return list(dict.fromkeys(map(int, sides)))


class Trial(NamedTuple):
    """One mutant to be solved.

    Attributes:
        label: What it holds, as text.
        markers: Its own, in place of the plan's. Trials with the same object are counted together.
        start: Only the attractors in reach of it count, in place of those that the wild type's
            start reaches. Held variables start as it says, like all others.
        error: Why the mutant cannot be read, if so.
    """

    label: str
    mutant: Mutant
    markers: Markers | None = None
    start: StartStates | None = None
    error: str = ""

    @property
    def goes_alone(self) -> bool:
        """Whether it has a start or changes an edge. A batch of mutants can do neither."""
        return self.start is not None or bool(self.mutant.edges)


@dataclass(frozen=True)
class Plan:
    """A screen without its mutants. It can be sent to another process.

    Attributes:
        wild_type: With the ``fix`` and the ``reachable_from`` of the whole screen.
        original: The model, without the edge mutants of that ``fix``.
        start: If given, the fates of each mutant are found from here, by ``method``.
        shared: Variables that some mutant leaves as they are in the wild type.
    """

    wild_type: Problem
    original: Model
    markers: Markers
    start: Start | None = None
    method: Method = field(default_factory=Method)
    shared: frozenset[int] = frozenset()

    def read_mutant(self, given: Fix | None, argument: str) -> Mutant:
        """A mutant, checked. What it holds replaces what the ``fix`` of the screen holds."""
        mutant = read_mutant(self.original, given, argument)
        mutant.check_replaces(self.original, self.wild_type.fixed, argument)
        if self._free_inputs:
            targets = (target for _, target in mutant.edges)
            check_free_inputs(self._free_inputs.difference(mutant.bits, targets))
        return mutant

    def trial(self, given: Fix) -> Trial:
        """A mutant that does not fit the model gets an error, and does not stop the others."""
        try:
            mutant = self.read_mutant(given, "mutant")
        except (ModelError, LimitError) as error:
            label = given if isinstance(given, str) else write_label(given, self.original)
            return Trial(label, Mutant({}, {}, {}), error=str(error))
        return Trial(write_label(mutant.settings, self.original), mutant)

    def for_trials(self, trials: Sequence[Trial]) -> "Plan":
        """The plan as the solver of these mutants needs it."""
        wild_type = self.wild_type.for_worker()
        is_large = len(trials) * len(wild_type.rules) >= LARGE_SCREEN
        method, shared = replace(self.method, is_one_of_many=is_large), _shared(wild_type, trials)
        return replace(self, wild_type=wild_type, method=method, shared=shared)

    def model_with(self, edges: EdgeValues) -> Model:
        """The model under a mutant's edges, and under the other edges of ``fix``."""
        owner, fixed = self.original.levels.owner, self.wild_type.model.extras.edges
        replaced = {(owner(bit), target) for bit, target in edges}
        others = {(b, t): value for (b, t), value in fixed.items() if (owner(b), t) not in replaced}
        return with_edges(self.original, others | edges)

    @cached_property
    def _free_inputs(self) -> set[str]:
        """The markers that are inputs, and that nothing but a mutant gives a value."""
        problem = self.wild_type
        inputs = inputs_among(self.markers, problem, problem.rules)
        return {problem.names[v] for v in inputs}.difference(problem.named_start)


@stage("checking the markers", "use fewer of them")
def plan_screen(
    original: Model, wild_type: Problem, markers: MarkersLike, start: Start | None, method: Method
) -> Plan:
    """Refuse bad arguments once, before every mutant fails on them. Call it under supervision."""
    if start is None:
        return Plan(wild_type, original, read_markers(original, markers).split_none())
    initial_states(wild_type, start)
    wild_type.run(lambda: compile_rates(wild_type, method.rates))
    checked = required_markers(original, markers).split_none()
    return Plan(wild_type, original, checked, start, method)


def _shared(problem: Problem, trials: Sequence[Trial]) -> frozenset[int]:
    """The variables out of reach of at least one mutant. The rest of the wild type helps none."""
    targets = targets_of(problem.rules)
    always_reached = set(problem.rules)
    valid = [trial.mutant for trial in trials if trial.start is None and not trial.error]
    for _, bits, edges in valid[:: 1 + len(valid) // MUTANTS_TRACED]:
        checkpoint()
        rewired = (bit for _, target in edges for bit in problem.model.levels.bits(target))
        always_reached &= reached_from(targets, [problem.number[n] for n in (*bits, *rewired)])
        if not always_reached:
            break
    return frozenset(problem.rules.keys() - always_reached)
