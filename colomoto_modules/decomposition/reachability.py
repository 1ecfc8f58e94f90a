"""The attractors that asynchronous paths reach from any completion of a partial state.

Reachability is not modular: what a module does on its way to an attractor matters downstream. So
only independent parts are taken separately, and constants are not percolated.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise

from colomoto_modules.decomposition.control import controlled_modules
from colomoto_modules.decomposition.factor_graph import (
    CachedSolution,
    SolvedModule,
    sum_of_products,
)
from colomoto_modules.decomposition.partition import announce, whole
from colomoto_modules.decomposition.parts import Part, Product
from colomoto_modules.decomposition.solver import Solver
from colomoto_modules.engines.protocol import Task
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.subnetwork import feedback_core
from colomoto_modules.logic.subspaces import trap_space_around


def reachable_sum(
    solver: Solver,
    rules: Rules,
    start: dict[int, int],
    level_bits: Sequence[Sequence[int]],
    wanted: Collection[int],
    fixed_only: bool,
) -> Part:
    """Like ``Solver.attractors``, for the attractors in reach of ``start``.

    ``level_bits`` has the bits of each multi-valued variable: none starts on above one that is off.
    """
    level_pairs = [s for bits in level_bits for s in pairwise(bits) if start.keys().isdisjoint(s)]
    held = trap_space_around(rules, start)  # No path leaves it.
    rules = under_state(rules, held)
    modules = graph.strong_modules(rules)
    deciding = feedback_core(rules)
    core = feedback_core(rules, (v for v in wanted if v in rules))
    parts: list[tuple[Collection[int], Part]] = []
    # The bits of one variable do not start independently, so they count as connected.
    tied = rules | {
        b: rules[b]._replace(variables=(*rules[b].variables, a)) for a, b in level_pairs
    }
    for group in graph.independent_parts(tied, [m for m in modules if m[0] in core]):
        own = {v: rules[v] for module in group for v in module}
        # Every state reaches some attractor, and every attractor is reached from its own states.
        unconstrained = not any(v in deciding and v in start for v in own)
        if unconstrained or (not fixed_only and solver.attractors(own).count == 1):
            parts.append((own.keys(), solver.attractors(own, wanted, fixed_only)))
        else:
            [module] = controlled_modules(own, whole(group))
            announce(module.group, solver.names)
            number = {v: i for i, v in enumerate(module.variables)}
            solution = solver.engines.native.reached(
                Task(module.rules, fixed_only=fixed_only),
                {number[v]: bit for v, bit in start.items() if v in own},
                [(number[a], number[b]) for a, b in level_pairs if a in own and b in own],
            )
            solved = SolvedModule(module, CachedSolution(solution), solver.names)
            parts.append((own.keys(), sum_of_products([solved], {})))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return Product(parts, held, followers=followers)
