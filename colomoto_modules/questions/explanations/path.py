"""One attractor as a path through the dependent sum."""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from ...adapters.rules.writer import write_expressions
from ...logic.function import constant, negation
from ...logic.graph import Module, has_cycle
from ...network.expression import Expression
from ...network.levels import Pattern
from ...network.model import Model
from ...supervision import working_on
from ..attractors.attractor import SolvedAttractor
from ..attractors.selection import Selection
from ..markers import Markers, Phenotype, Phenotypes
from ..problem import Problem, solving
from .unfolding import Descent

MOST_COMPARED = 5
"""The most options of a module that are shown side by side."""


@dataclass(frozen=True, eq=False)
class PathStep:
    """One strong module of an attractor, controlled by the attractors taken upstream.

    Attributes:
        problem: The controlled module, on its own.
        control: For each regulator outside the module: 0, 1 or "*".
        options: Its attractors.
        taken: The one of them that is a factor of the attractor.
        model: The whole network.
        regulators: The control, with all the bits that a multi-valued regulator has outside.
        outcomes: For each option that is :func:`compared`, the phenotypes that it leaves possible.
    """

    problem: Problem
    control: Pattern
    options: Selection
    taken: SolvedAttractor
    model: Model
    regulators: Pattern
    outcomes: list[Phenotypes] = field(default_factory=list)

    @property
    def variables(self) -> tuple[str, ...]:
        return self.problem.names

    def expressions(self) -> dict[str, Expression]:
        """The controlled rules, written out."""
        return write_expressions(self.problem.rules, self.variables)


class AttractorPath(NamedTuple):
    """A step for each strong module, in topological order, and the attractor's phenotype."""

    model: Model
    witness: dict[str, int]
    steps: list[PathStep]
    markers: Markers | None = None
    phenotype: Phenotype = ()


@solving("explaining the attractor", "solve a part of the network")
def explain(attractor: SolvedAttractor, markers: Markers | None = None) -> AttractorPath:
    steps = [_step(attractor, module) for module in attractor.problem.modules]
    phenotype = _follow(attractor, steps, markers) if markers else ()
    return AttractorPath(attractor.problem.model, attractor.state, steps, markers, phenotype)


def compared(step: PathStep) -> list[SolvedAttractor]:
    """The option taken, and the first few of the others."""
    options = step.options if step.options.count > 1 else ()
    others = (option for option in options if option != step.taken)
    return [step.taken, *islice(others, min(step.options.count, MOST_COMPARED) - 1)]


def _follow(attractor: SolvedAttractor, steps: list[PathStep], markers: Markers) -> Phenotype:
    """Give the steps their outcomes, down to the one that leaves a single phenotype."""
    descent = Descent(attractor.problem, markers)
    remainder = descent.top()
    possible = descent.phenotypes(remainder)
    for module, step in zip(attractor.problem.modules, steps, strict=True):
        if len(possible) == 1:
            break
        remainders = []
        for option in compared(step):
            witness = bytearray(len(descent.problem.names))
            for v, bit in zip(module, option.witness, strict=True):
                witness[v] = bit
            remainders.append(remainder.copy())
            descent.take(remainders[-1], module, bytes(witness))
        remainder = remainders[0]
        if len(remainders) > 1:
            step.outcomes.extend(map(descent.phenotypes, remainders))
            possible = step.outcomes[0]
    [phenotype] = possible
    return phenotype


def _step(attractor: SolvedAttractor, module: Module) -> PathStep:
    problem, witness, changing = attractor.problem, attractor.witness, attractor.changing
    names = problem.names
    working_on(module, names)
    rules = {v: problem.rules[v] for v in module}
    outside = sorted({u for rule in rules.values() for u in rule.variables if u not in rules})
    if has_cycle(rules, module):
        resting = {u: witness[u] for u in outside if u not in changing}
        pieces = attractor.pieces if len(resting) < len(outside) else []
        rules = problem.solver.controller.under(rules, resting, pieces)
    else:
        # On no cycle, a variable rests, or else can both rise and fall: no state set is needed.
        [v] = module
        rules = {v: negation(v) if v in changing else constant(witness[v])}
    control: Pattern = {names[u]: "*" if u in changing else witness[u] for u in outside}
    alone = problem.on_its_own(rules)
    inside, levels = set(alone.names), problem.model.levels
    whole = [name for name in levels.owners(alone.names) if name in levels]
    kept = {name: levels[name] for name in whole if inside.issuperset(levels[name])}
    alone = replace(alone, model=Model({}, order=alone.names, levels=kept))
    # A regulator is shown with its other bits too, so that it has a level.
    bits = (bit for name in levels.owners(control) for bit in levels.bits(name))
    shown = (problem.number[bit] for bit in bits if bit not in inside)
    regulators: Pattern = {names[u]: "*" if u in changing else witness[u] for u in shown}
    taken = SolvedAttractor(alone, bytes([witness[v] for v in module]))
    return PathStep(alone, control, Selection(alone).solve(), taken, problem.model, regulators)
