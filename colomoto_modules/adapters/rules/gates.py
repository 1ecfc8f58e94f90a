"""Expressions as circuits of gates, and BoolNet's counting functions, which are built from them.

Gates share their operands, so the size of an expression is known before it is written out.

>>> a, b = variable("a"), variable("b")
>>> infix(both(negation(either(a, b)), either(a, NO)))
'!(a | b) & a'
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce

from ...errors import ModelError
from ...network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression, join
from ...network.multivalued import SizeLimit
from ...supervision import checkpoint

_HUGE = 1 << 60
"""Sizes stop growing here, far beyond any limit, so that they stay small integers."""


_SIGNS: dict[str | int, str] = {AND: " & ", OR: " | ", XOR: " ^ "}

_Parse = Callable[[list[str]], Expression]


class Gate:
    """A token of an expression with its operands, and the number of tokens in all."""

    __slots__ = ("operands", "size", "token")

    def __init__(self, token: str | int, *operands: "Gate") -> None:
        self.token = token
        self.operands = operands
        self.size: int = min(1 + sum(operand.size for operand in operands), _HUGE)


NO, YES = Gate(FALSE), Gate(TRUE)


def variable(name: str) -> Gate:
    """The condition that a variable is on."""
    return Gate(name)


def negation(a: Gate) -> Gate:
    """NOT. Negating twice gives the same object back."""
    if a is YES or a is NO:
        return NO if a is YES else YES
    return a.operands[0] if a.token == NOT else Gate(NOT, a)


def both(a: Gate, b: Gate) -> Gate:
    """AND."""
    if a is NO or b is YES or a is b:
        return a
    return b if b is NO or a is YES else Gate(AND, a, b)


def either(a: Gate, b: Gate) -> Gate:
    """OR."""
    if a is YES or b is NO or a is b:
        return a
    if b is YES or a is NO:
        return b
    return YES if are_opposite(a, b) else Gate(OR, a, b)


def are_opposite(a: Gate, b: Gate) -> bool:
    """Whether one condition was made as the negation of the other."""
    return (a.token == NOT and a.operands[0] is b) or (b.token == NOT and b.operands[0] is a)


def without_xor(rule: Expression) -> Gate:
    """A rule in AND, OR and NOT, with no double negation, and no constant unless it is one."""
    stack: list[list[Gate]] = []  # Each entry stands for the XOR of its members.
    for token in rule:
        if isinstance(token, str):
            stack.append([variable(token)])
        elif token == NOT:
            stack[-1][-1] = negation(stack[-1][-1])
        elif token == XOR:
            shorter, longer = sorted([stack.pop(), stack.pop()], key=len)
            longer += shorter
            stack.append(longer)
        elif token in (AND, OR):
            right, left = _parity(stack.pop()), _parity(stack.pop())
            stack.append([both(left, right) if token == AND else either(left, right)])
        else:
            stack.append([YES if token == TRUE else NO])
    return _parity(stack.pop())


def _parity(members: list[Gate]) -> Gate:
    """The XOR of conditions. Pairing them off makes its size quadratic, not exponential."""
    while len(members) > 1:
        pairs = zip(members[::2], members[1::2], strict=False)
        odd_one = members[-1:] if len(members) % 2 else []
        members = [either(both(a, negation(b)), both(negation(a), b)) for a, b in pairs] + odd_one
    return members[0]


def postfix(condition: Gate) -> Expression:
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


def as_gates(rule: Expression) -> Gate:
    """A rule as a circuit, exactly as it is written."""
    stack: list[Gate] = []
    for token in rule:
        count = 1 if token == NOT else 2 if token in _SIGNS else 0
        stack[len(stack) - count :] = [Gate(token, *stack[len(stack) - count :])]
    return stack.pop()


def infix(condition: Gate, spelt: Callable[[str], str] = str, is_for_people: bool = False) -> str:
    """The text of a condition. ``spelt`` gives that of each name.

    People get brackets wherever two different operators meet, and files only where they are needed.
    """
    words: list[str] = []
    stack: list[Gate | str] = [condition]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            words.append(part)
        elif not part.operands:
            words.append(spelt(part.token) if isinstance(part.token, str) else str(part.token))
        else:
            for place, operand in enumerate(reversed(part.operands)):
                if place:
                    stack.append(_SIGNS[part.token])
                differs = operand.token in _SIGNS and operand.token != part.token
                needs_brackets = differs and (is_for_people or part.token != OR)
                stack += (")", operand, "(") if needs_brackets else (operand,)
            if part.token == NOT:
                stack.append("!")
    return "".join(words)


def at_least(count: int, members: Sequence[Expression]) -> Expression:
    """The condition that ``count`` or more members hold.

    Some k of them hold in the first half, and the rest in the second. Halving keeps this far
    shorter than a list of all the choices.
    """

    @cache
    def within(start: int, end: int, count: int) -> Gate:
        if not 0 < count <= end - start:
            return YES if count <= 0 else NO
        if end - start == 1:
            return Gate(str(start))
        middle = (start + end) // 2
        shares = range(max(0, count - (end - middle)), min(count, middle - start) + 1)
        cases = (both(within(start, middle, k), within(middle, end, count - k)) for k in shares)
        condition = reduce(either, cases)
        SizeLimit().spend(condition.size)
        return condition

    outline = postfix(within(0, len(members), count))
    parts = [members[int(token)] if isinstance(token, str) else (token,) for token in outline]
    SizeLimit().spend(sum(map(len, parts)))
    return tuple(token for part in parts for token in part)


def _sum_between(
    name: str, bounds: Callable[[int, int], tuple[int, int]]
) -> Callable[[list[list[str]], _Parse], Expression]:
    """A function whose last argument is a number. ``bounds`` gives the sums that it accepts."""

    def function(arguments: list[list[str]], parse: _Parse) -> Expression:
        *members, (number, *more) = arguments
        if not members or more or not (number.isdecimal() and len(number) < 10):
            raise ModelError(f"{name} ends with a whole number: write it as {name}(a, b, c, 1)")
        parsed = [parse(member) for member in members]
        low, high = bounds(int(number), len(parsed))
        enough = at_least(low, parsed)
        if high >= len(parsed):
            return enough
        return join(AND, [enough, (*at_least(high + 1, parsed), NOT)])

    return function


FUNCTIONS: dict[str, Callable[[list[list[str]], _Parse], Expression]] = {
    "all": lambda arguments, parse: join(AND, [parse(each) for each in arguments]),
    "any": lambda arguments, parse: join(OR, [parse(each) for each in arguments]),
    "maj": lambda arguments, parse: at_least(len(arguments) // 2 + 1, [*map(parse, arguments)]),
    "sumgt": _sum_between("sumgt", lambda number, most: (number + 1, most)),
    "sumlt": _sum_between("sumlt", lambda number, most: (0, number - 1)),
    "sumis": _sum_between("sumis", lambda number, most: (number, number)),
}
