"""Trap sets: sets of states that no transition leaves, and that need not be subspaces.

The ``block_closure`` of a few variables is one. It can prove an attractor that avoids a smaller
trap space, such as a token that circles for ever, without the states of all that oscillates too.
"""

from collections.abc import Collection
from random import Random

from ...logic.bdd import Bdd
from ...logic.reachability import block_closure
from .pruning import CandidatePairs
from .reduced_network import ReducedNetwork

OTHERS_SAMPLED = 4
"""A few of the candidates in one trap space show what sets them apart. More widen the block."""


def block_for(
    network: ReducedNetwork, pairs: CandidatePairs, candidate: Bdd, live: Bdd, random: Random
) -> set[int]:
    """Free variables that set one candidate apart from the ``live`` others in its trap space."""
    space = network.space
    candidate_free = network.lifted_states(candidate).free()
    free = {v for v, where in candidate_free.items() if where.satisfiable()}
    inside = pairs.as_first(pairs.inside(candidate_free, candidate).exists(pairs.choices))
    others = inside & live & ~candidate
    block: set[int] = set()
    for _ in range(OTHERS_SAMPLED):
        if not others.satisfiable():
            break
        other = space.sample(others, network.domain, random)
        others &= ~other
        theirs, both = network.lifted_states(other).free(), candidate | other
        differing = {v for v in network.kept if (both & space.choice(v)) not in (space.false, both)}
        block |= {v for v in free if not theirs[v].satisfiable()} or differing
    return block


def trap_set(
    network: ReducedNetwork, candidates: Bdd, free: dict[int, Bdd], block: Collection[int]
) -> Bdd:
    """For each candidate, the values that the kept variables of ``block`` can reach together.

    Outside the block, a variable takes any value only where it is ``free`` in the trap space.
    """
    space, rules = network.space, {v: network.rules[v] for v in sorted(block)}
    regulators = {u for rule in rules.values() for u in rule.variables}
    values = network.lifted(candidates, sorted({*block, *regulators}))
    start = space.all_of([candidates, *(values[v].equiv(space.state(v)) for v in rules)])
    reached = block_closure(space, rules, start, lambda u: free.get(u, space.false), values)
    return reached.exists(space.states(v for v in block if v not in network.reduction.kept))
