"""Reads a start as a user writes it, for ``reachable_from``, fates and screens."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import equals, range_in, unknown_name
from colomoto_modules.network.joint_start import check_groups, joint_chances, separate_chances
from colomoto_modules.network.levels import Pattern
from colomoto_modules.network.model import Model

OTHERS = "*"
"""As a name in a start: every variable that it does not name."""


def chances_in(
    model: Model, start: Mapping[str, object], argument: str, fixed: Mapping[str, int] = {}
) -> dict[str, float]:
    """Each Boolean variable's chance of starting on. A ``fixed`` one starts at its value.

    The levels of a range are equally likely, and one that ``fixed`` excludes counts for the nearest
    that it allows. ``argument`` is for error messages.
    """
    named, others = split_start(model, start, argument)
    chances: dict[str, float] = {}
    for name, bits in model.levels.items():
        levels = _start_levels(model, name, named, others, argument, fixed)
        for k, bit in enumerate(bits, 1):
            chances[bit] = sum(level >= k for level in levels) / len(levels)
    for name in model.variables:
        if name not in chances:
            chance = _chance(model, name, named.get(name, others), argument)
            chances[name] = fixed.get(name, chance)
    return chances


def start_bits(model: Model, start: Mapping[str, object], argument: str) -> dict[str, int]:
    """The bits that a start settles. A chance such as 0.3 allows both values, as "*" does."""
    named, others = split_start(model, start, argument)
    named |= {n: "*" for n, value in named.items() if n not in model.levels and _is_chance(value)}
    chances = chances_in(model, {OTHERS: others} | named, argument)
    return {name: int(chance) for name, chance in chances.items() if chance in (0, 1)}


def split_start(
    model: Model, start: Mapping[str, object], argument: str
) -> tuple[dict[str, object], object]:
    """The values of the variables that a start names, and the value of all others.

    A variable in a group has its chance of being on. ``joint_chances`` gives the rest.
    """
    if not hasattr(start, "items"):
        cause = f"{argument} must be a dict of name -> value, not {type(start).__name__}"
        if isinstance(start, str):
            cause += f". For a state of the file, write network.initial_states[{start!r}]"
        elif isinstance(start, list | tuple) and argument == "start":
            cause += ". The start comes before the markers"
        raise TypeError(cause)
    known = {*model.variables, *model.levels}
    check_groups(model, start, argument)
    named: dict[str, object] = {**separate_chances(joint_chances(start))}
    for name, value in start.items():
        if isinstance(name, tuple):
            continue
        if name in named and not equals(named[name], value):
            raise ModelError(f"{argument} gives {name} two values", model.source)
        named[name] = value
    others = "*" if OTHERS in known else named.pop(OTHERS, "*")
    if not any(equals(others, value) for value in ("*", 0, 1)):
        cause = f'"*", which stands for all others, must be 0 or 1, not {others!r}'
        raise _refusal(model, argument, cause)
    for name in named:
        if name not in known:
            raise unknown_name(model, name, argument)
    return named, others


def whole_pattern(model: Model, given: Any) -> Pattern:
    """0, 1 or "*" for each variable, from a state, an attractor or a list of subspaces."""
    listed = given if isinstance(given, list) else [getattr(given, "pattern", given)]
    seen: dict[str, set[float]] = {name: set() for name in model.variables}
    for cube in listed:
        named, others = split_start(model, cube, "the state")
        if equals(others, "*"):
            covered = {bit for name in named for bit in model.levels.get(name, (name,))}
            if missing := [name for name in model.variables if name not in covered]:
                raise ModelError(f"the state gives no value for {missing[0]}", model.source)
        for name, chance in chances_in(model, cube, "the state").items():
            seen[name].add(chance)
    return {name: 0 if own == {0} else 1 if own == {1} else "*" for name, own in seen.items()}


def _is_chance(value: Any) -> bool:
    return bool(0 < value < 1) if issubclass(type(value), Real) else False


def _chance(model: Model, name: str, value: object, argument: str) -> float:
    if isinstance(value, Real) and _is_chance(value):
        return float(value)
    if levels := _levels(value, 1):
        return sum(levels) / len(levels)
    cause = f'{name} must be 0, 1, a chance between them or "*", not {value!r}'
    raise _refusal(model, argument, cause)


def _start_levels(
    model: Model,
    name: str,
    named: Mapping[str, object],
    others: object,
    argument: str,
    fixed: Mapping[str, int],
) -> list[int]:
    """The levels at which a multi-valued variable may start. Its bits may be named too."""
    bits = model.levels[name]
    top = len(bits)
    is_named = not named.keys().isdisjoint([name, *bits])
    value = named.get(name, "*" if is_named else others)
    levels = _levels(value, top)
    if not levels:
        choices = f'a level from 0 to {top}, a range such as "1..{top}" or "*"'
        raise _refusal(model, argument, f"{name} must be {choices}, not {value!r}")
    allowed = list(range(top + 1))
    for k, bit in enumerate(bits, 1):
        sides = _levels(named.get(bit, "*"), 1)
        if not sides:
            cause = f"{bit} is a level of {name}: give it 0 or 1, not {named[bit]!r}"
            raise _refusal(model, argument, cause)
        levels = [level for level in levels if (level >= k) in sides]
        if bit in fixed:
            allowed = [level for level in allowed if (level >= k) == fixed[bit]]
    if not levels:
        clash = ", ".join(f"{n}={named[n]}" for n in (name, *bits) if n in named)
        example = f'{{"*": 0, "{name}": {named.get(name, top)!r}}}'
        advice = f"Give its level alone; to start all others at 0, write {example}"
        raise _refusal(model, argument, f"no level of {name} has these bits: {clash}. {advice}")
    nearest = [min(max(level, allowed[0]), allowed[-1]) for level in levels]
    is_random = equals(value, "*") and all(equals(named.get(bit, "*"), "*") for bit in bits)
    return allowed if is_random else nearest


def _levels(value: object, top: int) -> list[int]:
    """The levels that a value stands for; none if it is not a level, a range or "*"."""
    ends = (0, top) if isinstance(value, str) and value == "*" else range_in(value, top)
    return list(range(ends[0], ends[1] + 1)) if ends else []


def _refusal(model: Model, argument: str, cause: str) -> ModelError:
    return ModelError(f"{argument}: {cause}", model.source)
