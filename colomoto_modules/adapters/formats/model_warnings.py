"""Warnings about models that have one meaning, but perhaps not the intended one."""

import sys
import warnings

from colomoto_modules.errors import ModelError


def warn(cause: str, source: str | None, line: int | None = None) -> None:
    """Issue a UserWarning, worded as an error would be."""
    warnings.warn(str(ModelError(cause, source, line)), stacklevel=_first_frame_outside())


def _first_frame_outside() -> int:
    """The stack level of the call into the package, which is what the user wrote."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("colomoto_modules."):
        frame, level = frame.f_back, level + 1
    return level
