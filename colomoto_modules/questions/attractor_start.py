"""Starts whose states need not fill a subspace: an attractor, or variables that start jointly."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from colomoto_modules.logic.compiler import compile_formulas
from colomoto_modules.logic.function import Function
from colomoto_modules.network.expression import AND, NOT, OR, Expression
from colomoto_modules.network.joint_start import joint_chances
from colomoto_modules.network.levels import Pattern
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import join
from colomoto_modules.network.start import whole_pattern


class AttractorStart(dict[str, Any]):
    """A start that is an attractor's pattern, with the states of its oscillations.

    Attributes:
        names: The name of each variable of the sets.
        sets: The states of each oscillation that does not fill its subspace.
    """

    def __init__(self, pattern: Pattern, names: Sequence[str], sets: Iterable[Function]) -> None:
        super().__init__(pattern)
        self.names = names
        steady = {v: int(pattern[n]) for v, n in enumerate(names) if pattern.get(n, "*") != "*"}
        moving = (own.restrict(steady) for own in sets)
        self.sets = [own for own in moving if own.diagram.count() < 1 << len(own.variables)]


def start_of_attractor(
    model: Model, own: Model, pattern: Pattern, sets: Iterable[Function]
) -> AttractorStart:
    """An attractor of its ``own`` model as a start in one that may have more levels."""
    renaming: dict[str, str] = {}
    higher: Pattern = {}
    for name, bits in model.levels.items():
        old = own.levels.get(name, (name,))
        if old[0] in pattern:
            renaming.update(zip(old, bits, strict=False))
            higher |= dict.fromkeys(bits[len(old) :], 0)
    names = [renaming.get(name, name) for name in own.variables]
    return AttractorStart(dict(zip(names, pattern.values(), strict=True)) | higher, names, sets)


def start_of_subspaces(model: Model, subspaces: list[Any]) -> AttractorStart:
    """The states of a list of subspaces, as ``attractors`` gives for an oscillation."""
    cubes = [whole_pattern(model, cube) for cube in subspaces]
    pattern = whole_pattern(model, subspaces)
    free = [name for name, value in pattern.items() if value == "*"]
    terms = (_state(free, [cube[name] for name in free]) for cube in cubes)
    sets = compile_formulas([join(OR, terms)], {name: v for v, name in enumerate(free)})
    return AttractorStart(pattern, free, sets)


def _state(names: Sequence[str], values: Sequence[int | str]) -> Expression:
    """That some variables have these values, of which "*" allows both."""
    pairs = zip(names, values, strict=True)
    return join(AND, [(name,) if bit else (name, NOT) for name, bit in pairs if bit != "*"])


def sets_in(start: Mapping[Any, Any], number: Mapping[str, int]) -> tuple[Function, ...]:
    """The sets of a start whose names have been checked, over the numbers of those names."""
    if not isinstance(start, AttractorStart):
        groups = joint_chances(start).items()
        formulas = [join(OR, [_state(names, row) for row in rows]) for names, rows in groups]
        sets = compile_formulas(formulas, number) if formulas else []
        return tuple(states for states in sets if states.variables)
    place = {v: number[start.names[v]] for own in start.sets for v in own.variables}
    return tuple(own.renumbered(place) for own in start.sets)
