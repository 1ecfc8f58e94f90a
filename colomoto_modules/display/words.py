"""Phrases that tables and pictures share."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from textwrap import shorten

from colomoto_modules.questions.levels import by_level
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.selection import Selection

LONGEST_NAME = 48
LONGEST_CONDITION = 300
SETTINGS_NAMED = 12
ON, OFF, OSCILLATING = "on", "off", "oscillating"


def printable(name: str) -> str:
    """A name from a model, with nothing that a terminal would act on."""
    return name if name.isprintable() else ascii(name)


def clipped(name: str, length: int = LONGEST_NAME) -> str:
    """A printable name that loses its middle if it is very long.

    >>> clipped("Cyclin_dependent_kinase_4", 12)
    'Cyclin…ase_4'
    """
    name = printable(name)
    return name if len(name) <= length else f"{name[: length // 2]}…{name[1 - length // 2 :]}"


def some(names: Collection[str], most: int) -> list[str]:
    """The first names, and then how many there are besides.

    >>> some("abcde", 3), some("abcd", 3)
    (['a', 'b', 'c', 'and 2 more'], ['a', 'b', 'c', 'd'])
    """
    if len(names) <= most + 1:
        return list(map(clipped, names))
    return [*map(clipped, islice(names, most)), f"and {len(names) - most:,} more"]


def listed(names: Collection[str], most: int) -> str:
    return ", ".join(some(names, most))


def assignments(values: Mapping[str, object]) -> list[str]:
    return [f"{name}={value}" for name, value in values.items()]


def state_of(value: object) -> str:
    """The word for a value of a pattern. Any level above 0 is on, and a range oscillates."""
    return OSCILLATING if not str(value).isdecimal() else OFF if str(value) == "0" else ON


def by_state(pattern: Iterable[tuple[str, int | str]]) -> dict[str, list[str]]:
    """The names that oscillate, are on and are off. A level other than 0 or 1 is spelt out."""
    groups: dict[str, list[str]] = {OSCILLATING: [], ON: [], OFF: []}
    for name, value in pattern:
        groups[state_of(value)].append(name if value in (0, 1, "*") else f"{name}={value}")
    return {state: names for state, names in groups.items() if names}


def totals(count: int, fixed_points: int) -> str:
    """The first line of any account of a result."""
    cyclic = readable(count - fixed_points)
    return f"{counted(count, 'attractor')}: {counted(fixed_points, 'fixed point')}, {cyclic} cyclic"


def settings(selection: Selection) -> Iterator[str]:
    """What narrows a result, or changes its network."""
    problem = selection.problem
    names = problem.names
    given: dict[str, Mapping[str, object]] = {
        "Fixed": by_level(problem.model, problem.fixed),
        "Reachable from": by_level(problem.model, {names[v]: b for v, b in problem.start.items()}),
    }
    for title, values in given.items():
        if values:
            yield f"{title}: {listed(assignments(values), SETTINGS_NAMED)}"
    if texts := [condition.text for condition in selection.asked if condition.text]:
        yield f"Where: {shorten('; '.join(texts), LONGEST_CONDITION, placeholder=' ...')}"
    if selection.fixed_only:
        yield "Fixed points only"
