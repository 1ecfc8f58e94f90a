"""Feeds tasks to a ``concurrent.futures.Executor``, for fates, interventions and screens."""

import heapq
import threading
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import TypeVar

from colomoto_modules.supervision import POLL_SECONDS, checkpoint

Job = TypeVar("Job")
Result = TypeVar("Result")
Kept = TypeVar("Kept")

TASKS_IN_FLIGHT = 256
"""Enough to keep a cluster busy, and few enough that the tasks' arguments fit in memory."""

_Position = tuple[int, ...]
"""Where a result belongs in the order. A follow-up extends the position of its task."""

_worker = threading.local()


def _result_alone(job: Job, future: "Future[Result]") -> tuple[Result, Sequence[Job]]:
    return future.result(), ()


def results_in_order(
    submit: Callable[[Job], "Future[Result]"],
    jobs: Iterable[Job],
    while_waiting: Callable[[], object] = checkpoint,
    collect: Callable[[Job, "Future[Result]"], tuple[Result, Sequence[Job]]] = _result_alone,
    most_in_flight: int = TASKS_IN_FLIGHT,
) -> Generator[Result, None, None]:
    """The result of each job, in order. Closing the generator cancels what has not begun.

    Args:
        submit: Hands one job to an executor.
        while_waiting: Is called at least ten times a second.
        collect: Gives the result of a job that has ended, and jobs for what it left undone. Their
            results come right after its own.
    """
    fresh = (((i,), job) for i, job in enumerate(jobs))
    follow_ups: list[tuple[_Position, Job]] = []
    running: dict[Future[Result], tuple[_Position, Job]] = {}
    ended: dict[_Position, Result] = {}
    due: list[_Position] = []
    try:
        while True:
            while follow_ups and len(running) < most_in_flight:
                position, job = heapq.heappop(follow_ups)
                running[submit(job)] = position, job
            for position, job in islice(fresh, most_in_flight - len(running)):
                running[submit(job)] = position, job
                heapq.heappush(due, position)
            if not running:
                return
            for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                position, job = running.pop(future)
                ended[position], undone = collect(job, future)
                for i, rest in enumerate(undone):
                    heapq.heappush(follow_ups, ((*position, i), rest))
                    heapq.heappush(due, (*position, i))
            while due and due[0] in ended:
                yield ended.pop(heapq.heappop(due))
            while_waiting()
    finally:
        for future in running:
            future.cancel()


def kept_on_worker(identity: str, make: Callable[[], Kept]) -> Kept:
    """What the tasks of one question share. A worker's thread keeps it until another one comes."""
    if getattr(_worker, "identity", None) != identity:
        _worker.kept = make()
        _worker.identity = identity
    kept: Kept = _worker.kept
    return kept
