"""What a rule becomes once some of its regulators have values."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from graphlib import TopologicalSorter
from typing import TypeVar

from colomoto_modules.logic.diagram import Builder, trim
from colomoto_modules.logic.function import Function
from colomoto_modules.supervision import checkpoint

Rest = TypeVar("Rest", bound=Hashable)


def cofactor_classes(rule: Function, variables: Sequence[int]) -> dict[Function, Function]:
    """Each rule that values of ``variables`` can leave, with the condition on them for that.

    ``variables`` are in the rule's own order.
    """
    layers, ends = _unfold(variables, rule, lambda rest, v, bit: rest.restrict({v: bit}))
    return {end: _fold(variables, layers, [int(other is end) for other in ends]) for end in ends}


def first_that_holds(cases: Sequence[tuple[int, Function]], otherwise: Function) -> Function:
    """The function of the first case whose variable is on. No function reads those variables."""
    functions = [function for _, function in cases] + [otherwise]
    order = [v for v, _ in cases] + _common_order(functions)
    place = {v: i for i, v in enumerate(order)}
    builder = Builder()
    roots = []
    for variables, diagram in functions:
        image = [0, 1]
        for position, low, high in diagram.nodes:
            image.append(builder.node(place[variables[position]], image[low], image[high]))
        roots.append(image[diagram.root])
    root = roots.pop()
    while roots:
        root = builder.node(len(roots) - 1, root, roots.pop())
    return _function(order, builder, root)


def with_moves_of_all(v: int, rules: Sequence[Function]) -> Function:
    """The rule that lets ``v`` move wherever one of these cofactors of its rule does."""
    if len(rules) == 1:
        return rules[0]

    def step(
        rest: tuple[frozenset[Function], int], u: int, bit: int
    ) -> tuple[frozenset[Function], int]:
        return frozenset(rule.restrict({u: bit}) for rule in rest[0]), bit if u == v else rest[1]

    order = _common_order(rules)
    if v not in order:
        order.append(v)
    layers, ends = _unfold(order, (frozenset(rules), 0), step)
    values = [(min if own else max)(rule.diagram.root for rule in left) for left, own in ends]
    return _fold(order, layers, values)


def _common_order(functions: Iterable[Function]) -> list[int]:
    """An order of the variables that agrees with each function's. There is one, for cofactors."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for variables, _ in functions:
        for i, v in enumerate(variables):
            sorter.add(v, *variables[max(i - 1, 0) : i])
    return list(sorter.static_order())


def _unfold(
    order: Sequence[int], start: Rest, step: Callable[[Rest, int, int], Rest]
) -> tuple[list[list[list[int]]], list[Rest]]:
    """Give the variables values in turn: where each distinct rest leads, and the last rests."""
    layers, rests = [], [start]
    for v in order:
        checkpoint()
        after: dict[Rest, int] = {}
        layers.append(
            [[after.setdefault(step(rest, v, bit), len(after)) for bit in (0, 1)] for rest in rests]
        )
        rests = list(after)
    return layers, rests


def _fold(order: Sequence[int], layers: list[list[list[int]]], values: list[int]) -> Function:
    checkpoint()
    builder = Builder()
    for position in reversed(range(len(order))):
        values = [
            builder.node(position, values[low], values[high]) for low, high in layers[position]
        ]
    return _function(order, builder, values[0])


def _function(order: Sequence[int], builder: Builder, root: int) -> Function:
    used, diagram = trim(tuple(builder.numbers), root)
    return Function(tuple([order[position] for position in used]), diagram)
