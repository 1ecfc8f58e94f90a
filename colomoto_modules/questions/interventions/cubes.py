"""Thousands of mutants at once, each in a bit lane, and each in a partly known state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from random import Random

import numpy as np

from colomoto_modules.logic.function import Function
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.questions.interventions.bits import Array, to_array, to_integers
from colomoto_modules.questions.interventions.cone import Cone, Values
from colomoto_modules.supervision import checkpoint


@dataclass
class Cubes:
    """In each lane, a mutant and a cube: the states that have some given values.

    Attributes:
        owners: The number of each lane's mutant.
        zero: For each variable, the lanes in which it can be 0.
        one: The lanes in which it can be 1.
        loose: The lanes in which it follows its rule. In the others the mutant holds it.
    """

    cone: Cone
    owners: Array
    zero: list[int]
    one: list[int]
    loose: list[int]

    @classmethod
    def of_mutants(cls, cone: Cone, made: list[int], width: int) -> "Cubes":
        """All states of each mutant. ``made`` has the lanes of each mutation."""
        every = (1 << width) - 1
        zero, one = [every] * len(cone.rules), [every] * len(cone.rules)
        for mutation, lanes in zip(cone.mutations, made, strict=True):
            for v, value in mutation.items():
                (zero if value else one)[v] ^= lanes
        return cls(
            cone, np.arange(width), zero, one, [z & o for z, o in zip(zero, one, strict=True)]
        )

    @classmethod
    def joined(cls, parts: Sequence["Cubes"]) -> "Cubes":
        """The lanes of all parts, side by side."""
        n = len(parts[0].zero)
        rows = to_integers(np.hstack([part.table() for part in parts]))
        owners = np.concatenate([part.owners for part in parts])
        return cls(parts[0].cone, owners, rows[:n], rows[n : 2 * n], rows[2 * n :])

    def table(self) -> Array:
        return to_array(self.zero + self.one + self.loose, self.width)

    @property
    def width(self) -> int:
        return len(self.owners)

    @property
    def every(self) -> int:
        return (1 << self.width) - 1

    def copy(self) -> "Cubes":
        return replace(self, zero=list(self.zero), one=list(self.one))

    def take(self, lanes: Array) -> "Cubes":
        """The lanes with these numbers, which may repeat."""
        n = len(self.zero)
        rows = to_integers(self.table().take(lanes, 1))
        return Cubes(self.cone, self.owners[lanes], rows[:n], rows[n : 2 * n], rows[2 * n :])

    def halved(self, pivots: list[int]) -> "Cubes":
        """Each cube with its pivot at 0, then each with it at 1. ``pivots`` has their lanes."""
        shift = self.width
        zero = [z | (z ^ p) << shift for z, p in zip(self.zero, pivots, strict=True)]
        one = [o ^ p | o << shift for o, p in zip(self.one, pivots, strict=True)]
        loose = [lanes | lanes << shift for lanes in self.loose]
        return Cubes(self.cone, np.tile(self.owners, 2), zero, one, loose)

    def always(self, value: int) -> int:
        """The lanes in which the target has this value throughout the cube."""
        every = self.every
        return every ^ self._can_be(self.cone.target, every)[1 - value]

    def hopeless(self) -> int:
        """The lanes in which no attractor inside the cube can meet the target."""
        lanes, every = self.always(0), self.every
        for cases in self.cone.choices:
            some = 0
            for case in cases:
                fits = every
                for v, value in case.items():
                    zero, one = self.zero[v], self.one[v]
                    fits &= zero & one if value == OSCILLATES else one if value else zero
                some |= fits
            lanes |= every ^ some
        return lanes

    def percolate(self) -> None:
        """Give an unknown variable the value that its rule has throughout the cube, while any does.

        If the cube is closed, the smaller one is too, and it holds the same attractors.
        """
        zero, one, rules = self.zero, self.one, self.cone.rules
        stale = [True] * len(rules)
        for v in _while_stale(stale):
            if unknown := zero[v] & one[v]:
                low, high = self._can_be(rules[v], unknown)
                if low != high:
                    zero[v] ^= unknown ^ low
                    one[v] ^= unknown ^ high
                    for reader in self.cone.readers[v]:
                        stale[reader] = True

    def close(self) -> None:
        """Widen each cube until no transition leaves it."""
        zero, one, rules = self.zero, self.one, self.cone.rules
        stale = [True] * len(rules)
        for v in _while_stale(stale):
            low, high = self._can_be(rules[v], self.loose[v])
            low, high = low | zero[v], high | one[v]
            if low != zero[v] or high != one[v]:
                zero[v], one[v] = low, high
                for reader in self.cone.readers[v]:
                    stale[reader] = True

    def stumbles(self, sweeps: int, random: Random) -> Iterator[None]:
        """Update, in turn, most variables whose rule has one value throughout the cube.

        Every state of the old cube has a path into the new one: it makes the same updates.
        """
        zero, one, coins = self.zero, self.one, self._coins(random)
        for _ in range(sweeps):
            checkpoint()
            for v, rule in enumerate(self.cone.rules):
                low, high = self._can_be(rule, self.loose[v] & (zero[v] & one[v] | next(coins)))
                if sure := low ^ high:
                    zero[v] ^= (zero[v] ^ low) & sure
                    one[v] ^= (one[v] ^ high) & sure
            yield

    def lean(self, state: list[int], lanes: int) -> None:
        """In some lanes, give each unknown variable its value in a state."""
        for v, value in enumerate(state):
            unknown = self.zero[v] & self.one[v] & lanes
            self.zero[v] ^= unknown & value
            self.one[v] ^= unknown & ~value

    def values(self) -> list[dict[int, int]]:
        """The known values of each lane."""
        zero, one = to_array(self.zero, self.width).T, to_array(self.one, self.width).T
        return [
            {v: int(high[v]) for v in np.flatnonzero(low ^ high).tolist()}
            for low, high in zip(zero, one, strict=True)
        ]

    def narrow(self, values: Sequence[Values]) -> None:
        """Give each lane some more known values."""
        zero, one = to_array(self.zero, self.width), to_array(self.one, self.width)
        for lane, known in enumerate(values):
            for v, value in known.items():
                (zero if value else one)[v, lane] = False
        self.zero, self.one = to_integers(zero), to_integers(one)

    def dimensions(self) -> Array:
        """How many variables are unknown in each lane."""
        unknown = [zero & one for zero, one in zip(self.zero, self.one, strict=True)]
        return to_array(unknown, self.width).sum(axis=0)

    def walk(self, sweeps: int, random: Random) -> None:
        """Shrink each cube to a random one of its states, and walk from there."""
        every, coins = self.every, self._coins(random)
        state = [
            one ^ (one & zero & random.getrandbits(self.width))
            for zero, one in zip(self.zero, self.one, strict=True)
        ]
        for _ in range(sweeps):
            checkpoint()
            for v, (variables, diagram) in enumerate(self.cone.rules):
                if able := diagram.evaluate([state[u] for u in variables], every) ^ state[v]:
                    state[v] ^= able & self.loose[v] & next(coins)
        self.zero, self.one = [every ^ lanes for lanes in state], state

    def _coins(self, random: Random) -> Iterator[int]:
        """Random sets of seven lanes in eight."""
        pool = [random.getrandbits(self.width) for _ in range(6)]
        coins = [a | b | c for a, b, c in combinations(pool, 3)]
        while True:
            yield from random.choices(coins, k=64)

    def _can_be(self, function: Function, lanes: int) -> tuple[int, int]:
        """Among some lanes, those in which the function can be 0, and those where it can be 1."""
        variables, diagram = function
        zero, one = self.zero, self.one
        lows, highs = [lanes, 0], [0, lanes]
        for position, low, high in diagram.nodes:
            u = variables[position]
            z, o = zero[u], one[u]
            lows.append(z & lows[low] | o & lows[high])
            highs.append(z & highs[low] | o & highs[high])
        return lows[diagram.root], highs[diagram.root]


def _while_stale(stale: list[bool]) -> Iterator[int]:
    """Go round the variables that are marked, clearing each mark, until none is left."""
    while any(stale):
        checkpoint()
        for v, marked in enumerate(stale):
            if marked:
                stale[v] = False
                yield v
