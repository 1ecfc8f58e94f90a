"""The first attractors of a result, as rows for a table or as cubes."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from colomoto_modules.errors import LimitError
from colomoto_modules.network.levels import Pattern, by_level, cubes_by_level
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import checkpoint, interruptible, stage

MAX_ROWS = 1_000_000
"""The most rows, states or cubes in any list."""

BYTES_PER_VALUE = 160
"""Four times what an entry of a dict takes: a list may fill a quarter of ``max_memory``."""

LISTING = "listing the attractors", "list fewer of them"
"""The stage of a call that makes a list."""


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

    @stage(*LISTING)
    def work() -> list[ListedAttractor]:
        return list(map(row_of, selection.take(range(count))))

    rows = selection.problem.run(work)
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

    def cubes_of(attractor: SolvedAttractor, earlier: int) -> list[Pattern]:
        checkpoint()
        if (total := earlier + attractor.count_cubes()) <= most:
            cubes = list(interruptible(attractor.cubes()))
            if levels:
                model = selection.problem.model
                split = (own for cube in cubes for own in cubes_by_level(model, cube))
                cubes = list(islice(interruptible(split), most - earlier + 1))
            if (total := earlier + len(cubes)) <= most:
                return cubes
        raise refuse(f"{counted(count, 'attractor')} in {counted(total, 'cube')} or more")

    total = 0
    with stage(*LISTING):
        for attractor in islice(selection, count):
            cubes = cubes_of(attractor, total)
            total += len(cubes)
            yield cubes
