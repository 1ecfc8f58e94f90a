"""Multi-valued variables as levels, in place of the bits that stand for them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from colomoto_modules.network.model import Model

Pattern = dict[str, int | str]
"""For each name: 0, 1 or "*"; for a multi-valued variable, a level or a range of levels."""


def level_of(bits: Sequence[int | str]) -> int | str:
    """The level that a variable's bits spell, or the range over which it changes.

    >>> level_of([1, 1, 0]), level_of([1, "*", 0])
    (2, '1..2')
    """
    padded = [*bits, 0]
    low, high = next(k for k, bit in enumerate(padded) if bit != 1), padded.index(0)
    return low if low == high else f"{low}..{high}"


def by_level(model: Model, pattern: Mapping[str, int | str]) -> Pattern:
    """The pattern with a level, or a range such as "1..2", for a multi-valued variable's bits.

    A bit that the pattern leaves out may have either value.
    """
    owner = {bit: name for name, bits in model.levels.items() for bit in bits}
    shown: Pattern = {}
    for variable, value in pattern.items():
        if variable in owner:
            name = owner[variable]
            shown[name] = level_of([pattern.get(bit, "*") for bit in model.levels[name]])
        else:
            shown[variable] = value
    return shown


def cubes_by_level(model: Model, cube: Pattern) -> Iterator[Pattern]:
    """Disjoint cubes with the same states, in which each multi-valued variable has one level."""
    shown = by_level(model, cube)
    ends = {name: str(shown[name]).split("..") for name in model.levels}
    for levels in product(*(range(int(own[0]), int(own[-1]) + 1) for own in ends.values())):
        yield shown | dict(zip(ends, levels, strict=True))
