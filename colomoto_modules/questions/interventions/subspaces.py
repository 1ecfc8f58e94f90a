"""Thousands of mutants at once, each in a bit lane, and each in a subspace of its states."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from ...logic.function import Function, Rules
from ...logic.graph import regulators_first, targets_of
from ...logic.lanes import Array, Lanes, all_lanes, from_array, to_array, to_integers
from ...logic.state_set import OSCILLATES
from ...logic.subspaces import Subspaces
from ...logic.walks import RandomWalks, mostly_on
from ...supervision import checkpoint

PartialState = Mapping[int, int]
"""Values of some variables: those of a mutation, of a subspace, or of a case of a condition."""

MutationValues = Mapping[str, Mapping[int, PartialState]]
"""For each candidate, and each level at which it may be held, the values of its bits."""


class Cone:
    """The cone of influence: the target's ancestors, numbered from 0, regulators mostly first.

    The rest of the network changes nothing of what they do, so no minimal intervention touches it.

    Attributes:
        target: Must hold in every state of an attractor.
        choices: An attractor must also fit one pattern of each.
        watched: The variables of those patterns.
        regulated: For each variable, those that it regulates.
        pivots: All variables, those first whose value tells most about the others.
        mutation_names: The name and the level of each mutation in the cone, nearest to the target
            first.
        mutations: The values that each of them holds.
    """

    def __init__(
        self,
        names: Sequence[str],
        rules: Rules,
        target: Function,
        choices: Sequence[Sequence[PartialState]],
        options: MutationValues,
    ) -> None:
        watched = sorted({v for cases in choices for case in cases for v in case})
        variables = regulators_first(rules, [*target.variables, *watched])
        place = {v: i for i, v in enumerate(variables)}

        def inside(values: PartialState) -> PartialState:
            return {place[v]: value for v, value in values.items() if v in place}

        self.names = [names[v] for v in variables]
        self.rules = {place[v]: rules[v].renumbered(place) for v in variables}
        self.target = target.renumbered(place)
        self.choices = [list(map(inside, cases)) for cases in choices]
        self.watched = [place[v] for v in watched]
        self.regulated = targets_of(self.rules)
        self.pivots = sorted(range(len(place)), key=self._influence, reverse=True)
        held = {
            (name, level): inside(values)
            for name, levels in options.items()
            for level, values in levels.items()
        }
        self.mutation_names = sorted(filter(held.get, held), key=lambda named: -max(held[named]))
        self.mutations = [held[named] for named in self.mutation_names]

    def _influence(self, v: int) -> tuple[bool, int]:
        """What regulates a variable numbered before it closes a cycle."""
        regulated = self.regulated[v]
        return any(target <= v for target in regulated), len(regulated)


@dataclass
class MutantSubspaces:
    """In each lane, a mutant and a subspace: the states that have some given values.

    Attributes:
        owners: The number of each lane's mutant.
        zero: For each variable, the lanes in which it can be 0.
        one: The lanes in which it can be 1.
        unheld: The lanes in which it follows its rule. In the others the mutant holds it.
    """

    cone: Cone
    owners: Array
    zero: Lanes
    one: Lanes
    unheld: Lanes

    @classmethod
    def of_mutants(cls, cone: Cone, mutated_lanes: list[int], width: int) -> "MutantSubspaces":
        """All states of each mutant. ``mutated_lanes`` has the lanes of each mutation."""
        zero, one = (dict.fromkeys(cone.rules, all_lanes(width)) for _ in "01")
        for mutation, lanes in zip(cone.mutations, mutated_lanes, strict=True):
            for v, value in mutation.items():
                (zero if value else one)[v] ^= lanes
        return cls(cone, np.arange(width), zero, one, {v: zero[v] & one[v] for v in zero})

    @classmethod
    def joined(cls, parts: Sequence["MutantSubspaces"]) -> "MutantSubspaces":
        """The lanes of all parts, side by side."""
        owners = np.concatenate([part.owners for part in parts])
        return cls.from_table(parts[0].cone, owners, np.hstack([part.table() for part in parts]))

    @classmethod
    def from_table(cls, cone: Cone, owners: Array, table: Array) -> "MutantSubspaces":
        rows = iter(to_integers(table))
        return cls(cone, owners, *(dict(zip(cone.rules, rows, strict=False)) for _ in range(3)))

    def table(self) -> Array:
        """A column for each lane: ``zero``, ``one`` and ``unheld``, one below the other."""
        rows = [*self.zero.values(), *self.one.values(), *self.unheld.values()]
        return to_array(rows, self.width)

    @property
    def subspaces(self) -> Subspaces[int]:
        """Whatever changes these changes this object."""
        return Subspaces(self.zero, self.one, 0, self.every)

    @property
    def width(self) -> int:
        return len(self.owners)

    @property
    def every(self) -> int:
        return all_lanes(self.width)

    def copy(self) -> "MutantSubspaces":
        return replace(self, zero=dict(self.zero), one=dict(self.one))

    def take(self, lanes: Array) -> "MutantSubspaces":
        """The lanes with these numbers, which may repeat."""
        sides = self.zero, self.one, self.unheld
        rows = list({row: None for side in sides for row in side.values()})  # Most are alike.
        table = to_array(rows, self.width).take(lanes, 1)
        taken = dict(zip(rows, to_integers(table), strict=True))
        zero, one, unheld = ({v: taken[row] for v, row in side.items()} for side in sides)
        return MutantSubspaces(self.cone, self.owners[lanes], zero, one, unheld)

    def halved(self, pivots: list[int]) -> "MutantSubspaces":
        """Each subspace with its pivot at 0, then each with it at 1. ``pivots`` has their lanes."""
        shift = self.width
        zero = {v: z | (z ^ pivots[v]) << shift for v, z in self.zero.items()}
        one = {v: o ^ pivots[v] | o << shift for v, o in self.one.items()}
        unheld = {v: lanes | lanes << shift for v, lanes in self.unheld.items()}
        return MutantSubspaces(self.cone, np.tile(self.owners, 2), zero, one, unheld)

    def always(self, value: int) -> int:
        """The lanes in which the target has this value throughout the subspace."""
        every = self.every
        return every ^ self.subspaces.can_be(self.cone.target, 1 - value, every)

    def refuted(self) -> int:
        """The lanes in which no attractor inside the subspace can meet the target."""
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
        """Narrow trap spaces. They keep all their attractors."""
        self.subspaces.percolate(self.cone.rules, self.cone.regulated)

    def close(self) -> None:
        """Widen each subspace to the smallest trap space of its mutant that holds it."""
        self.subspaces.close(self.cone.rules, self.cone.regulated, self.unheld)

    def ternary_updates(self, sweeps: int, random: Random) -> Iterator[None]:
        """Update, in turn, most variables whose rule has one value throughout the subspace.

        Every state of the old subspace has a path into the new one: it makes the same updates.
        """
        zero, one, coins = self.zero, self.one, mostly_on(self.width, random)
        can_be = self.subspaces.can_be_by_node
        for _ in range(sweeps):
            checkpoint()
            for v, rule in self.cone.rules.items():
                lows, highs = can_be(rule, self.unheld[v] & (zero[v] & one[v] | next(coins)))
                low, high = lows[rule.diagram.root], highs[rule.diagram.root]
                if sure := low ^ high:
                    zero[v] ^= (zero[v] ^ low) & sure
                    one[v] ^= (one[v] ^ high) & sure
            yield

    def prefer(self, state: list[int], lanes: int) -> None:
        """In some lanes, give each unknown variable its value in a state."""
        for v, value in enumerate(state):
            unknown = self.zero[v] & self.one[v] & lanes
            self.zero[v] ^= unknown & value
            self.one[v] ^= unknown & ~value

    def values(self) -> list[dict[int, int]]:
        """The known values of each lane."""
        zero, one = (to_array(side.values(), self.width).T for side in (self.zero, self.one))
        return [
            {v: int(high[v]) for v in np.flatnonzero(low ^ high).tolist()}
            for low, high in zip(zero, one, strict=True)
        ]

    def narrow(self, values: Sequence[PartialState]) -> None:
        """Give each lane some more known values."""
        zero, one = (to_array(side.values(), self.width) for side in (self.zero, self.one))
        for lane, known in enumerate(values):
            for v, value in known.items():
                (zero if value else one)[v, lane] = False
        self.zero, self.one = from_array(self.zero, zero), from_array(self.one, one)

    def dimensions(self) -> Array:
        """How many variables are unknown in each lane."""
        unknown = list(map(self.subspaces.free, self.zero))
        return to_array(unknown, self.width).sum(axis=0)

    def walk(self, sweeps: int, random: Random) -> None:
        """Shrink each subspace to a random one of its states, and walk from there."""
        zero, width = self.zero, self.width
        state = {v: on ^ (on & zero[v] & random.getrandbits(width)) for v, on in self.one.items()}
        walks = RandomWalks(self.cone.rules, state, width, random)
        for _ in range(sweeps):
            walks.sweep_in_order(self.unheld)
        self.zero, self.one = {v: walks.every ^ on for v, on in state.items()}, state
