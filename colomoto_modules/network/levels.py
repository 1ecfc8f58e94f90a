"""Multi-valued variables, and the bits that stand for their levels.

A variable ``X`` with levels 0 to m has m Boolean variables, its *bits*. Bit k means "X is at level
k or above". A Boolean variable is its own only bit, so nothing needs to tell the two kinds apart.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from ..lazy import cached_property
from .expression import NEVER, Expression, conjunction

Pattern = dict[str, int | str]
"""For each name: 0, 1 or "*"; for a multi-valued variable, a level or a range of levels."""

_RANGE = re.compile(r"\s*([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})\s*")


class Levels(dict[str, tuple[str, ...]]):
    """The bits of each multi-valued variable, from level 1 up. Its methods take Boolean ones too.

    >>> levels = Levels({"X": ("X_b1", "X_b2")})
    >>> levels.bits("a"), levels.top("X"), levels.place("X_b2")
    (('a',), 2, ('X', 2))
    """

    def bits(self, name: str) -> tuple[str, ...]:
        return self.get(name, (name,))

    def top(self, name: str) -> int:
        """The highest level of a variable."""
        return len(self.bits(name))

    def place(self, bit: str) -> tuple[str, int]:
        """The variable that a bit belongs to, and the level at which the bit turns on."""
        return self._places.get(bit, (bit, 1))

    def owner(self, bit: str) -> str:
        """The variable that a bit belongs to. The name of a whole variable stays as it is."""
        return self.place(bit)[0]

    def owners(self, bits: Iterable[str]) -> list[str]:
        """The variables that some bits belong to, in order and without repeats."""
        return list(dict.fromkeys(map(self.owner, bits) if self else bits))

    def is_boolean(self, name: str) -> bool:
        """Whether a name is neither a multi-valued variable nor a bit of one."""
        return name not in self and name not in self._places

    def between(self, name: str, low: int, high: int) -> Expression:
        """The condition that a variable is at a level from ``low`` to ``high``, both included."""
        return between(self.bits(name), low, high)

    def by_level(self, pattern: Mapping[str, int | str]) -> Pattern:
        """The pattern with a level, or a range such as "1..2", for a multi-valued variable's bits.

        A bit that the pattern leaves out may have either value.
        """
        return {
            name: spelt_level([pattern.get(bit, "*") for bit in self[name]])
            if name in self
            else pattern[name]
            for name in self.owners(pattern)
        }

    def cubes_by_level(self, cube: Pattern) -> Iterator[Pattern]:
        """Disjoint cubes with the same states, with one level for each multi-valued variable."""
        shown = self.by_level(cube)
        ends = (str(shown[name]).split("..") for name in self)
        for levels in product(*(range(int(pair[0]), int(pair[-1]) + 1) for pair in ends)):
            yield shown | dict(zip(self, levels, strict=True))

    @cached_property
    def _places(self) -> dict[str, tuple[str, int]]:
        return {bit: (name, k) for name, bits in self.items() for k, bit in enumerate(bits, 1)}

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds a plain dict, as those of all releases do."""
        return dict, (dict(self),)


def settled_bits(bits: Sequence[str], low: int, high: int) -> dict[str, int]:
    """Those of a variable's bits that have one value at all levels from ``low`` to ``high``."""
    return dict.fromkeys(bits[:low], 1) | dict.fromkeys(bits[high:], 0)


def between(bits: Sequence[str], low: int, high: int) -> Expression:
    """The condition that the variable with these bits is at a level from ``low`` to ``high``."""
    return conjunction(settled_bits(bits, low, high)) if low <= high else NEVER


def spelt_level(bits: Sequence[int | str]) -> int | str:
    """The level that a variable's bits spell, or the range over which it changes.

    >>> spelt_level([1, 1, 0]), spelt_level([1, "*", 0])
    (2, '1..2')
    """
    padded = [*bits, 0]
    low, high = next(k for k, bit in enumerate(padded) if bit != 1), padded.index(0)
    return low if low == high else f"{low}..{high}"


def parse_range(value: object, top: int) -> tuple[int, int] | None:
    """The ends of a level or of a range of levels, if the value is one within 0 to ``top``.

    >>> parse_range(1, 2), parse_range("1..2", 2), parse_range("1..3", 2)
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
