"""Long loops that a timeout or Ctrl-C can stop, at next to no cost for each item."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import length_hint
from typing import TypeVar

from colomoto_modules.supervision import checkpoint

Item = TypeVar("Item")

BATCH = 4096
BLOCK = 1 << 20


def paced(items: Iterable[Item]) -> Iterable[Item]:
    """The same items, with a checkpoint before every few thousand. It reads that far ahead.

    >>> sum(paced(range(10_000)))
    49995000
    """
    if length_hint(items, BATCH + 1) <= BATCH:
        checkpoint()
        return items
    rest = iter(items)

    def batch() -> tuple[Item, ...]:
        checkpoint()
        return tuple(islice(rest, BATCH))

    return chain.from_iterable(iter(batch, ()))


def blocks(text: str, border: str = "\n") -> Iterator[str]:
    """A text in pieces of about a megabyte that end at a ``border``, with checkpoints between.

    A search or a split cannot be interrupted, and holds up every other thread.
    """
    start = 0
    while start < len(text):
        checkpoint()
        end = text.find(border, start + BLOCK) + 1 or len(text)
        yield text[start:end]
        start = end
