"""The sum written out as in the paper: one attractor of a source module at a time.

This route shares little between its branches, but needs no patterns and no merged modules. It wins
where a wide rule reads modules that have few attractors. And since control removes edges, a module
that is too large for an engine may fall into smaller ones.
"""

from collections.abc import Callable, Sequence
from functools import partial

from ..budget import spend
from ..engines.protocol import ModuleEngine, Task
from ..logic.function import Rules, under_state
from ..logic.graph import Module, parent_modules
from ..logic.state_set import OSCILLATES
from ..logic.subspaces import percolate_constants
from .control import Controller, announce, controlled_modules
from .parts import Part, Product, Sum

STEPS_PER_BRANCH_VARIABLE = 60
"""What a branch costs for each variable: it controls the rules and decomposes them again."""


def branch(
    rules: Rules,
    modules: list[Module],
    fixed_only: bool,
    engine: ModuleEngine,
    controller: Controller,
    names: Sequence[str],
    solve_rest: Callable[[Rules], Part],
) -> Part:
    """For each attractor of one source module, its product with those of the controlled rest."""
    parents = parent_modules(rules, modules)
    sources = [module for module, above in zip(modules, parents, strict=True) if not above]
    small = engine.limits.small_variables
    top = min(sources, key=lambda module: (len(module) > small, _edges_left(rules, module)))
    announce([top], names)
    [source] = controlled_modules(rules, [[top]])
    task, own_names = Task(source.rules, fixed_only=fixed_only), partial(source.names, names)
    below = {v: rule for v, rule in rules.items() if v not in top}
    solution = engine.solve(task, own_names)
    if not solution.count:  # Where only fixed points are wanted, there may be none.
        return Sum([])
    spend(STEPS_PER_BRANCH_VARIABLE * len(rules) * solution.count)
    alternatives = []
    for state in solution.witnesses(range(solution.count)):
        pattern, states, order = engine.around(task, state, own_names, with_states=True)
        assert states is not None
        resting = {v: x for v, x in zip(top, pattern, strict=True) if x != OSCILLATES}
        rest = controller.under(below, resting, [(tuple([top[i] for i in order]), states)])
        witness = dict(zip(top, state, strict=True))
        parts = [(rest.keys(), solve_rest(rest))]
        alternatives.append(Product(parts, witness, witness.keys() - resting))
    return Sum(alternatives)


def _edges_left(rules: Rules, module: Module) -> int:
    """How many edges remain with a module all off and all on: a guess at which to branch on."""
    spend(STEPS_PER_BRANCH_VARIABLE * len(rules) // 2)
    cases = (under_state(rules, dict.fromkeys(module, value)) for value in (0, 1))
    remaining = (rule for case in cases for rule in percolate_constants(case)[1].values())
    return sum(len(rule.variables) for rule in remaining)
