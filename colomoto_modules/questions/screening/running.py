"""Runs a screen here or on an executor, and gives the outcomes in the mutants' order."""

import time
from collections import deque
from collections.abc import Generator, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, wait
from itertools import islice

from colomoto_modules.questions.screening.bench import Bench, Plan, outcome_on_a_worker
from colomoto_modules.questions.screening.outcome import Outcome, failure, label_of
from colomoto_modules.supervision import POLL_SECONDS, Reporter

TASKS_IN_FLIGHT = 2048

Mutants = Sequence[Mapping[str, int]]


def outcomes(
    plan: Plan,
    mutants: Mutants,
    executor: Executor | None,
    reporter: Reporter | None,
    withdraw: bool = True,
) -> Generator[Outcome, None, None]:
    """Do not call it under supervision: each mutant needs a timeout of its own.

    If the caller stops early, the tasks not yet begun are cancelled, unless ``withdraw`` is false.
    """
    progress = _Progress(reporter, len(mutants))
    pending: deque[Future[Outcome]] = deque()
    try:
        if executor is None:
            bench = Bench(plan)
            for mutant in mutants:
                progress.begin(mutant)
                yield bench.outcome(mutant, progress)
        else:
            yield from _submitted(plan, mutants, executor, progress, pending)
    finally:
        for future in pending if withdraw else ():
            future.cancel()
        if reporter is not None:
            reporter.close()


class _Progress:
    """Puts the screen's own clock and place before each mutant's progress."""

    def __init__(self, reporter: Reporter | None, total: int) -> None:
        self._reporter = reporter
        self._total = total
        self._started = time.monotonic()
        self._begun = 0
        self._place = ""

    def begin(self, mutant: Mapping[str, int]) -> None:
        self._begun += 1
        self._place = f"mutant {self._begun:,} of {self._total:,} ({label_of(mutant)})"
        self.update(0, "")

    def update(self, seconds: float, activity: str) -> None:
        if self._reporter is not None:
            line = f"{self._place}, {activity}" if activity else self._place
            self._reporter.update(time.monotonic() - self._started, line)

    def close(self) -> None:
        """The line stays until the last mutant is done."""


def _submitted(
    plan: Plan,
    mutants: Mutants,
    executor: Executor,
    progress: _Progress,
    pending: "deque[Future[Outcome]]",
) -> Iterator[Outcome]:
    tasks = (_submit(executor, plan, mutant) for mutant in mutants)
    for mutant in mutants:
        pending.extend(islice(tasks, TASKS_IN_FLIGHT - len(pending)))
        progress.begin(mutant)
        while not (pending[0].done() or wait([pending[0]], POLL_SECONDS).done):
            progress.update(0, "")
        try:
            outcome = pending.popleft().result()
        except Exception as error:
            outcome = failure(error)
        yield outcome


def _submit(executor: Executor, plan: Plan, mutant: Mapping[str, int]) -> "Future[Outcome]":
    """A task. If the executor has broken down, it has failed already: earlier outcomes are kept."""
    try:
        return executor.submit(outcome_on_a_worker, plan, mutant)
    except Exception as error:
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused
