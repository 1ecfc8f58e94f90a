"""What an attractor does on average: the share of its time in which each marker is on.

That is the end of a course that starts in the attractor. Timing matters, so it is no product over
the modules, but only a marker's ancestors bear on it.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from math import ceil, inf, prod, sqrt
from typing import NamedTuple

from ...budget import attempt
from ...errors import LimitError, ModelError
from ...lazy import cached_property, np
from ...logic.function import Function, identity
from ...logic.lanes import Array
from ...logic.rates import rate_values, timed_ancestors
from ...network.start import read_start
from ...supervision import stage
from ..attractors.attractor import SolvedAttractor
from ..initial_states import initial_states
from ..markers import StateMarkers
from ..method import QUICK_STATES, Method, interval
from .course import Course, cut_course, exact_course, sampled_hits

AFFORDABLE_STATES = 100_000
""""auto" solves one chain of so many states for all markers, which takes about two seconds."""

MOST_CHAINS = 40
"""If the markers have too many states together, "auto" tries so many small chains of their own."""

FALLBACK_STATES = 500_000
"""Where runs fail or leave a doubt, "auto" tries a chain of so many states: some ten seconds."""

FALLBACK_CHAINS = 3
"""If those markers have too many states together, it tries so many chains of their own."""

GROUPS, T_95 = 32, 2.0395
"""Runs are averaged in so many groups, whose spread gives the interval by Student's quantile."""

LARGEST_BATCH = 1 << 16
"""A group with more runs is made in several batches. Each has a seed, so this sets the digits."""

FIRST_HORIZON = 64
"""Runs first last as long as so many of the slowest moves take."""

LOOKS = 64
"""A run is looked at so many times in its second quarter, and twice as often in its second half."""

MOST_ERRORS = 3.5
"""Two averages that are more standard errors apart show that the runs have not yet settled."""

FEW_SWITCHES = 100
"""A drift of so many switches is about nine standard errors, so it cannot pass for settled runs.
With far fewer switches it can."""

STATE_SET_STEPS = 4_000_000
"""The budget for the attractor's states, over which half of the runs are spread: about a second."""


class Average(NamedTuple):
    activity: float
    low: float
    high: float
    method: str


class Activities(NamedTuple):
    """The average of each marker, and the doubts about those that are sampled.

    Attributes:
        is_settled: Whether the runs, if there were any, had settled.
        rare: For each marker that rests on a few switches, what has made so few.
    """

    averages: dict[str, Average]
    is_settled: bool
    rare: dict[str, list[str]]


def find_activities(
    attractor: SolvedAttractor, markers: StateMarkers, method: Method, executor: Executor | None
) -> Activities:
    """Call it within ``problem.run``."""
    if attractor.changing and not attractor.problem.model.expressions:
        raise ModelError(
            "this is the attractor of one module, from explain(). Its timing depends on the "
            "modules above it, so ask the whole attractor for its activity"
        )
    question = _Question(attractor, markers, method)
    exact = question.exact
    if method.name != "sample":
        question.solve_all()
    sample = Activities({}, True, {})
    if rest := [name for name in markers if name not in exact]:
        try:
            sample = question.sample(rest, executor)
        except LimitError:
            question.solve_doubtful(rest)
            if not exact.keys() >= set(rest):
                raise
        else:
            question.solve_doubtful(list(sample.rare) if sample.is_settled else rest)
    averages = {name: exact.get(name) or sample.averages[name] for name in markers}
    rare = {name: causes for name, causes in sample.rare.items() if name not in exact}
    return Activities(averages, sample.is_settled or exact.keys() >= set(rest), rare)


class _Question:
    """The markers of an attractor, and the ways to their averages.

    Attributes:
        exact: The averages that are known exactly so far.
    """

    def __init__(self, attractor: SolvedAttractor, markers: StateMarkers, method: Method) -> None:
        self._attractor, self._method, problem = attractor, method, attractor.problem
        formulas = [formula for levels in markers.values() for formula in levels]
        start = initial_states(problem, read_start(problem.model, attractor.state))
        self._whole = cut_course(problem, method.rates, formulas, start, [])
        # Inside the attractor, more variables may be at rest than in the trap space around it.
        witness, changing = attractor.witness, attractor.changing
        self._steady = {v: bit for v, bit in enumerate(witness) if v not in changing}
        functions = iter([marker.restrict(self._steady) for marker in self._whole.markers])
        self._levels = {name: [next(functions) for _ in levels] for name, levels in markers.items()}
        self.exact: dict[str, Average] = {}
        for name, levels in self._levels.items():
            if not any(function.variables for function in levels):
                level = float(sum(k * f.diagram.root for k, f in enumerate(levels, 1)))
                self.exact[name] = Average(level, level, level, "exact")

    def _course(self, names: list[str]) -> tuple[Course, Array]:
        """The course of some markers, and what each of its columns adds to each one's level."""
        whole, levels = self._whole, self._levels
        columns = [function for name in names for function in levels[name]]
        read = (v for function in columns for v in function.variables)
        rules, rates = timed_ancestors(whole.rules, whole.rates, read, self._steady)
        places = [(i, k) for i, name in enumerate(names) for k in range(len(levels[name]))]
        weights = np.zeros((len(columns), len(names)))
        for column, (i, k) in enumerate(places):
            weights[column, i] = k + 1
        return whole._replace(rules=rules, rates=rates, markers=columns), weights

    def _ancestors(self, name: str) -> frozenset[int]:
        return frozenset(self._course([name])[0].rules)

    @cached_property
    def _sets(self) -> list[Function]:
        """The states of each independent oscillation. There are none if they are costly to find."""
        with suppress(LimitError), attempt(STATE_SET_STEPS):
            return self._attractor.sets
        return []

    def _fewest_states(self, course: Course) -> int:
        """A lower bound on the size of a chain, which saves listing one that is too large.

        The attractor is the product of its sets, so the chain has every combination of the states
        of those sets whose variables it holds.
        """
        held = course.rules.keys() | self._steady.keys()
        return prod(s.diagram.count() for s in self._sets if held.issuperset(s.variables))

    def _solve(self, names: list[str], max_states: int) -> None:
        """Solve one chain for these markers, or raise a LimitError."""
        course, weights = self._course(names)
        fitting = Method("exact").max_states(self._attractor.problem.settings.max_memory)
        chances = exact_course(course, [0], min(max_states, fitting), max_work=0).long_run()
        for name, mean in zip(names, (chances @ weights).tolist(), strict=True):
            self.exact[name] = Average(mean, mean, mean, "exact")

    def _try(self, names: list[str], max_states: int) -> bool:
        """Solve one chain for these markers if that can be done, and say whether it could."""
        is_costly = self._method.name == "auto" and max_states > QUICK_STATES
        if not is_costly or self._fewest_states(self._course(names)[0]) <= max_states:
            with suppress(LimitError):
                self._solve(names, max_states)
                return True
        return False

    def _solve_apart(self, names: list[str], max_states: int, chains: int) -> None:
        """Solve the markers with the same ancestors together, those with the fewest first.

        Call it once they have proved too many for one chain.
        """
        ancestors = {name: self._ancestors(name) for name in names}
        too_many = [frozenset().union(*ancestors.values())]
        for shared in sorted(dict.fromkeys(ancestors.values()), key=len):
            alike = [name for name in names if ancestors[name] == shared]
            if self._method.name == "exact":
                self._solve(alike, max_states)
            elif chains and not any(shared >= other for other in too_many):
                chains -= 1
                if not self._try(alike, max_states):
                    too_many.append(shared)

    @stage("finding the exact activities", 'use method="sample"')
    def solve_all(self) -> None:
        """Solve every marker for "exact", and every affordable one for "auto"."""
        names = [name for name in self._levels if name not in self.exact]
        max_states = self._method.max_states(self._attractor.problem.settings.max_memory)
        if not names or self._try(names, max_states):
            return
        if self._method.name == "exact" or not self._try(names, AFFORDABLE_STATES):
            self._solve_apart(names, max_states, MOST_CHAINS)

    @stage("finding the exact activities that runs leave in doubt", 'use method="sample"')
    def solve_doubtful(self, names: list[str]) -> None:
        if names and self._method.name == "auto" and not self._try(names, FALLBACK_STATES):
            self._solve_apart(names, FALLBACK_STATES, FALLBACK_CHAINS)

    @stage("simulating the attractor", "ask for fewer runs")
    def sample(self, names: list[str], executor: Executor | None) -> Activities:
        """Estimate these markers from runs.

        Their ancestors are watched too, since a marker that switches often may still be ruled by a
        variable that hardly ever does.
        """
        attractor, problem = self._attractor, self._attractor.problem
        course, weights = self._course(names)
        watched = [v for v in course.rules if v not in self._steady]
        course = spread = course._replace(markers=[*course.markers, *map(identity, watched)])
        if self._sets:
            states = read_start(problem.model, attractor)
            spread = course._replace(start=initial_states(problem, states))
        averages, is_settled, switches = _sampled(course, spread, weights, self._method, executor)
        of_columns, of_ancestors = np.split(switches, [len(weights)])
        seldom = {v for v, n in zip(watched, of_ancestors, strict=True) if n < FEW_SWITCHES}
        rare = {}
        for name, count in zip(names, of_columns @ (weights > 0), strict=True):
            if seldom and (causes := seldom & self._ancestors(name)):
                rare[name] = [problem.names[v] for v in sorted(causes)]
            elif 0 < count < FEW_SWITCHES:  # A condition may well hold in all states, or in none.
                rare[name] = [name]
        return Activities(dict(zip(names, averages, strict=True)), is_settled, rare)


def _sampled(
    course: Course, spread: Course, weights: Array, method: Method, executor: Executor | None
) -> tuple[list[Average], bool, Array]:
    """Average runs over their second halves, and make them twice as long until they have settled.

    They have settled when the mean over their second quarter agrees with that over their second
    half, and the runs from the witness agree with those from the ``spread`` start. Returns the
    averages, whether the runs have settled, and at least how often each column has switched.
    """
    size = ceil(method.runs / GROUPS)
    groups = range(0, GROUPS * size, size)
    halves = (course, groups[: GROUPS // 2]), (spread, groups[GROUPS // 2 :])
    horizon = FIRST_HORIZON / min(rate_values(course.rates, course.rules))
    averages: list[Average] = []
    switches = np.zeros(0)
    while True:
        try:
            if horizon == inf:
                raise LimitError(
                    "the slowest rate is too near 0 for runs to wait for it. Bring the rates "
                    "closer to 1: only their ratios matter to an activity."
                )
            times = np.linspace(horizon / 4, horizon, 3 * LOOKS).tolist()
            run = partial(sampled_hits, executor=executor, at_once=LARGEST_BATCH)
            hits = np.vstack([run(each, times, method, half) for each, half in halves])
        except LimitError:
            if not averages:
                raise
            return averages, False, switches
        switches = abs(np.diff(hits, axis=1)).sum(axis=(0, 1))
        levels = hits[:, :, : len(weights)] @ weights / size
        early, late = levels[:, :LOOKS].mean(axis=1), levels[:, LOOKS:].mean(axis=1)
        averages = list(_averages(late, weights.max(axis=0), GROUPS * size))
        if _is_near_zero(late - early) and _is_near_zero(np.subtract(*np.split(late, 2))):
            return averages, True, switches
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
