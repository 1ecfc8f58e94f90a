"""Checks the values that a user gives to variables: bits, levels, and ranges such as "1..2"."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from colomoto_modules.errors import ModelError
from colomoto_modules.network.model import Model

_RANGE = re.compile(r"\s*([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})\s*")


class Span(NamedTuple):
    """The levels from ``low`` to ``high``, both included, of the variable that has these bits."""

    bits: tuple[str, ...]
    low: int
    high: int

    def settled(self) -> dict[str, int]:
        """The bits that are the same at all of these levels."""
        return dict.fromkeys(self.bits[: self.low], 1) | dict.fromkeys(self.bits[self.high :], 0)


def range_in(value: object, top: int) -> tuple[int, int] | None:
    """The ends of a level or of a range of levels, if the value is one within 0 to ``top``.

    >>> range_in(1, 2), range_in("1..2", 2), range_in("1..3", 2)
    ((1, 1), (1, 2), None)
    """
    if not isinstance(value, str):
        return next(((level, level) for level in range(top + 1) if equals(value, level)), None)
    ends = _RANGE.fullmatch(value)
    return (int(ends[1]), int(ends[2])) if ends and int(ends[1]) <= int(ends[2]) <= top else None


def equals(value: object, other: object) -> bool:
    """``value == other``, and False where that has no truth value, as for ``pd.NA`` or an array."""
    try:
        return bool(value == other)
    except (TypeError, ValueError):
        return False


def bit_values(model: Model, values: Mapping[str, object], argument: str) -> dict[str, int]:
    """The bits that some levels, ranges and bits settle. ``X_b2 = 1`` settles ``X_b1`` too.

    ``argument`` is for error messages.
    """
    return at_levels(model, _as_given(model, values, argument), argument)


def at_levels(model: Model, bits: Mapping[str, int], argument: str) -> dict[str, int]:
    """These bits and those that follow: all are on below one that is on, off above one that is off.

    Making them constant holds each variable in a range, since the bits between keep their rules.
    """
    closed = dict(bits)
    for name, own in model.levels.items():
        low = max((k for k, bit in enumerate(own, 1) if bits.get(bit) == 1), default=0)
        high = min((k for k, bit in enumerate(own) if bits.get(bit) == 0), default=len(own))
        if low > high:
            raise ModelError(
                f"{argument} puts {name} at {low} or more ({own[low - 1]} = 1) and below "
                f"{high + 1} ({own[high]} = 0), which is no level. Give {name} one level, "
                f"from 0 to {len(own)}",
                model.source,
            )
        closed |= Span(own, low, high).settled()
    return closed


def whole_state(model: Model, state: Mapping[str, object]) -> bytes:
    """A state that gives every variable a value, in the model's order. Its bits are as given."""
    bits = _as_given(model, state, "the state")
    for name in model.variables:
        if name not in bits:
            raise ModelError(f"the state gives no value for {name}", model.source)
    return bytes([bits[name] for name in model.variables])


def unknown_name(model: Model, name: object, argument: str) -> ModelError:
    """The error for a name that the model lacks, with the nearest one that it has."""
    nearest = nearest_name(model, name)
    cause = f"{argument}: the model has no variable {name!r}. Did you mean {nearest!r}?"
    return ModelError(cause, model.source)


def nearest_name(model: Model, name: object, least_likeness: float = 0) -> str | None:
    """A name that starts with what was typed is nearest, as ``MEK1_2`` is to ``MEK``."""
    from difflib import get_close_matches

    typed = str(name).casefold()
    folded = {known.casefold(): known for known in (*model.variables, *model.levels)}
    longer = [known for known in folded if known.startswith(typed)]
    found = get_close_matches(typed, longer or folded, n=1, cutoff=0 if longer else least_likeness)
    return folded[found[0]] if found else None


def _as_given(model: Model, values: Mapping[str, object], argument: str) -> dict[str, int]:
    """The bits that are named, or that a level or a range settles."""
    if not hasattr(values, "items"):
        raise TypeError(f"{argument} must be a dict of name -> value, not {type(values).__name__}")
    known = set(model.variables)
    given: dict[str, int] = {}
    for name, value in values.items():
        if name not in known and name not in model.levels:
            if name == "*":
                cause = (
                    f'{argument}: "*" stands for all other variables only in a start. Name each '
                    "here, as dict.fromkeys(network.variables, 0) does"
                )
                raise ModelError(cause, model.source)
            raise unknown_name(model, name, argument)
        bits = model.levels.get(name, (name,))
        if not (ends := range_in(value, len(bits))):
            allowed = [
                *map(str, range(len(bits) + 1)),
                *['a range such as "1..2"'] * (len(bits) > 1),
            ]
            choices = f"{', '.join(allowed[:-1])} or {allowed[-1]}"
            raise ModelError(f"{argument}: {name} must be {choices}, not {value!r}", model.source)
        for variable, bit in Span(bits, *ends).settled().items():
            if given.setdefault(variable, bit) != bit:
                raise ModelError(f"{argument} gives {variable} two values", model.source)
    return given
