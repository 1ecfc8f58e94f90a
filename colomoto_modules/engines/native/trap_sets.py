"""Proof by a trap set: a trap space, cut down by a closure over a few of its free variables.

The other free variables are left to take any value, which only adds transitions, so the set is
closed in the real network. This proves an attractor that avoids a smaller trap space, such as a
token that circles for ever, without the states of everything that oscillates beside it.
"""

from collections.abc import Collection
from random import Random

from colomoto_modules.engines.native.closure import closure_in, forward_closure
from colomoto_modules.engines.native.family import Family
from colomoto_modules.engines.native.rivals import Rivals
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Rules, State

RIVALS_SAMPLED = 4


def telling_variables(
    family: Family, rivals: Rivals, candidate: Bdd, live: Bdd, depth: int, random: Random
) -> set[int]:
    """The variables that set one candidate apart from its rivals, and ``depth`` layers above."""
    space, domain = family.space, family.domain
    loose = family.witnesses(candidate).trap_space()
    free = {v for v in family.rules if loose[v].satisfiable()}
    inside = rivals.inside(loose, candidate).exists(rivals.choices)
    others = rivals.as_candidates(inside) & live & ~candidate
    block: set[int] = set()
    for _ in range(RIVALS_SAMPLED):
        if not others.satisfiable():
            break
        rival = space.sample(others, domain, random)
        others &= ~rival
        theirs = family.witnesses(rival).trap_space()
        differing = {v for v in family.kept if _takes_both(candidate | rival, space.choice(v))}
        block |= {v for v in free if not theirs[v].satisfiable()} or differing
    for _ in range(depth):
        block |= {u for v in block for u in family.rules[v].variables if u in free}
    return block


def _takes_both(choices: Bdd, copy: Bdd) -> bool:
    return (choices & copy).satisfiable() and (choices & ~copy).satisfiable()


def trap_set(family: Family, candidates: Bdd, loose: dict[int, Bdd], block: Collection[int]) -> Bdd:
    """For each candidate, the values that the kept variables of ``block`` can reach together."""
    space = family.space
    regulators = {u for v in block for u in family.rules[v].variables}
    values = family.lifted(candidates, sorted({*block, *regulators}))
    free = dict.fromkeys(family.inputs, space.false) | loose
    zero = {u: ~space.state(u) if u in block else ~values[u] | free[u] for u in regulators}
    one = {u: space.state(u) if u in block else values[u] | free[u] for u in regulators}
    flips = {}
    for v in block:
        variables, diagram = family.rules[v]
        cube = [zero[u] for u in variables], [one[u] for u in variables]
        falls, rises = (diagram.can_be(b, *cube, space.false, candidates) for b in (0, 1))
        flips[v] = space.spend(space.state(v).ite(falls, rises))
    start = space.all_of([candidates, *(values[v].equiv(space.state(v)) for v in sorted(block))])
    eliminated = space.states(v for v in block if v not in family.reduction.kept)
    reached = forward_closure(space, start, flips, lambda v: family.rules[v].variables)
    return reached.exists(eliminated)


def still_in_trap_set(space: Space, rules: Rules, block: set[int], state: State) -> set[int]:
    """The variables of ``block`` that cannot leave one state, whatever those outside it do."""
    own = {v: rule for v, rule in rules.items() if v in block}
    start = {v: space.state(v) if state[v] else ~space.state(v) for v in space.bottom_up(block)}
    reached = closure_in(space, own, space.all_of(start.values()))
    return {v for v, value in start.items() if reached.imp(value).valid()}
