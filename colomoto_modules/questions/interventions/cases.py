"""Shows that every state of a cube can reach a goal, case by case."""

from collections.abc import Callable
from random import Random

import numpy as np

from colomoto_modules.questions.interventions.bits import Array, to_array
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.questions.interventions.support import support

SWEEPS = 2
PATIENCE = 4
MAX_CASES = 4000

Goal = Callable[[Cubes], int]
"""The lanes whose whole cube is in the goal."""


def breaks_the_target(cubes: Cubes) -> int:
    """If all states of a closed cube reach this goal, each of its attractors has a bad state."""
    return cubes.always(0)


def keeps_the_target(cubes: Cubes) -> int:
    """If all states reach this goal, each attractor is in a closed cube that meets the target."""
    if not cubes.always(1):
        return 0
    closed = cubes.copy()
    closed.close()
    return closed.always(1)


def all_reach(
    cubes: Cubes, goal: Goal, max_width: int, random: Random
) -> tuple[Array, Cubes | None]:
    """For each lane, whether it was shown; and some cubes that got stuck on the way.

    A cube stumbles on as far as its known values carry it, and is then cut in two on a variable
    that matters. It is done when all its pieces have arrived. Giving up on it shows nothing.
    """
    count = cubes.width
    shown: Array = np.ones(count, bool)
    spent: Array = np.zeros(count, int)
    stuck = []
    start = cubes.copy()
    start.owners = np.arange(count)
    pending: list[tuple[Cubes, Array]] = [(start, np.zeros(count, np.int8))]
    while pending:
        cases, idle = pending.pop()
        away = cases.every
        for _ in range(SWEEPS):
            cases.stumble(random)
            if goal is breaks_the_target:
                away &= ~goal(cases)
        away &= ~goal(cases)
        if not away:
            continue
        pivots, uncut = _pivots(cases, away, random)
        is_away, is_uncut = to_array([away, uncut], cases.width)
        idle = (idle + 1) * is_uncut
        spent += np.bincount(cases.owners[is_away], minlength=count)
        if len(lost := np.flatnonzero((idle > PATIENCE) & shown[cases.owners])):
            shown[cases.owners[lost]] = False
            stuck.append(cases.take(lost))
        shown &= spent <= MAX_CASES
        is_away = is_away & shown[cases.owners]
        lanes = np.flatnonzero(np.concatenate([is_away, is_away & ~is_uncut]))
        if len(lanes):
            cases, idle = cases.halved(pivots), np.tile(idle, 2)
            for part in np.array_split(lanes, -(-len(lanes) // max_width)):
                pending.append((cases.take(part), idle[part]))
    if not stuck:
        return shown, None
    cases = Cubes.joined(stuck)
    cases.owners = cubes.owners[cases.owners]
    return shown, cases


def _pivots(cubes: Cubes, lanes: int, random: Random) -> tuple[list[int], int]:
    """For each variable, the lanes to cut on it; and the lanes that know all that matters."""
    needed = support(cubes, lanes, random)
    pivots = [0] * len(needed)
    for v in cubes.cone.pivots:
        pivots[v] = lanes & needed[v] & cubes.zero[v] & cubes.one[v]
        lanes ^= pivots[v]
    return pivots, lanes
