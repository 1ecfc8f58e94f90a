"""Fates by independent runs, each of which ends when its pattern is proved."""

from collections import Counter
from math import sqrt
from random import Random

from colomoto_modules.questions.fates.arrays import Array, packed, unpacked
from colomoto_modules.questions.fates.course import Course, Pattern
from colomoto_modules.questions.fates.moves import walk
from colomoto_modules.questions.fates.proofs import Effort, Prospects, Prover
from colomoto_modules.questions.fates.start import Start
from colomoto_modules.supervision import doing

FIRST_STEPS = 16
PATIENCE = 16
"""Steps for each variable before basins are tried."""

NODES_PER_MOVE = 1
Z_95 = 1.959963984540054

Tally = Counter[Pattern | None]
"""How many runs end in each pattern. None stands for the undecided."""


def sample(
    course: Course,
    prover: Prover,
    start: Start,
    count: int,
    max_steps: int,
    random: Random,
    task: str,
) -> Tally:
    """Walk, and now and then take out the runs that are decided.

    The dearer proofs wait until a run's trap space has stopped shrinking, and may cost about as
    much as the walk so far.
    """
    import numpy as np

    core = course.core
    lanes = start.draw(core, count, random)
    tally: Tally = Counter()
    steps = 0
    widths: Array = np.zeros(count, int)
    while True:
        doing(f"{task}: {count:,} undecided after {steps:,} steps")
        more = min(max(FIRST_STEPS, len(core) // 2, steps // 2), max_steps - steps)
        walk(core, lanes, count, more, random)
        steps += more
        prospects = Prospects(course, lanes, count)
        before, widths = widths, unpacked(prospects.free.values(), count).sum(axis=0, dtype="u4")
        if steps == max_steps:
            prover.prove(
                prospects, prospects.true, Effort(nodes=NODES_PER_MOVE * steps * len(core))
            )
        elif steps >= len(core):
            is_late = steps >= PATIENCE * len(core)
            effort = Effort(steps, NODES_PER_MOVE * steps * len(core) * is_late)
            prover.prove(prospects, packed([0], [widths == before])[0], effort)
        done, patterns, kinds = prospects.verdicts()
        tally.update(dict(zip(patterns, np.bincount(kinds).tolist(), strict=True)))
        if patterns:
            lanes = packed(lanes, unpacked(lanes.values(), count).compress(~done, axis=1))
            widths, count = widths[~done], count - len(kinds)
        if not count or steps == max_steps:
            return tally + Counter({None: count})


def interval(hits: int, runs: int) -> tuple[float, float]:
    """Wilson's 95% interval for a chance.

    >>> [round(end, 4) for end in interval(81, 263)]
    [0.2553, 0.3662]
    """
    square = Z_95**2
    centre = (hits + square / 2) / (runs + square)
    half = Z_95 * sqrt(hits * (runs - hits) / runs + square / 4) / (runs + square)
    return (centre - half if hits else 0.0), (centre + half if hits < runs else 1.0)
