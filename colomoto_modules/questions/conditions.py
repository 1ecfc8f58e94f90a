"""The one language of conditions on an attractor: a formula, or a dict of values.

A formula is such as "p53 & !ERK" or "Tbet >= 2 | GATA3". To the solver, every condition says which
patterns some *readouts* may have: variables of the network, or followers that are added to it.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ..adapters.rules.parser import Parser, grammar_over, parse_comparison
from ..engines.protocol import Patterns
from ..errors import ModelError, located, quote
from ..logic.state_set import OSCILLATES
from ..network.assignment import known_names
from ..network.expression import AND, NOT, OR, XOR, Expression, join, names_in, substituted
from ..network.levels import between, parse_range
from ..network.model import Model, all_names

_BINARY = (
    dict.fromkeys(["|", "||", "or"], (OR,)),
    dict.fromkeys(["&", "&&", "and"], (AND,)),
    {"^": (XOR,)},
)
_PREFIX = dict.fromkeys(["!", "~", "not"], (NOT,))

ConditionLike = str | Mapping[str, object]
"""A condition as a user writes it."""

Case = dict[str, int]
"""For some Boolean variables: 0, 1 or OSCILLATES."""


_Range = tuple[int, int] | None
"""An item of a list: the lowest and the highest level allowed, or None for "*"."""


class AnyOf(NamedTuple):
    """A readout that rests at 1 exactly if one of some formulas holds throughout an attractor."""

    formulas: tuple[Expression, ...]


Readout = Expression | AnyOf
"""A formula's readout rests at 1 if it holds throughout an attractor, at 0 if it never does, and
otherwise oscillates."""

Requirement = tuple[Readout, Patterns]


class Condition(NamedTuple):
    """What an attractor must be like.

    Attributes:
        text: The user's words, for display.
        names: The names that it mentions; for a bit, its multi-valued variable too.
        throughout: Must hold in every state. It is over the Boolean variables.
        choices: What no single state can tell, from "*" and from lists. The attractor must fit one
            case of each choice. The cases of a choice exclude each other.
    """

    text: str
    names: frozenset[str]
    throughout: Expression
    choices: tuple[tuple[Case, ...], ...] = ()

    def choice_requirements(self) -> list[Requirement]:
        return [requirement for cases in self.choices for requirement in _requirements(cases)]


def read_condition(model: Model, given: ConditionLike, argument: str) -> Condition:
    """A user's condition, checked. ``argument`` is for error messages.

    In a dict, a level must be kept, a range such as "1..2" must never be left, "*" must change,
    and a list is met by an attractor that meets one of its items.
    """
    if isinstance(given, str):
        formula = parse_formula(model, given, argument)
        return Condition(given, with_owners(model, names_in(formula)), formula)
    if not hasattr(given, "items"):
        kinds = "a dict of name -> value, or a formula such as 'p53 & !ERK'"
        raise TypeError(f"{argument} must be {kinds}, not {type(given).__name__}")
    always, choices, words = [], [], []
    mentioned: list[str] = []
    for name, value in given.items():
        known_names(model, [name], argument)
        bits = model.levels.bits(name)
        is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        items = list(value) if is_list else [value]  # type: ignore[call-overload]
        ranges = [_parse_item(model, name, item, argument) for item in items]
        if not ranges:
            raise ModelError(f"{argument}: the list for {name} is empty", model.source)
        if len(ranges) == 1 and ranges[0]:
            always.append(between(bits, *ranges[0]))
        else:
            choices.append(list_cases(bits, ranges))
        mentioned += bits
        words.append(f"{name}={' or '.join(map(str, items))}")
    names = with_owners(model, mentioned)
    return Condition(", ".join(words), names, join(AND, always), tuple(choices))


def _parse_item(model: Model, name: str, item: object, argument: str) -> _Range:
    top = model.levels.top(name)
    if isinstance(item, str) and item == "*":
        return None
    if ends := parse_range(item, top):
        return ends
    allowed = f'a level from 0 to {top}, a range such as "1..{top}"' if top > 1 else "0, 1"
    raise ModelError(f'{argument}: {name} must be {allowed} or "*", not {item!r}', model.source)


def list_cases(bits: tuple[str, ...], ranges: list[_Range]) -> tuple[Case, ...]:
    """A case for each lowest and highest level that an attractor may have."""
    return tuple(
        {bit: 1 if k < low else OSCILLATES if k < high else 0 for k, bit in enumerate(bits)}
        for low in range(len(bits) + 1)
        for high in range(low, len(bits) + 1)
        if any(span[0] <= low and high <= span[1] if span else low < high for span in ranges)
    )


def shortest_ranges(cases: Sequence[Case]) -> list[_Range]:
    """The shortest list that has these cases."""
    top = len(cases[0])
    spans = {(list(case.values()).count(1), top - list(case.values()).count(0)) for case in cases}
    if spans.issuperset(combinations(range(top + 1), 2)):
        return [None, *sorted(span for span in spans if span[0] == span[1])]
    return [
        (low, high)
        for low, high in sorted(spans)
        if (low - 1, high) not in spans and (low, high + 1) not in spans
    ]


def _requirements(cases: Sequence[Case]) -> list[Requirement]:
    """What a choice requires of readouts. Several choices never combine into cases of their own."""
    bits = tuple(cases[0])
    if len(bits) == 1:
        return [(bits, tuple(sorted(case[bits[0]] for case in cases)))]
    ranges = shortest_ranges(cases)
    if None not in ranges:
        return [(AnyOf(tuple([between(bits, *span) for span in ranges if span])), (1,))]
    # Any change is allowed, so only resting at a level that is not listed is not.
    unlisted = (k for k in range(len(bits) + 1) if (k, k) not in ranges)
    return [(between(bits, k, k), (0, OSCILLATES)) for k in unlisted]


def with_owners(model: Model, bits: Iterable[str]) -> frozenset[str]:
    """The names of some Boolean variables, and of the multi-valued ones that they are bits of."""
    names = frozenset(bits)
    return names.union(model.levels.owners(names))


def parse_formula(model: Model, text: str, argument: str) -> Expression:
    """A formula over the Boolean variables. A multi-valued name alone means "above level 0"."""
    with located(model.source, prefix=f"{argument}: in {quote(text)}, "):
        parsed = Parser(grammar_over(all_names(model), _BINARY, _PREFIX), "formula").parse(text)
    return substituted(parsed, {w: _atom(model, w, argument) for w in names_in(parsed)})


def _atom(model: Model, word: str, argument: str) -> Expression:
    """A name, or a name compared with a level."""
    comparison = parse_comparison(word, model)
    [name] = known_names(model, comparison.name, argument)
    with located(model.source, prefix=f"{argument}: "):
        holds = model.levels.between(name, *comparison.levels(model.levels.top(name)))
    return (*holds, NOT) if comparison.sign == "!=" else holds
