"""Lists of knockouts and over-expressions, and their labels."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product
from typing import Any

from colomoto_modules.errors import LimitError
from colomoto_modules.network.edges import Fix, key_in, key_text
from colomoto_modules.network.levels import by_level
from colomoto_modules.network.model import Model
from colomoto_modules.questions.markers import known_names

MAX_MUTANTS = 2_000_000
"""The most that a list of double mutants may hold: about half a gigabyte of dicts."""

WILD_TYPE = "wild type"

Mutants = Sequence[Fix]

_SETTING = re.compile(
    r"(.+?)=(?:(\d+)(?:\.0)?|(True|False)|( *\d+ *\.\. *\d+ *))(?:, |\Z)", re.DOTALL
)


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


def label_of(mutant: Mapping[Any, object]) -> str:
    return ", ".join([f"{key_text(key)}={value}" for key, value in mutant.items()]) or WILD_TYPE


def mutant_in(label: str) -> dict[Any, int | str]:
    """The mutant that has a label."""
    mutant: dict[Any, int | str] = {}
    at = len(label) if label == WILD_TYPE else 0
    while at < len(label) or not label:
        if not (found := _SETTING.match(label, at)):
            raise ValueError(f"{label!r} is not a mutant of a screen, such as 'p53=0, ERK=1'")
        name, level, truth, span = found.groups()
        mutant[key_in(name)], at = span or int(level or truth == "True"), found.end()
    return mutant
