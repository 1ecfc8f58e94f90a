"""The question of fates: its settings, the choice of method, and the answer."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from random import Random
from typing import NamedTuple, TypeVar
from uuid import uuid4

from colomoto_modules.errors import LimitError
from colomoto_modules.executors import kept_on_worker, results_in_order
from colomoto_modules.network.model import Model
from colomoto_modules.questions.fates.initial import InitialStates, initial_states
from colomoto_modules.questions.fates.proofs import Prover
from colomoto_modules.questions.fates.sampling import RunCounts, interval, sample, timed_subnetwork
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.questions.rates import RatesLike, rates_of
from colomoto_modules.supervision import doing, stage, supervised

Answer = TypeVar("Answer")

METHODS = ("auto", "exact", "sample")
UNDECIDED = "?"
"""In every column of the phenotype of runs that are undecided."""

RUNS = 10_000
MAX_STEPS = 100_000
"""By default: so many runs give intervals of about 1%, and published models end far sooner."""

MAX_COURSE_STEPS = 1_000_000
"""A run that must come to a given time may need more. One such run takes a tenth of a second."""

QUICK_STATES = 20_000
""""auto" is exact up to this many states, which takes about as long as sampling."""

STATES_PER_RUN = 2
"""Listing so many states takes about as long as a run."""

MAX_STATES = 2_000_000
""""exact" goes on up to this many, which fill the default memory."""

BYTES_PER_STATE = 2048
"""A state with its moves, while the chain is built."""

RUNS_AT_ONCE = 1 << 15
"""A batch of runs. Lanes of this width still fit in the processor's cache. The seeds follow the
batches, so another size gives other digits."""


@dataclass(frozen=True)
class Method:
    """How to find probabilities. Making one checks the user's values, apart from the rates.

    Attributes:
        rates: As the user gave them. None is for equal rates that were not asked for.
        is_one_of_many: Whether this serves a large screen. Each of its mutants then gets no more
            time for the exact method than its runs would take.
    """

    name: str = "auto"
    runs: int = RUNS
    seed: int = 0
    max_steps: int = MAX_STEPS
    rates: RatesLike | None = None
    is_one_of_many: bool = False

    def __post_init__(self) -> None:
        if self.name not in METHODS:
            raise ValueError(f'method must be "auto", "exact" or "sample", not {self.name!r}')
        for name, least in ("runs", 1), ("seed", 0), ("max_steps", 0):
            value = getattr(self, name)
            if not isinstance(value, Integral) or int(value) < least:
                raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
            object.__setattr__(self, name, int(value))
        if self.rates is not None and hasattr(self.rates, "items"):
            object.__setattr__(self, "rates", dict(self.rates.items()))

    def max_states(self, max_memory: int) -> int:
        """The most states that the exact method may list."""
        limit = MAX_STATES if self.name == "exact" else QUICK_STATES
        if self.name == "auto" and self.is_one_of_many:
            limit = min(limit, STATES_PER_RUN * self.runs)
        return min(limit, int(max_memory) // BYTES_PER_STATE)

    def choose(self, exact: Callable[[], Answer], sampled: Callable[[], Answer]) -> Answer:
        """The answer by this method. "auto" samples if the exact way reaches its limit."""
        if self.name != "sample":
            try:
                return exact()
            except LimitError:
                if self.name == "exact":
                    raise
        return sampled()


class Chance(NamedTuple):
    probability: float
    low: float
    high: float


class Fates(NamedTuple):
    """The chance of each phenotype, in the markers' order, and then that of any undecided runs.

    Attributes:
        method: "exact" or "sample".
    """

    chances: dict[Phenotype, Chance]
    method: str
    undecided: int = 0


def fates_of(
    problem: Problem,
    markers: Markers,
    start: Mapping[str, object],
    method: Method,
    executor: Executor | None = None,
) -> Fates:
    """The fates of a start as the user wrote it. Those of a mutant start at its fixed values."""

    def work() -> Fates:
        runner = _Runner(problem, markers, initial_states(problem, start), method)
        return method.choose(runner.exact, lambda: sampled(runner))

    def sampled(runner: "_Runner") -> Fates:
        batches = range(0, method.runs, RUNS_AT_ONCE)
        if executor is None:
            return runner.estimated(map(runner.batch, batches))
        plan = _WorkerPlan(
            uuid4().hex,
            problem.model,
            problem.settings,
            problem.fixed,
            markers,
            runner.start,
            method,
        )
        return runner.estimated(_submitted(plan, batches, executor))

    return problem.run(work)


def certain_fates(phenotype: Phenotype, method: Method) -> Fates:
    """What :func:`fates_of` gives if every attractor has this phenotype."""
    if method.name != "sample":
        return Fates({phenotype: Chance(1.0, 1.0, 1.0)}, "exact")
    return Fates({phenotype: Chance(1.0, *interval(method.runs, method.runs))}, "sample")


class _Runner:
    @stage("preparing the markers", "use fewer or simpler markers")
    def __init__(
        self, problem: Problem, markers: Markers, start: InitialStates, method: Method
    ) -> None:
        self.problem, self.markers, self.start, self.method = problem, markers, start, method
        observed, watched = problem.with_readouts(markers.readouts)
        rates, held = rates_of(problem, method.rates), start.constant_values(problem.rules)
        self._network, self._rates = timed_subnetwork(observed.rules, rates, watched, held)
        self._prover = Prover(observed)

    @stage("finding exact fates", 'use method="sample"')
    def exact(self) -> Fates:
        from colomoto_modules.questions.fates.exact import exact_fates

        limit = self.method.max_states(self.problem.settings.max_memory)
        chances = exact_fates(self._network, self._rates, self._prover, self.start, limit)
        found: dict[Phenotype, float] = {}
        for pattern, chance in chances.items():
            phenotype = self.markers.phenotype(pattern)
            found[phenotype] = min(found.get(phenotype, 0) + chance, 1.0)
        return Fates({p: Chance(*[found[p]] * 3) for p in self.markers.ordered(found)}, "exact")

    def batch(self, first: int) -> RunCounts:
        """The runs from this one on. They have a seed of their own, wherever they are made."""
        method = self.method
        count = min(RUNS_AT_ONCE, method.runs - first)
        progress_text = f"making runs {first + 1:,} to {first + count:,} of {method.runs:,}"
        random = Random(f"{method.seed} {first}")
        lanes = self.start.draw(self._network.core, count, random)
        return sample(
            self._network,
            self._rates,
            self._prover,
            lanes,
            count,
            method.max_steps,
            random,
            progress_text,
            method.is_one_of_many,
        )

    @stage("sampling fates", "ask for fewer runs")
    def estimated(self, tallies: Iterator[RunCounts]) -> Fates:
        """An undecided run may yet have any phenotype, so it raises the high end of each."""
        runs, undecided = self.method.runs, 0
        hits: Counter[Phenotype] = Counter()
        for tally in tallies:
            for pattern, count in tally.items():
                if pattern is None:
                    undecided += count
                else:
                    hits[self.markers.phenotype(pattern)] += count
        chances = {
            p: Chance(
                hits[p] / runs, interval(hits[p], runs)[0], interval(hits[p] + undecided, runs)[1]
            )
            for p in self.markers.ordered(hits)
        }
        if undecided:
            unknown = (UNDECIDED,) * len(self.markers.columns)
            chances[unknown] = Chance(undecided / runs, *interval(undecided, runs))
        return Fates(chances, "sample", undecided)


class _WorkerPlan(NamedTuple):
    """What another process needs to make runs."""

    identity: str
    model: Model
    settings: Settings
    fixed: dict[str, int]
    markers: Markers
    start: InitialStates
    method: Method


def _submitted(plan: _WorkerPlan, batches: range, executor: Executor) -> Iterator[RunCounts]:
    quiet = plan._replace(settings=plan.settings._replace(reporter=_no_reporter))
    counts = results_in_order(executor, _on_a_worker, quiet, batches)
    with closing(counts):
        for first in batches:
            doing(f"making runs: {first:,} of {plan.method.runs:,} are done")
            yield next(counts)


def _on_a_worker(plan: _WorkerPlan, first: int) -> RunCounts:
    def prepare() -> _Runner:
        problem = problem_of(plan.model, plan.settings, plan.fixed)
        return problem.run(lambda: _Runner(problem, plan.markers, plan.start, plan.method))

    runner = kept_on_worker(plan.identity, lambda: supervised(prepare, plan.settings.timeout))
    return runner.problem.run(lambda: runner.batch(first))


def _no_reporter() -> None:
    """A worker shows no progress."""
