"""The smallest trap space around a state, by three-valued evaluation."""

import heapq
from collections.abc import Callable
from itertools import count
from typing import Any, TypeVar

from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.graph import targets_of
from colomoto_modules.supervision import checkpoint

Value = TypeVar("Value")


def grow_trap_space(
    rules: Rules,
    zero: dict[int, Value],
    one: dict[int, Value],
    false: Value,
    true: Value,
    charge: Callable[[Value], object] | None = None,
) -> None:
    """Widen a cube, in place, until no transition leaves it. Works on bits, lanes and BDDs.

    ``zero`` and ``one`` say where each variable can be 0 and 1. Outside regulators stay as given.
    """
    targets = targets_of(rules)
    cost = {v: len(rule.diagram.nodes) for v, rule in rules.items()}
    turn = count()
    queue = sorted((cost[v], next(turn), v) for v in rules)  # Large rules wait for small ones.
    stale: dict[int, Any] = dict.fromkeys(rules, true)  # Where a regulator has widened since.
    while queue:
        checkpoint()
        v = heapq.heappop(queue)[-1]
        region = stale.pop(v)
        variables, diagram = rules[v]
        zeros, ones = [zero[u] for u in variables], [one[u] for u in variables]
        widened: Any = false
        for value, side in enumerate((zero, one)):
            known: Any = side[v]
            lacking = region & ~known
            if lacking != false:
                gained = diagram.can_be(value, zeros, ones, false, lacking)
                side[v], widened = known | gained, widened | gained
        if widened != false:
            if charge is not None:
                charge(widened)
            for target in targets[v]:
                if target not in stale:
                    heapq.heappush(queue, (cost[target], next(turn), target))
                stale[target] = widened | stale.get(target, false)


def free_variables(rules: Rules, values: dict[int, int], moving: set[int]) -> set[int]:
    """The variables that are free in the smallest trap space around one state.

    The outside regulators in ``moving`` take both values.
    """
    zero = {v: 1 if v in moving else 1 - value for v, value in values.items()}
    one = {v: 1 if v in moving else value for v, value in values.items()}
    grow_trap_space(rules, zero, one, 0, 1)
    return {v for v in rules if zero[v] and one[v]}


def rules_inside_trap_space(rules: Rules, state: dict[int, int]) -> Rules:
    """The rules of the variables that may move from a state, with the others' values put in."""
    free = free_variables(rules, state, set())
    return under_state(rules, {v: value for v, value in state.items() if v not in free})
