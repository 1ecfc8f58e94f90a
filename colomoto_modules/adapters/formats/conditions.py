"""Conditions that share their parts, so that their size is known before they are written out.

>>> a, b = variable("a"), variable("b")
>>> infix(both(negation(either(a, b)), either(a, NO)))
'!(a | b) & a'
"""

from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, Expression
from colomoto_modules.supervision import checkpoint

_HUGE = 1 << 60


class Condition:
    """A token of an expression with its operands, and the number of tokens in all."""

    __slots__ = ("operands", "size", "token")

    def __init__(self, token: str | int, *operands: "Condition") -> None:
        self.token = token
        self.operands = operands
        self.size: int = min(1 + sum(operand.size for operand in operands), _HUGE)


NO, YES = Condition(FALSE), Condition(TRUE)


def variable(name: str) -> Condition:
    """The condition that a variable is on."""
    return Condition(name)


def negation(a: Condition) -> Condition:
    """NOT. Negating twice gives the same object back."""
    if a is YES or a is NO:
        return NO if a is YES else YES
    return a.operands[0] if a.token == NOT else Condition(NOT, a)


def both(a: Condition, b: Condition) -> Condition:
    """AND."""
    if a is NO or b is YES or a is b:
        return a
    return b if b is NO or a is YES else Condition(AND, a, b)


def either(a: Condition, b: Condition) -> Condition:
    """OR."""
    if a is YES or b is NO or a is b:
        return a
    if b is YES or a is NO:
        return b
    return YES if are_opposite(a, b) else Condition(OR, a, b)


def are_opposite(a: Condition, b: Condition) -> bool:
    """Whether one condition was made as the negation of the other."""
    return (a.token == NOT and a.operands[0] is b) or (b.token == NOT and b.operands[0] is a)


def postfix(condition: Condition) -> Expression:
    """A condition, written out."""
    tokens: list[str | int] = []
    stack = [condition]
    while stack:
        if not len(tokens) & 0xFFFF:
            checkpoint()
        part = stack.pop()
        tokens.append(part.token)
        stack += part.operands
    return tuple(reversed(tokens))


def infix(condition: Condition) -> str:
    """The text of a condition made of AND, OR and NOT, with only the brackets that it needs."""
    words: list[str] = []
    stack: list[Condition | str] = [condition]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            words.append(part)
        elif not part.operands:
            words.append(str(part.token))
        else:
            for place, operand in enumerate(reversed(part.operands)):
                if place:
                    stack.append(" & " if part.token == AND else " | ")
                looser = (part.token, operand.token) in ((NOT, AND), (NOT, OR), (AND, OR))
                stack += (")", operand, "(") if looser else (operand,)
            if part.token == NOT:
                stack.append("!")
    return "".join(words)
