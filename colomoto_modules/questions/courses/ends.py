"""Where the curves of a course must end, if that can be found quickly."""

from collections import Counter
from contextlib import suppress
from random import Random

from colomoto_modules.budget import attempt
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.lanes import from_array
from colomoto_modules.questions.courses.course import QUICK_WORK, Course, Runs, exact_course
from colomoto_modules.questions.fates.proofs import Prover
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.fates.sampling import interval, sample, timed_subnetwork
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import stage

METHOD = Method(runs=2000, max_steps=20_000)
"""So many runs place an end to about 2%, and so many steps take about a second."""

PROOF_STEPS = 12_000_000
"""The budget of the proofs that end those runs: some seconds."""


@stage("finding where the curves end", "draw fewer markers")
def ends_of(problem: Problem, course: Course) -> list[tuple[float, float]] | None:
    """For each marker, the least and the most that its chance can be in the long run.

    An exact end is one number. A sampled one has the error of its runs, and is wider by those in
    which the marker oscillates or is undecided.
    """
    last = [course.periods[-1].begin]
    with suppress(LimitError):
        states = METHOD.max_states(problem.settings.max_memory)
        return [(end, end) for end in exact_course(course, last, states, QUICK_WORK)[1]().tolist()]
    with suppress(LimitError), attempt(PROOF_STEPS):
        return _sampled_ends(problem, course)
    return None


def _sampled_ends(problem: Problem, course: Course) -> list[tuple[float, float]]:
    """Runs go through the schedule, and then on until their fates are proved."""
    period, runs = course.periods[-1], METHOD.runs
    _, states = Runs(course, [period.begin], METHOD).make((0, runs), lambda share: None)
    readouts = dict(enumerate(course.markers, len(problem.rules)))
    rules = course.rules_in(period) | readouts
    network, rates = timed_subnetwork(rules, course.rates, readouts, {})
    lanes = from_array(course.rules, states.T)
    lanes = {v: lanes[v] for v in network.core}
    prover = Prover(problem.afresh(problem.rules | rules))
    tally = sample(network, rates, prover, lanes, runs, METHOD.max_steps, Random(0), "runs")
    ends = []
    for k in range(len(readouts)):
        seen: Counter[int | None] = Counter()
        for pattern, count in tally.items():
            seen[None if pattern is None else pattern[k]] += count
        ends.append((interval(seen[1], runs)[0], interval(runs - seen[0], runs)[1]))
    return ends
