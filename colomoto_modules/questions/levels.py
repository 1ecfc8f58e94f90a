"""Multi-valued variables as levels, in place of the bits that stand for them."""

from collections.abc import Sequence

from colomoto_modules.network.model import Model
from colomoto_modules.questions.products import Pattern


def level_of(bits: Sequence[int | str]) -> int | str:
    """The level that a variable's bits spell, or the range over which it changes.

    >>> level_of([1, 1, 0]), level_of([1, "*", 0])
    (2, '1..2')
    """
    padded = [*bits, 0]
    low, high = next(k for k, bit in enumerate(padded) if bit != 1), padded.index(0)
    return low if low == high else f"{low}..{high}"


def by_level(model: Model, pattern: Pattern) -> Pattern:
    """The pattern with a level, or a range such as "1..2", for a multi-valued variable's bits."""
    owner = {bit: name for name, bits in model.levels.items() for bit in bits}
    shown: Pattern = {}
    for variable, value in pattern.items():
        if variable in owner:
            name = owner[variable]
            shown[name] = level_of([pattern[bit] for bit in model.levels[name]])
        else:
            shown[variable] = value
    return shown
