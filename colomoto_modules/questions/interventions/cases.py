"""Shows that every state of a cube can reach a goal, case by case."""

from random import Random
from typing import NamedTuple

import numpy as np

from colomoto_modules.questions.interventions.bits import Array, to_array
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.questions.interventions.support import support

SWEEPS = 2
SAMPLE = 16

BREAKS = 0
"""The states where the target is false. If all reach one, each attractor has one."""

KEEPS = 1
"""The closed cubes where the target is true. If all states reach one, each attractor is in one."""


class Effort(NamedTuple):
    """When to give up on a cube.

    Attributes:
        cases: The most steps for all its pieces together.
        patience: The most steps for a piece that there is no point in cutting.
    """

    cases: int
    patience: int


def all_reach(
    cubes: Cubes, goal: int, effort: Effort, max_width: int, random: Random
) -> tuple[Array, Cubes | None]:
    """For each lane, whether it was shown; and for the others, some pieces that did not arrive.

    A cube stumbles on as far as its known values carry it, and is then cut in two on a variable
    that matters. It is done when all its pieces have arrived. Giving up on it shows nothing.
    """
    count = cubes.width
    shown: Array = np.ones(count, bool)
    spent: Array = np.zeros(count, int)
    stuck = []
    start = cubes.copy()
    start.owners = np.arange(count)
    pending: list[tuple[Cubes, Array]] = [(start, np.zeros(count, np.int16))]
    while pending:
        cases, idle = pending.pop()
        away = cases.every ^ _arrivals(cases, goal, SWEEPS + int(idle.min()), random)
        if not away:
            continue
        pivots, uncut = _pivots(cases, away, random)
        is_away, is_uncut = to_array([away, uncut], cases.width)
        idle = (idle + 1) * is_uncut
        spent += np.bincount(cases.owners[is_away], minlength=count)
        is_lost = (idle > effort.patience) | (spent > effort.cases)[cases.owners]
        if len(lost := np.flatnonzero(is_lost & is_away & shown[cases.owners])):
            shown[cases.owners[lost]] = False
            stuck.append(cases.take(_some_of_each(lost, cases.owners[lost], random)))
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


def _arrivals(cubes: Cubes, goal: int, sweeps: int, random: Random) -> int:
    """Move the cubes on, and give the lanes that have come to the goal."""
    lanes = 0
    for _ in cubes.stumbles(sweeps, random):
        lanes |= cubes.always(goal)
    if goal == KEEPS and lanes:
        closed = cubes.copy()
        closed.close()
        return closed.always(1)
    return lanes


def _some_of_each(lanes: Array, owners: Array, random: Random) -> Array:
    """A random few of the lanes of each owner."""
    chance = SAMPLE / np.bincount(owners)[owners]
    return lanes[np.random.default_rng(random.getrandbits(32)).random(len(lanes)) < chance]


def _pivots(cubes: Cubes, lanes: int, random: Random) -> tuple[list[int], int]:
    """For each variable, the lanes to cut on it; and the lanes that know all that matters."""
    needed = support(cubes, lanes, random)
    pivots = [0] * len(needed)
    for v in cubes.cone.pivots:
        pivots[v] = lanes & needed[v] & cubes.zero[v] & cubes.one[v]
        lanes ^= pivots[v]
    return pivots, lanes
