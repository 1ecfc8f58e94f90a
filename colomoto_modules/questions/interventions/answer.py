"""What a search has found, and how far it has come."""

from typing import NamedTuple


class Answer(NamedTuple):
    """Plain data, which outlives the model and the solver.

    Attributes:
        target: The condition, in the user's words.
        fixed: The variables that were held throughout.
        candidates: The variables that an intervention could hold, in the model's order.
        values: 0 if it could knock them out, and 1 if it could hold them above 0.
        max_size: Up to this size, no minimal intervention is missing.
        found: Each as pairs of a name and a level: smallest first, then in the model's order.
    """

    target: str
    fixed: dict[str, int]
    candidates: tuple[str, ...]
    values: tuple[int, ...]
    max_size: int
    found: tuple[tuple[tuple[str, int], ...], ...]


class SearchProgress:
    """Written by the search, and read by whoever waits for it.

    Attributes:
        answer: For the sizes that are finished, once there is one.
    """

    def __init__(self) -> None:
        self.answer: Answer | None = None
        self._size = self._total = self._tried = self._partly = self._found = 0

    def begin(self, size: int, total: int) -> None:
        self._size, self._tried, self._total = size, 0, total

    def within_block(self, tried: int) -> None:
        self._partly = max(self._partly, tried)

    def advance(self, tried: int, found: int) -> None:
        self._tried, self._partly = self._tried + tried, 0
        self._found += found

    def __str__(self) -> str:
        if not self._total:
            return "preparing the search"
        share = 100 * (self._tried + self._partly) // self._total
        return f"size {self._size}, {share}% of {self._total:,} tried, {self._found:,} found"
