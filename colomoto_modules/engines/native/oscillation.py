"""Which variables really change within an attractor.

A trap space bounds them from above and walks from below. A closure decides what is left.
"""

from collections.abc import Callable, Collection
from random import Random

from colomoto_modules.engines.native.closure import closure_in
from colomoto_modules.engines.native.guided_walks import moved_when_steered
from colomoto_modules.engines.native.order import variable_order
from colomoto_modules.engines.native.trap_sets import still_in_trap_set
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.native.walks import scout
from colomoto_modules.engines.native.witnesses import Witnesses
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function, Rules, State
from colomoto_modules.logic.graph import upstream_of
from colomoto_modules.logic.state_set import OSCILLATES, BddSet

PATIENCE = 200
FIRST_PATIENCE = 16
FIRST_CLOSURE_NODES = 50_000


def never_changing(
    witnesses: Callable[[Bdd], Witnesses], doubt: Bdd, v: int, domain: Collection[int], walks: bool
) -> Bdd:
    """The choices in ``doubt`` from whose witness no path moves the variable."""
    random = Random(0)
    patience, closure_nodes = FIRST_PATIENCE, FIRST_CLOSURE_NODES
    while doubt.satisfiable():
        start = witnesses(doubt)
        space = start.space
        if walks:
            sample = space.sample(doubt, domain, random)
            is_on = (start.values[v] & sample).satisfiable()
            goal = Function((v,), Diagram.from_bits(1, 0b01 if is_on else 0b10))
            state, steps = start.replay(sample, goal, patience, random)
            if v in steps:
                doubt &= state[v].equiv(start.values[v])
        if doubt == start.region:
            with space.attempt(closure_nodes):
                unchanged = start.explore(stop=space.state(v) ^ start.values[v])
                return unchanged.exists(space.states(start.rules))
            patience, closure_nodes = min(2 * patience, PATIENCE), 3 * closure_nodes
    return doubt


def changing_around(rules: Rules, state: State, tuning: Tuning, max_memory: int) -> set[int]:
    """The variables that change in the attractor of one state, with few state sets or none.

    A walk shows most of those that do. Trap sets over the rest, and over more and more of their
    regulators, clear most others. When those grow dear, walks are steered towards what is left.
    """
    start = {v: state[v] for v in rules}
    seen = {v for v, _ in scout(rules, start, PATIENCE, Random(0), None)} if tuning.walks else set()
    unseen = rules.keys() - seen
    if not unseen:
        return seen
    space = Space(variable_order(rules), max_memory)
    block, nodes, random = set(unseen), tuning.trap_set_nodes, Random(0)
    while unseen:
        with space.attempt(nodes):
            if tuning.trap_sets:
                unseen -= still_in_trap_set(space, rules, block, state)
            wider = block.union(*(rules[v].variables for v in block))
            if wider != block:
                block = wider
                continue
            break
        if tuning.walks:
            moved = moved_when_steered(rules, start, unseen, PATIENCE, random)
            seen, unseen = seen | moved, unseen - moved
        block, nodes = set(unseen), 3 * nodes + 1
    needed = upstream_of(rules, unseen)
    states = states_around(space, {v: rule for v, rule in rules.items() if v in needed}, state)
    pattern = zip(states.variables, states.pattern, strict=True)
    return seen | {v for v, value in pattern if value == OSCILLATES}


def states_around(space: Space, rules: Rules, state: State) -> BddSet:
    """All that one state reaches. Regulators that have no rule take any value."""
    variables = space.bottom_up(rules)
    start = space.all_of(space.state(v) if state[v] else ~space.state(v) for v in variables)
    return BddSet(space, variables[::-1], closure_in(space, rules, start))
