"""A start: where the cell begins, for ``reachable_from``, fates, courses, screens and checks.

Variables may start jointly, as in MaBoSS's ``[A, B].istate``. In a dict, the key of such a *group*
is the tuple of their names. Its value gives a weight to each combination of values, as in
``{("A", "B"): {(1, 0): 0.3, (0, 1): 0.7}}``. If the dict also names one of them alone, that value
takes the place of what the weights say of that variable.
"""

from collections.abc import Container, Hashable, Mapping, Sequence
from math import fsum, isfinite
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from ..errors import ModelError
from ..wrappers import unwrap
from .assignment import known_names
from .expression import ALWAYS, OR, Expression, conjunction, join
from .levels import Pattern, equals, parse_range
from .model import Model, Setting
from .spelling import start_settings

OTHERS = "*"
"""As a name in a start: every variable that it does not name."""


Name = TypeVar("Name", bound=Hashable)

Combinations = dict[tuple[int, ...], float]
"""The chance of each combination of values that can occur."""

JointChances = dict[tuple[Name, ...], Combinations]
"""For some groups of variables, by name or by number. No variable is in two groups."""


NamedStates = tuple[tuple[str, ...], Any]
"""Some variables, and the states that they have together, as a ``Diagram`` of ``logic/``."""


class Start(NamedTuple):
    """A start whose names fit a model. Get one from :func:`read_start`.

    Attributes:
        argument: What error messages call it.
        named: The value of each variable that it names: a level, a range, a chance or "*". One in a
            group has its chance of being on.
        others: The value of all other variables: 0, 1 or "*".
        groups: The chances of the variables that start jointly.
        is_attractor: Whether it is all the states of an attractor, each equally likely. What
            changes there is "*" in ``named``, and the next two say which states it has.
        oscillations: If it came as an ``Attractor``, the states of each of its oscillations.
        formula: If it came as a list of subspaces, the condition that a state lies in one of them.
    """

    model: Model
    argument: str
    named: dict[str, Any]
    others: object
    groups: JointChances[str]
    is_attractor: bool = False
    oscillations: Sequence[NamedStates] = ()
    formula: Expression = ALWAYS

    def chances(self, fixed: Mapping[str, int] = {}) -> dict[str, float]:
        """Each Boolean variable's chance of starting on. A ``fixed`` one starts at its value.

        The levels of a range are equally likely, and one that ``fixed`` excludes counts for the
        nearest that it allows.
        """
        chances: dict[str, float] = {}
        for name, bits in self.model.levels.items():
            levels = self._levels(name, fixed)
            for k, bit in enumerate(bits, 1):
                chances[bit] = sum(level >= k for level in levels) / len(levels)
        for name in self.model.variables:
            if name not in chances:
                chances[name] = fixed.get(name, self._chance(name))
        return chances

    def settled_bits(self) -> dict[str, int]:
        """The bits that have one value. A chance such as 0.3 allows both values, as "*" does."""
        levels = self.model.levels
        either = {n: "*" for n, value in self.named.items() if n not in levels and is_chance(value)}
        chances = self._replace(named=self.named | either).chances()
        return {name: int(chance) for name, chance in chances.items() if chance in (0, 1)}

    def unnamed_bits(self) -> list[str]:
        """The Boolean variables of which it says nothing."""
        covered = {bit for name in self.named for bit in self.model.levels.bits(name)}
        return [bit for bit in self.model.variables if bit not in covered and self.others == "*"]

    def _chance(self, name: str) -> float:
        value: Any = self.named.get(name, self.others)
        if is_chance(value):
            return float(value)
        if levels := _levels(value, 1):
            return sum(levels) / len(levels)
        raise self._refusal(f'{name} must be 0, 1, a chance between them or "*", not {value!r}')

    def _levels(self, name: str, fixed: Mapping[str, int]) -> list[int]:
        """The levels at which a multi-valued variable may start. Its bits may be named too."""
        named, bits = self.named, self.model.levels[name]
        top = len(bits)
        value = named.get(name, self.others if named.keys().isdisjoint(bits) else "*")
        levels = _levels(value, top)
        if not levels:
            choices = f'a level from 0 to {top}, a range such as "1..{top}" or "*"'
            raise self._refusal(f"{name} must be {choices}, not {value!r}")
        allowed = list(range(top + 1))
        for k, bit in enumerate(bits, 1):
            sides = _levels(named.get(bit, "*"), 1)
            if not sides:
                cause = f"{bit} is a level of {name}: give it 0 or 1, not {named[bit]!r}"
                raise self._refusal(cause)
            levels = [level for level in levels if (level >= k) in sides]
            if bit in fixed:
                allowed = [level for level in allowed if (level >= k) == fixed[bit]]
        if not levels:
            clash = ", ".join(f"{n}={named[n]}" for n in (name, *bits) if n in named)
            example = f'{{"*": 0, "{name}": {named.get(name, top)!r}}}'
            advice = f"Give its level alone; to start all others at 0, write {example}"
            raise self._refusal(f"no level of {name} has these bits: {clash}. {advice}")
        nearest = [min(max(level, allowed[0]), allowed[-1]) for level in levels]
        is_random = equals(value, "*") and all(equals(named.get(bit, "*"), "*") for bit in bits)
        return allowed if is_random else nearest

    def _refusal(self, cause: str) -> ModelError:
        return ModelError(f"{self.argument}: {cause}", self.model.source)


def read_start(model: Model, given: Any, argument: str = "start") -> Start:
    """The start that a user means. ``argument`` is for error messages.

    Beside all that ``spelling.py`` reads, it may be an ``Attractor``, or a list of subspaces as
    ``attractors`` gives for an oscillation.
    """
    if hasattr(attractor := unwrap(given), "as_start"):
        pattern, oscillations = attractor.as_start(model)
        start = read_start(model, pattern, argument)
        return start._replace(is_attractor=True, oscillations=oscillations)
    if isinstance(given, list) and given and all(hasattr(cube, "items") for cube in given):
        pattern, cubes = whole_pattern(model, given), [whole_pattern(model, c) for c in given]
        free = [name for name, value in pattern.items() if value == "*"]
        formula = join(OR, (conjunction({name: cube[name] for name in free}) for cube in cubes))
        return Start(model, argument, pattern, "*", {}, is_attractor=True, formula=formula)
    settings = start_settings(model, given, argument)
    _check_groups(model, settings, argument)
    groups = joint_chances(settings)
    named: dict[str, object] = {
        name: marginal({names: weights}, [name])[name,].get((1,), 0)
        for names, weights in groups.items()
        for name in names
    }
    named |= {name: value for name, value in settings.items() if not isinstance(name, tuple)}
    others = "*" if OTHERS in model else named.pop(OTHERS, "*")
    if not any(equals(others, value) for value in ("*", 0, 1)):
        cause = f'{argument}: "*", which stands for all others, must be 0 or 1, not {others!r}'
        raise ModelError(cause, model.source)
    known_names(model, named, argument)
    return Start(model, argument, named, others, groups)


def optional_start(model: Model, given: Any, argument: str) -> Start | None:
    return None if given is None else read_start(model, given, argument)


def read_states(model: Model, given: Any) -> list[Start]:
    """A state, the pattern of an attractor, or each of a list of subspaces."""
    listed = given if isinstance(given, list) else [getattr(given, "pattern", given)]
    if not listed:
        raise ModelError("the state is an empty list", model.source)
    return [read_start(model, cube, "the state") for cube in listed]


def common_pattern(states: Sequence[Start]) -> Pattern:
    """For each Boolean variable, the value that it has in all these states, or else "*"."""
    first, *others = (state.chances() for state in states)
    return {
        name: int(chance) if chance in (0, 1) and all(o[name] == chance for o in others) else "*"
        for name, chance in first.items()
    }


def whole_pattern(model: Model, given: Any) -> Pattern:
    """The common pattern, in the model's order, of states that give every variable a value."""
    states = read_states(model, given)
    if missing := [bit for state in states for bit in state.unnamed_bits()]:
        raise ModelError(f"the state gives no value for {missing[0]}", model.source)
    pattern = common_pattern(states)
    return {name: pattern[name] for name in model.variables}


def is_chance(value: Any) -> bool:
    return bool(0 < value < 1) if issubclass(type(value), Real) else False


def _levels(value: object, top: int) -> list[int]:
    """The levels that a value stands for; none if it is not a level, a range or "*"."""
    ends = (0, top) if isinstance(value, str) and value == "*" else parse_range(value, top)
    return list(range(ends[0], ends[1] + 1)) if ends else []


def _check_groups(model: Model, start: Setting, argument: str) -> None:
    seen: set[str] = set()
    for names, weights in start.items():
        if not isinstance(names, tuple):
            continue
        for name in names:
            known_names(model, [name], argument)
            if not model.levels.is_boolean(name):
                cause = f"{argument}: {name} has levels, so it cannot be in a group: name it alone"
                raise ModelError(cause, model.source)
            if name in seen:
                raise ModelError(f"{argument} has {name} twice in its groups", model.source)
            seen.add(name)
        if not isinstance(weights, Mapping):
            cause = f"{argument} sets variables, and cannot hold an edge such as {names}"
            raise ModelError(f"{cause}. A group takes a dict of values -> weight", model.source)
        if not are_weights(weights, len(names)):
            example = f"{{{(0,) * len(names)}: 0.3, {(1,) * len(names)}: 0.7}}"
            cause = f"{argument}: {names} must have a weight for each combination of its values"
            raise ModelError(f"{cause}, as in {example}, not {weights!r:.80}", model.source)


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


def start_on(start: Setting, kept: Container[str]) -> Setting:
    """What a file's start says of some of its variables."""
    alone = {name: value for name, value in start.items() if name in kept}
    return alone | marginal(joint_chances(start), kept)
