"""Candidates by one-way variables (after Trinh et al., mts-nfvs).

Take variables that meet every negative cycle, and forbid each to leave one of its values. In an
attractor of what remains they are constant, and the others, with no negative cycle, come to rest
(Richard 2010). Removing transitions keeps each true attractor closed, so each holds such a resting
state.
"""

from colomoto_modules.engines.native.conjunction import conjoin
from colomoto_modules.engines.native.reduction import Reduction
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.bdd import Bdd, cofactors
from colomoto_modules.logic.graph import strong_components

EXACT_CHOICE_NODES = 20_000
POSITIVE, NEGATIVE = 1, 2
Signs = dict[int, dict[int, int]]
"""For each variable and regulator: POSITIVE, NEGATIVE or both."""


def resting_states(reduction: Reduction, tuning: Tuning) -> tuple[Bdd, dict[int, int]]:
    """The candidates, and the value that each one-way variable may not leave."""
    space, width = reduction.space, len(reduction.space.order)
    one_way = meet_negative_cycles(_signs(reduction))
    held = {}

    def step(resting: Bdd, v: int) -> Bdd:
        copy = space.choice(v)
        stable = reduction.kept[v].equiv(copy)
        if v not in one_way:
            return space.spend(resting & stable)
        # Hold the value that leaves fewer candidates; where that is dear to know, guess.
        base = resting if resting.node_count() < EXACT_CHOICE_NODES else space.true
        options = [space.spend(base & (stable | stays)) for stays in (~copy, copy)]
        held[v] = int(options[1].sat_count(width) < options[0].sat_count(width))
        return options[held[v]] if base is resting else space.spend(resting & options[held[v]])

    return conjoin(reduction, space.true, reduction.kept, step, tuning), held


def _signs(reduction: Reduction) -> Signs:
    signs: Signs = {}
    for v, rule in reduction.kept.items():
        signs[v] = {}
        for u in sorted(reduction.regulators[v]):
            low, high = cofactors(rule, reduction.space.choice(u))
            rises, falls = not high.imp(low).valid(), not low.imp(high).valid()
            signs[v][u] = POSITIVE * rises | NEGATIVE * falls
        reduction.space.tidy()
    return signs


def meet_negative_cycles(signs: Signs) -> list[int]:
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


def _is_balanced(edges: Signs) -> bool:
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
