"""Orders of a network's variables: for the levels of BDDs, and to recognise equal networks.

An order changes the time that the solver takes, and never the attractors.
"""

from typing import Any

from ..budget import spend
from ..lazy import np
from ..supervision import checkpoint, has_room_for_numpy
from .function import Rules
from .graph import feedback_core, regulators_first, strong_modules, targets_of

# FORCE seldom changes the order of a published model after this many rounds.
FORCE_ROUNDS = 60
# The spectral order is a power iteration, which converges slowly on long networks.
SPECTRAL_ROUNDS = 3_000
# Rounds times variables: this keeps FORCE under a second, however large the network.
MAX_MOVES = 100_000
# Up to this size, a second starting order costs more time than it saves.
ONE_TRY_VARIABLES = 80
FOLLOWER_PULL = 0.05
"""Rules that no cycle depends on matter only to queries, so they have little say."""


STEPS_PER_VARIABLE = 400
"""What it costs to find a variable its level: about a tenth of a millisecond."""


def variable_order(rules: Rules) -> list[int]:
    """All variables, top level first, each near those that it regulates.

    A depth-first order from the largest module is refined by FORCE (Aloul, Markov and Sakallah
    2003): every variable moves to the centre of the groups that it belongs to, again and again.
    """
    spend(STEPS_PER_VARIABLE * len(rules))
    modules = sorted(strong_modules(rules), key=len)[::-1]
    roots = [max(module, key=lambda v: len(rules[v].variables)) for module in modules]
    core = set(feedback_core(rules, with_inputs=False))
    groups = []
    for u, targets in targets_of(rules).items():
        inner, whole = {u, *core.intersection(targets)}, {u, *targets}
        if len(inner) > 1:
            groups.append((sorted(inner), 1 / len(inner)))
        if whole != inner:
            groups.append((sorted(whole), FOLLOWER_PULL / len(whole)))
    directions = (-1, 1) if len(core) > ONE_TRY_VARIABLES else (-1,)
    starts = (regulators_first(rules, roots, step)[::-1] for step in directions)
    orders = [_pull_together(start, groups) for start in starts]
    return min(orders, key=lambda order: _spread(order, groups))


def spectral_order(order: list[int], rules: Rules) -> list[int]:
    """The spectral order. It takes longer than FORCE, but does not leave a long network folded.

    Each variable moves to the centre of its rules, as a real number and with no sorting in between.
    """
    if not has_room_for_numpy():
        return order
    place = {v: i for i, v in enumerate(order)}
    pairs = [(place[u], i) for i, v in enumerate(rules) for u in sorted({v, *rules[v].variables})]
    members, groups = np.array(pairs).T
    sizes, degrees = np.bincount(groups), np.bincount(members)
    position: Any = np.arange(len(order), dtype=float)
    for _ in range(SPECTRAL_ROUNDS):
        spend(len(pairs) // 8)
        centres = np.bincount(groups, position[members]) / sizes
        position = np.bincount(members, centres[groups]) / degrees
        position -= (position * degrees).sum() / degrees.sum()
        position /= np.abs(position).max() or 1
    return [order[i] for i in np.argsort(-position, kind="stable")]


def _pull_together(order: list[int], groups: list[tuple[list[int], float]]) -> list[int]:
    pull = dict.fromkeys(order, 1e-9)  # A variable in no group stays where it is.
    for members, weight in groups:
        for v in members:
            pull[v] += weight
    for _ in range(min(FORCE_ROUNDS, len(order) // 4, MAX_MOVES // max(len(order), 1))):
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


# Each round tells variables apart by neighbours one edge further away. Few need more.
COLOURING_ROUNDS = 12


def canonical_order(rules: Rules) -> list[int]:
    """Copies of one network nearly always get matching orders. Where not, only time is lost.

    Variables are coloured by their rules, then by their neighbours' colours, and so on.
    """
    colours = {v: hash(rule.diagram) for v, rule in rules.items()}
    kinds = 0
    for _ in range(COLOURING_ROUNDS):
        checkpoint()
        if kinds == (kinds := len(set(colours.values()))) or kinds == len(rules):
            break
        readers = dict.fromkeys(rules, 0)
        for v, rule in rules.items():
            for position, u in enumerate(rule.variables):
                if u in readers:
                    readers[u] += hash((colours[v], position))
        colours = {
            v: hash((colours[v], readers[v], *[colours.get(u, 0) for u in rule.variables]))
            for v, rule in rules.items()
        }
    order: dict[int, None] = {}
    pending = sorted(rules, key=colours.__getitem__)
    while pending:
        v = pending.pop()
        if v in rules and v not in order:
            order[v] = None
            pending += rules[v].variables
    return list(order)
