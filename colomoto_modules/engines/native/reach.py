"""The attractors that paths reach from a partial state."""

from random import Random

from colomoto_modules.engines.native.closure import closure_in
from colomoto_modules.engines.native.symbolic import Symbolic
from colomoto_modules.engines.native.walks import Walkers
from colomoto_modules.logic.bdd import and_exists
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.lanes import to_rows

LANES = 1024
SWEEPS_PER_LOOK = 5
PATIENCE = 16


def in_reach(
    every: Symbolic, rules: Rules, start: dict[int, int], steps: list[tuple[int, int]], walks: bool
) -> Symbolic:
    """The attractors whose witness is in reach. A state reaches the witness of its kept values.

    ``rules`` are those of the choices and of all that regulates them.
    """
    space = every.solved.space
    if walks and every.count <= LANES and _walks_reach_all(every, rules, start, steps):
        return every
    given = space.bottom_up(start)
    origin = space.all_of(space.state(v) if start[v] else ~space.state(v) for v in given)
    origin &= space.all_of(space.state(b).imp(space.state(a)) for a, b in steps)
    reached = closure_in(space, rules, origin)
    kept = space.bottom_up(every.choices)
    same = space.all_of(space.state(v).equiv(space.choice(v)) for v in kept)
    return every.among(and_exists(reached, same, space.states(rules)))


def _walks_reach_all(
    every: Symbolic, rules: Rules, start: dict[int, int], steps: list[tuple[int, int]]
) -> bool:
    random = Random(0)
    variables, diagram = every.numbered
    unseen = {diagram.unrank(rank) for rank in range(every.count)}
    true = (1 << LANES) - 1
    lanes = {v: true * start[v] if v in start else random.getrandbits(LANES) for v in rules}
    for a, b in steps:
        lanes[b] &= lanes[a]
    walkers = Walkers(rules, lanes, LANES, random)
    idle = 0
    while unseen and idle < PATIENCE:
        before = len(unseen)
        unseen.difference_update(to_rows([lanes[v] for v in variables], LANES))
        for _ in range(SWEEPS_PER_LOOK):
            walkers.sweep()
        idle = idle + 1 if len(unseen) == before else 0
    return not unseen
