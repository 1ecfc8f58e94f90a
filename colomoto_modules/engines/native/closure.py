"""Forward closure with BDDs: exact state sets, and the last resort of every proof."""

import heapq
from collections.abc import Callable, Iterable

from colomoto_modules.logic.bdd import Bdd, Space, and_exists
from colomoto_modules.logic.function import Rules


def forward_closure(
    space: Space,
    start: Bdd,
    flips: dict[int, Bdd],
    reads: Callable[[int], Iterable[int]],
    stop: Bdd | None = None,
) -> Bdd:
    """All states that ``start`` leads to. Choices that reach ``stop`` are removed whole.

    Low levels are saturated first, which keeps the BDD small. Two moves commute unless one variable
    ``reads`` the other, so a step can only open new moves for its neighbours.
    """
    order = space.bottom_up(flips)
    turn = {v: i for i, v in enumerate(order)}
    neighbours: list[set[int]] = [set() for _ in order]
    for v in order:
        for u in reads(v):
            if u in turn and u != v:
                neighbours[turn[u]].add(turn[v])
                neighbours[turn[v]].add(turn[u])
    states = space.states(flips)
    queue = list(range(len(order)))
    waiting = set(queue)
    reached = start if stop is None else start & ~and_exists(start, stop, states)
    while queue:
        i = heapq.heappop(queue)
        waiting.remove(i)
        # Freeing the variable where it can move gives both ends of each transition.
        wider = reached | and_exists(reached, flips[order[i]], space.state(order[i]))
        space.tidy()
        if wider != reached:
            reached = space.spend(wider)
            if stop is not None:
                reached &= ~and_exists(reached, stop, states)
            for j in neighbours[i] - waiting:
                heapq.heappush(queue, j)
            waiting |= neighbours[i]
    return reached


def closure_in(space: Space, rules: Rules, start: Bdd) -> Bdd:
    """All states that ``start`` leads to. Regulators that have no rule take any value."""
    flips = {}
    for v, rule in rules.items():
        flip = space.apply(rule, {u: space.state(u) for u in rule.variables}) ^ space.state(v)
        flips[v] = flip.exists(space.states(u for u in rule.variables if u not in rules))
    return forward_closure(space, start, flips, lambda v: rules[v].variables)
