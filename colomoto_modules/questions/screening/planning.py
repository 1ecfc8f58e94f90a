"""Finds what the mutants of a screen can share."""

from contextlib import suppress

from colomoto_modules.errors import ModelError
from colomoto_modules.logic.graph import targets_of
from colomoto_modules.network.assignment import bit_values
from colomoto_modules.questions.markers import MarkersLike, markers_of
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.screening.bench import Plan
from colomoto_modules.questions.screening.running import Mutants
from colomoto_modules.supervision import checkpoint


def plan_of(
    wild_type: Problem, mutants: Mutants, markers: MarkersLike, timeout: float | None
) -> Plan:
    """Call it under supervision. ``timeout`` is for each mutant."""
    chosen, shared = markers_of(wild_type.model, markers), _shared(wild_type, mutants)
    return Plan(wild_type.model, chosen, wild_type.fixed, shared, wild_type.settings, timeout)


def _shared(problem: Problem, mutants: Mutants) -> frozenset[int]:
    """The variables out of reach of at least one mutant. The rest of the wild type helps none."""
    targets = targets_of(problem.rules)
    always_reached = set(problem.rules)
    for mutant in mutants:
        checkpoint()
        with suppress(ModelError):  # That mutant gets a marked row.
            pending = [problem.number[n] for n in bit_values(problem.model, mutant, "mutant")]
            reached = set(pending)
            for v in pending:
                pending += [target for target in targets[v] if target not in reached]
                reached.update(targets[v])
            always_reached &= reached
        if not always_reached:
            break
    return frozenset(problem.rules.keys() - always_reached)
