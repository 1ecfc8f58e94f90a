"""The attractors that paths reach from a partial state."""

from random import Random

from colomoto_modules.engines.native.solution import SymbolicSolution
from colomoto_modules.logic.bdd import and_exists
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.lanes import to_rows
from colomoto_modules.logic.reachability import Start, Transitions
from colomoto_modules.logic.walks import RandomWalks

# The number of walks. With more attractors than this, they cannot be expected to meet all.
LANES = 1024
# Looking at where the walks are costs as much as a few sweeps.
SWEEPS_PER_LOOK = 5
# The walks give up after this many looks in a row that meet no new witness.
IDLE_LOOKS = 16


def in_reach(
    every: SymbolicSolution,
    rules: Rules,
    start: Start,
    walks: bool,
) -> SymbolicSolution:
    """The attractors whose witness is in reach. A state reaches the witness of its kept values.

    ``rules`` are those of the choices and of all that regulates them.
    """
    space, known = every.core.space, every.core.in_reach
    key = frozenset(rules.items()), frozenset(start.values.items()), start.level_pairs, start.sets
    if key not in known:
        if walks and every.count <= LANES and _walks_reach_all(every, rules, start):
            known[key] = space.true
        else:
            reached = Transitions(space, rules).forward(start.as_bdd(space))
            kept = space.bottom_up(every.choices)
            same = space.all_of(space.state(v).equiv(space.choice(v)) for v in kept)
            known[key] = and_exists(reached, same, space.states(rules))
    return every.among(known[key])


def _walks_reach_all(every: SymbolicSolution, rules: Rules, start: Start) -> bool:
    """Whether walks from the start meet every attractor's witness, which spares the closure."""
    random = Random(0)
    variables, diagram = every.numbered
    unseen = {diagram.unrank(rank) for rank in range(every.count)}
    lanes = start.random_states(rules, LANES, random)
    walks = RandomWalks(rules, lanes, LANES, random)
    idle = 0
    while unseen and idle < IDLE_LOOKS:
        before = len(unseen)
        unseen.difference_update(to_rows([lanes[v] for v in variables], LANES))
        for _ in range(SWEEPS_PER_LOOK):
            walks.sweep()
        idle = idle + 1 if len(unseen) == before else 0
    return not unseen
