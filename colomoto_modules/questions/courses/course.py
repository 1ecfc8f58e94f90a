"""A time course: the chance of each marker at some times, exactly or from independent runs."""

import time
from bisect import bisect_left
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import chain, pairwise
from math import ceil, inf
from random import Random
from typing import NamedTuple
from uuid import uuid4

import numpy as np

from colomoto_modules.errors import LimitError
from colomoto_modules.executors import kept_on_worker, results_in_order
from colomoto_modules.logic.compiler import compile_formulas
from colomoto_modules.logic.function import Function, Rules, constant
from colomoto_modules.logic.lanes import Array, all_lanes, distinct, keys_of, to_array
from colomoto_modules.logic.rates import Rates, timed_ancestors
from colomoto_modules.logic.subspaces import trap_space_around
from colomoto_modules.network.expression import Expression
from colomoto_modules.questions.courses.schedule import Event
from colomoto_modules.questions.fates.initial import InitialStates
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.fates.sampling import interval
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import checkpoint, doing, interruptible, stage

RUNS_AT_ONCE = 1 << 12
"""A batch of runs, which has a seed of its own. Its states fit in the processor's cache."""

QUICK_WORK, MAX_WORK = 3e8, 6e10
"""What "auto" and "exact" may spend on moving a chain's mass: a fraction of a second; a minute."""


class Period(NamedTuple):
    """The time from one event of a schedule to the next.

    Attributes:
        drawn: The variables that are set as it begins, each with its chance of being on.
        held: The values that are held throughout.
    """

    begin: float
    end: float
    drawn: dict[int, float]
    held: dict[int, int]


class Course(NamedTuple):
    """All that bears on some markers over time. It can be sent to another process.

    Attributes:
        rules: Those of the markers' ancestors, without the variables that never change.
        periods: From time 0 on. The last has no end.
    """

    rules: Rules
    rates: Rates
    markers: list[Function]
    start: InitialStates
    periods: list[Period]

    def rules_in(self, period: Period) -> Rules:
        return self.rules | {v: constant(bit) for v, bit in period.held.items()}

    def up_to(self, times: Sequence[float]) -> Iterator[tuple[Period, list[float], float]]:
        """Each period up to the last time: the times in it and its length, from its beginning."""
        for period in self.periods:
            checkpoint()
            if period.begin <= times[-1]:
                inside = times[bisect_left(times, period.begin) : bisect_left(times, period.end)]
                length = min(period.end, times[-1]) - period.begin
                yield period, [t - period.begin for t in interruptible(inside)], length


class Curves(NamedTuple):
    """The answer, as arrays with a row for each time and a column for each marker."""

    probability: Array
    low: Array
    high: Array
    method: str


def course_of(
    problem: Problem,
    rates: Rates,
    formulas: Sequence[Expression],
    start: InitialStates,
    events: Sequence[Event],
) -> Course:
    """Cut the network down for these markers. Call it within ``problem.run``.

    No path leaves the trap space around the start, even under the schedule, if it leaves free all
    that the schedule sets. So the values of that trap space are put into the rules.
    """
    number = problem.number
    scheduled = {number[name] for event in interruptible(events) for name in event.drawn}
    sure = {v: int(c) for v, c in start.chances.items() if c in (0, 1) and v not in scheduled}
    steady = trap_space_around(problem.rules, sure)
    markers = [own.restrict(steady) for own in compile_formulas(formulas, number)]
    read = chain.from_iterable(marker.variables for marker in markers)
    rules, rates = timed_ancestors(problem.rules, rates, read, steady)
    periods = [
        Period(
            event.time,
            later.time,
            {number[n]: chance for n, chance in event.drawn.items() if number[n] in rules},
            {number[n]: bit for n, bit in event.held.items() if number[n] in rules},
        )
        for event, later in pairwise(interruptible([Event(0, {}, {}), *events, Event(inf, {}, {})]))
        if event.time < later.time
    ]
    return Course(rules, rates, markers, start, periods)


def curves_of(
    course: Course, times: list[float], method: Method, max_memory: int, executor: Executor | None
) -> Curves:
    """The chance of each marker at each of the ascending ``times``."""

    def exact() -> Curves:
        with stage("finding the exact course", 'use method="sample"'):
            work = MAX_WORK if method.name == "exact" else QUICK_WORK
            chances = exact_course(course, times, method.max_states(max_memory), work)[0]
        return Curves(chances, chances, chances, "exact")

    def sampled() -> Curves:
        runs = method.runs
        with stage("simulating the course", "ask for fewer runs or earlier times"):
            [hits] = sampled_hits(course, times, method, range(0, runs, runs), executor)
        seen, which = np.unique(hits, return_inverse=True)
        ends = np.array([interval(count, runs) for count in interruptible(seen.tolist())])
        low, high = ends[which.ravel()].T.reshape(2, len(times), -1)
        return Curves(hits / runs, low, high, "sample")

    return method.choose(exact, sampled)


def exact_course(
    course: Course, times: Sequence[float], max_states: int, max_work: float
) -> tuple[Array, Callable[[], Array]]:
    """The chances at the times, and a way to those in the long run if the last period goes on."""
    from colomoto_modules.logic import markov

    markov.Chain(course.rules, {}, max_states).check_size(course.start.count(course.rules))
    bits, mass = course.start.states(course.rules)
    chances, done = np.zeros((len(times), len(course.markers))), 0
    for period, inside, length in course.up_to(times):
        states = markov.Chain(course.rules_in(period), course.rates, max_states)
        for row, v in enumerate(course.rules):
            if v in period.drawn:
                bits, mass = _drawn_again(bits, mass, row, period.drawn[v])
                states.check_size(len(mass) // 2)
        matrix, mass = states.explore(bits, mass)
        every = range(len(states))
        bits, lanes = states.bits(every), states.lanes(every)
        on = to_array(
            [m.on_lanes(lanes, all_lanes(len(every))) for m in course.markers], len(every)
        )
        gaps = [b - a for a, b in pairwise(interruptible([0, *inside, length]))]
        masses = markov.evolved(matrix, mass, gaps, max_work)
        for _ in inside:
            chances[done], done = _weighted(on, next(masses)), done + 1
        mass = next(masses)
    return chances, lambda: _weighted(on, markov.long_run(matrix, mass))


def _weighted(on: Array, mass: Array) -> Array:
    """The chance of each marker. One that is on wherever there is mass gets exactly 1."""
    inside, outside = (np.array([mass[row].sum() for row in side]) for side in (on, ~on))
    return inside / (inside + outside)


def _drawn_again(bits: Array, mass: Array, row: int, chance: float) -> tuple[Array, Array]:
    """The states and their mass, once one variable is on with this chance."""
    off, on = bits.astype(bool), bits.astype(bool)
    off[row], on[row] = False, True
    both, mass = np.hstack([off, on]), np.concatenate([mass * (1 - chance), mass * chance])
    both, mass = both[:, mass > 0], mass[mass > 0]
    firsts, kinds = distinct(keys_of(both))
    return both[:, firsts], np.bincount(kinds, mass)


Batch = tuple[int, int]
"""The number of a batch's first run, and how many it has."""


class Runs:
    """Makes batches of runs. It is built once in each process."""

    def __init__(self, course: Course, times: Sequence[float], method: Method) -> None:
        from colomoto_modules.logic.simulation import Simulator

        self._course, self._times, self._method = course, times, method
        self._simulators: dict[frozenset[tuple[int, int]], Simulator] = {}
        for period, _, _ in course.up_to(times):
            if (key := frozenset(period.held.items())) not in self._simulators:
                rules = course.rules_in(period)
                self._simulators[key] = Simulator(rules, course.rates, course.markers)

    def make(self, batch: Batch, report: Callable[[float], None]) -> tuple[Array, Array]:
        """In how many runs each marker is on at each time, and the last state of each run.

        ``report`` is told now and then what share of the batch is done.
        """
        (first, count), course, method = batch, self._course, self._method
        coins = Random(f"{method.seed} {first}")
        random = np.random.default_rng(coins.getrandbits(128))
        lanes = course.start.draw(course.rules, count, coins)
        states = to_array([lanes[v] for v in course.rules], count).T.astype(np.uint8, order="C")
        steps_left = np.full(count, min(method.max_steps, 1 << 62) + 1)
        periods = list(course.up_to(self._times))
        hits: list[Array] = []

        def watch(done: int) -> None:
            if not steps_left[:done].all():
                raise LimitError(
                    f"a run takes over {method.max_steps:,} steps to come to time "
                    f"{self._times[-1]:g}. If rates are far apart, a fast oscillation makes many "
                    "moves for each slow one. Raise max_steps, or bring the rates closer."
                )
            report((len(hits) + done / count) / len(periods))

        for period, inside, length in periods:
            for column, v in enumerate(course.rules):
                if v in period.drawn:
                    states[:, column] = random.random(count) < period.drawn[v]
            simulator = self._simulators[frozenset(period.held.items())]
            hits.append(simulator.run(states, steps_left, inside, length, random, watch))
        return np.vstack(hits), states


def sampled_hits(
    course: Course,
    times: Sequence[float],
    method: Method,
    groups: range,
    executor: Executor | None,
    at_once: int = RUNS_AT_ONCE,
) -> Array:
    """For each group, in how many of its runs each marker is on at each time.

    ``groups`` has the number of each one's first run, and its step is their size. They are made in
    batches, of which only sums are kept, so that memory does not grow with the runs.
    """
    size = groups.step

    def batches() -> Iterator[Batch]:
        for start in groups:
            for done in range(0, size, at_once):
                yield start + done, min(at_once, size - done)

    def made_here() -> Generator[Array, None, None]:
        doing("preparing the simulator")
        runs = Runs(course, times, method)
        for batch in batches():
            yield runs.make(batch, partial(progress.show, batch[1]))[0]

    progress = _Progress(len(groups) * size)
    if executor is None:
        results = made_here()
    else:
        shared = uuid4().hex, course, times, method
        results = results_in_order(executor, _on_a_worker, shared, batches())
    hits: Array = np.zeros((len(groups), len(times), len(course.markers)), np.int64)
    with closing(results):
        for first, count in batches():
            progress.show(count, 0)
            hits[(first - groups.start) // size] += next(results)
            progress.done += count
    return hits


def _on_a_worker(shared: tuple[str, Course, Sequence[float], Method], batch: Batch) -> Array:
    runs = kept_on_worker(shared[0], lambda: Runs(*shared[1:]))
    return runs.make(batch, lambda share: None)[0]


class _Progress:
    """Says how many runs are done, and how long the rest will take at the pace so far."""

    def __init__(self, total: int) -> None:
        self.done, self._total = 0, total
        self._first: tuple[float, float] | None = None  # The first runs wait for the compiler.

    def show(self, count: int, share: float) -> None:
        now, done = time.monotonic(), self.done + share * count
        line = f"making runs: {int(done):,} of {self._total:,} are done"
        if self._first is None:
            self._first = (now, done) if done else None
        elif done > self._first[1]:
            pace = (now - self._first[0]) / (done - self._first[1])
            line += f", about {ceil(pace * (self._total - done)):,} s left"
        doing(line)
