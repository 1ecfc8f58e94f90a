"""Arguments about the subspaces of mutants.

The *relevant* variables account for what the target does there, and so tell which mutations can
change that. A proof by cases shows that every state can reach a goal.
"""

from random import Random
from typing import NamedTuple

import numpy as np

from ...logic.function import Function
from ...logic.lanes import Array, to_array
from ...supervision import checkpoint
from .subspaces import MutantSubspaces

SWEEPS = 2
"""The fewest sweeps between two splits. A case that was not split gets more."""

SAMPLE = 16
"""About so many stuck cases of a mutant are kept, to look for a bad attractor there."""

TARGET_FALSE = 0
"""A goal, and the value of the target there. If all states reach one where the target is false,
each attractor has such a state."""

TARGET_STAYS_TRUE = 1
"""A second goal. If all states reach a trap space where the target is true, each
attractor lies in one."""


def relevant_variables(spaces: MutantSubspaces, lanes: int, random: Random) -> list[int]:
    """For each variable, those of the lanes in which it is relevant.

    Given the subspace's values on the relevant variables alone, their rules and the target are the
    same functions as in the whole subspace, and read nothing else. So in a trap space they go
    on as before, whatever is done to the other variables. Where there is a choice, it is random.
    """
    rules = spaces.cone.rules
    coins = [random.getrandbits(spaces.width) for _ in range(5)]  # A few are variety enough.
    needed = [0] * len(rules)
    for u, where in _reasons(spaces, spaces.cone.target, lanes, coins[0]):
        needed[u] = where
    for u in spaces.cone.watched:
        needed[u] = lanes
    stale = [bool(where) for where in needed]
    reasons: dict[int, list[tuple[int, int]]] = {}
    while any(stale):
        checkpoint()
        for v in reversed(range(len(rules))):
            if stale[v]:
                stale[v] = False
                if v not in reasons:
                    reasons[v] = _reasons(spaces, rules[v], lanes & spaces.unheld[v], coins[v % 5])
                for u, where in reasons[v]:
                    more = needed[u] | where & needed[v]
                    if more != needed[u]:
                        needed[u], stale[u] = more, True
    return needed


def _reasons(
    spaces: MutantSubspaces, function: Function, lanes: int, coin: int
) -> list[tuple[int, int]]:
    """Each variable of a function, with the lanes in which it is needed.

    Go down the diagram. A test can be skipped where both its branches give the same constant.
    Marking more as needed is always sound. A mutated variable is always marked, which is free since
    it has no regulators. Where one variable and those below it would each be reason enough, the
    coin chooses between them.
    """
    variables, diagram = function
    if len(variables) < 2:
        return [(u, lanes) for u in variables]
    zero, one = spaces.zero, spaces.one
    lows, highs = spaces.subspaces.can_be_by_node(function, lanes)
    needed = [0] * len(variables)
    reached = [0] * len(lows)
    reached[diagram.root] = lanes
    for node in range(diagram.root, 1, -1):
        position, low, high = diagram.nodes[node - 2]
        u, here = variables[position], reached[node]
        held = lanes ^ lanes & spaces.unheld[u]
        used = (lows[low] | lows[high]) & (highs[low] | highs[high]) | held
        if low < 2 or high < 2:  # One value of this variable is reason enough.
            used |= coin ^ coin & (one[u] if low < 2 else zero[u])
        used &= here
        needed[position] |= used
        reached[low] |= here ^ used | used & zero[u]
        reached[high] |= here ^ used | used & one[u]
    return list(zip(variables, needed, strict=True))


def remedies(spaces: MutantSubspaces, lanes: int, random: Random) -> list[int]:
    """For each mutation, the lanes in which it may undo the attractors of the trap space.

    It cannot if it misses the relevant variables, or holds a variable at the one value that it has
    anyway.
    """
    needed = relevant_variables(spaces, lanes, random)
    found = []
    for mutation in spaces.cone.mutations:
        disturbs = 0
        for v, value in mutation.items():
            disturbs |= needed[v] & (spaces.zero if value else spaces.one)[v]
        found.append(disturbs)
    return found


class CaseBudget(NamedTuple):
    """When to give up on a subspace.

    Attributes:
        cases: The most rounds of updates for all its cases together.
        patience: The most rounds for a case that there is no point in splitting.
    """

    cases: int
    patience: int


def all_reach(
    spaces: MutantSubspaces, goal: int, budget: CaseBudget, max_width: int, random: Random
) -> tuple[Array, MutantSubspaces | None]:
    """For each lane, whether all its states are proved to reach the goal; and some stuck cases.

    A subspace is updated as far as its known values carry it, and is then split into two cases
    on a relevant variable. It is done when all its cases reach the goal. Giving up on it shows
    nothing.
    """
    count = spaces.width
    shown: Array = np.ones(count, bool)
    spent: Array = np.zeros(count, int)
    stuck = []
    start = spaces.copy()
    start.owners = np.arange(count)
    pending: list[tuple[MutantSubspaces, Array]] = [(start, np.zeros(count, np.int16))]
    while pending:
        cases, idle = pending.pop()
        away = cases.every ^ _arrivals(cases, goal, SWEEPS + int(idle.min()), random)
        if not away:
            continue
        pivots, unsplit = _pivots(cases, away, random)
        is_away, is_unsplit = to_array([away, unsplit], cases.width)
        idle = (idle + 1) * is_unsplit
        spent += np.bincount(cases.owners[is_away], minlength=count)
        is_lost = (idle > budget.patience) | (spent > budget.cases)[cases.owners]
        if len(lost := np.flatnonzero(is_lost & is_away & shown[cases.owners])):
            shown[cases.owners[lost]] = False
            stuck.append(cases.take(_some_of_each(lost, cases.owners[lost], random)))
        is_away = is_away & shown[cases.owners]
        lanes = np.flatnonzero(np.concatenate([is_away, is_away & ~is_unsplit]))
        if len(lanes):
            cases, idle = cases.halved(pivots), np.tile(idle, 2)
            for part in np.array_split(lanes, -(-len(lanes) // max_width)):
                pending.append((cases.take(part), idle[part]))
    if not stuck:
        return shown, None
    cases = MutantSubspaces.joined(stuck)
    cases.owners = spaces.owners[cases.owners]
    return shown, cases


def _arrivals(spaces: MutantSubspaces, goal: int, sweeps: int, random: Random) -> int:
    """Update the subspaces, and give the lanes that have come to the goal."""
    lanes = 0
    for _ in spaces.ternary_updates(sweeps, random):
        lanes |= spaces.always(goal)
    if goal == TARGET_STAYS_TRUE and lanes:
        closed = spaces.copy()
        closed.close()
        return closed.always(1)
    return lanes


def _some_of_each(lanes: Array, owners: Array, random: Random) -> Array:
    """A random few of the lanes of each owner."""
    chance = SAMPLE / np.bincount(owners)[owners]
    return lanes[np.random.default_rng(random.getrandbits(32)).random(len(lanes)) < chance]


def _pivots(spaces: MutantSubspaces, lanes: int, random: Random) -> tuple[list[int], int]:
    """The lanes to split on each variable, and those in which every relevant variable is fixed."""
    needed = relevant_variables(spaces, lanes, random)
    pivots = [0] * len(needed)
    for v in spaces.cone.pivots:
        pivots[v] = lanes & needed[v] & spaces.zero[v] & spaces.one[v]
        lanes ^= pivots[v]
    return pivots, lanes
