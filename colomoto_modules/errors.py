"""The errors that the package raises on purpose, and its warnings."""

import sys
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from operator import index
from typing import Any


class ModelError(ValueError):
    """A model cannot be read, or a request does not fit it.

    The message starts with the file and the line, where they are known.

    >>> str(ModelError("a bracket is never closed", "toy.bnet", 3))
    'toy.bnet, line 3: a bracket is never closed'
    """

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.source, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class UnreadableSettings(ModelError):
    """Text that was meant as a mutant or a start, and is none. To the command it is a misuse."""


class LimitError(RuntimeError):
    """An exact answer would take more than a stated limit on size or memory allows."""


@contextmanager
def located(source: str | None = None, line: int | None = None, prefix: str = "") -> Iterator[None]:
    """Give a ModelError of the block this file and this line, and put a ``prefix`` before it."""
    try:
        yield
    except ModelError as error:
        raise ModelError(prefix + error.cause, source or error.source, line or error.line) from None


def quote(text: str) -> str:
    """A piece of a model, made short and harmless for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def whole_number(value: Any, argument: str, least: int = 0) -> int:
    """An argument that must be a whole number, checked."""
    if not hasattr(value, "__index__") or index(value) < least:
        raise ValueError(f"{argument} must be a whole number from {least} up, not {value!r}")
    return index(value)


held_warnings: ContextVar["deque[str] | None"] = ContextVar("held_warnings", default=None)
"""Where a working thread leaves its warnings, so that the user's own thread can issue them."""


def warn(cause: str, source: str | None = None, line: int | None = None) -> None:
    """Issue a UserWarning, worded as an error would be, at the user's call into the package."""
    message = str(ModelError(cause, source, line))
    if (held := held_warnings.get()) is None:
        warnings.warn(message, stacklevel=_first_frame_outside())
    else:
        held.append(message)


def _first_frame_outside() -> int:
    """The stack level of the call into the package, which is what the user wrote."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("colomoto_modules."):
        frame, level = frame.f_back, level + 1
    return level
