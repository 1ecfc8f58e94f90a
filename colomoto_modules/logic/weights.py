"""Functions from a few slots to whole numbers, as decision diagrams.

A slot has a level, and a node has one child for each value of its slot. Low levels come first.
"""

from collections.abc import Sequence

from colomoto_modules.errors import LimitError
from colomoto_modules.supervision import checkpoint


class Fork:
    """A test of one slot."""

    __slots__ = ("children", "level")

    def __init__(self, level: int, children: "tuple[Weights, ...]") -> None:
        self.level = level
        self.children = children


Weights = Fork | int


class TooWide(LimitError):
    """Too many things depend on each other to keep them apart. The solver then goes another way."""

    def __str__(self) -> str:
        return "too many variables depend on each other. Ask about fewer, or fix some inputs."


class Arithmetic:
    """Makes diagrams, and raises TooWide after more than ``allowance`` steps."""

    def __init__(self, allowance: float = float("inf")) -> None:
        self._allowance = allowance
        self._steps = 0
        self.forget()

    def forget(self) -> None:
        """Free the memory of past operations. Their results stay valid."""
        self._forks: dict[tuple[int, tuple[Weights, ...]], Fork] = {}
        self._sums: dict[tuple[Weights, Weights], Weights] = {}
        self._products: dict[tuple[Weights, Weights], Weights] = {}

    def fork(self, level: int, children: tuple[Weights, ...]) -> Weights:
        self._steps += 1
        if not self._steps & 0xFF:
            checkpoint()
            if self._steps > self._allowance:
                raise TooWide
        if children.count(children[0]) == len(children):
            return children[0]
        fork = self._forks.get((level, children))
        if fork is None:
            fork = self._forks[level, children] = Fork(level, children)
        return fork

    def add(self, a: Weights, b: Weights) -> Weights:
        if isinstance(a, int) and isinstance(b, int):
            return a + b if a and b else a or b
        if not a or not b:
            return a or b
        result = self._sums.get((a, b))
        if result is None:
            level, left, right = _align(a, b)
            result = self._sums[a, b] = self.fork(level, tuple(map(self.add, left, right)))
        return result

    def multiply(self, a: Weights, b: Weights) -> Weights:
        if not a or b == 1:
            return a
        if not b or a == 1:
            return b
        if isinstance(a, int) and isinstance(b, int):
            return a * b
        result = self._products.get((a, b))
        if result is None:
            level, left, right = _align(a, b)
            result = self.fork(level, tuple(map(self.multiply, left, right)))
            self._products[a, b] = result
        return result


def _align(a: Weights, b: Weights) -> tuple[int, Sequence[Weights], Sequence[Weights]]:
    """The first level that either tests, and what each becomes for each value there."""
    if isinstance(a, Fork):
        if isinstance(b, int) or a.level < b.level:
            return a.level, a.children, (b,) * len(a.children)
        if a.level == b.level:
            return a.level, a.children, b.children
    assert isinstance(b, Fork)
    return b.level, (a,) * len(b.children), b.children


def moved(weights: Weights, levels: Sequence[int]) -> Weights:
    """The diagram with ``levels[i]`` in place of level ``i``. The levels must rise."""
    return _moved(weights, levels, {})


def _moved(weights: Weights, levels: Sequence[int], copies: dict[Fork, Fork]) -> Weights:
    if isinstance(weights, int):
        return weights
    if weights not in copies:
        children = tuple([_moved(child, levels, copies) for child in weights.children])
        copies[weights] = Fork(levels[weights.level], children)
    return copies[weights]


def weight_at(weights: Weights, taken: Sequence[int]) -> int:
    """The number at the end of the path that takes child ``taken[level]`` of each fork."""
    while isinstance(weights, Fork):
        weights = weights.children[taken[weights.level]]
    return weights


def equal(first: int, later: int, arity: int) -> Weights:
    """1 where the slots of two levels have the same value, and 0 elsewhere."""
    values = range(arity)
    return Fork(first, tuple([Fork(later, tuple([int(x == y) for y in values])) for x in values]))


def spelt_out(
    weights: Weights, first: int, values: Sequence[Sequence[int]]
) -> dict[tuple[int, ...], int]:
    """The numbers other than 0, by what the slots hold. Level ``first + i`` has ``values[i]``."""
    paths: dict[Weights, list[tuple[int, ...]]] = {weights: [()]} if weights else {}
    for level, own in enumerate(values, first):
        checkpoint()
        above, paths = paths, {}
        for node, starts in above.items():
            for i, value in enumerate(own):
                child = node.children[i] if isinstance(node, Fork) and node.level == level else node
                if child:
                    paths.setdefault(child, []).extend([(*start, value) for start in starts])
    return {path: end for end, own in paths.items() if isinstance(end, int) for path in own}
