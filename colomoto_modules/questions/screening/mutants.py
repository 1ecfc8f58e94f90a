"""Lists of knockouts and over-expressions."""

from collections.abc import Iterable
from itertools import combinations, product

from colomoto_modules.errors import LimitError
from colomoto_modules.network.model import Model
from colomoto_modules.questions.levels import by_level
from colomoto_modules.questions.markers import known_names

MAX_MUTANTS = 2_000_000


def mutants_of(model: Model, variables: Iterable[str] | None, double: bool) -> list[dict[str, int]]:
    """Each variable at its lowest and its highest level; then, if ``double``, each pair."""
    if variables is None:
        variables = by_level(model, dict.fromkeys(model.variables, 0))
    names = known_names(model, variables, "mutants")
    if double and 2 * len(names) ** 2 > MAX_MUTANTS:
        raise LimitError(
            f"{len(names):,} variables have more than {MAX_MUTANTS:,} double mutants. "
            "Name the variables to mutate."
        )
    options = [[(name, 0), (name, len(model.levels.get(name, [name])))] for name in names]
    return [
        dict(mutations)
        for size in ((1, 2) if double else (1,))
        for group in combinations(options, size)
        for mutations in product(*group)
    ]
