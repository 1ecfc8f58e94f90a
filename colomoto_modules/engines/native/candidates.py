"""Candidates: a set of reduced states that meets every attractor (after Trinh et al., mts-nfvs).

Take a negative feedback vertex set: variables that meet every negative cycle. Forbid each to leave
one of its values; these values are the *retained set*. In an attractor of what remains those
variables are constant, and the others, with no negative cycle, come to rest (Richard 2010).
Removing transitions keeps each true attractor closed, so each holds such a resting state.

The resting states meet one constraint for each kept variable. What it costs to join these depends
on their order and on the levels. No order suits all networks, so several are tried in turn.
"""

from collections.abc import Callable, Iterable, Iterator
from math import inf

from ...budget import spend
from ...logic.bdd import MOST_SIFTED, Bdd, NeedsNewLevels, cofactors
from ...logic.graph import strong_components
from ...logic.reduction import Reduction
from .reduced_network import ReducedNetwork
from .tuning import Tuning

# Up to this size, both values of a retained variable are tried on the real candidates.
EXACT_CHOICE_NODES = 20_000
POSITIVE, NEGATIVE = 1, 2
_Signs = dict[int, dict[int, int]]
"""For each variable and regulator: POSITIVE, NEGATIVE or both."""


def resting_states(reduction: Reduction, tuning: Tuning) -> tuple[Bdd, dict[int, int]]:
    """The candidates, and the retained set."""
    space, width = reduction.space, len(reduction.space.order)
    feedback_set = negative_feedback_vertex_set(_signs(reduction))
    retained = {}

    def step(resting: Bdd, v: int) -> Bdd:
        copy = space.choice(v)
        stable = reduction.kept[v].equiv(copy)
        if v not in feedback_set:
            return space.charge(resting & stable)
        # Retain the value that leaves fewer candidates; where that is costly to know, guess.
        base = resting if resting.node_count() < EXACT_CHOICE_NODES else space.true
        options = [space.charge(base & (stable | stays)) for stays in (~copy, copy)]
        retained[v] = int(options[1].sat_count(width) < options[0].sat_count(width))
        chosen = options[retained[v]]
        return chosen if base is resting else space.charge(resting & chosen)

    return _conjoin(reduction, space.true, reduction.kept, step, tuning), retained


def _signs(reduction: Reduction) -> _Signs:
    signs: _Signs = {}
    for v, rule in reduction.kept.items():
        signs[v] = {}
        for u in sorted(reduction.regulators[v]):
            low, high = cofactors(rule, reduction.space.choice(u))
            rises, falls = not high.imp(low).valid(), not low.imp(high).valid()
            signs[v][u] = POSITIVE * rises | NEGATIVE * falls
        reduction.space.charge(rule)
    return signs


def negative_feedback_vertex_set(signs: _Signs) -> list[int]:
    """A small set of variables without which no negative cycle is left."""
    chosen = [v for v in signs if signs[v].get(v, 0) & NEGATIVE]
    pending = [[v for v in signs if v not in chosen]]
    while pending:
        for part in strong_components({v: signs[v] for v in pending.pop()}):
            inside = set(part)
            edges = {v: {u: s for u, s in signs[v].items() if u in inside} for v in part}
            if not _is_balanced(edges):
                hub = max(part, key=lambda v: len(edges[v]) * sum(v in e for e in edges.values()))
                chosen.append(hub)
                pending.append([v for v in part if v != hub])
    return chosen


def _is_balanced(edges: _Signs) -> bool:
    """Whether a strong component has no negative cycle: then two colours explain all signs."""
    pending = [next(iter(edges))]
    colour = {pending[0]: False}
    while pending:
        v = pending.pop()
        for u, sign in edges[v].items():
            expected = colour[v] ^ (sign == NEGATIVE)
            if u not in colour:
                colour[u] = expected
                pending.append(u)
            if colour[u] != expected or sign == POSITIVE | NEGATIVE:
                return False
    return True


_Narrowing = Callable[[Bdd, int], Bdd]
"""Narrows a set by the constraint of one variable."""


def _conjoin(
    reduction: Reduction, start: Bdd, variables: Iterable[int], step: _Narrowing, tuning: Tuning
) -> Bdd:
    """Narrow ``start`` by the constraint of each variable. May raise NeedsNewLevels."""
    space, variables = reduction.space, list(variables)
    if not space.is_movable:
        limit = tuning.join_nodes if len(space.order) > tuning.unsifted_variables else inf
        result = _within(limit, start, _overlapping_first(reduction, variables), step)
        if result is None:
            raise NeedsNewLevels
        return result
    # Sifting is costly, so an order that needs none first gets three times the limit.
    result = _within(3 * tuning.join_nodes, start, _lowest_first(reduction, variables), step)
    return _with_sifting(reduction, start, variables, step, tuning) if result is None else result


def _within(limit: float, result: Bdd, schedule: Iterable[int], step: _Narrowing) -> Bdd | None:
    for v in schedule:
        result = step(result, v)
        if limit < inf and result.node_count() > limit:
            return None
    return result


def _with_sifting(
    reduction: Reduction, result: Bdd, variables: list[int], step: _Narrowing, tuning: Tuning
) -> Bdd:
    """Move the levels each time that the BDD has doubled, from a twentieth of the usual limit."""
    limit = tuning.join_nodes // 20
    for v in _overlapping_first(reduction, variables):
        if limit < result.node_count() < MOST_SIFTED:
            reduction.space.sift([result, *reduction.kept.values()])
            limit = max(limit, 2 * result.node_count())
        result = step(result, v)
    return result


def _overlapping_first(reduction: Reduction, variables: list[int]) -> Iterator[int]:
    """Each constraint brings in the fewest new variables. This suits a dense network."""
    new = {v: reduction.regulators[v] | {v} for v in reduction.space.bottom_up(variables)}
    while new:
        spend(len(new))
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


def find_fixed_points(network: ReducedNetwork, tuning: Tuning) -> Bdd:
    """One valuation of the choices for each fixed point."""
    return fixed_points_in(network, network.space.true, network.kept, tuning)


def fixed_points_in(
    network: ReducedNetwork, region: Bdd, variables: Iterable[int], tuning: Tuning
) -> Bdd:
    """The fixed points among some choices, in which only these variables may be able to move."""
    space, reduction = network.space, network.reduction

    def step(steady: Bdd, v: int) -> Bdd:
        return space.charge(steady & reduction.kept[v].equiv(space.choice(v)))

    return reduction.quiet(_conjoin(reduction, region, variables, step, tuning))
