"""The attractors that asynchronous paths reach from any completion of a partial state.

Reachability is not modular: what a module does on its way to an attractor matters downstream. So
only independent parts are taken separately, and constants are not propagated.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise
from random import Random

from colomoto_modules.decomposition.dependent_sum import Solver
from colomoto_modules.decomposition.parts import Part, Product
from colomoto_modules.decomposition.symbolic import SymbolicSum
from colomoto_modules.engines.native.closure import controlled_flips, forward_closure
from colomoto_modules.engines.native.trap_spaces import free_variables
from colomoto_modules.engines.native.walks import Walkers
from colomoto_modules.logic import graph
from colomoto_modules.logic.bdd import Bdd, Space, and_exists
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.lanes import to_rows

LANES = 1024
SWEEPS_PER_LOOK = 5
WALK_PATIENCE = 16


def reachable_sum(
    solver: Solver,
    rules: Rules,
    start: dict[int, int],
    ladders: Sequence[Sequence[int]],
    wanted: Collection[int],
    fixed_only: bool,
) -> Part:
    """Like ``Solver.dependent_sum``, for the attractors in reach of ``start``.

    A ladder has the bits of a multi-valued variable: none starts on above one that starts off.
    """
    steps = [
        step for ladder in ladders for step in pairwise(ladder) if start.keys().isdisjoint(step)
    ]
    # No path leaves the smallest trap space around the start.
    values = {v: start.get(v, 0) for v in rules}
    free = free_variables(rules, values, rules.keys() - start.keys())
    held = {v: value for v, value in start.items() if v not in free}
    rules = under_state(rules, held)
    modules = graph.strong_modules(rules)
    cyclic = [module[0] for module in modules if graph.has_cycle(rules, module)]
    deciding = graph.upstream_of(rules, cyclic)
    core = graph.upstream_of(rules, [*cyclic, *(v for v in wanted if v in rules)])
    parts: list[tuple[Collection[int], Part]] = []
    tied = rules | {b: rules[b]._replace(variables=(*rules[b].variables, a)) for a, b in steps}
    for group in graph.independent_parts(tied, [m for m in modules if m[0] in core]):
        own = {v: rules[v] for module in group for v in module}
        decisive = {v: rule for v, rule in own.items() if v in deciding}
        # Every state reaches some attractor, and every attractor is reached from its own states.
        unconstrained = decisive.keys().isdisjoint(start)
        if unconstrained or (not fixed_only and solver.dependent_sum(own).count == 1):
            parts.append((own.keys(), solver.dependent_sum(own, wanted, fixed_only)))
        else:
            every = solver.families.sum(own, group, fixed_only)
            parts.append((own.keys(), every.among(_reached(solver, every, decisive, start, steps))))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return Product(parts, held, followers=followers)


def _reached(
    solver: Solver,
    every: SymbolicSum,
    rules: Rules,
    start: dict[int, int],
    steps: list[tuple[int, int]],
) -> Bdd:
    """The choices whose witness is in reach. A state reaches the witness of its kept values."""
    space = solver.families.space
    patience = WALK_PATIENCE if solver.tuning.walks else 0
    steps = [(a, b) for a, b in steps if a in rules and b in rules]
    if every.count <= LANES and _walks_reach_all(space, every, rules, start, steps, patience):
        return space.true
    given = space.bottom_up(start.keys() & rules.keys())
    origin = space.all_of(space.state(v) if start[v] else ~space.state(v) for v in given)
    origin &= space.all_of(space.state(b).imp(space.state(a)) for a, b in steps)
    reached = forward_closure(space, origin, controlled_flips(space, rules, []))
    kept = space.bottom_up(every.choices)
    same = space.all_of(space.state(v).equiv(space.choice(v)) for v in kept)
    return and_exists(reached, same, space.states(rules))


def _walks_reach_all(
    space: Space,
    every: SymbolicSum,
    rules: Rules,
    start: dict[int, int],
    steps: list[tuple[int, int]],
    patience: int,
) -> bool:
    random = Random(0)
    variables, diagram = space.export(every.valid, every.choices)
    unseen = {diagram.unrank(rank) for rank in range(every.count)}
    true = (1 << LANES) - 1
    lanes = {v: true * start[v] if v in start else random.getrandbits(LANES) for v in rules}
    for a, b in steps:
        lanes[b] &= lanes[a]
    walkers = Walkers(rules, lanes, LANES, random)
    idle = 0
    while unseen and idle < patience:
        before = len(unseen)
        unseen.difference_update(to_rows([lanes[v] for v in variables], LANES))
        for _ in range(SWEEPS_PER_LOOK):
            walkers.sweep()
        idle = idle + 1 if len(unseen) == before else 0
    return not unseen
