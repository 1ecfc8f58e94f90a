"""The one language of conditions on an attractor: a formula, or a dict of values."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from colomoto_modules.errors import ModelError
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.assignment import range_in, unknown_name
from colomoto_modules.network.expression import AND, Expression, names_in
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import join
from colomoto_modules.questions.formulas import between, formula_of

ConditionLike = str | Mapping[str, object]
"""A condition as a user writes it."""

Case = dict[str, int]
"""For some Boolean variables: 0, 1 or OSCILLATES."""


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
            choices.append(_cases(bits, ranges))
        mentioned += bits
        words.append(f"{name}={' or '.join(map(str, items))}")
    names = with_owners(model, mentioned)
    return Condition(", ".join(words), names, join(AND, always), tuple(choices))


def _range_of(model: Model, name: str, item: object, argument: str) -> tuple[int, int] | None:
    """The lowest and the highest level allowed, or None for "*"."""
    top = len(model.levels.get(name, (name,)))
    if isinstance(item, str) and item == "*":
        return None
    if ends := range_in(item, top):
        return ends
    allowed = f'a level from 0 to {top}, a range such as "1..{top}"' if top > 1 else "0, 1"
    raise ModelError(f'{argument}: {name} must be {allowed} or "*", not {item!r}', model.source)


def _cases(bits: tuple[str, ...], ranges: list[tuple[int, int] | None]) -> tuple[Case, ...]:
    """A case for each lowest and highest level that an attractor may have."""
    return tuple(
        {bit: 1 if k < low else OSCILLATES if k < high else 0 for k, bit in enumerate(bits)}
        for low in range(len(bits) + 1)
        for high in range(low, len(bits) + 1)
        if any(span[0] <= low and high <= span[1] if span else low < high for span in ranges)
    )


def with_owners(model: Model, bits: Iterable[str]) -> frozenset[str]:
    """The names of some Boolean variables, and of the multi-valued ones that they are bits of."""
    names = frozenset(bits)
    return names | {name for name, own in model.levels.items() if not names.isdisjoint(own)}
