"""Functions from a few slots to counts, as decision diagrams.

A slot has a level, and a node has one child for each value of its slot. Low levels come first. A
leaf is a whole number, or a tally that splits a number by labels.
"""

from collections.abc import Sequence

from ..budget import check_memory, spend

MAX_LABELS = 400_000
"""The most labels in a tally. It is more than any table may have, and fills about 40 MB."""

STEPS_PER_TEST = 12
"""What it costs to make a node in Python: about three microseconds."""

BYTES_PER_TEST = 250
"""A node, its entry among the distinct nodes, and the remembered operation that made it."""

_NODES_AT_ONCE = 256
"""Nodes are paid for in lots, since paying takes as long as making one."""


class TooManyLabels(Exception):
    """The answer itself is too large, so no other route to it can help."""


class Tally:
    """A count for each label, where a label is a set of bits.

    A product pairs the things counted, and a pair has the bits of both.

    >>> (Tally({0b00: 1, 0b01: 2}) * Tally({0b01: 1, 0b10: 5})).counts
    {1: 3, 2: 5, 3: 10}
    """

    __slots__ = ("_hash", "counts")

    def __init__(self, counts: dict[int, int]) -> None:
        if len(counts) > MAX_LABELS:
            raise TooManyLabels
        self.counts = counts
        self._hash = 0

    def __eq__(self, other: object) -> bool:
        """Equal tallies are one leaf, so that diagrams stay shared."""
        return isinstance(other, Tally) and self.counts == other.counts

    def __hash__(self) -> int:
        self._hash = self._hash or hash(frozenset(self.counts.items()))
        return self._hash

    def __add__(self, other: "Tally | int") -> "Tally":
        if other == 0:
            return self
        ours, theirs = self.counts, label_counts(other)
        spend((len(ours) + len(theirs)) // 8)
        shared = {label: ours[label] + theirs[label] for label in ours.keys() & theirs.keys()}
        return Tally({**ours, **theirs, **shared})

    def __mul__(self, other: "Tally | int") -> "Tally":
        if other == 1:
            return self
        fewer, more = sorted([self.counts, label_counts(other)], key=len)
        total: dict[int, int] = {}
        for left, factor in fewer.items():
            spend(len(more) // 2)
            row = {left | right: factor * count for right, count in more.items()}
            if len(row) == len(more) and total.keys().isdisjoint(row):  # No two labels have met.
                total |= row
            else:
                for right, count in more.items():
                    total[left | right] = total.get(left | right, 0) + factor * count
            if len(total) > MAX_LABELS:
                break
        return Tally(total)

    __radd__ = __add__
    __rmul__ = __mul__


def label_counts(leaf: Tally | int) -> dict[int, int]:
    """The counts above 0, by label. A plain number has the label with no bits."""
    return leaf.counts if isinstance(leaf, Tally) else {0: leaf} if leaf else {}


def labelled(label: int, count: int) -> Tally | int:
    """The leaf for so many things with one label."""
    return Tally({label: count}) if label and count else count


class SlotTest:
    """A node that tests one slot."""

    __slots__ = ("children", "level")

    def __init__(self, level: int, children: "tuple[Weights, ...]") -> None:
        self.level = level
        self.children = children


Weights = SlotTest | Tally | int


class Arithmetic:
    """Makes diagrams, and remembers the operations that it has done."""

    def __init__(self) -> None:
        self._made = 0
        self.forget()

    def forget(self) -> None:
        """Free the memory of past operations. Their results stay valid."""
        self._nodes: dict[tuple[int, tuple[Weights, ...]], SlotTest] = {}
        self._sums: dict[tuple[Weights, Weights], Weights] = {}
        self._products: dict[tuple[Weights, Weights], Weights] = {}

    def node(self, level: int, children: tuple[Weights, ...]) -> Weights:
        self._made += 1
        if not self._made % _NODES_AT_ONCE:
            spend(_NODES_AT_ONCE * STEPS_PER_TEST)
            check_memory(self._made * BYTES_PER_TEST)
        if children.count(children[0]) == len(children):
            return children[0]
        node = self._nodes.get((level, children))
        if node is None:
            node = self._nodes[level, children] = SlotTest(level, children)
        return node

    def add(self, a: Weights, b: Weights) -> Weights:
        if not a or not b:
            return a or b
        if not isinstance(a, SlotTest) and not isinstance(b, SlotTest):
            return a + b
        result = self._sums.get((a, b))
        if result is None:
            level, left, right = _align(a, b)
            result = self._sums[a, b] = self.node(level, tuple(map(self.add, left, right)))
        return result

    def multiply(self, a: Weights, b: Weights) -> Weights:
        if not a or b == 1:
            return a
        if not b or a == 1:
            return b
        if not isinstance(a, SlotTest) and not isinstance(b, SlotTest):
            return a * b
        result = self._products.get((a, b))
        if result is None:
            level, left, right = _align(a, b)
            result = self.node(level, tuple(map(self.multiply, left, right)))
            self._products[a, b] = result
        return result


def _align(a: Weights, b: Weights) -> tuple[int, Sequence[Weights], Sequence[Weights]]:
    """The first level that ``a`` or ``b`` tests, and what each becomes for each value there."""
    if isinstance(a, SlotTest):
        if not isinstance(b, SlotTest) or a.level < b.level:
            return a.level, a.children, (b,) * len(a.children)
        if a.level == b.level:
            return a.level, a.children, b.children
    assert isinstance(b, SlotTest)
    return b.level, (a,) * len(b.children), b.children


def moved(weights: Weights, levels: Sequence[int]) -> Weights:
    """The diagram with ``levels[i]`` in place of level ``i``. The levels must rise."""
    return _moved(weights, levels, {})


def _moved(weights: Weights, levels: Sequence[int], copies: dict[SlotTest, SlotTest]) -> Weights:
    if not isinstance(weights, SlotTest):
        return weights
    if weights not in copies:
        children = tuple([_moved(child, levels, copies) for child in weights.children])
        copies[weights] = SlotTest(levels[weights.level], children)
    return copies[weights]


def weight_at(weights: Weights, taken: Sequence[int]) -> int:
    """The number at the end of the path that takes child ``taken[level]`` of each node."""
    while isinstance(weights, SlotTest):
        weights = weights.children[taken[weights.level]]
    assert isinstance(weights, int)
    return weights
