"""Learns how many mutants to solve at once. It changes the time, never the answer."""

from collections import Counter
from itertools import pairwise

SIZES = (1, 32, 256, 2048)
FIRST_ALONE = 4
FEWEST_TOGETHER = 8
GRACE_SECONDS = 0.1
PATIENCE = 4


class Pace:
    """Keeps the seconds spent at each size of batch, failures included, and the mutants done."""

    def __init__(self) -> None:
        self._seconds: dict[int, float] = {}
        self._done: Counter[int] = Counter()

    def record(self, size: int, seconds: float, done: int) -> None:
        self._seconds[size] = self._seconds.get(size, 0) + seconds
        self._done[size] += done

    def size(self, left: int, below: float) -> int:
        """The cheapest size so far. The next one up gets a try if it has had none."""
        best = 1
        if self._done[1] < FIRST_ALONE or left < FEWEST_TOGETHER:
            return best
        for smaller, size in pairwise(SIZES):
            if size >= below or smaller >= left:
                break
            if size not in self._seconds:
                return size if best == smaller else best
            # As if the next batch were free, so that one failure does not rule a size out.
            if self._seconds[size] / (self._done[size] + size) < self._rate(best):
                best = size
        return best

    def budget(self, count: int) -> float:
        """The seconds after which so many mutants are better solved in smaller batches."""
        least = min(self._rate(size) for size, done in self._done.items() if done)
        return GRACE_SECONDS + count * min(self._rate(1), PATIENCE * least)

    def _rate(self, size: int) -> float:
        return self._seconds[size] / (self._done[size] or size)
