"""Joins one constraint for each kept variable. Its cost depends on their order and on the levels.

No order suits all networks, so they are tried in turn, each until its BDD passes a limit.
"""

from collections.abc import Callable, Iterable, Iterator
from math import inf

from colomoto_modules.engines.native.reduction import Reduction
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.bdd import Bdd
from colomoto_modules.supervision import checkpoint

Step = Callable[[Bdd, int], Bdd]
"""Narrows a set by the constraint of one variable."""

MOST_SIFTED = 100_000
"""Sifting a larger BDD takes longer than it saves."""


class NeedsNewLevels(Exception):
    """Start again from another order, in a space whose levels can move."""


def conjoin(
    reduction: Reduction, start: Bdd, variables: Iterable[int], step: Step, tuning: Tuning
) -> Bdd:
    space, variables = reduction.space, list(variables)
    if not space.is_movable:
        limit = tuning.join_nodes if len(space.order) > tuning.unsifted_variables else inf
        result = _within(limit, start, _overlapping_first(reduction, variables), step)
        if result is None:
            raise NeedsNewLevels
        return result
    result = _within(3 * tuning.join_nodes, start, _lowest_first(reduction, variables), step)
    return _with_sifting(reduction, start, variables, step, tuning) if result is None else result


def _within(limit: float, result: Bdd, schedule: Iterable[int], step: Step) -> Bdd | None:
    for v in schedule:
        result = step(result, v)
        if limit < inf and result.node_count() > limit:
            return None
    return result


def _with_sifting(
    reduction: Reduction, result: Bdd, variables: list[int], step: Step, tuning: Tuning
) -> Bdd:
    limit = tuning.join_nodes // 20
    for v in _overlapping_first(reduction, variables):
        if limit < result.node_count() < MOST_SIFTED:
            reduction.space.sift([result, *reduction.kept.values()])
            limit = max(limit, 2 * result.node_count())
        result = step(result, v)
    return result


def _overlapping_first(reduction: Reduction, variables: list[int]) -> Iterator[int]:
    """Each constraint brings in the fewest new variables. This suits a tangle."""
    new = {v: reduction.regulators[v] | {v} for v in reduction.space.bottom_up(variables)}
    while new:
        checkpoint()
        v = min(new, key=lambda v: len(new[v]))
        met = new.pop(v)
        for others in new.values():
            others -= met
        yield v


def _lowest_first(reduction: Reduction, variables: list[int]) -> Iterator[int]:
    """Each constraint leaves the levels below it alone. This suits a grid."""
    level = reduction.space.level
    tops = {v: min(level[u] for u in (v, *reduction.regulators[v])) for v in variables}
    return iter(sorted(variables, key=tops.__getitem__, reverse=True))
