"""Attractors as the objects of ``colomoto.types``."""

import copyreg
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def to_colomoto(covers: Iterable[Sequence[Mapping[str, int | str]]]) -> list[Any]:
    """A State, a Hypercube or a collection of them for each attractor, given as disjoint cubes."""
    from colomoto.types import Hypercube, HypercubeCollection, State

    # Its extend() differs from a list's, so pickle and copy would silently lose its cubes.
    copyreg.pickle(HypercubeCollection, lambda cover: (HypercubeCollection, (list(cover),)))

    def convert(cover: Sequence[Mapping[str, int | str]]) -> Any:
        if len(cover) > 1:
            return HypercubeCollection([Hypercube(cube) for cube in cover])
        return Hypercube(cover[0]) if "*" in cover[0].values() else State(cover[0])

    return list(map(convert, covers))
