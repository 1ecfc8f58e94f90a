import random
import re
from itertools import product

import pytest

from colomoto_modules.adapters.rules import parser
from colomoto_modules.adapters.rules.parser import LOGIC, Parser
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import NOT, evaluate

STATES = [dict(zip("abc", bits, strict=True)) for bits in product((0, 1), repeat=3)]


def table(text):
    rule = Parser(LOGIC).parse(text)
    return [evaluate(rule, state, 0, 1) for state in STATES]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a | b & c", lambda a, b, c: a or (b and c)),
        ("a&&b||!c", lambda a, b, c: (a and b) or not c),
        ("NOT a And b oR c", lambda a, b, c: (not a and b) or c),
        ("~a * b + c", lambda a, b, c: (not a and b) or c),
        ("not(a)and(b)", lambda a, b, c: not a and b),
        ("!!a & ! b", lambda a, b, c: a and not b),
        ("a & b ^ c", lambda a, b, c: a and b != c),
        ("a => b => c", lambda a, b, c: not a or not b or c),
        ("a<=>b|c", lambda a, b, c: a == (b or c)),
        ("!0 & TRUE & a | !true", lambda a, b, c: a),
    ],
)
def test_operators(text, meaning):
    assert table(text) == [int(meaning(**state)) for state in STATES]


def random_rule(rng, depth):
    """A rule's text, with any spacing and spelling, and its truth table."""
    if depth == 0:
        name = rng.choice("abc")
        return name, [state[name] for state in STATES]
    (left, x), (right, y) = random_rule(rng, depth - 1), random_rule(rng, rng.randrange(depth))
    sign, values = rng.choice(
        [(s, [p & q for p, q in zip(x, y, strict=True)]) for s in ("&", " && ", " and ", "*")]
        + [(s, [p | q for p, q in zip(x, y, strict=True)]) for s in (" | ", "||", " OR ", "+")]
    )
    if rng.random() < 0.3:
        return f"{rng.choice(['!', '~', 'not '])}({left}{sign}{right})", [1 - v for v in values]
    return f"({left}{sign}{right})", values


def test_random_rules_keep_their_meaning():
    rng = random.Random(1)
    for _ in range(300):
        text, values = random_rule(rng, rng.randrange(5))
        assert table(text) == values, text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a b", "missing between 'a' and 'b'"),
        ("a !b", "missing between 'a' and '!'"),
        ("(a)(b)", "missing between ')' and '('"),
        ("a & & b", "name is missing before '&'"),
        ("a &", "ends after '&'"),
        ("()", "name is missing"),
        ("(a", "never closed"),
        ("a)", "no opening"),
        ("a) & (b", "no opening"),
        ("a - b", "character '-'"),
        ("a & 2", "number '2'"),
        ("0.5", "number '0.5'"),
        ("a[-2]", "time delays"),
        ("f(a, b, c)", "functions are not supported except for all, any, maj"),
        ("maj(a, , c)", "an argument of 'maj' is empty"),
        ("maj(a, b", "never closed"),
        ("maj(a b, c)", "missing between 'a' and 'b'"),
        ("any(a) any(b)", "missing between 'any(...)' and 'any(...)'"),
        ("sumgt(a, b)", "ends with a whole number"),
        ("sumis(2)", "ends with a whole number"),
        ("all[t=1..3](a[-t])", "time delays"),
        ("__import__('os')", "functions are not supported"),
    ],
)
def test_errors_name_the_cause_and_line(text, cause):
    with pytest.raises(ModelError, match=f"line 7: .*{re.escape(cause)}"):
        Parser(LOGIC).parse(text, 7)


def test_nesting_up_to_the_limit_needs_no_recursion():
    depth = parser.MAX_NESTING
    assert Parser(LOGIC).parse("!(" * depth + "a" + ")" * depth) == ("a", *[NOT] * depth)
    with pytest.raises(ModelError, match="nested deeper"):
        Parser(LOGIC).parse("(" * (depth + 1) + "a" + ")" * (depth + 1))
