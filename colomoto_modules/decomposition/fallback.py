"""A sum that may turn out too wide only once it is narrowed."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from colomoto_modules.decomposition.parts import Conditions, Part, Tally
from colomoto_modules.logic.weights import TooWide


class WithFallback:
    """Answers from ``first`` while it can. ``otherwise`` gives the same attractors another way."""

    def __init__(self, first: Part, otherwise: Callable[[], Part]) -> None:
        self._first = first
        self._otherwise = otherwise
        self.count = first.count

    def narrowed(self, conditions: Conditions) -> Part:
        with suppress(TooWide):
            first = self._first.narrowed(conditions)
            return WithFallback(first, lambda: self._otherwise().narrowed(conditions))
        return self._otherwise().narrowed(conditions)

    def tally(self, variables: Sequence[int]) -> Tally:
        with suppress(TooWide):
            return self._first.tally(variables)
        return self._otherwise().tally(variables)

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        self._first.fill(ranks, states)
