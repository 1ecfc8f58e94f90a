"""The part of a network that decides a phenotype."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, constant

Pattern = tuple[int, ...]
"""For each watched variable: 0, 1 or OSCILLATES."""


class Course(NamedTuple):
    """The watched variables and their ancestors.

    The rest of the network never changes what these do, nor the order in which they do it.

    Attributes:
        core: Those that lie on or above a cycle. The others follow: each attractor of the core is
            part of just one of the whole, so neither their start nor their moves bear on a fate.
    """

    rules: Rules
    core: Rules
    watched: tuple[int, ...]


def course_of(rules: Rules, watched: Iterable[int], held: Mapping[int, int]) -> Course:
    """The course among the states that have the ``held`` values, which no move may change."""
    watched = tuple(watched)
    kept: Rules = {}
    pending = list(watched)
    while pending:
        v = pending.pop()
        if v not in kept:
            kept[v] = constant(held[v]) if v in held else rules[v].restrict(held)
            pending += kept[v].variables
    kept = dict(sorted(kept.items()))
    core = dict(kept)
    readers = {v: len(targets) for v, targets in graph.targets_of(kept).items()}
    followers = [v for v in kept if not readers[v]]
    while followers:
        for u in core.pop(followers.pop()).variables:
            readers[u] -= 1
            if not readers[u]:
                followers.append(u)
    return Course(kept, core, watched)
