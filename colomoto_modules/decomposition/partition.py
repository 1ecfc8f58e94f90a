"""Which strong modules go to the engine together.

The theorem holds for any partition in which no edge points upstream, so the choice changes only the
time. Two *routes* take the modules *apart*, or merge them and solve them *whole*. Each is at times
a thousand times slower than the other, so they race, and a guess only says which goes first.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from colomoto_modules.engines.protocol import SizeLimits
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, is_input
from colomoto_modules.logic.graph import Module
from colomoto_modules.supervision import Activity, busy_with, working_on

Group = list[Module]
"""Modules that are solved as one. The largest comes first."""

Partition = list[Group]
"""Groups in topological order."""

HEAD_START = 120_000
HEAD_START_PER_VARIABLE = 2_000
"""The steps that the first route has alone: 30 ms, and what a sum of small modules costs for each
variable. Most networks are solved by then, and never pay for a second route."""

HEAD_START_PER_LARGE_VARIABLE = 10_000
"""Where apart goes first, it gets this much more for each variable of a large module: a few times
what one costs in published models. Then a long chain of those is not raced in vain."""

LEAST_SHARE, MOST_SHARE = 1 / 32, 1 / 2
"""Each other route gets between these shares of the first one's steps. With a half, a race costs
at most about ten times its winner."""

GIANT_MODULE = 50
"""Past this size a module can take minutes by any route, so the others' share falls as it grows."""

DOMINANCE = 16
"""Whole goes first if a large module has at least 1 / DOMINANCE of the variables. In published
models, such a module costs more under all patterns of its wires than with the modules upstream
merged in."""


MANY_WIRES = 6
"""A module with more outside regulators is not solved case by case, but symbolically."""

INTERLOCKED_SHARE = 1 / 3
"""Whole also goes first if this share of the variables is in small modules with many wires, as in a
batch of mutants. Each would need BDDs of its own, and their weights would be wide."""

PRIVATE_DEPTH = 8
"""A module that needs BDDs takes in the inputs and acyclic variables that only it reads, from up to
this far upstream. That spares it wires, while a long chain is quicker apart."""


NAMING_SHARE = 1 / 8
"""Messages name a group after its largest module, if that has this share of its variables."""

ADVICE = "fix some inputs, or some variables that many modules read"


class Routes(NamedTuple):
    """The partition to try first; the other, if there is one; and the terms of their race."""

    favourite: Partition
    challenger: Partition | None = None
    share: float = MOST_SHARE
    more_head_start: int = 0


def routes_for(rules: Rules, modules: list[Module], limits: SizeLimits) -> Routes:
    """The routes for a connected network. An engine for small modules has only one."""
    if not limits.any_size:
        return Routes([[module] for module in modules])
    if limits.route == "whole":
        return Routes(whole(modules))
    groups = apart(rules, modules, limits)
    if limits.route or len(groups) == 1:
        return Routes(groups)
    largest, small = max(map(len, modules)), limits.small_variables
    is_dominated = largest > small and len(rules) <= DOMINANCE * largest
    interlocked = sum(len(m) for m in modules if len(m) <= small and _has_many_wires(rules, m))
    # Every route must solve a large module, so the more it weighs, the less they can differ.
    rest = 1 - (largest > small) * largest / len(rules)
    share = max(MOST_SHARE * rest * min(GIANT_MODULE / largest, 1), LEAST_SHARE)
    if is_dominated or interlocked >= INTERLOCKED_SHARE * len(rules):
        return Routes(whole(modules), groups, share)
    large = sum(len(module) for module in modules if len(module) > small)
    return Routes(groups, whole(modules), share, HEAD_START_PER_LARGE_VARIABLE * large)


def head_start(rules: Rules) -> int:
    """The steps that the first route may take before the other has a turn."""
    return HEAD_START + HEAD_START_PER_VARIABLE * len(rules)


def whole(modules: list[Module]) -> Partition:
    """All modules in one group."""
    return [sorted(modules, key=len, reverse=True)]


def apart(rules: Rules, modules: list[Module], limits: SizeLimits) -> Partition:
    """Each module alone, except that one that needs BDDs takes in some of its regulators."""
    targets = graph.targets_of(rules)
    groups: Partition = []
    owner: dict[int, tuple[int, int]] = {}  # A variable's group, and how far upstream in it it is
    for module in reversed(modules):
        v = module[0]
        if owner and (is_input(v, rules[v]) or not graph.has_cycle(rules, module)):
            readers = [owner.get(t, (-1, 0)) for t in targets[v] if t != v]
            i, depth = max(readers, default=(-1, 0))
            if i >= 0 and min(readers)[0] == i and depth < PRIVATE_DEPTH:
                groups[i].append(module)
                owner[v] = i, depth + 1
                continue
        if len(module) > limits.small_variables or _has_many_wires(rules, module):
            owner.update(dict.fromkeys(module, (len(groups), 0)))
        groups.append([module])
    return groups[::-1]


def _has_many_wires(rules: Rules, module: Module) -> bool:
    return len({u for v in module for u in rules[v].variables}.difference(module)) > MANY_WIRES


def announce(group: Group, names: Sequence[str]) -> None:
    """Say, for progress and errors, that an engine has this group."""
    size = sum(map(len, group))
    if len(group) == 1 or len(group[0]) >= NAMING_SHARE * size:
        working_on(group[0], names)
    else:
        busy_with(partial(_interlocked, len(group), size))


def _interlocked(count: int, size: int) -> Activity:
    return Activity(f"solving {count:,} interlocked modules together ({size:,} variables)", ADVICE)
