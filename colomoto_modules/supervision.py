"""Runs a computation so that a timeout or Ctrl-C can stop it.

A BDD operation cannot be interrupted, and recurses once per level. So the work runs in a thread
with a deep stack while the caller waits. The caller gives up at once; the abandoned work ends at
its next :func:`checkpoint`.
"""

import atexit
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from itertools import chain, islice
from math import ceil, inf
from operator import itemgetter, length_hint
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar
from weakref import WeakKeyDictionary

from .errors import LimitError, held_warnings, warn

Result = TypeVar("Result")

STACK_BYTES = 255 << 20  # Windows refuses 256 MiB and more.
POLL_SECONDS = 0.1
"""How often a waiting thread looks up. Ctrl-C then feels immediate."""

EXIT_SECONDS = 60
"""At exit, the longest wait for an abandoned BDD operation."""

STOP_SECONDS = 0.3
"""Abandoned work reaches a checkpoint within a poll or two, unless it is inside one long step."""

STILL_RUNNING = (
    " One step could not be interrupted and is still running. It holds a core and its memory until "
    "it ends, or until you restart Python."
)
"""The end of a timeout's message, if the work did not stop."""

NAMES_SHOWN = 6
"""So many names of a module fit in a line of progress."""

BOTTLENECK_SHARE = 0.25
"""A timeout blames one activity only if it took this share of the time."""


_start_lock = threading.Lock()
Item = TypeVar("Item")

ITEMS_PER_CHECKPOINT = 4096
"""So many items take about a millisecond."""

TEXT_BLOCK = 1 << 20
"""A search through so many characters takes a few milliseconds."""


class Reporter(Protocol):
    """Shows progress. It is called in the waiting thread, about ten times a second."""

    def update(self, seconds: float, activity: str) -> None: ...

    def close(self) -> None: ...


class Progress:
    """How far a task of many items has come: its mutants, or its runs.

    It is a Reporter for the supervised calls that the task makes. They share its clock, and its
    line stays until the task leaves the ``with`` block.

    Attributes:
        done: The items that are finished. The task adds to it.
    """

    def __init__(self, reporter: Reporter | None = None) -> None:
        self._reporter, self._started = reporter, time.monotonic()
        self.begin(0, lambda done: "preparing")

    def begin(self, total: int, describe: Callable[[int], str]) -> None:
        """Start a count. ``describe`` puts the number of finished items into words."""
        self.done: float = 0
        self._total, self._describe = total, describe
        self._first: tuple[float, float] | None = None

    def __str__(self) -> str:
        return self._describe(int(self.done))

    def with_time_left(self) -> str:
        """The pace leaves out the first items, which may have waited for a compiler."""
        now = time.monotonic()
        if self._first is None or self.done <= self._first[1]:
            self._first = (now, self.done) if self.done else None
            return str(self)
        pace = (now - self._first[0]) / (self.done - self._first[1])
        return f"{self}, about {ceil(pace * (self._total - self.done)):,} s left"

    def update(self, seconds: float = 0, activity: str = "") -> None:
        if self._reporter is not None and (self.done < self._total or not self._total):
            place = str(self)
            line = activity if place in activity else f"{place}, {activity}".removesuffix(", ")
            self._reporter.update(time.monotonic() - self._started, line)

    def close(self) -> None:
        """One supervised call has ended, but the task goes on."""

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        if self._reporter is not None:
            self._reporter.close()


class _Abandoned(BaseException):
    """Unwinds work that nobody waits for."""


class Activity(NamedTuple):
    """What the work is at, what would make that easier, and whether it is the whole job."""

    activity: str
    advice: str = "fix some inputs or variables of that module"
    is_whole: bool = False


_READING = Activity("reading the model", "solve a part of it")
_FINISHING = Activity("putting the answer together", "ask for less of it")
_SPREAD = Activity("solving many modules, none of which stands out", "solve a part of the network")


class _Stage:
    """A part of a call, such as reading or counting phenotypes, and the activities within it.

    Activities are kept as functions, since few are ever put into words.

    Attributes:
        is_named: Whether a question began it with :func:`stage`. If not, its first activity says
            nothing about the later ones.
    """

    def __init__(self, first: Callable[[], Activity], is_named: bool = False) -> None:
        self.is_named = is_named
        self._first = first
        self._started = time.monotonic()
        self._current = self._started, first
        self._longest = 0.0, first

    def move_to(self, describe: Callable[[], Activity]) -> None:
        now, (since, left) = time.monotonic(), self._current
        if now - since > self._longest[0]:
            self._longest = now - since, left
        self._current = now, describe

    @property
    def current(self) -> Callable[[], Activity]:
        return self._current[1]

    def blame(self) -> tuple[float, Callable[[], Activity]]:
        """The seconds so far, and the activity that has taken the most, if that is much of them."""
        now, (since, current) = time.monotonic(), self._current
        total = now - self._started
        seconds, longest = max((now - since, current), self._longest, key=itemgetter(0))

        def describe() -> Activity:
            if current().is_whole:
                return self._with(current())
            return self._with(longest() if seconds >= BOTTLENECK_SHARE * total else _SPREAD)

        return total, describe

    def _with(self, part: Activity) -> Activity:
        whole = self._first()
        if not self.is_named or part == whole:
            return part
        advice = ", or ".join(dict.fromkeys([whole.advice, part.advice]))
        return Activity(f"{part.activity}, as part of {whole.activity}", advice)


class _Job:
    """What the waiting thread and the working one share."""

    def __init__(self) -> None:
        self.abandoned = False
        self.warnings: deque[str] = deque()
        self.ended = threading.Event()
        self.stage = _Stage(lambda: _READING)
        self._started = time.monotonic()
        self._longest = 0.0, self.stage.current

    def begin(self, stage: _Stage) -> None:
        self._longest = max(self.stage.blame(), self._longest, key=itemgetter(0))
        self.stage = stage

    @property
    def current(self) -> Callable[[], Activity]:
        return self.stage.current

    def issue_warnings(self) -> None:
        while self.warnings:
            warn(self.warnings.popleft())

    def bottleneck(self) -> Activity:
        """The present activity, unless an earlier one has taken most of the time."""
        seconds, describe = self._longest
        if 2 * seconds <= time.monotonic() - self._started:
            _, describe = self.stage.blame()
        return describe()


_job: ContextVar[_Job | None] = ContextVar("job", default=None)
_is_cancelled: ContextVar[Callable[[], bool]] = ContextVar("is_cancelled", default=lambda: False)
_workers: WeakKeyDictionary[threading.Thread, _Job] = WeakKeyDictionary()


def _forget_all() -> None:
    """A process pool may fork inside a supervised call. Its workers are no part of that call."""
    global _start_lock
    _job.set(None)
    held_warnings.set(None)
    _start_lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)


def address_space_limit() -> float:
    """The bytes that ``ulimit -v`` allows, even if they are only reserved. Only Linux has one."""
    if sys.platform != "linux":
        return inf
    import resource

    soft, _ = resource.getrlimit(resource.RLIMIT_AS)
    return inf if soft == resource.RLIM_INFINITY else soft


def address_space_left() -> float:
    """How many more bytes this process may reserve."""
    if address_space_limit() == inf:
        return inf
    from mmap import PAGESIZE

    return address_space_limit() - int(Path("/proc/self/statm").read_text().split()[0]) * PAGESIZE


def has_room_for_numpy() -> bool:
    """NumPy's BLAS reserves memory for each core, and ends the process if it cannot."""
    return address_space_left() > (4 + (os.cpu_count() or 1)) << 27


@atexit.register
def stop_all(seconds: float = EXIT_SECONDS) -> bool:
    """Abandon all work, wait for it to end, and say whether it has.

    The interpreter crashes if it shuts down while a thread is inside a BDD operation.
    """
    with _start_lock:
        workers = dict(_workers)
    for job in workers.values():
        job.abandoned = True
    deadline = time.monotonic() + seconds
    for thread in workers:
        thread.join(max(0, deadline - time.monotonic()))
    return not any(thread.is_alive() for thread in workers)


def stack_bytes() -> int:
    """The stack of a supervised call."""
    return int(min(STACK_BYTES, address_space_limit() / 32)) >> 20 << 20


def is_at_work(thread: threading.Thread) -> bool:
    """Whether a thread may still be computing. One that has given its result is only ending."""
    job = _workers.get(thread)
    return thread.is_alive() and not (job is not None and job.ended.is_set())


def checkpoint() -> None:
    """Stop here if the caller has given up. Every long loop calls this."""
    job = _job.get()
    if _is_cancelled.get()() if job is None else job.abandoned:
        raise _Abandoned


@contextmanager
def cancelled_when(is_cancelled: Callable[[], bool]) -> Iterator[None]:
    """End the block with a CancelledError once that is true. It serves a caller in another process.

    Supervised calls in the block keep their own timeouts, and ask while they wait. Other work asks
    at its checkpoints.
    """
    outer = _is_cancelled.set(is_cancelled)
    try:
        checkpoint()
        yield
    except _Abandoned:
        raise CancelledError from None
    finally:
        _is_cancelled.reset(outer)


def busy_with(describe: Callable[[], Activity]) -> None:
    """Record what the work is at, for progress and for errors. Also a checkpoint."""
    job = _job.get()
    if job is not None:
        if job.abandoned:
            raise _Abandoned
        job.stage.move_to(describe)


@contextmanager
def activity_kept() -> Iterator[None]:
    """After the block, the work is again at what it was at before."""
    job = _job.get()
    before = None if job is None else job.current
    yield
    if before is not None:
        busy_with(before)


@contextmanager
def stage(task: str | Callable[[], str], advice: str) -> Iterator[None]:
    """Name the work of a question, and what makes it quicker. Use it under supervision.

    A timeout names the stage, whichever modules were solved for it. Inside
    another stage, this is only one of that stage's activities.
    """

    def describe() -> Activity:
        return Activity(task if isinstance(task, str) else task(), advice)

    job = _job.get()
    if job is None or job.stage.is_named:
        with activity_kept():
            busy_with(describe)
            yield
        return
    job.begin(_Stage(describe, is_named=True))
    try:
        yield
    except BaseException:
        job.begin(_Stage(job.current))  # A handler further out may yet put the activity into words.
        raise
    job.begin(_Stage(lambda: _FINISHING))


def working_on(module: Sequence[int], names: Sequence[str]) -> None:
    """Record the module being solved. Variables that a question has added have no name."""

    def describe() -> Activity:
        shown = ", ".join([names[v] for v in module if 0 <= v < len(names)][:NAMES_SHOWN])
        if len(module) > NAMES_SHOWN:
            shown += f", ... ({len(module)} variables)"
        return Activity(f"solving the module of {shown or 'a condition'}")

    busy_with(describe)


def _current_activity() -> Activity:
    job = _job.get()
    return Activity("solving") if job is None else job.current()


def doing(task: str) -> None:
    """Record work that is not on one module, such as "walking", for progress and for errors."""
    busy_with(lambda: Activity(task, "fix some inputs or variables", is_whole=True))


def past_limit(limit: str, advice: str) -> LimitError:
    """An error that names the limit, the current module and what to try."""
    return LimitError(f"{limit} while {_current_activity().activity}. {advice}")


def out_of_memory(max_memory: int) -> LimitError:
    """The error for work that does not fit in ``max_memory`` bytes."""
    if address_space_limit() < 3 * max_memory:
        return past_limit(
            f"ran out of memory under the limit of {address_space_limit() / 2**20:,.0f} MiB that "
            f"this process has (ulimit -v), with max_memory at {max_memory / 2**20:,.0f} MiB,",
            f"Raise those, or {_current_activity().advice}.",
        )
    cause = f"reached the memory limit of {max_memory / 2**20:,.0f} MiB"
    return past_limit(cause, f"Raise max_memory, or {_current_activity().advice}.")


def supervised(
    work: Callable[[], Result], timeout: float | None, reporter: Reporter | None = None
) -> Result:
    """Return ``work()``, or raise TimeoutError. A nested call shares the outer one's time."""
    if _job.get() is not None:
        return work()
    job = _Job()
    outcome: Future[Result] = Future()
    started = time.monotonic()
    limit = float("inf") if timeout is None else timeout
    try:
        _start(job, work, outcome)
        while (elapsed := time.monotonic() - started) < limit:
            is_done = wait([outcome], min(POLL_SECONDS, limit - elapsed)).done
            job.issue_warnings()
            if is_done:
                return outcome.result()
            checkpoint()
            if reporter is not None:
                reporter.update(time.monotonic() - started, job.current().activity)
        activity, advice, _ = job.bottleneck()
        job.abandoned = True
        raise TimeoutError(
            f"ran out of time after {limit:g} s while {activity}. Raise the timeout, or {advice}."
            + ("" if job.ended.wait(STOP_SECONDS) else STILL_RUNNING)
        )
    finally:
        job.abandoned = True
        del outcome  # A stored exception would keep this frame, and so itself, alive.
        if reporter is not None:
            reporter.close()


def _start(job: _Job, work: Callable[[], Result], outcome: "Future[Result]") -> None:
    pending = [outcome]

    def run() -> None:
        _job.set(job)
        held_warnings.set(job.warnings)
        try:
            result = work()
        except _Abandoned:
            return
        except MemoryError:
            advice = f"Free some memory, or {job.current().advice}."
            pending.pop().set_exception(past_limit("the machine ran out of memory", advice))
        except BaseException as error:
            pending.pop().set_exception(error)
        else:
            job.ended.set()  # First, so that the caller's next call finds the node table free.
            pending.pop().set_result(result)
        finally:
            job.ended.set()

    thread = threading.Thread(target=copy_context().run, args=(run,), daemon=True)
    with _start_lock:
        usual = threading.stack_size(stack_bytes())
        try:
            thread.start()
            _workers[thread] = job
        except RuntimeError as error:
            raise LimitError(
                f"{error}: this process has reached its limit on memory or on threads. "
                "Raise that limit (ulimit -v, ulimit -u), or delete results that you do not need."
            ) from None
        finally:
            threading.stack_size(usual)


def interruptible(items: Iterable[Item]) -> Iterable[Item]:
    """The same items, with a checkpoint before every few thousand. It reads that far ahead.

    >>> sum(interruptible(range(10_000)))
    49995000
    """
    if length_hint(items, ITEMS_PER_CHECKPOINT + 1) <= ITEMS_PER_CHECKPOINT:
        checkpoint()
        return items
    rest = iter(items)

    def batch() -> tuple[Item, ...]:
        checkpoint()
        return tuple(islice(rest, ITEMS_PER_CHECKPOINT))

    return chain.from_iterable(iter(batch, ()))


def text_blocks(text: str, border: str = "\n") -> Iterator[str]:
    """A text in pieces of about a megabyte that end at a ``border``, with checkpoints between.

    A search or a split cannot be interrupted, and holds up every other thread.
    """
    start = 0
    while start < len(text):
        checkpoint()
        end = text.find(border, start + TEXT_BLOCK) + 1 or len(text)
        yield text[start:end]
        start = end
