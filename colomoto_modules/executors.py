"""Feeds tasks to a ``concurrent.futures.Executor``, and stops them when nobody waits for them.

An executor cannot cancel a task that has begun. So each task looks for a sign to stop, at its
checkpoints and while it waits in ``supervised``. Workers on this machine see a file appear. Those
of Dask, on any machine, see that their task was cancelled.
"""

import atexit
import heapq
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import suppress
from itertools import islice
from os.path import exists
from pathlib import Path
from typing import TypeVar
from uuid import uuid4

from .supervision import POLL_SECONDS, cancelled_when, checkpoint

Job = TypeVar("Job")
Result = TypeVar("Result")

TASKS_IN_FLIGHT = 256
"""Enough to keep a cluster busy, and few enough that the tasks' arguments fit in memory."""

_Position = tuple[int, ...]
"""Where a result belongs in the order. A follow-up extends the position of its task."""

_worker = threading.local()


def _result_alone(job: Job, future: "Future[Result]") -> tuple[Result, Sequence[Job]]:
    return future.result(), ()


def results_in_order(
    executor: Executor,
    prepare: Callable[[], Callable[[Job], Result]],
    jobs: Iterable[Job],
    while_waiting: Callable[[], object] = checkpoint,
    collect: Callable[[Job, "Future[Result]"], tuple[Result, Sequence[Job]]] = _result_alone,
    most_in_flight: int = TASKS_IN_FLIGHT,
) -> Generator[Result, None, None]:
    """The result of each job, in order. Closing the generator stops all its tasks.

    So does any error that is raised in it, such as Ctrl-C or the end of a supervised call.

    Args:
        prepare: Is pickled, and makes the function that does a job. Each thread of a worker calls
            it once, and keeps that function for later jobs. Its long loops must have checkpoints.
        while_waiting: Is called at least ten times a second.
        collect: Gives the result of a job that has ended, and jobs for what it left undone. Their
            results come right after its own.
    """
    fresh = (((i,), job) for i, job in enumerate(jobs))
    follow_ups: list[tuple[_Position, Job]] = []
    running: dict[Future[Result], tuple[_Position, Job]] = {}
    ended: dict[_Position, Result] = {}
    due: list[_Position] = []
    identity = uuid4().hex
    stop_file = _stop_file(identity)
    unfinished = 0  # It includes a task that Ctrl-C has caught on its way into ``running``.

    def submit(job: Job) -> "Future[Result]":
        nonlocal unfinished
        unfinished += 1
        try:
            return executor.submit(_run_task, identity, stop_file, prepare, job)
        except Exception as error:  # Each kind of executor breaks down with errors of its own.
            refused: Future[Result] = Future()
            refused.set_exception(error)
            return refused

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
                unfinished -= 1
                ended[position], undone = collect(job, future)
                for i, rest in enumerate(undone):
                    heapq.heappush(follow_ups, ((*position, i), rest))
                    heapq.heappush(due, (*position, i))
            while due and due[0] in ended:
                yield ended.pop(heapq.heappop(due))
            while_waiting()
    finally:
        for future in reversed(running):  # The queue goes first, or freed workers would start it.
            future.cancel()
        if unfinished and stop_file is not None:
            with suppress(OSError):  # The error that stopped the question matters more.
                Path(stop_file).touch(exist_ok=False)
                atexit.register(Path(stop_file).unlink, missing_ok=True)


def _stop_file(identity: str) -> str | None:
    """A name for the file that tells tasks to stop, if there is a folder to make it in."""
    with suppress(FileNotFoundError):
        return str(Path(tempfile.gettempdir(), f"colomoto-stop-{identity}"))
    return None


def _run_task(
    identity: str, stop_file: str | None, prepare: Callable[[], Callable[[Job], Result]], job: Job
) -> Result:
    next_look = 0.0

    def is_cancelled() -> bool:
        nonlocal next_look
        if time.monotonic() < next_look:
            return False
        next_look = time.monotonic() + POLL_SECONDS
        return (stop_file is not None and exists(stop_file)) or _dask_has_cancelled()

    try:
        with cancelled_when(is_cancelled):
            if getattr(_worker, "identity", None) != identity:
                _worker.task, _worker.identity = prepare(), identity
            result: Result = _worker.task(job)
            return result
    except CancelledError:
        vars(_worker).clear()  # Free the memory of a question that is over.
        raise


def _dask_has_cancelled() -> bool:
    """Whether this thread runs a task of Dask's that was cancelled. Dask itself lets it run on."""
    if (distributed := sys.modules.get("distributed")) is None:
        return False
    try:
        worker = distributed.get_worker()
        return bool(worker.state.tasks[worker.get_current_task()].state == "cancelled")
    except (ValueError, KeyError, AttributeError):  # Not a worker, or Dask has changed.
        return False
