"""The expression parser that the formats share: shunting-yard, so it never recurses.

>>> Parser(LOGIC).parse("a & !(b or c)") == ("a", "b", "c", OR, NOT, AND)
True
"""

import re
from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from itertools import accumulate, product
from typing import Final, NamedTuple

from ...errors import ModelError, located, quote
from ...network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression
from ...network.multivalued import SizeLimit
from ...supervision import TEXT_BLOCK, interruptible, text_blocks
from . import gates

MAX_NESTING: Final = 100_000
"""The depth of brackets in a rule, and of elements in XML."""

INSIDE_A_NAME = r"\w.:'\-\u2010-\u2015\u2212\u0300-\u036f"  # With dashes and combining accents
NAME = rf"\w[{INSIDE_A_NAME}]*(?:;\w[{INSIDE_A_NAME}]*)*"
BIOLOGICAL_NAME = NAME.replace(INSIDE_A_NAME, INSIDE_A_NAME + "+/")
"""Where ``+`` is no operator, it is part of a name, as in ``Ca2+``."""

HELD_COMMA = "\N{FULLWIDTH COMMA}"
"""What a comma becomes where it does not divide the cells of a table."""

Expansion = Callable[[list[list[str]], Callable[[list[str]], Expression]], Expression]
"""Writes out a call, given the tokens of each argument and a way to parse them."""

# An operator that waits for its right operand: (how tightly it holds it, the codes to write).
_Waiting = tuple[int, Expression]
_BRACKET: _Waiting = (0, ())
_PREFIX_POWER = 1000
"""Binds tighter than any binary operator."""

_NUMBER = re.compile(r"[\d.]+")
_UNCLOSED = "a bracket is never closed: add the ')'"


_COMPARISON = r"\s*(==|!=|>=|<=|=|<|>)\s*(\d{1,9})"

Operators = Mapping[str, Expression]


class Grammar:
    """A format's operators. Each word is recognised in any letter case, unless ``exact``.

    Args:
        binary: From loosest to tightest: each spelling, with the codes that it stands for.
        prefix: The same, for operators that come before their operand.
        constants: The same, for operands that are not names.
        name: The pattern of a name.
        rightwards: The spellings that group to the right.
        exact: Whether letter case matters in words.
        numbers: Whether a number counts as a name.
        odd_names: Whether a name may hold a space or an operator.
        functions: By name, in lower case. Without a bracket after it, such a name is a variable.
    """

    def __init__(
        self,
        binary: Iterable[Mapping[str, Expression]],
        prefix: Mapping[str, Expression],
        constants: Mapping[str, Expression],
        *,
        name: str = NAME,
        rightwards: Iterable[str] = (),
        exact: bool = False,
        numbers: bool = False,
        odd_names: bool = False,
        functions: Mapping[str, Expansion] | None = None,
    ) -> None:
        def spell(word: str) -> Iterable[str]:
            cases = ({letter.lower(), letter.upper()} for letter in word)
            return [word] if exact else map("".join, product(*cases))

        self.binary: dict[str, tuple[int, _Waiting]] = {
            spelling: (2 * rank + (word in rightwards), (2 * rank, codes))
            for rank, level in enumerate(binary, 1)
            for word, codes in level.items()
            for spelling in spell(word)
        }
        self.openers: dict[str, _Waiting] = {"(": _BRACKET}
        self.openers |= {s: (_PREFIX_POWER, c) for word, c in prefix.items() for s in spell(word)}
        self.constants = {s: codes for word, codes in constants.items() for s in spell(word)}
        self.reserved = {*self.binary, *self.openers, *self.constants}
        self.numbers, self.odd_names = numbers, odd_names
        self.functions = functions or {}
        self.name = re.compile(name)
        long_signs = [s for s in self.binary if len(s) > 1 and not s.isalpha()]
        long_signs.sort(key=len, reverse=True)
        self.token = re.compile("|".join([name, *map(re.escape, long_signs), r"\S"]))

    def is_name(self, word: str) -> bool:
        """Whether a word can be the name of a variable."""
        if word in self.reserved:
            return False
        if word.isascii() and word.isidentifier():
            return True
        return bool(self.name.fullmatch(word)) and (self.numbers or not _NUMBER.fullmatch(word))


CONSTANTS = {"0": (FALSE,), "1": (TRUE,), "false": (FALSE,), "true": (TRUE,)}
IMPLIES: Expression = (NOT, AND, NOT)
EQUALS: Expression = (XOR, NOT)

BINARY: list[Mapping[str, Expression]] = [
    {"<=>": EQUALS},
    {"=>": IMPLIES},
    dict.fromkeys(["|", "||", "or", "+", "\N{LOGICAL OR}"], (OR,)),
    dict.fromkeys(["&", "&&", "and", "*", "\N{LOGICAL AND}"], (AND,)),
    {"^": (XOR,)},
]
PREFIX = dict.fromkeys(["!", "~", "not", "\N{NOT SIGN}"], (NOT,))

LOGIC = Grammar(BINARY, PREFIX, CONSTANTS, rightwards=["=>"], functions=gates.FUNCTIONS)
"""What minibn, pyboolnet, BoolNet and AEON accept between them."""

PLAIN_LOGIC = Grammar(
    [
        dict.fromkeys(["|", "||", "or", "\N{LOGICAL OR}"], (OR,)),
        dict.fromkeys(["&", "&&", "and", "\N{LOGICAL AND}"], (AND,)),
    ],
    PREFIX,
    CONSTANTS,
    name=BIOLOGICAL_NAME,
)
"""AND, OR and NOT alone."""


class Parser:
    """Parses the rules of one model. It checks each name once, and shares it between rules."""

    def __init__(self, grammar: Grammar, noun: str = "rule") -> None:
        """``noun`` is what errors call the text. Only a rule has a line of its own."""
        self._noun = noun
        self.grammar = grammar
        self._operands: dict[str, Expression] = dict(grammar.constants)
        self._allowance = SizeLimit()

    def parse(self, text: str, line: int | None = None) -> Expression:
        """The postfix form of a rule."""
        if len(text) > MAX_NESTING:
            _check_nesting(text, line)
        if not self.grammar.odd_names:
            # Splitting at spaces is several times quicker than the pattern, and yields the same
            # tokens whenever all of them are valid. The pattern has the last word.
            spaced = text.replace("(", "( ").replace(")", " )")
            spaced = spaced.replace("&", " & ").replace("|", " | ")
            try:
                if len(spaced) < TEXT_BLOCK:
                    return self._postfix(spaced.split())
                parts = text_blocks(spaced, " ")
                return self._postfix([word for part in parts for word in part.split()])
            except ModelError:
                pass
        with located(line=line):
            tokens = [found[0] for found in interruptible(self.grammar.token.finditer(text))]
            return self._postfix(self._without_calls(tokens) if self.grammar.functions else tokens)

    def _without_calls(self, tokens: list[str]) -> list[str]:
        """The tokens, with one operand in place of each call of a function."""
        arguments: list[list[str]] = [[]]  # Of the innermost call, or else the rule itself.
        depth = 0  # Of the brackets that are open in that call.
        outer: list[tuple[str, list[list[str]], int]] = []
        for token in interruptible(tokens):
            last = arguments[-1]
            if token == "(" and last and last[-1].lower() in self.grammar.functions:
                outer.append((last.pop(), arguments, depth))
                arguments, depth = [[]], 0
            elif outer and not depth and token in (",", HELD_COMMA):
                arguments.append([])
            elif outer and not depth and token == ")":
                operand = self._call(outer[-1][0], arguments)
                _, arguments, depth = outer.pop()
                arguments[-1].append(operand)
            else:
                depth += (token == "(") - (token == ")")
                last.append(token)
        if outer:
            raise ModelError(_UNCLOSED)
        return arguments[0]

    def _call(self, name: str, arguments: list[list[str]]) -> str:
        """Write out a call, and give it a token that no text can hold."""
        if not all(arguments):
            raise ModelError(f"an argument of {quote(name)} is empty: fill it in, or remove it")
        expression = self.grammar.functions[name.lower()](arguments, self._postfix)
        self._allowance.spend(len(expression))
        token = f"{name}(...)\0{len(self._operands)}"
        self._operands[token] = expression
        return token

    def _postfix(self, tokens: list[str]) -> Expression:
        operands, openers, binary = self._operands, self.grammar.openers, self.grammar.binary
        output: list[str | int] = []
        waiting = [_BRACKET]
        tokens.append(")")
        rest = iter(interruptible(tokens))
        for token in rest:  # An operand is due.
            if token in openers:
                waiting.append(openers[token])
                continue
            output += operands.get(token) or self._new_operand(token, tokens, rest)
            for token in rest:  # An operator is due.
                if token == ")":
                    while (operator := waiting.pop()) is not _BRACKET:
                        output += operator[1]
                    if waiting:
                        continue
                    if next(rest, None):
                        raise ModelError("a closing bracket has no opening one: remove it")
                    return tuple(output)
                if token not in binary:
                    raise self._misplaced(tokens, rest, operand_due=False)
                power, operator = binary[token]
                while waiting[-1][0] >= power:
                    output += waiting.pop()[1]
                waiting.append(operator)
                break
        raise ModelError(_UNCLOSED)

    def _new_operand(self, token: str, tokens: list[str], rest: Iterable[str]) -> Expression:
        # Splitting at spaces leaves the sign "!" on its name.
        name = token if self.grammar.odd_names else token.removeprefix("!")
        if not self.grammar.is_name(name):
            raise self._misplaced(tokens, rest, operand_due=True)
        operand = self._operands.setdefault(name, (name,))
        if name != token:
            if "!" not in self.grammar.openers:
                raise self._misplaced(tokens, rest, operand_due=True)
            operand = self._operands[token] = operand + self.grammar.openers["!"][1]
        return operand

    def _misplaced(self, tokens: list[str], rest: Iterable[str], operand_due: bool) -> ModelError:
        """Why the token before ``rest`` cannot stand where it does."""
        grammar = self.grammar
        place = len(tokens) - len(list(rest)) - 1
        word, previous = tokens[place], tokens[place - 1]
        token, before = (quote(each.partition("\0")[0]) for each in (word, previous))
        known = word in grammar.reserved or word == ")" or word in self._operands
        if len(tokens) == 1:
            remedy = ", or remove the line" if self._noun == "rule" else ""
            return ModelError(f"the {self._noun} is empty: write one{remedy}")
        if place == len(tokens) - 1:
            return ModelError(f"the {self._noun} ends after {before}: complete it")
        if word == "[" and not operand_due:
            return ModelError(
                f"time delays, as in the square bracket after {before}, are not supported: "
                "add a variable for each step of delay"
            )
        if word == "(" and grammar.is_name(previous):
            but = f" except for {', '.join(grammar.functions)}" if grammar.functions else ""
            return ModelError(
                f"an operator is missing after {before}, or it is a function, and functions are "
                f"not supported{but}: add the operator, or write the function out"
            )
        if operand_due and _NUMBER.fullmatch(word) and word != ".":
            return ModelError(f"the number {token} is neither 0 nor 1: write 0, 1 or a name")
        if word in ("{", "}", "["):
            kind = "square brackets" if word == "[" else "braces"
            return ModelError(f"{kind} do not group a {self._noun}: write round brackets, ( and )")
        if not known and not grammar.name.fullmatch(word):
            signs = [sign for sign in ("&", "|", "!") if sign in grammar.reserved]
            return ModelError(
                f"the character {token.replace(HELD_COMMA, ',')} has no meaning in a "
                f"{self._noun}: join names with {' '.join(signs)}, and put '_' for it in a name"
            )
        if operand_due:
            return ModelError(f"a name is missing before {token}: add one, or remove an operator")
        return ModelError(
            f"an operator is missing between {before} and {token}: "
            "add one, or join the words of a name with '_'"
        )


def grammar_over(
    known: Collection[str],
    binary: Sequence[Operators],
    prefix: Operators,
    functions: Mapping[str, Expansion] | None = None,
) -> Grammar:
    """A grammar whose operands may be comparisons.

    A whole known name comes before any other reading, even if it is "Ca2+", "Not" or "Na + K".
    """
    taken = {name.casefold() for name in known}

    def free(words: Operators) -> dict[str, Expression]:
        return {word: codes for word, codes in words.items() if word not in taken}

    odd = sorted((name for name in known if not re.fullmatch(NAME, name)), key=len, reverse=True)
    name = "|".join([*(f"{re.escape(name)}(?![{INSIDE_A_NAME}])" for name in odd), NAME])
    return Grammar(
        map(free, binary),
        free(prefix),
        free(CONSTANTS),
        name=f"(?:{name})(?:{_COMPARISON.replace('(', '(?:')})?",
        rightwards=["=>"],
        numbers=True,
        odd_names=bool(odd),
        functions=functions,
    )


class Comparison(NamedTuple):
    """An operand. A name alone stands for ``name > 0``."""

    name: str
    sign: str
    level: int

    def levels(self, top: int) -> tuple[int, int]:
        """The lowest and highest level at which it holds; for ``!=``, at which it does not."""
        name, sign, level = self
        if level > top:
            raise ModelError(f"{name} has levels 0 to {top}, not {level}")
        spans = {">": (level + 1, top), ">=": (level, top), "<": (0, level - 1), "<=": (0, level)}
        return spans.get(sign, (level, level))


def parse_comparison(word: str, known: Container[str]) -> Comparison:
    found = None if word in known else re.fullmatch(f"(.+?){_COMPARISON}", word, re.DOTALL)
    return Comparison(found[1], found[2], int(found[3])) if found else Comparison(word, ">", 0)


def bad_name(name: object) -> str:
    shown = quote(name) if isinstance(name, str) else repr(name)
    remedy = "use letters, digits and '_', and no number or word of logic"
    return f"{shown} cannot be the name of a variable: {remedy}"


def _check_nesting(text: str, line: int | None) -> None:
    depth = 0
    for start in range(0, len(text), 1000):
        piece = text[start : start + 1000]
        opened = piece.count("(")
        if depth + opened > MAX_NESTING:  # Only then is the order of the brackets needed.
            steps = ((sign == "(") - (sign == ")") for sign in piece)
            if depth + max(accumulate(steps)) > MAX_NESTING:
                cause = f"brackets are nested deeper than the limit of {MAX_NESTING:,}"
                raise ModelError(f"{cause}: remove those that are not needed", line=line)
        depth += opened - piece.count(")")
