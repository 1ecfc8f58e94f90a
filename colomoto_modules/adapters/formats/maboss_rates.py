"""MaBoSS expressions, evaluated for all states at once.

A value is a dict: each number that the expression can take, with the condition under which it does.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Final

from ...errors import ModelError
from ...network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression
from ...supervision import interruptible
from ..rules.gates import NO, YES, Gate, both, either, negation
from ..rules.parser import Expansion, Grammar, Parser

MAX_RATE_CASES: Final = 200_000
"""The pairs of values that arithmetic on MaBoSS rates may combine, over a whole model."""

Value = dict[float, Gate]


def _divide(a: float, b: float) -> float:
    return a / b if b else a * math.inf  # As in C: the result may lie in a branch never taken.


def _log(a: float) -> float:
    return math.log(a) if a > 0 else -math.inf if a == 0 else math.nan


def _exp(a: float) -> float:
    try:
        return math.exp(a)
    except OverflowError:
        return math.inf


_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "log": lambda a, base: _divide(_log(a), _log(base)),
    "exp": lambda a, base: _exp(a * _log(base)),
}
_IF, _ELSE, _MINUS = 10, 11, 12
_CODES = {sign: code for code, sign in enumerate(_ARITHMETIC, 20)}
_FUNCTIONS = {code: _ARITHMETIC[sign] for sign, code in _CODES.items()}


def _with_base(name: str) -> Expansion:
    """A function whose second argument, the base, is e unless it is given."""

    def call(arguments: list[list[str]], parse: Callable[[list[str]], Expression]) -> Expression:
        if len(arguments) > 2:
            raise ModelError(f"{name} has too many arguments: write {name}(x) or {name}(x, base)")
        base = parse(arguments[1]) if len(arguments) == 2 else (repr(math.e),)
        return (*parse(arguments[0]), *base, _CODES[name])

    return call


GRAMMAR = Grammar(
    [
        {"?": (_IF,), ":": (_ELSE,)},
        dict.fromkeys(["^", "xor"], (XOR,)),
        dict.fromkeys(["|", "||", "or"], (OR,)),
        dict.fromkeys(["&", "&&", "and"], (AND,)),
        *(
            {sign: (_CODES[sign],) for sign in signs.split()}
            for signs in ("== !=", "< > <= >=", "+ -", "* /")
        ),
    ],
    {"!": (NOT,), "not": (NOT,), "-": (_MINUS,), "+": ()},
    {"true": (TRUE,), "false": (FALSE,)},
    name=r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[$@]?[^\W\d]\w*",
    rightwards=["?", ":"],
    numbers=True,
    functions={name: _with_base(name) for name in ("log", "exp")},
)


class Calculator:
    """Parses and evaluates the expressions of one model."""

    def __init__(self) -> None:
        self._parser = Parser(GRAMMAR)
        self._cases = 0

    def parse(self, text: str, line: int) -> Expression:
        """The postfix form of an expression, in which ``c ? a : b`` is ``c a b ELSE IF``."""
        if text.count("?") != text.count(":"):
            raise ModelError("each '?' needs one ':'", line=line)
        return self._parser.parse(text.replace("?", " ? (").replace(":", ") : "), line)

    def evaluate(self, expression: Expression, lookup: Callable[[str], Value]) -> Value:
        """An expression's value, given that of each node, ``$parameter`` and ``@attribute``."""
        stack: list[Value] = []
        previous: str | int = ""
        for token in interruptible(expression):
            if (previous == _ELSE) != (token == _IF):
                raise ModelError("each '?' needs one ':' in the same brackets")
            previous = token
            if isinstance(token, str):
                stack.append({float(token): YES} if token[0] in "0123456789." else lookup(token))
                self._count(max(len(stack[-1]) - 2, 0))
            elif token in (FALSE, TRUE):
                stack.append({float(token): YES})
            elif token == NOT:
                stack.append(from_condition(negation(nonzero(stack.pop()))))
            elif token == _MINUS:
                stack.append(self._combine(operator.sub, {0: YES}, stack.pop()))
            elif token == _IF:
                otherwise, then, test = stack.pop(), stack.pop(), nonzero(stack.pop())
                self._count(len(then) + len(otherwise) - 2)
                branches = (test, then), (negation(test), otherwise)
                stack.append(_gather((n, both(on, c)) for on, v in branches for n, c in v.items()))
            elif token != _ELSE:
                right, left = stack.pop(), stack.pop()
                stack.append(self._binary(token, left, right))
        if previous == _ELSE:
            raise ModelError("each '?' needs one ':' in the same brackets")
        return stack.pop()

    def _binary(self, code: int, left: Value, right: Value) -> Value:
        if code in _FUNCTIONS:
            return self._combine(_FUNCTIONS[code], left, right)
        a, b = nonzero(left), nonzero(right)
        if code == XOR:
            return from_condition(Gate(XOR, a, b))
        return from_condition(both(a, b) if code == AND else either(a, b))

    def _combine(self, function: Callable[[float, float], float], a: Value, b: Value) -> Value:
        self._count(len(a) * len(b) - 1)
        return _gather((function(x, y), both(a[x], b[y])) for x in a for y in b)

    def _count(self, cases: int) -> None:
        self._cases += cases
        if self._cases > MAX_RATE_CASES:
            raise ModelError(
                f"the rates take more values than the limit of {MAX_RATE_CASES:,} allows: "
                "write them as 'condition ? rate : 0'"
            )


def from_condition(condition: Gate) -> Value:
    """1 where a condition holds, and 0 elsewhere."""
    return _gather([(1, condition), (0, negation(condition))])


def nonzero(value: Mapping[float, Gate]) -> Gate:
    """The condition under which a value counts as true."""
    if 0 not in value:
        return YES
    return reduce(either, (condition for number, condition in value.items() if number), NO)


def _gather(cases: Iterable[tuple[float, Gate]]) -> Value:
    value: Value = {}
    for number, condition in cases:
        if condition is not NO:
            value[number] = either(value.get(number, NO), condition)
    return value
