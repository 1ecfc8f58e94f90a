"""The markers of a course: conditions on one state, where a phenotype's are on an attractor."""

from colomoto_modules.errors import ModelError
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.expression import AND, OR, Expression
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import join
from colomoto_modules.questions.conditions import Condition, between, ranges_in
from colomoto_modules.questions.markers import MarkersLike, markers_of

StateMarkers = dict[str, list[Expression]]
"""For each marker, a formula for each of its levels above 0. Most have one."""


def state_markers(model: Model, given: MarkersLike) -> StateMarkers:
    """A user's markers, checked."""
    markers = markers_of(model, given)
    if not markers.columns:
        raise ValueError("markers must name at least one variable or condition")
    levels = {
        name: [between(bits, level, level) for level in range(1, len(bits) + 1)]
        for name, bits in markers.variables.items()
    }
    return levels | {name: [_on_a_state(model, name, own)] for name, own in markers.named.items()}


def by_row(markers: StateMarkers) -> dict[str, Expression]:
    """The rows of a course. Those of a multi-valued variable are such as "Tbet=2"."""
    return {
        f"{name}={level}" if len(formulas) > 1 else name: formula
        for name, formulas in markers.items()
        for level, formula in enumerate(formulas, 1)
    }


def _on_a_state(model: Model, name: str, condition: Condition) -> Expression:
    parts = [condition.throughout]
    for cases in condition.choices:
        bits = tuple(cases[0])
        levels = [sum(case.values()) for case in cases if OSCILLATES not in case.values()]
        if None in ranges_in(cases) and len(levels) <= len(bits):
            cause = f'marker {name!r}: "*" is for an attractor, and no single state oscillates'
            raise ModelError(f"{cause}. Give values, or a formula", model.source)
        parts.append(join(OR, [between(bits, level, level) for level in levels]))
    return join(AND, parts)
