"""Counts and names as they appear in messages, tables and pictures."""

from collections.abc import Callable, Collection
from decimal import Decimal
from itertools import islice

LONGEST_NAME = 48
"""A name from a model is cut to so many characters, which a table cell can hold."""

SETTINGS_NAMED = 12
"""A note or a warning lists so many names or settings, and then says how many more there are."""


def digits(count: int) -> str:
    """Every digit of a count. ``str`` refuses integers of over 4,300 digits."""
    return format(Decimal(count), "f")


def readable(count: int) -> str:
    """A count for a sentence: in full up to 45 digits, and marked as rounded beyond.

    >>> readable(1234567), readable(2**200)
    ('1,234,567', 'about 1.607e+60')
    """
    return f"{count:,}" if count < 10**45 else f"about {Decimal(count):.3e}"


def counted(count: int, noun: str, style: Callable[[int], str] = readable) -> str:
    """A count with its noun.

    >>> counted(1, "state"), counted(2, "state")
    ('1 state', '2 states')
    """
    return f"{style(count)} {noun}{'' if count == 1 else 's'}"


def short(count: int) -> str:
    """A count for a picture or a narrow cell: in full up to 12 digits.

    >>> short(1234567), short(2**70)
    ('1,234,567', 'about 1.18e+21')
    """
    return f"{count:,}" if count < 10**12 else f"about {Decimal(count):.2e}"


class Count(int):
    """An integer that prints, however many digits it has."""

    def __repr__(self) -> str:
        return digits(self)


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
