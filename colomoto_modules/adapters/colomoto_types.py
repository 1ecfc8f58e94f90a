"""Attractors as the objects of ``colomoto.types``, and a quiet import of CoLoMoTo's packages."""

import copyreg
import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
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


@contextmanager
def notebook_untouched() -> Iterator[None]:
    """In IPython, colomoto_jupyter's first import changes an option of pandas for good.

    It also warns in red that ipylab is missing, which only its menus need.
    """
    import pandas

    def is_wanted(record: logging.LogRecord) -> bool:
        return "ipylab" not in record.getMessage()

    logger = logging.getLogger("colomoto_jupyter")
    logger.addFilter(is_wanted)
    try:
        with pandas.option_context("display.max_columns", pandas.get_option("display.max_columns")):
            yield
    finally:
        logger.removeFilter(is_wanted)
