"""The attractors that asynchronous paths reach from any completion of a partial state.

Reachability is not modular: what a module does on its way to an attractor matters downstream. So
only independent parts are taken separately, and constants are not propagated.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise

from colomoto_modules.decomposition.blocks import whole, wired
from colomoto_modules.decomposition.joined import Outcomes, joined
from colomoto_modules.decomposition.parts import Part, Product
from colomoto_modules.decomposition.solver import Solver
from colomoto_modules.engines.protocol import Task
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.trap_spaces import free_variables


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
            [block] = wired(own, [whole(group)], may_oscillate=True)
            solver.native.places.solving(block.modules)
            number = {v: i for i, v in enumerate(block.variables)}
            solution = solver.native.engine.reached(
                Task(block.rules, fixed_only=fixed_only),
                {number[v]: bit for v, bit in start.items() if v in own},
                [(number[a], number[b]) for a, b in steps if a in own and b in own],
            )
            part = joined([(block, Outcomes(solution))], {}, 0, solver.native.places)
            parts.append((own.keys(), part))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return Product(parts, held, followers=followers)
