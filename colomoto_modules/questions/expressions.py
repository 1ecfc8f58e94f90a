"""Compiled rules, written out again as expressions."""

from collections.abc import Sequence

from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, Expression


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
