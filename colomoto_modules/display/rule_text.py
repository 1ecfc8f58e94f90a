"""A rule as people write it, cut short if it is long."""

from collections.abc import Callable

from colomoto_modules.display.naming import Naming
from colomoto_modules.display.words import clipped
from colomoto_modules.network.expression import AND, NOT, OR, TRUE, XOR, Expression, names_in

LONGEST_RULE = 160
MOST_TOKENS = 2_000
_SIGNS = {AND: "&", OR: "|", XOR: "^"}


def rule_text(rule: Expression, naming: Naming | None = None) -> str:
    """Infix text, with brackets wherever two different operators meet.

    >>> rule_text(("a", "b", OR, "c", NOT, AND, "d", AND))
    '(a | b) & !c & d'
    """
    if len(rule) > MOST_TOKENS:
        return f"a long rule of {len(names_in(rule)):,} regulators"

    def spelt(name: str) -> str:
        shown = naming.single(name) if naming else name
        return clipped(name) if shown == name else f"({clipped(shown)})"

    words = whole_rule(rule, spelt)
    return words if len(words) <= LONGEST_RULE else f"{words[:LONGEST_RULE]} …"


def whole_rule(rule: Expression, spelt: Callable[[str], str] = str) -> str:
    """The same, however long it is."""
    stack: list[tuple[str, int | None]] = []

    def operand(of: int) -> str:
        words, operator = stack.pop()
        return words if operator in (None, of) else f"({words})"

    for token in rule:
        if isinstance(token, str):
            stack.append((spelt(token), None))
        elif token == NOT:
            stack.append((f"!{operand(NOT)}", None))
        elif token in _SIGNS:
            right, left = operand(token), operand(token)
            stack.append((f"{left} {_SIGNS[token]} {right}", token))
        else:
            stack.append(("1" if token == TRUE else "0", None))
    return stack.pop()[0]
