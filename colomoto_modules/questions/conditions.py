"""The one language of conditions on an attractor: a formula, or a dict of values.

A formula is such as "p53 & !ERK" or "Tbet >= 2 | GATA3". To the solver, every condition says which
patterns some *readouts* may have: variables of the network, or followers that are added to it.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from colomoto_modules.adapters.formats.level_text import comparison_in, grammar_over
from colomoto_modules.adapters.formats.parser import Parser, quote
from colomoto_modules.engines.protocol import Patterns
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.assignment import range_in, unknown_name
from colomoto_modules.network.expression import AND, NOT, OR, XOR, Expression, names_in, substituted
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import NEVER, join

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


def condition_of(model: Model, given: ConditionLike, argument: str) -> Condition:
    """A user's condition, checked. ``argument`` is for error messages.

    In a dict, a level must be kept, a range such as "1..2" must never be left, "*" must change,
    and a list is met by an attractor that meets one of its items.
    """
    if isinstance(given, str):
        formula = formula_of(model, given, argument)
        return Condition(given, with_owners(model, names_in(formula)), formula)
    if not hasattr(given, "items"):
        raise TypeError(
            f"{argument} must be a dict of name -> value, or a formula such as 'p53 & !ERK', "
            f"not {type(given).__name__}"
        )
    known = {*model.variables, *model.levels}
    always, choices, words = [], [], []
    mentioned: list[str] = []
    for name, value in given.items():
        if name not in known:
            raise unknown_name(model, name, argument)
        bits = model.levels.get(name, (name,))
        is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        items = list(value) if is_list else [value]  # type: ignore[call-overload]
        ranges = [_range_of(model, name, item, argument) for item in items]
        if not ranges:
            raise ModelError(f"{argument}: the list for {name} is empty", model.source)
        if len(ranges) == 1 and ranges[0]:
            always.append(between(bits, *ranges[0]))
        else:
            choices.append(cases_of(bits, ranges))
        mentioned += bits
        words.append(f"{name}={' or '.join(map(str, items))}")
    names = with_owners(model, mentioned)
    return Condition(", ".join(words), names, join(AND, always), tuple(choices))


def _range_of(model: Model, name: str, item: object, argument: str) -> _Range:
    top = len(model.levels.get(name, (name,)))
    if isinstance(item, str) and item == "*":
        return None
    if ends := range_in(item, top):
        return ends
    allowed = f'a level from 0 to {top}, a range such as "1..{top}"' if top > 1 else "0, 1"
    raise ModelError(f'{argument}: {name} must be {allowed} or "*", not {item!r}', model.source)


def cases_of(bits: tuple[str, ...], ranges: list[_Range]) -> tuple[Case, ...]:
    """A case for each lowest and highest level that an attractor may have."""
    return tuple(
        {bit: 1 if k < low else OSCILLATES if k < high else 0 for k, bit in enumerate(bits)}
        for low in range(len(bits) + 1)
        for high in range(low, len(bits) + 1)
        if any(span[0] <= low and high <= span[1] if span else low < high for span in ranges)
    )


def ranges_in(cases: Sequence[Case]) -> list[_Range]:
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


def requirements_of(cases: Sequence[Case]) -> list[Requirement]:
    """What a choice requires of readouts. Several choices never combine into cases of their own."""
    bits = tuple(cases[0])
    if len(bits) == 1:
        return [(bits, tuple(sorted(case[bits[0]] for case in cases)))]
    ranges = ranges_in(cases)
    if None not in ranges:
        return [(AnyOf(tuple([between(bits, *span) for span in ranges if span])), (1,))]
    # Any change is allowed, so only resting at a level that is not listed is not.
    unlisted = (k for k in range(len(bits) + 1) if (k, k) not in ranges)
    return [(between(bits, k, k), (0, OSCILLATES)) for k in unlisted]


def with_owners(model: Model, bits: Iterable[str]) -> frozenset[str]:
    """The names of some Boolean variables, and of the multi-valued ones that they are bits of."""
    names = frozenset(bits)
    return names | {name for name, own in model.levels.items() if not names.isdisjoint(own)}


def formula_of(model: Model, text: str, argument: str) -> Expression:
    """A formula over the Boolean variables. A multi-valued name alone means "above level 0"."""
    known = {*model.variables, *model.levels}
    try:
        parsed = Parser(grammar_over(known, _BINARY, _PREFIX), "formula").parse(text)
    except ModelError as error:
        raise ModelError(f"{argument}: in {quote(text)}, {error.cause}", model.source) from None
    return substituted(parsed, {w: _atom(model, known, w, argument) for w in names_in(parsed)})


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


def _atom(model: Model, known: Collection[str], word: str, argument: str) -> Expression:
    """A name, or a name compared with a level."""
    comparison = comparison_in(word, known)
    if comparison.name not in known:
        raise unknown_name(model, comparison.name, argument)
    bits = model.levels.get(comparison.name, (comparison.name,))
    try:
        holds = between(bits, *comparison.levels(len(bits)))
    except ModelError as error:
        raise ModelError(f"{argument}: {error.cause}", model.source) from None
    return (*holds, NOT) if comparison.sign == "!=" else holds
