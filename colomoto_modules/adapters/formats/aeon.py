"""AEON's format: regulations such as ``a -> x``, and rules such as ``$x: a & !b``."""

import re

from ...errors import ModelError, quote
from ...network.expression import AND, FALSE, NOT, OR, TRUE, XOR, names_in
from ...network.model import Model
from ...supervision import interruptible
from ..rules.parser import CONSTANTS, EQUALS, IMPLIES, Grammar
from .lines import RuleList, statements, unexpected
from .sources import Document

_GRAMMAR = Grammar(
    [
        {"<=>": EQUALS},
        {"=>": IMPLIES},
        dict.fromkeys(["|", "||"], (OR,)),
        dict.fromkeys(["&", "&&"], (AND,)),
        {"^": (XOR,)},
    ],
    {"!": (NOT,)},
    CONSTANTS | {"True": (TRUE,), "False": (FALSE,)},
    rightwards=["=>"],
    exact=True,
)
_ARROW = re.compile(r"-[>|?]\??")
_CALL = re.compile(r"\b(\w+)\s*\(")
_FAMILY = "so the file describes a family of networks, not one: write the rule out in full"


def read(document: Document) -> Model:
    """The model of an .aeon file. A variable with no regulator and no rule is a free input."""
    rules = RuleList(_GRAMMAR)
    variables: dict[str, None] = {}
    regulated: dict[str, int] = {}
    for number, line in statements(document.text):
        if line.startswith("$"):
            name, _, rule = line[1:].partition(":")
            if call := _CALL.search(rule):
                cause = f"{quote(call[1])} is an unknown function, {_FAMILY}"
                raise ModelError(cause, line=number)
            rules.add(name.strip(), rule, number)
            variables[name.strip()] = None
            continue
        ends = [end.strip() for end in _ARROW.split(line)]
        if len(ends) != 2 or not all(map(_GRAMMAR.is_name, ends)):
            raise unexpected(line, "'a -> b' or '$b: rule'", number)
        variables.update(dict.fromkeys(ends))
        regulated.setdefault(ends[1], number)
    for name, number in regulated.items():
        if name not in rules.expressions:
            cause = f"{quote(name)} is regulated, but its function is unknown, {_FAMILY}"
            raise ModelError(cause, line=number)
    for name, expression in interruptible(rules.expressions.items()):
        for other in names_in(expression):
            if other not in variables:
                cause = f"{quote(other)} is in no regulation: it is an unknown function, {_FAMILY}"
                raise ModelError(cause, line=rules.lines[name])
    return Model(rules.expressions, order=variables, source=document.name)
