"""What a result shares with a list, though it may be far too long to be one."""

from collections.abc import Callable, Iterator
from operator import index
from typing import Generic, TypeVar, overload

from colomoto_modules.errors import LimitError
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.selection import MAX_SLICE, Selection

Item = TypeVar("Item")


class LazySequence(Generic[Item]):
    """The attractors of a selection, each made into an item when it is asked for."""

    def __init__(self, selection: Selection, make: Callable[[SolvedAttractor], Item]) -> None:
        self._selection = selection
        self._make = make
        self._kept: dict[bytes, Item] = {}

    def count(self) -> int:
        """The number of attractors."""
        return self._selection.count

    def sample(self, k: int, seed: int | None = None, *, replace: bool = False) -> list[Item]:
        """``k`` attractors drawn uniformly: different ones, unless ``replace`` allows repeats."""
        return list(map(self._wrap, self._selection.sample(k, seed, replace)))

    def __iter__(self) -> Iterator[Item]:
        yield from map(self._wrap, self._selection)

    def __len__(self) -> int:
        if self.count() >> 31:
            raise OverflowError(
                f"{counted(self.count(), 'attractor')} are too many for len() or list(). "
                "Use count(), where() or a loop."
            )
        return self.count()

    def __bool__(self) -> bool:
        return self.count() > 0

    @overload
    def __getitem__(self, rank: int) -> Item: ...

    @overload
    def __getitem__(self, rank: slice) -> list[Item]: ...

    def __getitem__(self, rank: int | slice) -> Item | list[Item]:
        if isinstance(rank, slice):
            ranks = range(self.count())[rank]
            if ranks[MAX_SLICE:]:
                raise LimitError(f"a slice may hold {MAX_SLICE:,} attractors. Use a loop.")
            return list(map(self._wrap, self._selection.take(ranks)))
        if not -self.count() <= index(rank) < self.count():
            raise IndexError(f"there are only {readable(self.count())} attractors")
        return self._wrap(*self._selection.take([index(rank) % self.count()]))

    def _wrap(self, solved: SolvedAttractor) -> Item:
        """A small result gives the same object each time, as a list would."""
        item = self._make(solved)
        return self._kept.setdefault(solved.witness, item) if self._selection.is_small else item
