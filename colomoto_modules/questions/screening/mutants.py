"""Lists of knockouts and over-expressions, and their labels."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product
from typing import Any

from colomoto_modules.errors import LimitError
from colomoto_modules.network.edges import ARROW, Fix, key_in, key_text
from colomoto_modules.network.levels import by_level
from colomoto_modules.network.model import Model
from colomoto_modules.network.table_rows import LABEL_VALUE, WILD_TYPE, settings_in_label
from colomoto_modules.questions.markers import known_names

MAX_MUTANTS = 2_000_000
"""The most that a list of double mutants may hold: about half a gigabyte of dicts."""

Mutants = Sequence[Fix]

_NEEDS_QUOTES = re.compile(rf"""{ARROW}|{LABEL_VALUE}, |^["'\s]|\s$""")
"""A name that would not be read back from a label."""


def mutants_of(
    model: Model, variables: Iterable[str] | None, double: bool, values: Iterable[int]
) -> list[dict[str, int]]:
    """Each variable at its lowest and its highest level; then, if ``double``, each pair."""
    if variables is None:
        variables = by_level(model, dict.fromkeys(model.variables, 0))
    names = known_names(model, variables, "mutants")
    sides = list(dict.fromkeys(values)) if isinstance(values, Iterable) else []
    if not sides or any(side not in (0, 1) for side in sides):
        raise ValueError(
            f"values must be (0,) for knockouts, (1,) for over-expressions or both, not {values!r}"
        )
    if double and (len(sides) * len(names)) ** 2 // 2 > MAX_MUTANTS:
        raise LimitError(
            f"{len(names):,} variables have more than {MAX_MUTANTS:,} double mutants. "
            "Name the variables to mutate."
        )
    options = [[(n, int(side) * len(model.levels.get(n, [n]))) for side in sides] for n in names]
    return [
        dict(mutations)
        for size in ((1, 2) if double else (1,))
        for group in combinations(options, size)
        for mutations in product(*group)
    ]


def label_of(mutant: Mapping[Any, object], model: Model | None = None) -> str:
    """With the model, a name such as ATP->ADP gets quotes, so that the label has one meaning."""
    settings = [f"{_key_label(key, model)}={value}" for key, value in mutant.items()]
    return ", ".join(settings) or WILD_TYPE


def _key_label(key: object, model: Model | None) -> str:
    text = key_text(key)
    if model is None or not _NEEDS_QUOTES.search(text):
        return text
    known = (*model.variables, *model.levels)
    meant = key_in(key, known) if isinstance(key, str) else key
    names = list(map(str, meant)) if isinstance(meant, tuple) else [str(meant)]
    if len(names) > 1 and text not in known and not any(map(_NEEDS_QUOTES.search, names)):
        return text
    return ARROW.join('"{}"'.format(name.replace('"', '""')) for name in names)


def mutant_in(label: str) -> dict[Any, int | str]:
    """The mutant that has a label."""
    if (pairs := settings_in_label(label)) is None:
        raise ValueError(f"{label!r} is not a mutant of a screen, such as 'p53=0, ERK=1'")
    return {key_in(text): value for text, value in pairs}
