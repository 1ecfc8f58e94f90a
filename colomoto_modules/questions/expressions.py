"""Compiled rules, written out again as expressions."""

from collections.abc import Sequence

from colomoto_modules.errors import LimitError
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Rules
from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, Expression

MAX_TERMS = 100_000


def expressions_of(rules: Rules, names: Sequence[str]) -> dict[str, Expression]:
    """The rules of a controlled module."""
    if sum(rule.diagram.count_cubes() for rule in rules.values()) > MAX_TERMS:
        raise LimitError(f"written out, this module's rules have over {MAX_TERMS:,} terms.")
    return {
        names[v]: expression_of(diagram, [names[u] for u in regulators])
        for v, (regulators, diagram) in rules.items()
    }


def expression_of(diagram: Diagram, names: Sequence[str]) -> Expression:
    """A diagram as a disjunction of its cubes."""
    if diagram.root < 2:
        return (TRUE if diagram.root else FALSE,)
    tokens: list[str | int] = []
    for i, cube in enumerate(diagram.cubes()):
        for k, (position, value) in enumerate(cube.items()):
            tokens += [names[position], *([] if value else [NOT]), *([AND] if k else [])]
        tokens += [OR] if i else []
    return tuple(tokens)
