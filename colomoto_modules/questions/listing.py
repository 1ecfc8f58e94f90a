"""The first attractors of a result, as rows for a table or as cubes."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from colomoto_modules.errors import LimitError
from colomoto_modules.network.levels import Pattern, by_level, cubes_by_level
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import checkpoint, interruptible

MAX_ROWS = 1_000_000
"""The most rows, states or cubes in any list."""

BYTES_PER_VALUE = 160
"""Four times what an entry of a dict takes: a list may fill a quarter of ``max_memory``."""


class ListedAttractor(NamedTuple):
    pattern: Pattern
    is_fixed_point: bool
    size: int | None


class Listing(NamedTuple):
    selection: Selection
    names: list[str]
    rows: list[ListedAttractor]


def most_rows(selection: Selection) -> int:
    """How many states, cubes or patterns of this network a list may hold."""
    problem = selection.problem
    return min(MAX_ROWS, problem.settings.max_memory // (BYTES_PER_VALUE * len(problem.rules)))


def listing_of(selection: Selection, limit: int, *, sizes: bool, levels: bool) -> Listing:
    """The first ``limit`` attractors, or all if that is 0."""
    model = selection.problem.model
    count = min(limit or selection.count, selection.count)
    if count > most_rows(selection):
        raise LimitError(
            f"{counted(count, 'attractor')} are too many to list. "
            f"Give a limit of up to {most_rows(selection):,}, or fix some inputs."
        )

    def row_of(attractor: SolvedAttractor) -> ListedAttractor:
        checkpoint()
        size = attractor.size if sizes else None
        pattern = by_level(model, attractor.pattern) if levels else attractor.pattern
        return ListedAttractor(pattern, attractor.is_fixed_point, size)

    rows = selection.problem.run(lambda: list(map(row_of, selection.take(range(count)))))
    blank: Pattern = dict.fromkeys(model.variables, 0)
    return Listing(selection, list(by_level(model, blank) if levels else blank), rows)


def covers_of(selection: Selection, limit: int, levels: bool = False) -> Iterator[list[Pattern]]:
    """Disjoint cubes that cover each of the first ``limit`` attractors, or of all if that is 0."""
    most = most_rows(selection)
    count = min(limit or selection.count, selection.count)

    def refuse(what: str) -> LimitError:
        return LimitError(
            f"{what}: too many for a list, which may hold {most:,} states and cubes of this "
            "network. Use solve(), which counts, narrows and iterates without listing."
        )

    if count > most:
        raise refuse(counted(count, "attractor"))

    total = 0
    for attractor in islice(selection, count):
        checkpoint()
        total += attractor.count_cubes()
        if total > most:
            raise refuse(f"{counted(count, 'attractor')} in {counted(total, 'cube')} or more")
        cubes = list(attractor.cubes())
        if levels:
            total -= len(cubes)
            split = (own for cube in cubes for own in cubes_by_level(selection.problem.model, cube))
            cubes = list(islice(interruptible(split), most - total + 1))
            if (total := total + len(cubes)) > most:
                raise refuse(f"{counted(count, 'attractor')} in {counted(total, 'cube')} or more")
        yield cubes
