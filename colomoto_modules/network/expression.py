"""Rules as flat postfix sequences, so that no depth of brackets needs recursion.

A token is a variable's name (any string) or one of the integer codes below.

>>> evaluate(("a", "b", NOT, AND), {"a": 1, "b": 0}, 0, 1)
1
"""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any, Final, TypeVar

from ..supervision import ITEMS_PER_CHECKPOINT, interruptible

FALSE: Final = 0
TRUE: Final = 1
NOT: Final = 2
AND: Final = 3
OR: Final = 4
XOR: Final = 5

Expression = tuple[str | int, ...]

ALWAYS: Final[Expression] = (TRUE,)
NEVER: Final[Expression] = (FALSE,)

Value = TypeVar("Value")


def names_in(expression: Iterable[str | int]) -> list[str]:
    """The names that an expression mentions, in order of first appearance."""
    return [token for token in dict.fromkeys(expression) if isinstance(token, str)]


def substituted(expression: Expression, formulas: Mapping[str, Expression]) -> Expression:
    """The expression with a formula in place of each of some names."""
    if not formulas:
        return expression
    parts = (formulas.get(t, (t,)) if isinstance(t, str) else (t,) for t in expression)
    return tuple(chain.from_iterable(interruptible(parts)))


def evaluate(
    expression: Expression, values: Mapping[str, Value], false: Value, true: Value
) -> Value:
    """The expression's value in any Boolean algebra with ``& | ^``: bits, bit sets or BDDs."""
    stack: list[Any] = []
    push, pop = stack.append, stack.pop
    is_long = len(expression) > ITEMS_PER_CHECKPOINT
    for token in interruptible(expression) if is_long else expression:
        if isinstance(token, str):
            push(values[token])
        elif token == AND:
            push(pop() & pop())
        elif token == NOT:
            push(pop() ^ true)
        elif token == OR:
            push(pop() | pop())
        elif token == XOR:
            push(pop() ^ pop())
        else:
            push(true if token == TRUE else false)
    result: Value = pop()
    return result


def join(operator: int, operands: Iterable[Expression]) -> Expression:
    """The AND or the OR of any number of expressions, leaving out constant ones."""
    neutral, absorbing = (ALWAYS, NEVER) if operator == AND else (NEVER, ALWAYS)
    tokens: list[str | int] = []
    for operand in operands:
        if operand == absorbing:
            return absorbing
        if operand != neutral:
            tokens += (*operand, operator) if tokens else operand
    return tuple(tokens) or neutral


def conjunction(values: Mapping[str, object]) -> Expression:
    """The condition that each of some variables has its value, 0 or 1. A "*" allows both."""
    literals = ((name,) if bit else (name, NOT) for name, bit in values.items() if bit != "*")
    return join(AND, literals)


def conjuncts(expression: Expression) -> list[Expression]:
    """The operands of the outermost ANDs.

    >>> conjuncts(("a", "b", NOT, AND, "c", "d", OR, AND)) == [("a",), ("b", NOT), ("c", "d", OR)]
    True
    """
    starts: list[int] = []  # For each token, where the operand that it completes begins.
    for at, token in enumerate(expression):
        if token in (AND, OR, XOR):
            starts.append(starts[starts[-1] - 1])
        else:
            starts.append(starts[-1] if token == NOT else at)
    found, pending = [], [len(expression) - 1]
    while pending:
        end = pending.pop()
        if expression[end] == AND:
            pending += [end - 1, starts[end - 1] - 1]
        else:
            found.append(expression[starts[end] : end + 1])
    return found
