"""The sum written out for one module, where an engine cannot take what lies below it whole."""

from collections.abc import Callable
from functools import partial

from colomoto_modules.decomposition import control
from colomoto_modules.decomposition.blocks import wired
from colomoto_modules.decomposition.parts import Part, Product, Sum
from colomoto_modules.decomposition.places import Places
from colomoto_modules.engines.protocol import Engine, Task
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.supervision import past_limit

MAX_DEPTH = 100
"""Nested branches. Each takes a few frames of Python's stack."""


def branch(
    engine: Engine,
    places: Places,
    rules: Rules,
    modules: list[Module],
    solve: Callable[[Rules], Part],
    depth: int,
) -> Part:
    """Take each attractor of a source module in turn. Control removes edges, so modules split."""
    parents = graph.parent_modules(rules, modules)
    sources = [module for module, above in zip(modules, parents, strict=True) if not above]
    small = engine.grain.small_variables
    top = min(sources, key=lambda module: (len(module) > small, _left_after(rules, module)))
    places.solving([top])
    if depth == MAX_DEPTH:
        limit = f"reached the limit of {MAX_DEPTH} nested cases"
        raise past_limit(limit, "Use engine='native', or fix some inputs.")
    [block] = wired(rules, [[top]], may_oscillate=True)
    task, names = Task(block.rules), partial(places.names_of, top)
    solution = engine.solve(task, names)
    alternatives = []
    for state in solution.witnesses(range(solution.count)):
        pattern, states, order = engine.around(task, state, names, with_states=True)
        assert states is not None
        rest = control.under_oscillation(rules, tuple([top[i] for i in order]), states)
        moving = [v for v, value in zip(top, pattern, strict=True) if value == OSCILLATES]
        witness = dict(zip(top, state, strict=True))
        alternatives.append(Product([(rest.keys(), solve(rest))], witness, moving))
    return Sum(alternatives)


def _left_after(rules: Rules, module: Module) -> int:
    """How many edges remain with a module all off and all on: a guess at which to branch on."""
    cases = (under_state(rules, dict.fromkeys(module, value)) for value in (0, 1))
    return sum(
        len(rule.variables) for case in cases for rule in control.propagate(case)[1].values()
    )
