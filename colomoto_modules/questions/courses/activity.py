"""What an attractor does on average: the share of its time in which each marker is on.

That is the end of a course that starts in the attractor. Timing matters, so it is no product over
the modules, but only a marker's ancestors bear on it.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from colomoto_modules.budget import attempt
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.logic.lanes import Array
from colomoto_modules.logic.rates import timed_ancestors, values_of
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.attractor_start import AttractorStart
from colomoto_modules.questions.courses.course import Course, course_of, exact_course, sampled_hits
from colomoto_modules.questions.courses.markers import StateMarkers
from colomoto_modules.questions.fates.initial import initial_states
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.fates.sampling import interval
from colomoto_modules.questions.rates import rates_of
from colomoto_modules.supervision import stage

MOST_CHAINS = 40
"""If the markers have too many states together, "auto" tries so many of their own chains."""

GROUPS, T_95 = 32, 2.0395
"""Runs are averaged in so many groups, whose spread gives the interval by Student's quantile."""

FIRST_HORIZON = 64
"""Runs first last as long as so many of the slowest moves take."""

LOOKS = 64
"""A run is looked at so many times in its second quarter, and twice as often in its second half."""

MOST_ERRORS = 3.5
"""Two averages that are more standard errors apart show that the runs have not yet settled."""

STATE_SET_STEPS = 4_000_000
"""The budget for the attractor's states, over which half of the runs are spread: about a second."""


class Average(NamedTuple):
    activity: float
    low: float
    high: float
    method: str


class Activities(NamedTuple):
    """The average of each marker, and whether the runs, if there were any, had settled."""

    averages: dict[str, Average]
    is_settled: bool


def activities_of(
    attractor: SolvedAttractor, markers: StateMarkers, method: Method, executor: Executor | None
) -> Activities:
    """Call it within ``problem.run``."""
    problem = attractor.problem
    if attractor.changing and not problem.model.expressions:
        raise ModelError(
            "this is the attractor of one module, from explain(). Its timing depends on the "
            "modules above it, so ask the whole attractor for its activity"
        )
    formulas = [formula for own in markers.values() for formula in own]
    start = initial_states(problem, attractor.state)
    whole = course_of(problem, rates_of(problem, method.rates), formulas, start, [])
    # Inside the attractor, more variables may be at rest than in the trap space around it.
    steady = {v: bit for v, bit in enumerate(attractor.witness) if v not in attractor.changing}
    functions = iter([marker.restrict(steady) for marker in whole.markers])
    levels = {name: [next(functions) for _ in own] for name, own in markers.items()}

    def course_for(names: list[str]) -> tuple[Course, Array]:
        """The course of some markers, and what each of its columns adds to each one's level."""
        own = [function for name in names for function in levels[name]]
        read = (v for function in own for v in function.variables)
        rules, rates = timed_ancestors(whole.rules, whole.rates, read, steady)
        places = [(i, k) for i, name in enumerate(names) for k in range(len(levels[name]))]
        weights = np.zeros((len(own), len(names)))
        for column, (i, k) in enumerate(places):
            weights[column, i] = k + 1
        return whole._replace(rules=rules, rates=rates, markers=own), weights

    found: dict[str, Average] = {}

    def solve(names: list[str]) -> None:
        course, weights = course_for(names)
        states = method.max_states(problem.settings.max_memory)
        means = exact_course(course, [0], states, 0)[1]() @ weights
        found.update(
            (n, Average(x, x, x, "exact")) for n, x in zip(names, means.tolist(), strict=True)
        )

    for name, own in levels.items():
        if not any(function.variables for function in own):
            level = float(sum(k * function.diagram.root for k, function in enumerate(own, 1)))
            found[name] = Average(level, level, level, "exact")
    changing = [name for name in markers if name not in found]
    if changing and method.name != "sample":
        with stage("finding the exact activities", 'use method="sample"'):
            try:
                solve(changing)
            except LimitError:
                ancestors = {name: frozenset(course_for([name])[0].rules) for name in changing}
                _solve_apart(ancestors, solve, method)
    is_settled = True
    if rest := [name for name in changing if name not in found]:
        with stage("simulating the attractor", "ask for fewer runs"):
            averages, is_settled = _sampled(attractor, *course_for(rest), method, executor)
        found.update(zip(rest, averages, strict=True))
    return Activities({name: found[name] for name in markers}, is_settled)


def _solve_apart(
    ancestors: dict[str, frozenset[int]], solve: Callable[[list[str]], None], method: Method
) -> None:
    """Solve the markers with the same ancestors together, those with the fewest first."""
    too_many = [frozenset().union(*ancestors.values())]
    tried = 0
    for own in sorted(dict.fromkeys(ancestors.values()), key=len):
        names = [name for name in ancestors if ancestors[name] == own]
        if method.name == "exact":
            solve(names)
        elif tried < MOST_CHAINS and not any(own >= other for other in too_many):
            tried += 1
            try:
                solve(names)
            except LimitError:
                too_many.append(own)


def _sampled(
    attractor: SolvedAttractor,
    course: Course,
    weights: Array,
    method: Method,
    executor: Executor | None,
) -> tuple[list[Average], bool]:
    """Average runs over their second halves, and make them twice as long until they have settled.

    They have if their second quarters agree with that, and if those that start at the witness
    agree with those that start all over the attractor.
    """
    spread = course
    with suppress(LimitError), attempt(STATE_SET_STEPS):
        states = AttractorStart(attractor.pattern, attractor.problem.names, attractor.sets)
        spread = course._replace(start=initial_states(attractor.problem, states))
    size = ceil(method.runs / GROUPS)
    batches = [(first, size) for first in range(0, GROUPS * size, size)]
    halves = (course, batches[: GROUPS // 2]), (spread, batches[GROUPS // 2 :])
    horizon = FIRST_HORIZON / min(values_of(course.rates, course.rules))
    averages: list[Average] = []
    while True:
        times = np.linspace(horizon / 4, horizon, 3 * LOOKS).tolist()
        try:
            hits = [h for c, own in halves for h in sampled_hits(c, times, method, own, executor)]
        except LimitError:
            if not averages:
                raise
            return averages, False
        levels = np.array(hits) @ weights / size
        early, late = levels[:, :LOOKS].mean(axis=1), levels[:, LOOKS:].mean(axis=1)
        averages = list(_averages(late, weights.max(axis=0), GROUPS * size))
        if _is_near_zero(late - early) and _is_near_zero(np.subtract(*np.split(late, 2))):
            return averages, True
        horizon *= 2


def _standard_error(groups: Array) -> Array:
    return groups.std(axis=0, ddof=1) / sqrt(len(groups))


def _is_near_zero(differences: Array) -> bool:
    return bool((abs(differences.mean(axis=0)) <= MOST_ERRORS * _standard_error(differences)).all())


def _averages(groups: Array, tops: Array, runs: int) -> Iterator[Average]:
    """No interval is narrower than that of something which all the looks together have missed."""
    unseen = interval(0, runs * LOOKS)[1]
    margins = np.maximum(T_95 * _standard_error(groups), unseen)
    for mean, margin, top in np.array([groups.mean(axis=0), margins, tops]).T.tolist():
        yield Average(mean, max(mean - margin, 0.0), min(mean + margin, top), "sample")
