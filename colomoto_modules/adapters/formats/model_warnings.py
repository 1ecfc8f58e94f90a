"""Warnings about models that have one meaning, but perhaps not the intended one."""

import sys
import unicodedata
import warnings
from collections.abc import Collection, Iterable

from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.model import Model
from colomoto_modules.supervision import interruptible


def warn(cause: str, source: str | None, line: int | None = None) -> None:
    """Issue a UserWarning, worded as an error would be."""
    warnings.warn(str(ModelError(cause, source, line)), stacklevel=_first_frame_outside())


def warn_of_lookalikes(ruleless: Collection[str], names: Iterable[str], source: str | None) -> None:
    """Warn of each name with no rule that looks like a name with one."""
    if not ruleless:
        return
    suspects = {_look(name): name for name in interruptible(ruleless)}
    excluded = set(ruleless)
    for name in interruptible(names):
        if name not in excluded and (suspect := suspects.pop(_look(name), None)):
            how = "letter case" if suspect.lower() == name.lower() else "the form of a letter"
            warn(
                f"{quote(suspect)} has no rule, and differs from {quote(name)} only by {how}",
                source,
            )


def warn_of_sums(model: Model, declared: Collection[str] = ()) -> None:
    """Warn of each name with no rule, such as ``A+B``, that may be meant as an OR."""
    names = set(model.variables)
    for name in model.inputs:
        terms = name.split("+")
        if len(terms) > 1 and all(terms) and name not in declared and names & set(terms):
            warn(
                f"{quote(name)} is read as one name with no rule: for OR, write 'or'", model.source
            )


def _first_frame_outside() -> int:
    """The stack level of the call into the package, which is what the user wrote."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("colomoto_modules."):
        frame, level = frame.f_back, level + 1
    return level


def _look(name: str) -> str:
    return name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()
