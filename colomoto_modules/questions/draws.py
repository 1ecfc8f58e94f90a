"""Uniform draws from a range of any size."""

from operator import index
from random import Random

from colomoto_modules.errors import LimitError
from colomoto_modules.questions.numbers import counted

MAX_DRAWS = 1_000_000


def ranks_drawn(count: int, k: int, seed: int | None, replace: bool) -> list[int]:
    """The numbers of ``k`` out of ``count`` attractors."""
    if index(k) < 0:
        raise ValueError(f"k must not be negative, and is {k}")
    if k > count and not (replace and count):
        advice = " Ask for fewer, or pass replace=True." if count else ""
        raise ValueError(f"cannot draw {k:,} from {counted(count, 'attractor')}.{advice}")
    if k > MAX_DRAWS:
        raise LimitError(f"a sample may hold {MAX_DRAWS:,} attractors. Draw several.")
    random = Random(None if seed is None else index(seed))
    if replace:
        return [random.randrange(count) for _ in range(k)]
    # The first k steps of a Fisher-Yates shuffle, storing only the places that it disturbs.
    moved: dict[int, int] = {}
    ranks = []
    for first in range(k):
        place = random.randrange(first, count)
        ranks.append(moved.get(place, place))
        moved[place] = moved.get(first, first)
    return ranks
