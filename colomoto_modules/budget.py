"""Budgets of work, with which a computation that turns out slow gives way to another.

Work is counted in *steps*, never in seconds, so that the same calls make the same choices on every
machine. A step is about what it costs to make one BDD node: a quarter of a microsecond. Whatever
can grow exponentially calls :func:`spend`, and does so before the work if it knows the cost.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Generic, TypeVar

from .errors import LimitError
from .supervision import activity_kept, checkpoint, out_of_memory

Result = TypeVar("Result")

MAX_MEMORY = 4 << 30
"""The default limit, in bytes, on the solver's tables and BDDs. A laptop can spare that much."""

memory_limit: ContextVar[int] = ContextVar("memory_limit", default=MAX_MEMORY)
"""The limit of the present call."""


_LIMITS = LimitError, MemoryError, RecursionError
"""The errors that take one way out of a race."""


class _Stop(BaseException):
    """Unwinds the work under a budget. No handler of errors on the way may catch it."""

    def __init__(self, budget: "_Budget") -> None:
        self.budget = budget


class _Budget:
    """Counts the steps of a ``with`` block, and ends the block when they pass the limit."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.spent = 0
        self.outer = _innermost.get()

    def __enter__(self) -> None:
        _innermost.set(self)

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        _innermost.set(self.outer)
        return isinstance(error, _Stop) and error.budget is self

    def reach_limit(self) -> None:
        raise _Stop(self)


_innermost: ContextVar[_Budget | None] = ContextVar("budget", default=None)


def spend(steps: int) -> None:
    """Charge work to every open budget. It is also a checkpoint for timeouts and Ctrl-C."""
    checkpoint()
    budget = _innermost.get()
    while budget is not None:
        budget.spent += steps
        if budget.spent > budget.limit:
            budget.reach_limit()
        budget = budget.outer


def is_counting() -> bool:
    """Whether any budget is open. If none is, costs need not be measured."""
    return _innermost.get() is not None


@contextmanager
def attempt(steps: float) -> Iterator[None]:
    """Leave the block early, and quietly, once it has spent more than so many steps.

    >>> with attempt(10):
    ...     spend(11)
    ...     print("not reached")
    """
    with _Budget(steps):
        yield


class StepCount(_Budget):
    """Adds up the steps that its ``with`` blocks spend, and sets no limit."""

    def __init__(self) -> None:
        super().__init__(float("inf"))

    def __enter__(self) -> None:
        self.outer = _innermost.get()
        super().__enter__()


def check_memory(size: int) -> None:
    """Refuse Python objects of so many bytes if they pass the memory limit."""
    if size > memory_limit.get():
        raise out_of_memory(memory_limit.get())


class Race(_Budget, Generic[Result]):
    """Several ways to the same result, of which the first to finish counts.

    The first way runs alone for a head start. Then, and each time that its steps have doubled, it
    waits while each other way starts afresh with a share of those steps. So the race costs a small
    multiple of the best way. If the first reaches a limit, the second takes its place. A limit
    that the second reaches is an error. No further way goes on alone, since it might never end.

    >>> def slow():
    ...     while True:
    ...         spend(1)
    >>> Race(head_start=100, share=0.5).run(slow, lambda: "done")
    'done'

    Attributes:
        spent: The steps that were taken, apart from the turns of the waiting ways.
        winner: After :meth:`run`, the position of the way that finished.
    """

    def __init__(self, head_start: float, share: float) -> None:
        super().__init__(head_start)
        self._share = share
        self._waiting: dict[int, Callable[[], Result]] = {}
        self._results: list[Result] = []
        self.winner = 0

    def run(self, *ways: Callable[[], Result]) -> Result:
        self._waiting = dict(enumerate(ways[1:], 1))
        with self, suppress(*_LIMITS):
            return ways[0]()
        if not self._results:
            self.winner = 1
            self._waiting.pop(1, None)
            with self:
                return ways[1]()
        return self._results.pop()

    def reach_limit(self) -> None:
        paused = _innermost.get()
        _innermost.set(self.outer)  # Budgets inside the running way do not pay for the others.
        try:
            with activity_kept():
                self._give_turns()
        finally:
            _innermost.set(paused)
        if self._results:
            raise _Stop(self)
        self.limit = 2 * self.spent

    def _give_turns(self) -> None:
        for position, way in list(self._waiting.items()):
            try:
                with attempt(self._share * self.spent):
                    self._results.append(way())
                    self.winner = position
                    return
            except _LIMITS:
                del self._waiting[position]
