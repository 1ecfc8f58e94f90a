"""Phrases that tables and pictures share."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from math import isclose
from textwrap import shorten

from colomoto_modules.display.naming import Threshold
from colomoto_modules.network.model import Model
from colomoto_modules.questions.levels import by_level
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.phenotypes import Phenotypes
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
    return [_assignment(name, value) for name, value in values.items()]


def _assignment(name: str, value: object) -> str:
    if not isinstance(name, Threshold):
        return f"{name}={value}"
    return name if value == 1 else "<".join(name.rsplit(">=", 1)) if value == 0 else f"({name})=*"


def commonest(phenotypes: Phenotypes, most: int) -> tuple[Phenotypes, Phenotypes]:
    """Those that there is room for, and the others, of which there is never just one."""
    kept = dict(Counter(phenotypes).most_common(most if len(phenotypes) > most + 1 else None))
    return (
        {phenotype: n for phenotype, n in phenotypes.items() if phenotype in kept},
        {phenotype: n for phenotype, n in phenotypes.items() if phenotype not in kept},
    )


def state_of(value: object) -> str:
    """The word for a value of a pattern. Any level above 0 is on, and a range oscillates."""
    return OSCILLATING if not str(value).isdecimal() else OFF if str(value) == "0" else ON


def by_state(
    pattern: Iterable[tuple[str, int | str]], levels: Collection[str] = ()
) -> dict[str, list[str]]:
    """The names that oscillate, are on and are off. Those in ``levels`` say how far on."""
    groups: dict[str, list[str]] = {OSCILLATING: [], ON: [], OFF: []}
    for name, value in pattern:
        is_plain = value == 0 or (value in (1, "*") and name not in levels)
        groups[state_of(value)].append(name if is_plain else f"{name}={value}")
    return {state: names for state, names in groups.items() if names}


def percent(share: float) -> str:
    whole = round(100 * share)
    return (
        "<1%" if whole == 0 else ">99%" if whole == 100 and not isclose(share, 1) else f"{whole}%"
    )


def totals(count: int, fixed_points: int) -> str:
    """The first line of any account of a result."""
    cyclic = readable(count - fixed_points)
    return f"{counted(count, 'attractor')}: {counted(fixed_points, 'fixed point')}, {cyclic} cyclic"


def posed(
    model: Model, fixed: Mapping[str, int], reachable_from: Mapping[str, int] | None = None
) -> Iterator[str]:
    for title, bits in (("Fixed", fixed), ("Reachable from", reachable_from)):
        if bits:
            yield f"{title}: {listed(assignments(by_level(model, bits)), SETTINGS_NAMED)}"


def settings(selection: Selection) -> Iterator[str]:
    """What narrows a result, or changes its network."""
    problem = selection.problem
    start = {problem.names[v]: bit for v, bit in problem.start.items()}
    yield from posed(problem.model, problem.fixed, start)
    if texts := [condition.text for condition in selection.asked if condition.text]:
        yield f"Where: {shorten('; '.join(texts), LONGEST_CONDITION, placeholder=' ...')}"
    if selection.fixed_only:
        yield "Fixed points only"
