"""Cuts a network down to the ancestors of some variables.

These read nothing outside themselves, so no other variable changes which paths they can take. Nor
does it change the chance of a path: each move has a clock of its own, and other clocks leave the
order of these alone. ``rates.py`` adds the variables that a rate reads.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple

from colomoto_modules.logic.function import Rules, constant, is_input


def ancestors(rules: Rules, variables: Iterable[int], held: Mapping[int, int]) -> Rules:
    """The rules of these variables and of their ancestors, once the ``held`` ones are constant.

    A rule that reads a held variable may lose other regulators too, and their ancestors with them.
    """
    kept: Rules = {}
    pending = list(variables)
    while pending:
        v = pending.pop()
        if v not in kept:
            kept[v] = constant(held[v]) if v in held else rules[v].restrict(held)
            pending += kept[v].variables
    return dict(sorted(kept.items()))


def feedback_core(rules: Rules, keep: Iterable[int] = (), with_inputs: bool = True) -> Rules:
    """The rules of the variables on a cycle or in ``keep``, and of their ancestors.

    All others are *followers*. A follower has one attractor under any control, so each attractor of
    the core is part of exactly one of the whole network. An input lies on a cycle of its own, which
    counts only ``with_inputs``.
    """
    regulators = {
        v: rule.variables if with_inputs or not is_input(v, rule) else ()
        for v, rule in rules.items()
    }
    readers = Counter(chain(keep, *regulators.values()))
    core = dict(rules)
    unread = [v for v in rules if v not in readers]
    while unread:
        v = unread.pop()
        del core[v]
        for u in regulators[v]:
            readers[u] -= 1
            if not readers[u] and u in core:
                unread.append(u)
    return core


class Subnetwork(NamedTuple):
    """Some watched variables with their ancestors.

    Attributes:
        core: The feedback core of ``rules``. Its state alone decides which attractors are in reach.
    """

    rules: Rules
    core: Rules
    watched: tuple[int, ...]


def subnetwork(rules: Rules, watched: Iterable[int], held: Mapping[int, int]) -> Subnetwork:
    """The watched variables and their ancestors, inside the trap space with the ``held`` values."""
    watched = tuple(watched)
    kept = ancestors(rules, watched, held)
    return Subnetwork(kept, feedback_core(kept), watched)
