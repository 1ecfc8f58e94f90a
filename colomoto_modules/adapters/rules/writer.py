"""Rules as text that reads back as the same rule, whatever the names of the model hold.

A reader takes a whole known name first. So in a model that has a complex named ``A & B``, the rule
that joins the variables ``A`` and ``B`` must be written otherwise: as ``(A) & (B)``.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from weakref import WeakKeyDictionary

from ...errors import LimitError, quote, warn
from ...logic.diagram import Diagram
from ...logic.function import Rules
from ...network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression, conjunction, join
from ...network.model import Model, all_names
from . import gates
from .parser import BINARY, LOGIC, PREFIX, Grammar, grammar_over
from .shortening import Test

_SIGNS = frozenset("&|^!()")


MAX_TERMS = 100_000
"""For one module. More would take gigabytes as text."""


class _Word(str):
    """A constant, spelt as a word."""


_CONSTANTS: dict[str | int, str] = {FALSE: _Word("false"), TRUE: _Word("true")}

_Vocabulary = tuple[frozenset[str], Grammar | None]
"""All the names of a model, and the grammar that reads them. There is none if all are plain."""

_VOCABULARIES: WeakKeyDictionary[Model, _Vocabulary] = WeakKeyDictionary()
"""Kept while a model lives, so that asking for one rule does not take a look at every name."""


class RuleWriter:
    """Writes the rules of one model."""

    def __init__(self, model: Model) -> None:
        self._source = model.source
        self._known, self._grammar = _vocabulary(model)

    def text(self, rule: Expression) -> str:
        """The usual text if it reads back, and else one with each operand in brackets.

        Spaces are added inside the brackets until no name matches more than its operand.
        """
        if self._grammar is None:
            return whole_rule(rule)
        are_names = [_is_name(token) for token in rule if isinstance(token, str)]
        gaps = (" " * width for width in range(max(map(len, self._known))))
        for gap, form in chain([("", "{}")], ((gap, f"({gap}{{}}{gap})") for gap in gaps)):
            spelt = tuple([_widened(token, gap) for token in rule])
            text = whole_rule(spelt, form.format)
            operands = [str(token) for token in spelt if token not in (NOT, AND, OR, XOR)]
            read = [word for word in self._grammar.token.findall(text) if not self._is_sign(word)]
            names = (word for word in spelt if isinstance(word, str))
            if read == operands and are_names == [word in self._known for word in names]:
                return text
        text = whole_rule(rule)
        cause = f"the rule {quote(text)} cannot be written so that it reads back"
        warn(f"{cause}: rename the variable that is named like a sign or a constant", self._source)
        return text

    def with_clear_constants(self, rule: Expression) -> Expression:
        """The rule with the word for each constant whose digit is the name of a variable."""
        words = {code: word for code, word in _CONSTANTS.items() if str(code) in self._known}
        return tuple([words.get(token, token) for token in rule]) if words else rule

    def _is_sign(self, word: str) -> bool:
        return word in _SIGNS and word not in self._known


def _widened(token: str | int, gap: str) -> str | int:
    """A comparison with more spaces after its name. Any other token stays as it is."""
    if isinstance(token, Test) and token != token.name:
        return token.name + gap + token.removeprefix(token.name)
    return token


def _is_name(token: str) -> bool:
    """Whether an operand is a name alone, and not a comparison or a constant."""
    if isinstance(token, Test):
        return token == token.name
    return not isinstance(token, _Word)


def _vocabulary(model: Model) -> _Vocabulary:
    if model not in _VOCABULARIES:
        known = frozenset(all_names(model))
        is_plain = all(map(LOGIC.is_name, known))
        _VOCABULARIES[model] = known, None if is_plain else grammar_over(known, BINARY, PREFIX)
    return _VOCABULARIES[model]


def whole_rule(rule: Expression, spelt: Callable[[str], str] = str) -> str:
    """Infix text, with brackets wherever two different operators meet.

    >>> whole_rule(("a", "b", OR, "c", NOT, AND, "d", AND))
    '(a | b) & !c & d'
    """
    return gates.infix(gates.as_gates(rule), spelt, is_for_people=True)


def write_expressions(rules: Rules, names: Sequence[str]) -> dict[str, Expression]:
    """The rules of a controlled module."""
    if sum(rule.diagram.count_cubes() for rule in rules.values()) > MAX_TERMS:
        raise LimitError(f"written out, this module's rules have over {MAX_TERMS:,} terms.")
    return {
        names[v]: write_expression(diagram, [names[u] for u in regulators])
        for v, (regulators, diagram) in rules.items()
    }


def write_expression(diagram: Diagram, names: Sequence[str]) -> Expression:
    """A diagram as a disjunction of its cubes."""
    cubes = ({names[at]: value for at, value in cube.items()} for cube in diagram.cubes())
    return join(OR, map(conjunction, cubes))
