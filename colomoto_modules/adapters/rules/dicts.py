"""A dict of rules. That of a multi-valued variable is a dict of level -> condition."""

import re
from collections.abc import Collection, Mapping
from itertools import chain
from numbers import Integral

from ...errors import ModelError, located, quote
from ...network.expression import ALWAYS, NEVER, NOT, Expression, names_in, substituted
from ...network.levels import equals
from ...network.model import Model
from ...network.multivalued import MAX_LEVEL, MultivaluedNetwork, bit_names
from ...supervision import interruptible
from . import gates
from .parser import (
    BINARY,
    LOGIC,
    PREFIX,
    Comparison,
    Parser,
    bad_name,
    grammar_over,
    parse_comparison,
)

_ODD_NAME = re.compile(r"(?=.*[^\W\d])[^\s&|!]+")
"""Such as CaSQ's ``TLR2,4/H+``. A key may be one, since no parser has to find where it ends."""


class Verbatim(str):
    """Text from ``network.rules`` that must be read back as it was.

    As a key it is a name, whatever it holds. As a rule it is that of a free input.
    """


LevelConditions = dict[int, Expression]
"""For some levels of a variable, the parsed condition under which that level is its target."""


class DictReader:
    """Parses rules that may mention the ``known`` names, and new ones."""

    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._parser = Parser(LOGIC)
        self._is_plain = all(map(LOGIC.is_name, known))
        self._over_known: Parser | None = None
        self.comparisons: dict[str, Comparison] = {}

    def conditions(self, name: str, rule: object) -> LevelConditions:
        """Those of one variable. A rule that is not a dict is the condition for level 1."""
        with located(prefix=f"in the rule of {quote(name)}: "):
            if not isinstance(rule, Mapping):
                return {1: self._parsed(rule)}
            levels = {_level(level): self._parsed(text) for level, text in rule.items()}
            if not any(levels):
                raise ModelError("it has no level above 0: write one such as {1: 'a', 2: 'b'}")
            return levels

    def _parsed(self, rule: object) -> Expression:
        if not isinstance(rule, str):
            if not hasattr(rule, "__len__") and any(equals(rule, bit) for bit in (0, 1)):
                return ALWAYS if rule else NEVER
            raise ModelError(f"it must be text, 0 or 1, not {quote(str(rule))}")
        if self._is_plain and not re.search(r"(?<!<)=(?!>)|<(?!=>)|(?<!=)>", rule):
            parsed = self._parser.parse(rule)
        else:
            grammar = self._known, BINARY, PREFIX, gates.FUNCTIONS
            self._over_known = self._over_known or Parser(grammar_over(*grammar))
            parsed = self._over_known.parse(rule)
        for word in names_in(parsed):
            if word not in self.comparisons:
                comparison = self.comparisons[word] = parse_comparison(word, self._known)
                if comparison.name not in self._known and not LOGIC.is_name(comparison.name):
                    raise ModelError(bad_name(comparison.name))
        return parsed

    def define(self, network: MultivaluedNetwork, name: str, conditions: LevelConditions) -> None:
        """Give a variable its rule. Of two levels whose conditions hold, the higher wins."""
        terms = []
        for level, parsed in sorted(conditions.items(), reverse=True):
            with located(prefix=f"in the rule of {quote(name)}: "):
                tests = {word: self._test(network, word) for word in names_in(parsed)}
            terms.append((level, substituted(parsed, tests)))
        network.define(name, terms)

    def _test(self, network: MultivaluedNetwork, word: str) -> Expression:
        comparison = self.comparisons[word]
        name, lowest = network.levels.place(comparison.name)
        if name == comparison.name:
            holds = network.between(name, *comparison.levels(network.maxima[name]))
        else:  # A bit, such as X_b2
            low, high = comparison.levels(1)
            highest = MAX_LEVEL if high > 0 else lowest - 1
            holds = network.between(name, low * lowest, highest) if low <= high else NEVER
        return (*holds, NOT) if comparison.sign == "!=" else holds


def check_name(name: object) -> None:
    """Refuse a key that cannot name a variable."""
    if isinstance(name, Verbatim) or (isinstance(name, str) and LOGIC.is_name(name)):
        return
    if not isinstance(name, str) or name in LOGIC.reserved or not _ODD_NAME.fullmatch(name):
        raise ModelError(bad_name(name))


def _level(key: object) -> int:
    """JSON turns the levels into text."""
    level = int(key) if isinstance(key, str) and re.fullmatch("[0-9]{1,3}", key) else key
    if not isinstance(level, Integral) or not 0 <= int(level) <= MAX_LEVEL:
        raise ModelError(f"a level must be a whole number from 0 to {MAX_LEVEL}, not {key!r}")
    return int(level)


def from_dict(rules: Mapping[str, object]) -> Model:
    """The model of a dict whose values are rule text, 0, 1, or dicts of level -> such a value."""
    if not rules:
        raise ModelError("the dict holds no rule: give it one such as {'a': '!b'}")
    for name in interruptible(rules):
        check_name(name)
    reader = DictReader(rules)
    parsed = {str(n): reader.conditions(n, rule) for n, rule in interruptible(rules.items())}
    free = {name for name, rule in rules.items() if is_free_input(name, rule)}
    maxima = {name: max(conditions) for name, conditions in parsed.items()}
    if set(maxima.values()) == {1} and all(w == c.name for w, c in reader.comparisons.items()):
        expressions = {name: by_level[1] for name, by_level in parsed.items() if name not in free}
        return Model(expressions, order=parsed)
    network = MultivaluedNetwork(maxima | new_inputs(reader, maxima))
    for name, conditions in interruptible(parsed.items()):
        if name not in free:
            reader.define(network, name, conditions)
    return network.booleanize()


def is_free_input(name: str, rule: object) -> bool:
    """Whether this is the rule that ``network.rules`` gives to a free input of this name."""
    texts = list(rule.values()) if isinstance(rule, Mapping) else [rule]
    keeps = [f"{name} == {level}" for level in rule] if isinstance(rule, Mapping) else [name]
    return all(isinstance(text, Verbatim) for text in texts) and texts == keeps


def new_inputs(reader: DictReader, maxima: Mapping[str, int]) -> dict[str, int]:
    """The highest level, which is 1, of each name that the rules mention and nothing defines."""
    bits = set(chain.from_iterable(bit_names(name, top) for name, top in maxima.items()))
    names = (comparison.name for comparison in reader.comparisons.values())
    return {name: 1 for name in names if name not in maxima and name not in bits}
