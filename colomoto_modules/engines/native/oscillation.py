"""Which variables really change within an attractor.

A trap space bounds them from above and paths from below: those of walks, and for rare moves those
of a SAT solver. A closure decides what is left.
"""

from collections.abc import Callable, Collection
from functools import cache
from random import Random

from ...budget import attempt
from ...logic.bdd import Bdd, Space
from ...logic.bounded_paths import BoundedPaths
from ...logic.function import Rules, State, identity, negation
from ...logic.graph import upstream_of
from ...logic.ordering import variable_order
from ...logic.reachability import StartStates, Transitions
from ...logic.state_set import OSCILLATES, BddSet
from ...logic.walks import find_path
from .reduced_network import LiftedStates
from .tuning import Tuning

# A search by walks gives up after this many sweeps in a row that move no new variable.
PATIENCE = 200
# Where a closure may be cheap, walks start with this many, and double it after each failure.
FIRST_PATIENCE = 16
# A closure first gets about what those walks cost, and three times as much after each failure.
FIRST_ATTEMPT_STEPS = 50_000


def never_changing(
    witnesses: Callable[[Bdd], LiftedStates],
    undecided: Bdd,
    v: int,
    domain: Collection[int],
    walks: bool,
) -> Bdd:
    """The choices in ``undecided`` from whose witness no path moves the variable."""
    random = Random(0)
    patience, closure_steps = FIRST_PATIENCE, FIRST_ATTEMPT_STEPS
    while undecided.satisfiable():
        start = witnesses(undecided)
        space = start.space
        if walks:
            rules, first = start.at(space.sample(undecided, domain, random))
            has_moved = negation(v) if first[v] else identity(v)
            path = find_path(rules, first, patience, random, has_moved)
            # Most variables that walks miss never move, so a closure has its turn before SAT does.
            if patience > FIRST_PATIENCE and v in rules and v not in dict(path):
                with attempt(closure_steps):
                    paths = BoundedPaths(rules, StartStates({u: first[u] for u in rules}))
                    _, path = paths.path_into([{v: 1 - first[v]}])
            state, moved = start.replay(path)
            if v in moved:  # This advances the states up to the first update of v.
                undecided &= state[v].equiv(start.values[v])
        if undecided == start.region:
            with attempt(closure_steps):
                unchanged = start.explore(stop=space.state(v) ^ start.values[v])
                return unchanged.exists(space.states(start.rules))
            patience, closure_steps = min(2 * patience, PATIENCE), 3 * closure_steps
    return undecided


def changing_around(rules: Rules, state: State, tuning: Tuning) -> set[int]:
    """The variables that change in the attractor of one state, with few state sets or none.

    A walk shows most of those that do. Trap sets clear most others: first over those alone, then
    with more and more of their regulators. When those grow costly, a SAT solver seeks paths that
    move what is left.
    """
    start = {v: state[v] for v in rules}
    path = find_path(rules, start, PATIENCE, Random(0), None) if tuning.walks else []
    seen = {v for v, _ in path}
    unseen = rules.keys() - seen
    if not unseen:
        return seen
    space = Space(variable_order(rules))
    paths = cache(lambda: BoundedPaths(rules, StartStates(start)))
    block, steps = set(unseen), tuning.trap_set_steps
    while unseen:
        with attempt(steps):
            unseen -= still_in_trap_set(space, rules, block, state)
            wider = block.union(*(rules[v].variables for v in block))
            if wider != block:
                block = wider
                continue
            break
        if tuning.walks:
            with attempt(steps):
                while unseen:
                    _, path = paths().path_into({v: 1 - state[v]} for v in sorted(unseen))
                    seen.update(v for v, _ in path)
                    unseen -= seen
        block, steps = set(unseen), 3 * steps + 1
    needed = upstream_of(rules, unseen)
    states = states_around(space, {v: rule for v, rule in rules.items() if v in needed}, state)
    pattern = zip(states.variables, states.pattern, strict=True)
    return seen | {v for v, value in pattern if value == OSCILLATES}


def still_in_trap_set(space: Space, rules: Rules, block: set[int], state: State) -> set[int]:
    """The variables of ``block`` that cannot leave one state, whatever those outside it do."""
    reached = _closure(space, {v: rules[v] for v in rules if v in block}, state)
    return {v for v in block if reached.imp(space.point({v: state[v]})).valid()}


def states_around(space: Space, rules: Rules, state: State) -> BddSet:
    """All that one state reaches. Regulators that have no rule take any value."""
    return BddSet(space, space.bottom_up(rules)[::-1], _closure(space, rules, state))


def _closure(space: Space, rules: Rules, state: State) -> Bdd:
    return Transitions(space, rules).forward(space.point({v: state[v] for v in rules}))
