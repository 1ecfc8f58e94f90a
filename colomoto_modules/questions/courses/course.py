"""A time course: the chance of each marker at some times and in the end, exactly or from runs."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from functools import partial
from itertools import chain, pairwise
from math import inf
from random import Random
from typing import Any, NamedTuple

from ...budget import attempt
from ...errors import LimitError
from ...executors import results_in_order
from ...lazy import np
from ...logic.compiler import compile_formulas
from ...logic.function import Function, Rules, with_constants
from ...logic.lanes import Array, all_lanes, distinct, from_array, state_keys, to_array
from ...logic.rates import Rates, timed_ancestors
from ...network.expression import Expression
from ...supervision import checkpoint, doing, interruptible, stage
from ..fates.proofs import Prover
from ..fates.sampling import sample, timed_subnetwork
from ..initial_states import InitialStates
from ..method import Method, RatesLike, compile_rates, interval, progress_of_runs
from ..problem import Problem, Settings, solving
from .schedule import Event

RUNS_AT_ONCE = 1 << 12
"""A batch of runs, which has a seed of its own. Its states fit in the processor's cache."""

QUICK_WORK = 3e8
"""What "auto" may spend on moving a chain's mass: a fraction of a second."""

MAX_WORK = 6e10
"""What "exact" may spend on it: about a minute."""


END_RUNS = Method(runs=2000, max_steps=20_000)
"""So many runs place an end to about 2%, and so many steps take about a second."""

PROOF_STEPS = 12_000_000
"""The budget of the proofs that end those runs: some seconds."""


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

    def rules_during(self, period: Period) -> Rules:
        return with_constants(self.rules, period.held)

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


def cut_course(
    problem: Problem,
    given: RatesLike | None,
    formulas: Iterable[Expression],
    start: InitialStates,
    events: Sequence[Event],
) -> Course:
    """The network cut down to these markers, with the ``given`` rates. Call it in ``problem.run``.

    No path leaves the trap space around the start, even under the schedule, if it leaves free all
    that the schedule sets. So the values of that trap space are put into the rules.
    """
    number = problem.number
    scheduled = {number[name] for event in interruptible(events) for name in event.drawn}
    steady = start.constant_values(problem.rules, scheduled)
    markers = [marker.restrict(steady) for marker in compile_formulas(list(formulas), number)]
    read = chain.from_iterable(marker.variables for marker in markers)
    rules, rates = timed_ancestors(problem.rules, compile_rates(problem, given), read, steady)

    def inside(values: Mapping[str, Any]) -> dict[int, Any]:
        return {v: value for v, value in problem.numbered(values).items() if v in rules}

    ends = pairwise(interruptible([Event(0, {}, {}), *events, Event(inf, {}, {})]))
    spans = ((a, b) for a, b in ends if a.time < b.time)
    periods = [Period(a.time, b.time, inside(a.drawn), inside(a.held)) for a, b in spans]
    return Course(rules, rates, markers, start, periods)


def find_curves(course: Course, times: list[float], method: Method, settings: Settings) -> Curves:
    """The chance of each marker at each of the ascending ``times``."""

    def exact() -> Curves:
        with stage("finding the exact course", 'use method="sample"'):
            work = MAX_WORK if method.name == "exact" else QUICK_WORK
            chances, _ = exact_course(course, times, method.max_states(settings.max_memory), work)
        return Curves(chances, chances, chances, "exact")

    def sampled() -> Curves:
        runs = method.runs
        with stage("simulating the course", "ask for fewer runs or earlier times"):
            [hits] = sampled_hits(course, times, method, range(0, runs, runs), settings.executor)
        seen, which = np.unique(hits, return_inverse=True)
        ends = np.array([interval(count, runs) for count in interruptible(seen.tolist())])
        low, high = ends[which.ravel()].T.reshape(2, len(times), -1)
        return Curves(hits / runs, low, high, "sample")

    return method.choose(exact, sampled)


class ExactCourse(NamedTuple):
    """The chances at the times, and a way to those in the long run if the last period goes on."""

    chances: Array
    long_run: Callable[[], Array]


def exact_course(
    course: Course, times: Sequence[float], max_states: int, max_work: float
) -> ExactCourse:
    from ...logic import markov

    markov.Chain(course.rules, {}, max_states).check_size(course.start.count(course.rules))
    bits, mass = course.start.states(course.rules)
    chances, done = np.zeros((len(times), len(course.markers))), 0
    for period, inside, length in course.up_to(times):
        states = markov.Chain(course.rules_during(period), course.rates, max_states)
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
    return ExactCourse(chances, lambda: _weighted(on, markov.long_run(matrix, mass)))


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
    firsts, kinds = distinct(state_keys(both))
    return both[:, firsts], np.bincount(kinds, mass)


Batch = tuple[int, int]
"""The number of a batch's first run, and how many it has."""


class Runs:
    """Makes batches of runs. It is built once in each process."""

    def __init__(self, course: Course, times: Sequence[float], method: Method) -> None:
        from ...logic.simulation import Simulator

        self._course, self._times, self._method = course, times, method
        self._simulators: dict[frozenset[tuple[int, int]], Simulator] = {}
        for period, _, _ in course.up_to(times):
            if (key := frozenset(period.held.items())) not in self._simulators:
                rules = course.rules_during(period)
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

    def show(count: int, share: float) -> None:
        progress.done = finished + share * count
        doing(progress.with_time_left())

    def made_here() -> Generator[Array, None, None]:
        doing("preparing the simulator")
        runs = Runs(course, times, method)
        for batch in batches():
            yield runs.make(batch, partial(show, batch[1]))[0]

    progress, finished = progress_of_runs(len(groups) * size), 0
    prepare = partial(_worker, course, times, method)
    results = results_in_order(executor, prepare, batches()) if executor else made_here()
    hits: Array = np.zeros((len(groups), len(times), len(course.markers)), np.int64)
    with closing(results):
        for first, count in batches():
            show(count, 0)
            hits[(first - groups.start) // size] += next(results)
            finished += count
    return hits


def _worker(course: Course, times: Sequence[float], method: Method) -> Callable[[Batch], Array]:
    runs = Runs(course, times, method)
    return lambda batch: runs.make(batch, lambda share: None)[0]


@solving("finding where the curves end", "draw fewer markers")
def find_ends(problem: Problem, course: Course) -> list[tuple[float, float]] | None:
    """For each marker, the least and the most that its chance can be in the long run.

    An exact end is one number. A sampled one has the error of its runs, and is wider by those in
    which the marker oscillates or is undecided.
    """
    last = [course.periods[-1].begin]
    with suppress(LimitError):
        states = END_RUNS.max_states(problem.settings.max_memory)
        ends = exact_course(course, last, states, QUICK_WORK).long_run()
        return [(end, end) for end in ends.tolist()]
    with suppress(LimitError), attempt(PROOF_STEPS):
        return _sampled_ends(problem, course)
    return None


def _sampled_ends(problem: Problem, course: Course) -> list[tuple[float, float]]:
    """Runs go through the schedule, and then on until their fates are proved."""
    period, runs = course.periods[-1], END_RUNS.runs
    _, states = Runs(course, [period.begin], END_RUNS).make((0, runs), lambda share: None)
    readouts = dict(enumerate(course.markers, len(problem.rules)))
    rules = course.rules_during(period) | readouts
    network, rates = timed_subnetwork(rules, course.rates, readouts, {})
    lanes = from_array(course.rules, states.T)
    lanes = {v: lanes[v] for v in network.core}
    prover = Prover(problem.afresh(problem.rules | rules))
    tally = sample(network, rates, prover, lanes, runs, END_RUNS, Random(0), "runs")
    ends = []
    for k in range(len(readouts)):
        seen: Counter[int | None] = Counter()
        for pattern, count in tally.items():
            seen[None if pattern is None else pattern[k]] += count
        ends.append((interval(seen[1], runs)[0], interval(runs - seen[0], runs)[1]))
    return ends
