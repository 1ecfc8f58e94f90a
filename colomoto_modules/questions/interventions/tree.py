"""The mutants worth trying, as a tree that grows by one mutation a generation.

A mutant fails because of some bad attractor, which survives all further mutations but a few, its
*remedies*. A larger mutant that works has one of them, so they are the only branches. The branch
that adds one remedy forbids the earlier ones in all its descendants, so no mutant is met twice
(Reiter's hitting-set tree).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...logic.lanes import Array, packed, unpacked
from .subspaces import Cone


class MutantBlock(NamedTuple):
    """Mutants of one size, a row each. Sets of mutations are packed, eight to a byte.

    Attributes:
        members: The numbers of its mutations.
        allowed: The mutations that its descendants may add.
    """

    members: Array
    allowed: Array


class Failures(NamedTuple):
    """Mutants that miss the target, each with those of its allowed mutations that may help."""

    members: Array
    allowed: Array
    remedies: Array


def count_branches(generation: list[Failures]) -> int:
    """The number of mutants in the next generation."""
    return sum(int(bit_counts(failures.remedies).sum()) for failures in generation)


def sample_failures(stride: int, generation: list[Failures]) -> Failures:
    """A random sample, which keeps each failure with the chance ``1 / stride``."""
    random = np.random.default_rng(0)
    picks = [random.integers(stride, size=len(failures.members)) == 0 for failures in generation]
    pairs = zip(generation, picks, strict=True)
    parts = [[rows[pick] for rows in failures] for failures, pick in pairs]
    return Failures(*map(np.concatenate, zip(*parts, strict=True)))


class Tree:
    def __init__(self, cone: Cone) -> None:
        self._count = count = len(cone.mutation_names)
        number = {name: k for k, (name, _) in enumerate(cone.mutation_names)}
        self._variables = np.array([number[name] for name, _ in cone.mutation_names], int)
        self._type = np.min_scalar_type(count)

    def root(self) -> MutantBlock:
        return MutantBlock(np.zeros((1, 0), self._type), packed(np.ones((1, self._count), bool)))

    def bytes_for(self, size: int) -> int:
        """What it takes to keep one failure of this size."""
        return int(size * self._type.itemsize + 2 * -(-self._count // 8))

    def children(self, generation: list[Failures], width: int) -> Iterator[MutantBlock]:
        """The next generation, in blocks of about ``width`` mutants."""
        waiting: list[Failures] = []
        available = width
        for failures in generation:
            ends = np.cumsum(bit_counts(failures.remedies))
            start = taken = 0
            while start < len(ends):
                stop = min(int(np.searchsorted(ends, taken + available)) + 1, len(ends))
                waiting.append(Failures(*(rows[start:stop] for rows in failures)))
                available -= ends[stop - 1] - taken
                start, taken = stop, ends[stop - 1]
                if available <= 0:
                    yield self._branches(waiting)
                    waiting, available = [], width
        if waiting:
            yield self._branches(waiting)

    def _branches(self, parents: list[Failures]) -> MutantBlock:
        members, allowed, remedies = map(np.concatenate, zip(*parents, strict=True))
        parent, added = np.divmod(np.flatnonzero(unpacked(remedies, self._count)), self._count)
        distinct, which = np.unique(added, return_inverse=True)
        before = packed(np.arange(self._count) < distinct[:, None])[which]
        compatible = packed(self._variables != self._variables[distinct, None])[which]
        children = np.column_stack([members[parent], added.astype(self._type)])
        return MutantBlock(children, allowed[parent] & compatible & ~(remedies[parent] & before))


def bit_counts(rows: Array) -> Array:
    """How many bits each packed row has."""
    return _BITS[rows].sum(axis=1, dtype=int)


_BITS = np.array([byte.bit_count() for byte in range(256)], np.uint8)
