"""What a file or a pickle tells of a result, and how the other attractors follow on from that."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from colomoto_modules.caching import cached_property
from colomoto_modules.errors import ModelError
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.supervision import checkpoint

Take = Callable[[Sequence[int]], list[SolvedAttractor]]


class Known(NamedTuple):
    """The counts, and the first attractors."""

    count: int  # type: ignore[assignment]
    fixed_points: int | None
    first: Sequence[SolvedAttractor]


class Continuation:
    """Numbers the attractors that follow some first ones, whatever order the solver has today.

    Attractor ``r`` is the solver's number ``r``, unless that is one of the first, say the ``i``-th.
    Then it is the solver's number ``i``, and so on. No number is reached from two others, so each
    such chain ends, and no two end at the same attractor.
    """

    def __init__(self, first: Sequence[SolvedAttractor], take: Take) -> None:
        """``take`` gives the attractors with the solver's own numbers."""
        self._first = first
        self._own = take(range(len(first)))
        self._agrees = {a.witness for a in first} == {a.witness for a in self._own}

    def in_place_of(self, attractor: SolvedAttractor) -> SolvedAttractor:
        """What stands at a later number, given the attractor that the solver has there."""
        if self._agrees:
            return attractor
        for _ in range(len(self._first) + 1):
            checkpoint()
            place = self._place_of(attractor.witness)
            if place is None:
                return attractor
            attractor = self._own[place]
        raise ModelError("the saved attractors do not fit the saved network: solve it afresh")

    def _place_of(self, state: bytes) -> int | None:
        """Which of the first attractors holds a state. Its witness may be another."""
        number = int.from_bytes(state, "little")
        for stars, patterns in self._by_pattern.items():
            for place in patterns.get(number | stars, ()):
                if self._first[place].witness == state or self._first[place].holds(state):
                    return place
        return None

    @cached_property
    def _by_pattern(self) -> dict[int, dict[int, list[int]]]:
        """The places, by the variables that change, then by the values of the others."""
        places: dict[int, dict[int, list[int]]] = {}
        for place, attractor in enumerate(self._first):
            stars = sum(1 << 8 * v for v in attractor.changing)
            number = int.from_bytes(attractor.witness, "little")
            places.setdefault(stars, {}).setdefault(number | stars, []).append(place)
        return places
