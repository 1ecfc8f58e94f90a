"""What each strong module does: is it an input, can it choose, can it oscillate?"""

from typing import NamedTuple

from ...logic.function import Rules, constant, is_input
from ...logic.graph import Module, ancestors, has_cycle
from ...logic.state_set import OSCILLATES
from ...supervision import stage, working_on
from ..attractors.selection import Selection
from ..problem import Problem

INPUT, CONSTANT, FEEDBACK, FOLLOWER = "input", "constant", "feedback", "follower"


class Behaviour(NamedTuple):
    """Whether some upstream attractor leaves a module several attractors, or a cyclic one."""

    multistable: bool
    oscillating: bool


def module_kind(rules: Rules, module: Module) -> str:
    """What the wiring alone says of a module."""
    rule = rules[module[0]]
    if is_input(module[0], rule):
        return INPUT
    if has_cycle(rules, module):
        return FEEDBACK
    return FOLLOWER if rule.variables else CONSTANT


def rules_behind(selection: Selection) -> Rules:
    """The rules of the network whose attractors are exactly those of the result."""
    problem, conditions = selection.problem, selection.conditions
    are_bits = all(allowed in ((0,), (1,)) for allowed in conditions.values())
    only_inputs = are_bits and all(is_input(v, problem.rules[v]) for v in conditions)
    if problem.has_start or selection.fixed_only or not only_inputs:
        raise ValueError(
            "the roles of modules belong to a whole network: draw them from a result that is "
            "narrowed, if at all, only by the values of inputs"
        )
    return problem.rules | {v: constant(value) for v, [value] in conditions.items()}


@stage("finding the roles of the modules", "draw decompose(model), which solves nothing")
def find_behaviour(problem: Problem, rules: Rules, module: Module) -> Behaviour:
    """Solve the module with all that is upstream of it. Call it within ``problem.run``."""
    working_on(module, problem.names)
    upto = ancestors(rules, module, {})
    above = {v: rule for v, rule in upto.items() if v not in module}
    part = problem.solve_rules(upto, module)
    # Every upstream attractor leads to at least one, so the count grows only where there is choice.
    multistable = has_cycle(rules, module) and part.count > problem.solve_rules(above).count
    return Behaviour(multistable, any(part.narrowed({v: (OSCILLATES,)}).count for v in module))
