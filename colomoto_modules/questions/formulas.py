"""Formulas that a user writes about a model, such as "p53 & !ERK" or "Tbet >= 2 | GATA3"."""

import re
from collections.abc import Collection, Mapping
from itertools import chain

from colomoto_modules.adapters.formats.parser import CONSTANTS, NAME, Grammar, Parser, quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import unknown_name
from colomoto_modules.network.expression import AND, NOT, OR, XOR, Expression, names_in
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import NEVER, join

_COMPARISON = r"\s*(==|!=|>=|<=|=|<|>)\s*(\d{1,9})"


def formula_of(model: Model, text: str, argument: str) -> Expression:
    """A formula over the Boolean variables. A multi-valued name alone means "above level 0"."""
    known = {*model.variables, *model.levels}
    try:
        parsed = Parser(_grammar(known)).parse(text)
    except ModelError as error:
        cause = error.cause.replace(", or remove the line", "").replace(" rule", " formula")
        raise ModelError(f"{argument}: in {quote(text)}, {cause}", model.source) from None
    atoms: dict[str | int, Expression] = {
        word: _atom(model, known, word, argument) for word in names_in(parsed)
    }
    return tuple(chain.from_iterable(atoms.get(token, (token,)) for token in parsed))


def between(bits: tuple[str, ...], low: int, high: int) -> Expression:
    """That the variable with these bits is at a level from ``low`` to ``high``."""
    if low > high:
        return NEVER
    on: list[Expression] = [(bit,) for bit in bits[:low]]
    return join(AND, [*on, *((bit, NOT) for bit in bits[high:])])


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


def _grammar(known: Collection[str]) -> Grammar:
    """Each name of the model is a name here, even one such as "Ca2+" or "Not"."""
    taken = {name.casefold() for name in known}

    def free(words: Mapping[str, Expression]) -> dict[str, Expression]:
        return {word: codes for word, codes in words.items() if word not in taken}

    odd = sorted((name for name in known if not re.fullmatch(NAME, name)), key=len, reverse=True)
    name = "|".join([*(re.escape(name) + r"(?!\w)" for name in odd), NAME])
    return Grammar(
        [
            free(dict.fromkeys(["|", "||", "or"], (OR,))),
            free(dict.fromkeys(["&", "&&", "and"], (AND,))),
            {"^": (XOR,)},
        ],
        free(dict.fromkeys(["!", "~", "not"], (NOT,))),
        free(CONSTANTS),
        name=f"(?:{name})(?:{_COMPARISON.replace('(', '(?:')})?",
        numbers=True,
    )


def _atom(model: Model, known: Collection[str], word: str, argument: str) -> Expression:
    """A name, or a name compared with a level."""
    compared = None if word in known else re.fullmatch(f"(.+?){_COMPARISON}", word)
    name, sign, digits = compared.groups() if compared else (word, ">", "0")
    if name not in known:
        raise unknown_name(model, name, argument)
    bits, level = model.levels.get(name, (name,)), int(digits)
    top = len(bits)
    if level > top:
        raise ModelError(f"{argument}: {name} has levels 0 to {top}, not {level}", model.source)
    spans = {">": (level + 1, top), ">=": (level, top), "<": (0, level - 1), "<=": (0, level)}
    holds = between(bits, *spans.get(sign, (level, level)))
    return (*holds, NOT) if sign == "!=" else holds
