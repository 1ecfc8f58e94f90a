"""One attractor as a path through the dependent sum."""

from dataclasses import dataclass

from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function, constant
from colomoto_modules.logic.graph import Module, has_cycle
from colomoto_modules.network.expression import Expression
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.expressions import expressions_of
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.products import Pattern
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import working_on

_NEGATION = Diagram(1, ((0, 1, 0),), 2)


@dataclass(frozen=True, eq=False)
class ControlledModule:
    """One strong module of an attractor, controlled by the attractors taken upstream.

    Attributes:
        problem: The controlled module, on its own.
        control: For each regulator outside the module: 0, 1 or "*".
        options: Its attractors.
        taken: The one of them that is a factor of the attractor.
    """

    problem: Problem
    control: Pattern
    options: Selection
    taken: SolvedAttractor

    @property
    def variables(self) -> tuple[str, ...]:
        return self.problem.names

    def expressions(self) -> dict[str, Expression]:
        """The controlled rules, written out."""
        return expressions_of(self.problem.rules, self.variables)


def explain(attractor: SolvedAttractor) -> list[ControlledModule]:
    """A step for each strong module, in topological order."""
    problem = attractor.problem
    return problem.run(lambda: [_step(attractor, module) for module in problem.modules])


def _step(attractor: SolvedAttractor, module: Module) -> ControlledModule:
    problem, witness, changing = attractor.problem, attractor.witness, attractor.changing
    names = problem.names
    working_on(module, names)
    rules = {v: problem.rules[v] for v in module}
    outside = sorted({u for rule in rules.values() for u in rule.variables if u not in rules})
    if has_cycle(rules, module):
        resting = {u: witness[u] for u in outside if u not in changing}
        pieces = attractor.pieces if len(resting) < len(outside) else []
        rules = problem.controlled(rules, resting, pieces)
    else:
        # On no cycle, a variable rests, or else can both rise and fall: no state set is needed.
        [v] = module
        rules = {v: Function((v,), _NEGATION) if v in changing else constant(witness[v])}
    control: Pattern = {names[u]: "*" if u in changing else witness[u] for u in outside}
    own = problem.on_its_own(rules)
    taken = SolvedAttractor(own, bytes([witness[v] for v in module]))
    return ControlledModule(own, control, Selection(own), taken)
