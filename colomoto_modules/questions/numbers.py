"""Counts as text. ``str`` refuses integers of over 4,300 digits, and counts can have more."""

from collections.abc import Callable
from decimal import Decimal


def digits(count: int) -> str:
    """Every digit of a count."""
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
