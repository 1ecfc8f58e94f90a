"""Variables that do not start independently, as in MaBoSS's ``[A, B].istate``.

In a start, their key is the tuple of their names. Its value gives a weight to each combination of
values, as in ``{("A", "B"): {(1, 0): 0.3, (0, 1): 0.7}}``. If the start also names one of them
alone, that value takes the place of what the weights say of that variable.
"""

from collections.abc import Container, Hashable, Mapping
from math import fsum, isfinite
from numbers import Real
from typing import Any, TypeVar

from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import equals, unknown_name
from colomoto_modules.network.model import Model

Name = TypeVar("Name", bound=Hashable)

Combinations = dict[tuple[int, ...], float]
"""The chance of each combination of values that can occur."""

JointChances = dict[tuple[Name, ...], Combinations]
"""For some groups of variables, by name or by number. No variable is in two groups."""


def check_groups(model: Model, start: Mapping[Any, object], argument: str) -> None:
    """Refuse a start whose groups do not fit the model. ``argument`` is for error messages."""
    seen: set[str] = set()
    for names, weights in start.items():
        if not isinstance(names, tuple):
            continue
        for name in names:
            if any(name == owner or name in bits for owner, bits in model.levels.items()):
                cause = f"{argument}: {name} has levels, so it cannot be in a group: name it alone"
                raise ModelError(cause, model.source)
            if name not in model.variables:
                raise unknown_name(model, name, argument)
            if name in seen:
                raise ModelError(f"{argument} has {name} twice in its groups", model.source)
            seen.add(name)
        if not isinstance(weights, Mapping):
            cause = f"{argument} sets variables, and cannot hold an edge such as {names}"
            raise ModelError(f"{cause}. A group takes a dict of values -> weight", model.source)
        if not are_weights(weights, len(names)):
            raise ModelError(
                f"{argument}: {names} must have a weight for each combination of its values, as "
                f"in {{{(0,) * len(names)}: 0.3, {(1,) * len(names)}: 0.7}}, not {weights!r:.80}",
                model.source,
            )


def are_weights(weights: Any, width: int) -> bool:
    """Whether this is the value of a group of so many variables."""
    return (
        isinstance(weights, Mapping)
        and all(isinstance(values, tuple) and len(values) == width for values in weights)
        and all(equals(bit, 0) or equals(bit, 1) for values in weights for bit in values)
        and all(isinstance(weight, Real) and float(weight) >= 0 for weight in weights.values())
        and isfinite(total := sum(weights.values()))
        and total > 0
    )


def joint_chances(start: Mapping[Any, Any]) -> JointChances[str]:
    """The groups of a start that has been checked, without the variables that it names alone."""
    groups = {names: weights for names, weights in start.items() if isinstance(names, tuple)}
    return marginal(groups, {name for names in groups for name in names if name not in start})


def marginal(groups: JointChances[Name], kept: Container[Name]) -> JointChances[Name]:
    """The chances of only the ``kept`` variables.

    >>> marginal({("a", "b", "c"): {(0, 0, 1): 1, (0, 1, 1): 2, (1, 1, 0): 1}}, "ac")
    {('a', 'c'): {(0, 1): 0.75, (1, 0): 0.25}}
    """
    found: JointChances[Name] = {}
    for names, weights in groups.items():
        places = [i for i, name in enumerate(names) if name in kept]
        merged: dict[tuple[int, ...], list[float]] = {}
        for values, weight in weights.items():
            if weight:
                merged.setdefault(tuple([int(values[i]) for i in places]), []).append(weight)
        if places:
            total = fsum(weights.values())
            chances = {values: fsum(parts) / total for values, parts in merged.items()}
            found[tuple([names[i] for i in places])] = chances
    return found


def separate_chances(groups: JointChances[str]) -> dict[str, float]:
    """Each variable's chance of being on."""
    return {
        name: marginal({names: weights}, [name])[name,].get((1,), 0)
        for names, weights in groups.items()
        for name in names
    }


def only_on(start: Mapping[Any, Any], kept: Container[str]) -> dict[Any, Any]:
    """What a start says of some of its variables."""
    alone = {name: value for name, value in start.items() if name in kept}
    return alone | marginal(joint_chances(start), kept)
