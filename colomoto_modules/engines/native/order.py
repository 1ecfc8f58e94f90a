"""A static order of BDD levels that keeps each variable near those that it regulates.

A depth-first order is refined by FORCE (Aloul, Markov and Sakallah 2003): every variable moves to
the centre of the groups that it belongs to, again and again.
"""

from typing import Any

from colomoto_modules.address_space import has_room_for_numpy
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, is_input
from colomoto_modules.supervision import checkpoint

ROUNDS = 60
SPECTRAL_ROUNDS = 3_000
MAX_MOVES = 100_000
ONE_TRY_VARIABLES = 80
FOLLOWER_PULL = 0.05
"""Rules that no cycle depends on matter only to queries, so they have little say."""


def variable_order(rules: Rules) -> list[int]:
    """All variables, top level first."""
    modules = graph.strong_modules(rules)
    loops = [m[0] for m in modules if graph.has_cycle(rules, m) and not is_input(m[0], rules[m[0]])]
    core = graph.upstream_of(rules, loops)
    groups = []
    for u, targets in graph.targets_of(rules).items():
        inner, whole = {u, *core.intersection(targets)}, {u, *targets}
        if len(inner) > 1:
            groups.append((sorted(inner), 1 / len(inner)))
        if whole != inner:
            groups.append((sorted(whole), FOLLOWER_PULL / len(whole)))
    directions = (-1, 1) if len(core) > ONE_TRY_VARIABLES else (-1,)
    orders = [_pull_together(_depth_first(rules, modules, step), groups) for step in directions]
    return min(orders, key=lambda order: _spread(order, groups))


def spread_out(order: list[int], rules: Rules) -> list[int]:
    """The spectral order. It takes longer than FORCE, but does not leave a long network folded.

    Each variable moves to the centre of its rules, as a real number and with no sorting in between.
    """
    if not has_room_for_numpy():
        return order
    import numpy as np

    place = {v: i for i, v in enumerate(order)}
    pairs = [(place[u], i) for i, v in enumerate(rules) for u in sorted({v, *rules[v].variables})]
    members, groups = np.array(pairs).T
    sizes, degrees = np.bincount(groups), np.bincount(members)
    position: Any = np.arange(len(order), dtype=float)
    for _ in range(SPECTRAL_ROUNDS):
        checkpoint()
        centres = np.bincount(groups, position[members]) / sizes
        position = np.bincount(members, centres[groups]) / degrees
        position -= (position * degrees).sum() / degrees.sum()
        position /= np.abs(position).max() or 1
    return [order[i] for i in np.argsort(-position, kind="stable")]


def _depth_first(rules: Rules, modules: list[graph.Module], step: int) -> list[int]:
    """Each variable above its regulators, starting from the largest module.

    With a step of -1, regulators keep the order that they have in the rule.
    """
    seen: set[int] = set()
    order = []
    for module in sorted(modules, key=len)[::-1]:
        root = max(module, key=lambda v: len(rules[v].variables))
        if root in seen:
            continue
        seen.add(root)
        path = [(root, iter(rules[root].variables[::step]))]
        while path:
            u = next((u for u in path[-1][1] if u not in seen), None)
            if u is None:
                order.append(path.pop()[0])
            else:
                seen.add(u)
                path.append((u, iter(rules[u].variables[::step])))
    return order[::-1]


def _pull_together(order: list[int], groups: list[tuple[list[int], float]]) -> list[int]:
    pull = dict.fromkeys(order, 1e-9)  # A variable in no group stays where it is.
    for members, weight in groups:
        for v in members:
            pull[v] += weight
    for _ in range(min(ROUNDS, len(order) // 4, MAX_MOVES // max(len(order), 1))):
        checkpoint()
        level = {v: i for i, v in enumerate(order)}
        moment = {v: i * 1e-9 for v, i in level.items()}
        for members, weight in groups:
            centre = weight * sum(map(level.__getitem__, members)) / len(members)
            for v in members:
                moment[v] += centre
        before, order = order, sorted(order, key=lambda v: moment[v] / pull[v])
        if order == before:
            break
    return order


def _spread(order: list[int], groups: list[tuple[list[int], float]]) -> float:
    """The levels that the groups span, in total: a guess at the width of the BDDs."""
    level = {v: i for i, v in enumerate(order)}
    spans = ([level[v] for v in members] for members, _ in groups)
    pulls = (weight * len(members) for members, weight in groups)
    return sum(pull * (max(span) - min(span)) for span, pull in zip(spans, pulls, strict=True))
