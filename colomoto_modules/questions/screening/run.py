"""Runs a screen here or on an executor, and gives the outcomes in the mutants' order."""

import time
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import closing

from colomoto_modules.executors import kept_on_worker, results_in_order
from colomoto_modules.questions.screening.mutant_solver import MutantSolver, Outcome, failure
from colomoto_modules.questions.screening.mutants import Mutants, label_of
from colomoto_modules.questions.screening.plan import Plan
from colomoto_modules.supervision import Reporter

FIRST_TASKS = 16
"""A screen is first cut into this many tasks, enough for the workers of one machine."""

LARGEST_TASK = 2048
"""A task gains nothing from holding more than the largest batch."""

TASK_SECONDS = 1.0
"""A task then returns what it has, so that progress shows and slow mutants are shared out."""

PIECES = 8
"""What a task leaves undone is cut into at most this many."""


def outcomes(
    plan: Plan, mutants: Mutants, executor: Executor | None, reporter: Reporter | None
) -> Generator[Outcome, None, None]:
    """Do not call it under supervision: each mutant needs a timeout of its own."""
    progress = _Progress(reporter, mutants)
    if executor is None:
        batches = MutantSolver(plan).outcomes(mutants, progress)
    else:
        batches = _spread(plan, mutants, executor, progress.update)
    try:
        with closing(batches):
            for batch in batches:
                yield from batch
                progress.done += len(batch)
                progress.update()
    finally:
        if reporter is not None:
            reporter.close()


class _Progress:
    """Puts the screen's own clock and place before each mutant's progress."""

    def __init__(self, reporter: Reporter | None, mutants: Mutants) -> None:
        self._reporter = reporter
        self._mutants = mutants
        self._started = time.monotonic()
        self.done = 0

    def update(self, seconds: float = 0, activity: str = "") -> None:
        done, total = self.done, len(self._mutants)
        if self._reporter is not None and done < total:
            place = f"mutant {done + 1:,} of {total:,} ({label_of(self._mutants[done])})"
            line = f"{place}, {activity}" if activity else place
            self._reporter.update(time.monotonic() - self._started, line)

    def close(self) -> None:
        """The line stays until the last mutant is done."""


def _spread(
    plan: Plan, mutants: Mutants, executor: Executor, tick: Callable[[], None]
) -> Generator[list[Outcome], None, None]:
    """The outcomes in order. Closing it stops the tasks.

    What a task leaves undone is cut into pieces, which spreads slow mutants over all workers, and
    isolates one that kills its worker. If the executor breaks down, earlier outcomes are kept.
    """

    def collect(job: Mutants, task: "Future[list[Outcome]]") -> tuple[list[Outcome], list[Mutants]]:
        error = CancelledError() if task.cancelled() else task.exception()
        found = task.result() if error is None else [failure(error)] if len(job) == 1 else []
        rest = job[len(found) :]
        return found, _pieces(rest, max(len(found), len(rest) // PIECES, 1))

    jobs = _pieces(mutants, min(max(len(mutants) // FIRST_TASKS, 1), LARGEST_TASK))
    return results_in_order(executor, _on_a_worker, plan, jobs, tick, collect)


def _pieces(mutants: Mutants, size: int) -> list[Mutants]:
    return [mutants[at : at + size] for at in range(0, len(mutants), size)]


def _on_a_worker(plan: Plan, mutants: Mutants) -> list[Outcome]:
    """The first outcomes, as time allows."""
    solver = kept_on_worker(plan.identity, lambda: MutantSolver(plan))
    deadline = time.monotonic() + TASK_SECONDS
    found: list[Outcome] = []
    for batch in solver.outcomes(mutants):
        found += batch
        if time.monotonic() >= deadline:
            break
    return found
