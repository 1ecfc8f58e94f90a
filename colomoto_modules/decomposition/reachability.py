"""The attractors that asynchronous paths reach from any completion of a partial state.

Reachability is not modular: what a module does on its way to an attractor matters downstream. So
only independent parts are taken separately, and constants are not percolated.
"""

from collections.abc import Collection
from itertools import pairwise

from ..engines.protocol import Task
from ..logic.function import Rules, under_state
from ..logic.graph import feedback_core, independent_parts, strong_modules
from ..logic.reachability import StartStates
from ..logic.subspaces import trap_space_around
from .control import announce, controlled_modules
from .factor_graph import CachedSolution, SolvedModule, sum_of_products
from .parts import Part, Product
from .routes import whole
from .solver import Solver


def reachable_sum(
    solver: Solver, rules: Rules, start: StartStates, wanted: Collection[int], fixed_only: bool
) -> Part:
    """Like ``Solver.attractors``, for the attractors in reach of ``start``."""
    held = trap_space_around(rules, start.values)  # No path leaves it.
    rules = under_state(rules, held)
    modules = strong_modules(rules)
    deciding = feedback_core(rules)
    core = feedback_core(rules, (v for v in wanted if v in rules))
    parts: list[tuple[Collection[int], Part]] = []
    start = start.on({v: v for v in core})
    placed = {*start.values, *(v for states in start.sets for v in states.variables)}
    # Variables that do not start independently count as connected.
    tied = dict(rules)
    in_sets = (pair for states in start.sets for pair in pairwise(states.variables))
    for a, b in [*start.level_pairs, *in_sets]:
        tied[b] = tied[b]._replace(variables=(*tied[b].variables, a))
    for group in independent_parts(tied, [m for m in modules if m[0] in core]):
        group_rules = {v: rules[v] for module in group for v in module}
        # Every state reaches some attractor, and every attractor is reached from its own states.
        unconstrained = not any(v in deciding and v in placed for v in group_rules)
        if unconstrained or (not fixed_only and solver.attractors(group_rules).count == 1):
            parts.append((group_rules.keys(), solver.attractors(group_rules, wanted, fixed_only)))
        else:
            [module] = controlled_modules(group_rules, whole(group))
            announce(module.group, solver.names)
            number = {v: i for i, v in enumerate(module.variables)}
            task = Task(module.rules, fixed_only=fixed_only)
            its_start = start.on({v: number[v] for v in group_rules})
            solution = solver.engines.native.reached(task, its_start)
            solved = SolvedModule(module, CachedSolution(solution), solver.names)
            parts.append((group_rules.keys(), sum_of_products([solved], {})))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return Product(parts, held, followers=followers)
