"""The question of fates: its settings, the choice of method, and the answer."""

import threading
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass
from itertools import islice
from numbers import Integral
from random import Random
from typing import NamedTuple
from uuid import uuid4

from colomoto_modules.errors import LimitError
from colomoto_modules.network.model import Model
from colomoto_modules.questions.fates.chain import exact_fates
from colomoto_modules.questions.fates.course import course_of
from colomoto_modules.questions.fates.proofs import Prover
from colomoto_modules.questions.fates.sampling import Tally, interval, sample
from colomoto_modules.questions.fates.start import Start, start_of
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.probes import with_probes
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.supervision import POLL_SECONDS, doing, supervised

METHODS = ("auto", "exact", "sample")
UNDECIDED = "?"
"""In every column of the phenotype of runs that are undecided."""

RUNS = 10_000
MAX_STEPS = 100_000
QUICK_STATES = 20_000
MAX_STATES = 2_000_000
BYTES_PER_STATE = 2048
RUNS_AT_ONCE = 1 << 15
TASKS_IN_FLIGHT = 256


@dataclass(frozen=True)
class Method:
    """How to find fates. Making one checks the user's values."""

    name: str = "auto"
    runs: int = RUNS
    seed: int = 0
    max_steps: int = MAX_STEPS

    def __post_init__(self) -> None:
        if self.name not in METHODS:
            raise ValueError(f'method must be "auto", "exact" or "sample", not {self.name!r}')
        for name, least in ("runs", 1), ("seed", 0), ("max_steps", 0):
            value = getattr(self, name)
            if not isinstance(value, Integral) or int(value) < least:
                raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
            object.__setattr__(self, name, int(value))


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
        runner = _Runner(problem, markers, start_of(problem, start), method)
        if method.name != "sample":
            try:
                return runner.exact()
            except LimitError:
                if method.name == "exact":
                    raise
        batches = range(0, method.runs, RUNS_AT_ONCE)
        if executor is None:
            return runner.estimated(map(runner.batch, batches))
        plan = _Plan(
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


class _Runner:
    def __init__(self, problem: Problem, markers: Markers, start: Start, method: Method) -> None:
        self.problem, self.markers, self.start, self.method = problem, markers, start, method
        probed, watched = with_probes(problem, markers.probes)
        self._course = course_of(probed.rules, watched, start.held(problem.rules))
        self._prover = Prover(probed)

    def exact(self) -> Fates:
        limit = MAX_STATES if self.method.name == "exact" else QUICK_STATES
        limit = min(limit, self.problem.settings.max_memory // BYTES_PER_STATE)
        found: dict[Phenotype, float] = {}
        for pattern, chance in exact_fates(self._course, self._prover, self.start, limit).items():
            phenotype = self.markers.phenotype(pattern)
            found[phenotype] = min(found.get(phenotype, 0) + chance, 1.0)
        return Fates({p: Chance(*[found[p]] * 3) for p in self.markers.ordered(found)}, "exact")

    def batch(self, first: int) -> Tally:
        """The runs from this one on. They have a seed of their own, wherever they are made."""
        method = self.method
        count = min(RUNS_AT_ONCE, method.runs - first)
        task = f"making runs {first + 1:,} to {first + count:,} of {method.runs:,}"
        random = Random(f"{method.seed} {first}")
        return sample(self._course, self._prover, self.start, count, method.max_steps, random, task)

    def estimated(self, tallies: Iterator[Tally]) -> Fates:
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


class _Plan(NamedTuple):
    """What another process needs to make runs."""

    identity: str
    model: Model
    settings: Settings
    fixed: dict[str, int]
    markers: Markers
    start: Start
    method: Method


def _submitted(plan: _Plan, batches: range, executor: Executor) -> Iterator[Tally]:
    quiet = plan._replace(settings=plan.settings._replace(reporter=type(None)))
    tasks = (executor.submit(_batch_on_a_worker, quiet, first) for first in batches)
    pending: deque[Future[Tally]] = deque()
    try:
        for first in batches:
            pending.extend(islice(tasks, TASKS_IN_FLIGHT - len(pending)))
            while True:
                doing(f"making runs: {first:,} of {plan.method.runs:,} are done")
                if wait([pending[0]], POLL_SECONDS).done:
                    break
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


_worker = threading.local()


def _batch_on_a_worker(plan: _Plan, first: int) -> Tally:
    """Each thread keeps what it has solved until another question comes."""

    def prepare() -> _Runner:
        problem = problem_of(plan.model, plan.settings, plan.fixed)
        return _Runner(problem, plan.markers, plan.start, plan.method)

    if getattr(_worker, "identity", None) != plan.identity:
        _worker.runner = supervised(prepare, plan.settings.timeout)
        _worker.identity = plan.identity
    runner: _Runner = _worker.runner
    return runner.problem.run(lambda: runner.batch(first))
