"""Runs a screen here or on an executor, and gives the outcomes in the mutants' order."""

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import closing
from functools import partial

from ...executors import results_in_order
from ...supervision import Progress
from .mutant_solver import MutantSolver, Outcome, failure
from .mutants import Plan, Trial

FIRST_TASKS = 16
"""A screen is first cut into this many tasks, enough for the workers of one machine."""

LARGEST_TASK = 2048
"""A task gains nothing from holding more than the largest batch."""

TASK_SECONDS = 1.0
"""A task then returns what it has, so that progress shows and slow mutants are shared out."""

PIECES = 8
"""What a task leaves undone is cut into at most this many."""

Trials = Sequence[Trial]


def run_trials(plan: Plan, trials: Trials) -> Generator[Outcome, None, None]:
    """Do not call it under supervision: each mutant needs a timeout of its own."""
    settings, plan = plan.wild_type.settings, plan.for_trials(trials)
    with Progress(settings.reporter()) as progress:
        total = len(trials)
        progress.begin(total, lambda k: f"mutant {k + 1:,} of {total:,} ({trials[k].label})")
        if settings.executor is None:
            batches = MutantSolver(plan).outcomes(trials, progress)
        else:
            batches = _spread(plan, trials, settings.executor, progress.update)
        with closing(batches):
            for batch in batches:
                yield from batch
                progress.done += len(batch)
                progress.update()


def _spread(
    plan: Plan, trials: Trials, executor: Executor, tick: Callable[[], None]
) -> Generator[list[Outcome], None, None]:
    """The outcomes in order. Closing it stops the tasks.

    What a task leaves undone is cut into pieces, which spreads slow mutants over all workers, and
    isolates one that kills its worker. If the executor breaks down, earlier outcomes are kept.
    """

    def collect(job: Trials, task: "Future[list[Outcome]]") -> tuple[list[Outcome], list[Trials]]:
        error = CancelledError() if task.cancelled() else task.exception()
        found = task.result() if error is None else [failure(error)] if len(job) == 1 else []
        rest = job[len(found) :]
        return found, _pieces(rest, max(len(found), len(rest) // PIECES, 1))

    jobs = _pieces(trials, min(max(len(trials) // FIRST_TASKS, 1), LARGEST_TASK))
    return results_in_order(executor, partial(_worker, plan), jobs, tick, collect)


def _pieces(trials: Trials, size: int) -> list[Trials]:
    return [trials[at : at + size] for at in range(0, len(trials), size)]


def _worker(plan: Plan) -> Callable[[Trials], list[Outcome]]:
    solver = MutantSolver(plan)

    def first_outcomes(trials: Trials) -> list[Outcome]:
        deadline = time.monotonic() + TASK_SECONDS
        found: list[Outcome] = []
        for batch in solver.outcomes(trials):
            found += batch
            if time.monotonic() >= deadline:
                break
        return found

    return first_outcomes
