"""The influence graph: which variables can raise or lower the target level of which others.

The signs come from what a rule does, and not from how it is written. So ``a & b | a & !b`` has no
edge from ``b``. A target level rises exactly if it passes some threshold, so each threshold is
examined as a Boolean rule.
"""

from functools import cache, partial
from itertools import pairwise
from typing import Any

from ..lazy import nx
from ..network.expression import Expression
from ..network.model import Model
from ..network.multivalued import threshold_formulas
from ..supervision import interruptible
from .bdd import Bdd, Space, bdd_task, cofactors
from .compiler import compile_rules
from .diagram import Diagram
from .function import Function

Influences = dict[str, dict[str, set[int]]]
"""For each variable, its regulators, each with the sign 1, the sign -1, or both."""

_Chain = tuple[int, ...]
"""The positions in a diagram of one regulator's bits, from its lowest level up."""


def find_influences(model: Model) -> Influences:
    """The regulators that matter, for each variable in the model's order. An input has none."""
    return by_regulator(model, find_step_influences(model))


def by_regulator(model: Model, steps: Influences) -> Influences:
    """The signs of all the steps of each regulator together."""
    influences: Influences = {target: {} for target in steps}
    for target, bits in steps.items():
        for bit, signs in bits.items():
            influences[target].setdefault(model.levels.owner(bit), set()).update(signs)
    return influences


def influence_graph(model: Model) -> Any:
    """The influences as a networkx graph, with the attributes that minibn gives its edges."""
    influences = find_influences(model)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(influences)
    for target, regulators in influences.items():
        for regulator, signs in regulators.items():
            for sign in sorted(signs, reverse=True):
                graph.add_edge(regulator, target, sign=sign, label="+" if sign > 0 else "-")
    return graph


@bdd_task("finding the signs of the regulators", "take a part of the network")
def find_step_influences(model: Model) -> Influences:
    """The signs for each step of a regulator by one level, named by the bit that it turns on."""
    places = list(map(model.levels.place, model.variables))
    influences: Influences = {name: {} for name, _ in places}
    thresholds: dict[str, Expression] = {}
    for name in interruptible(influences):
        formulas = threshold_formulas(model, name)
        thresholds.update(zip(model.levels.bits(name), formulas, strict=True))
    rules = compile_rules(Model(thresholds, order=model.variables))
    space = Space(range(max((len(rule.variables) for rule in rules.values()), default=0)))
    signs_of = cache(partial(_signs, space))  # Most rules have one of a few shapes.
    inputs = set(model.sources)
    for v, (bits, diagram) in interruptible(rules.items()):
        if places[v][0] in inputs:
            continue
        chains: dict[str, _Chain] = {}
        for position in sorted(range(len(bits)), key=lambda at: places[bits[at]][1]):
            regulator = places[bits[position]][0]
            chains[regulator] = (*chains.get(regulator, ()), position)
        for position, sign in signs_of(diagram, tuple(c for c in chains.values() if len(c) > 1)):
            influences[places[v][0]].setdefault(model.variables[bits[position]], set()).add(sign)
    return influences


def _signs(space: Space, diagram: Diagram, chains: tuple[_Chain, ...]) -> list[tuple[int, int]]:
    """Each position, with each direction in which the step that turns it on can move the value.

    A Boolean regulator can raise the value exactly if, at some node that tests it, the high branch
    holds somewhere that the low one does not. Lowering is the reverse. For a regulator with levels,
    the whole rule at each level is compared with the rule at the next.
    """
    rule = Function(tuple(range(diagram.width)), diagram)
    if chains:
        rule = _at_levels(space, rule, chains)
    found = set()

    def compare(position: int, off: Bdd, on: Bdd) -> None:
        for sign, before, after in (1, off, on), (-1, on, off):
            if (position, sign) not in found and (after & ~before).satisfiable():
                found.add((position, sign))
        space.tidy()

    in_chains = {position for chain in chains for position in chain}
    branches = [space.false, space.true]
    for place, low, high in rule.diagram.nodes:
        position, off, on = rule.variables[place], branches[low], branches[high]
        if position not in in_chains:
            compare(position, off, on)
        branches.append(space.state(position).ite(on, off))
    for chain in chains:
        at_each_level, higher = [], branches[rule.diagram.root]
        for position in chain:
            at_this_level, higher = cofactors(higher, space.state(position))
            at_each_level.append(at_this_level)
        for position, step in zip(chain, pairwise([*at_each_level, higher]), strict=True):
            compare(position, *step)
    return sorted(found)


def _at_levels(space: Space, rule: Function, chains: tuple[_Chain, ...]) -> Function:
    """The rule in which a bit counts only if the lower bits of its variable are on.

    Any values of the bits then spell a level.
    """
    values = {position: space.state(position) for position in rule.variables}
    for chain in chains:
        for lower, higher in pairwise(chain):
            values[higher] &= values[lower]
    return space.export(space.apply(rule, values))
