"""How long work shows itself: progress on one line, and the time that a display may take."""

import shutil
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from ..errors import LimitError
from ..supervision import Reporter, checkpoint, supervised
from ..wording import printable

QUIET_SECONDS = 1.5
"""Shorter work shows nothing, since a line that comes and goes is a distraction."""

REFRESH_SECONDS = 0.25
"""More frequent updates flicker, and flood a notebook."""


Item = TypeVar("Item")

TIME_BUDGET = 0.7
"""A table skips any column that takes longer, so that showing a result feels immediate."""


def reporter_for(progress: bool) -> Reporter | None:
    """The display that suits where we run; none in a pipe."""
    if not progress:
        return None
    if _in_notebook():
        return _NotebookLine()
    return _TerminalLine() if sys.stderr and sys.stderr.isatty() else None


def _in_notebook() -> bool:
    get_ipython = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_ipython is not None and hasattr(get_ipython(), "kernel")


class _Line:
    """Says nothing of short work, and leaves nothing behind."""

    def __init__(self) -> None:
        self._next = QUIET_SECONDS
        self._line = ""

    def update(self, seconds: float, activity: str) -> None:
        if seconds >= self._next:
            self._next = seconds + REFRESH_SECONDS
            self._change(f"{seconds:.0f} s: {printable(activity)}")

    def close(self) -> None:
        self._change("")

    def _change(self, line: str) -> None:
        if line != self._line:
            self._show(line)
            self._line = line

    def _show(self, line: str) -> None:
        raise NotImplementedError


class _TerminalLine(_Line):
    def _show(self, line: str) -> None:
        padded = line.ljust(len(self._line))[: shutil.get_terminal_size().columns - 1]
        sys.stderr.write(f"\r{padded}\r")
        sys.stderr.flush()


class _NotebookLine(_Line):
    _handle: Any = None

    def _show(self, line: str) -> None:
        from IPython.display import display

        bundle = {"text/plain": line} if line else {}
        if self._handle is None:
            self._handle = display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)


def within_time_budget(items: Callable[[], Iterable[Item]]) -> list[Item]:
    """As many of the items as can be computed in a moment."""
    found: list[Item] = []

    def work() -> None:
        for item in items():
            checkpoint()
            found.append(item)

    with suppress(TimeoutError, LimitError):
        supervised(work, TIME_BUDGET)
    return list(found)
