"""Spreads the mutants of a screen over an executor."""

import heapq
import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait

from colomoto_modules.questions.screening.bench import Bench
from colomoto_modules.questions.screening.mutants import Mutants
from colomoto_modules.questions.screening.outcome import Outcome, failure
from colomoto_modules.questions.screening.planning import Plan
from colomoto_modules.supervision import POLL_SECONDS

TASKS_IN_FLIGHT = 512
FIRST_TASKS = 16
LARGEST_TASK = 2048
TASK_SECONDS = 1.0
PIECES = 8

Share = tuple[int, int]
"""The mutants from one position up to another."""


def spread(
    plan: Plan, mutants: Mutants, executor: Executor, tick: Callable[[], None]
) -> Generator[list[Outcome], None, None]:
    """The outcomes in order. Closing it cancels the tasks that have not begun.

    What a task leaves undone is cut into pieces, which spreads slow mutants over all workers, and
    isolates one that kills its worker.
    """
    size = min(max(len(mutants) // FIRST_TASKS, 1), LARGEST_TASK)
    waiting = _pieces(0, len(mutants), size)
    running: dict[Future[list[Outcome]], Share] = {}
    ready: dict[int, list[Outcome]] = {}
    given = 0
    try:
        while given < len(mutants):
            while waiting and len(running) < TASKS_IN_FLIGHT:
                first, end = heapq.heappop(waiting)
                running[_submit(executor, plan, mutants[first:end])] = first, end
            for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                first, end = running.pop(future)
                try:
                    found = future.result()
                except Exception as error:
                    found = [failure(error)] if end - first == 1 else []
                if found:
                    ready[first] = found
                first += len(found)
                for piece in _pieces(first, end, max(len(found), (end - first) // PIECES, 1)):
                    heapq.heappush(waiting, piece)
            while found := ready.pop(given, []):
                given += len(found)
                yield found
            tick()
    finally:
        for future in running:
            future.cancel()


def _pieces(first: int, end: int, size: int) -> list[Share]:
    return [(at, min(at + size, end)) for at in range(first, end, size)]


def _submit(executor: Executor, plan: Plan, mutants: Mutants) -> "Future[list[Outcome]]":
    """A task. If the executor has broken down, it has failed already: earlier outcomes are kept."""
    try:
        return executor.submit(_on_a_worker, plan, mutants)
    except Exception as error:
        refused: Future[list[Outcome]] = Future()
        refused.set_exception(error)
        return refused


_worker = threading.local()


def _on_a_worker(plan: Plan, mutants: Mutants) -> list[Outcome]:
    """The first outcomes, as time allows. A thread keeps its bench until another screen comes."""
    bench: Bench | None = getattr(_worker, "bench", None)
    if bench is None or bench.plan.identity != plan.identity:
        bench = _worker.bench = Bench(plan)
    deadline = time.monotonic() + TASK_SECONDS
    found: list[Outcome] = []
    for batch in bench.outcomes(mutants):
        found += batch
        if time.monotonic() >= deadline:
            break
    return found
