"""Checks the names that a user writes, and their values: bits, levels and ranges like "1..2"."""

from collections.abc import Iterable, Mapping

from ..errors import ModelError
from .levels import parse_range, settled_bits
from .model import Model, all_names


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
    for name, names in model.levels.items():
        low = max((k for k, bit in enumerate(names, 1) if bits.get(bit) == 1), default=0)
        high = min((k for k, bit in enumerate(names) if bits.get(bit) == 0), default=len(names))
        if low > high:
            clash = f"{low} or more ({names[low - 1]} = 1) and below {high + 1} ({names[high]} = 0)"
            remedy = f"Give {name} one level, from 0 to {len(names)}"
            cause = f"{argument} puts {name} at {clash}, which is no level. {remedy}"
            raise ModelError(cause, model.source)
        closed |= settled_bits(names, low, high)
    return closed


def whole_state(model: Model, state: Mapping[str, object]) -> bytes:
    """A state that gives every variable a value, in the model's order. Its bits are as given."""
    bits = _as_given(model, state, "the state")
    for name in model.variables:
        if name not in bits:
            raise ModelError(f"the state gives no value for {name}", model.source)
    return bytes([bits[name] for name in model.variables])


def known_names(model: Model, names: Iterable[str], argument: str) -> list[str]:
    """The names, checked and without repeats. A string is one name."""
    if not isinstance(names, Iterable):
        raise TypeError(f"{argument} must be a list of variables, or one name, not {names!r}")
    listed = [names] if isinstance(names, str) else list(names)
    for name in listed:
        if not isinstance(name, str) or name not in model:
            raise unknown_name(model, name, argument)
    return list(dict.fromkeys(listed))


def unknown_name(model: Model, name: object, argument: str) -> ModelError:
    """The error for a name that the model lacks, with the nearest one that it has."""
    nearest = nearest_name(model, name)
    cause = f"{argument}: the model has no variable {name!r}. Did you mean {nearest!r}?"
    return ModelError(cause, model.source)


def nearest_name(model: Model, name: object, least_likeness: float = 0) -> str | None:
    """A name that starts with what was typed is nearest, as ``MEK1_2`` is to ``MEK``."""
    from difflib import get_close_matches

    typed = str(name).casefold()
    folded = {known.casefold(): known for known in all_names(model)}
    longer = [known for known in folded if known.startswith(typed)]
    found = get_close_matches(typed, longer or folded, n=1, cutoff=0 if longer else least_likeness)
    return folded[found[0]] if found else None


def _as_given(model: Model, values: Mapping[str, object], argument: str) -> dict[str, int]:
    """The bits that are named, or that a level or a range settles."""
    if not hasattr(values, "items"):
        raise TypeError(f"{argument} must be a dict of name -> value, not {type(values).__name__}")
    given: dict[str, int] = {}
    for name, value in values.items():
        if name not in model:
            if name == "*":
                remedy = "Name each here, as dict.fromkeys(network.variables, 0) does"
                cause = f'{argument}: "*" stands for all other variables only in a start. {remedy}'
                raise ModelError(cause, model.source)
            raise unknown_name(model, name, argument)
        bits = model.levels.bits(name)
        if not (ends := parse_range(value, len(bits))):
            allowed = list(map(str, range(len(bits) + 1)))
            if len(bits) > 1:
                allowed.append('a range such as "1..2"')
            choices = f"{', '.join(allowed[:-1])} or {allowed[-1]}"
            raise ModelError(f"{argument}: {name} must be {choices}, not {value!r}", model.source)
        for variable, bit in settled_bits(bits, *ends).items():
            if given.setdefault(variable, bit) != bit:
                raise ModelError(f"{argument} gives {variable} two values", model.source)
    return given
