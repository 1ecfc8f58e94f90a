"""The processes that ``--jobs`` starts."""

import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from ..errors import LimitError

Result = TypeVar("Result")


def start_pool(jobs: int) -> AbstractContextManager[Executor | None]:
    """The processes for ``--jobs``, or None for one."""
    if jobs == 1:
        return nullcontext()
    return Workers(jobs)


class Workers(ThreadPoolExecutor):
    """A pool of processes in which one that is killed fails only its own task, and is replaced.

    Each thread feeds one process. 0 jobs is one a core. Leaving the pool ends all work at once.
    """

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs or os.cpu_count())
        self._processes: dict[int, tuple[Any, Connection]] = {}
        self._lock = threading.Lock()
        self._is_closed = False

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> "Future[Result]":
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._is_closed = True
            for process, _ in self._processes.values():
                process.kill()
        super().shutdown(wait)

    def _call(self, task: Callable[[], Any]) -> Any:
        process, pipe = self._own_process()
        try:
            pipe.send(task)
            result, error = pipe.recv()
        except (EOFError, OSError):
            process.join()
            raise LimitError(
                f"the worker process ended with status {process.exitcode}, perhaps killed for its "
                "memory. Use fewer --jobs, or a lower --max-memory."
            ) from None
        if error is not None:
            raise error
        return result

    def _own_process(self) -> tuple[Any, Connection]:
        with self._lock:
            if self._is_closed:
                raise RuntimeError("the pool is closed")
            worker = self._processes.get(threading.get_ident())
            if worker is None or not worker[0].is_alive():
                context = get_context("spawn")
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
                theirs.close()
                worker = self._processes[threading.get_ident()] = process, ours
            return worker


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The command alone reports Ctrl-C.
    threading.Thread(target=_end_with_the_command, daemon=True).start()
    try:
        while True:
            task = pipe.recv()
            try:
                pipe.send((task(), None))
            except Exception as error:
                pipe.send((None, error))
    except (EOFError, OSError):
        return  # The command is gone.


def _end_with_the_command() -> None:
    """A command that is killed cannot end its workers, so each of them watches it."""
    command = parent_process()
    assert command is not None
    command.join()
    os._exit(1)
