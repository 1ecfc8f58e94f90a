"""A start as a distribution over states, for the questions that give probabilities."""

from collections.abc import Collection, Container, Iterator
from math import prod
from random import Random
from typing import NamedTuple

from ..lazy import np
from ..logic.function import Function, Rules
from ..logic.lanes import Array, random_lanes, random_members
from ..logic.subspaces import trap_space_around
from ..network.start import JointChances, Start, marginal
from .problem import Problem, state_sets


class InitialStates(NamedTuple):
    """A distribution over states.

    Attributes:
        chances: Each variable's chance of being on.
        level_bits: The bits of each multi-valued variable, from level 1 up: one is on only if those
            before it are.
        sets: For some variables, the states that they have together, all equally likely. Those
            whose chance is 0 or 1 have that value instead.
        groups: The same for variables whose states have chances of their own. All variables in no
            set and no group are independent.
    """

    chances: dict[int, float]
    level_bits: list[list[int]]
    sets: tuple[Function, ...] = ()
    groups: JointChances[int] | None = None

    def _in_groups(self, variables: Collection[int]) -> JointChances[int]:
        """The chances of those of these variables that a group draws."""
        if not self.groups:
            return {}
        return marginal(self.groups, {v for v in variables if 0 < self.chances[v] < 1})

    def _in_sets(self, variables: Collection[int]) -> list[tuple[Function, list[int]]]:
        """Each set that draws some of these variables, and their positions in it."""
        drawn = {v for v in variables if 0 < self.chances[v] < 1}
        places = ([i for i, v in enumerate(states.variables) if v in drawn] for states in self.sets)
        return [(states, kept) for states, kept in zip(self.sets, places, strict=True) if kept]

    def conditional_chances(
        self, variables: Collection[int]
    ) -> Iterator[tuple[int, int | None, float]]:
        """Each of these variables, one before it that must be on, and its chance if that one is.

        Those that a set or a group draws are left out.
        """
        drawn = {states.variables[i] for states, kept in self._in_sets(variables) for i in kept}
        variables = set(variables).difference(drawn, *self._in_groups(variables))
        alone = set(variables).difference(*self.level_bits)
        for bits in [*self.level_bits, *([v] for v in sorted(alone))]:
            below, reached = None, 1.0
            for v in bits:
                if v in variables:
                    yield v, below, reached and self.chances[v] / reached
                    below, reached = v, self.chances[v]

    def count(self, variables: Collection[int]) -> int:
        """At most how many states of these variables have a chance."""
        sizes = [states.diagram.count() for states, _ in self._in_sets(variables)]
        sizes += map(len, self._in_groups(variables).values())
        for _, below, chance in self.conditional_chances(variables):
            if below is None:
                sizes.append(1)
            sizes[-1] += 0 < chance < 1
        return prod(sizes)

    def states(self, variables: Collection[int]) -> tuple[Array, Array]:
        """Those states, as columns with a row for each variable, and the chance of each."""
        row = {v: i for i, v in enumerate(variables)}
        bits: Array = np.zeros((len(row), 1), np.uint8)
        chances: Array = np.ones(1)
        for v, below, chance in self.conditional_chances(variables):
            able = np.ones(len(chances), bool) if below is None else bits[row[below]] == 1
            if chance == 1:
                bits[row[v]] = able
            elif chance:
                raised = bits[:, able]
                raised[row[v]] = 1
                bits = np.hstack([bits, raised])
                chances = np.hstack([chances * (1 - chance * able), chances[able] * chance])
        groups = self._in_groups(variables).items()
        together = [(g, np.array(list(rows)), np.array(list(rows.values()))) for g, rows in groups]
        for (set_variables, diagram), kept in self._in_sets(variables):
            members = np.array([list(diagram.unrank(k)) for k in range(diagram.count())]) == "1"
            members, repeats = np.unique(members[:, kept], axis=0, return_counts=True)
            drawn = tuple(set_variables[i] for i in kept)
            together.append((drawn, members, repeats / repeats.sum()))
        for group, members, shares in together:
            bits = np.repeat(bits, len(members), axis=1)
            bits[[row[v] for v in group]] = np.tile(members.T, len(chances))
            chances = np.outer(chances, shares).ravel()
        return bits, chances

    def constant_values(self, rules: Rules, set_later: Container[int] = ()) -> dict[int, int]:
        """The variables that keep their value on every path from every start.

        That holds even if a schedule gives any values to the variables in ``set_later``.
        """
        sure = {v: int(chance) for v, chance in self.chances.items() if chance in (0, 1)}
        return trap_space_around(rules, {v: sure[v] for v in sure if v not in set_later})

    def draw(self, variables: Collection[int], count: int, random: Random) -> dict[int, int]:
        """Independent states, as lanes."""
        lanes: dict[int, int] = {}
        for v, below, chance in self.conditional_chances(variables):
            coins = random_lanes(chance, count, random)
            lanes[v] = coins if below is None else coins & lanes[below]
        for states, kept in self._in_sets(variables):
            members = random_members(states, count, random)
            lanes |= {states.variables[i]: members[states.variables[i]] for i in kept}
        for group, rows in self._in_groups(variables).items():
            # Each row in turn replaces the earlier ones with its share of the chance so far.
            lanes, so_far = lanes | dict.fromkeys(group, 0), 0.0
            for values, chance in rows.items():
                so_far += chance
                taken = random_lanes(chance / so_far, count, random)
                for v, bit in zip(group, values, strict=True):
                    lanes[v] = lanes[v] | taken if bit else lanes[v] & ~taken
        return lanes


def initial_states(problem: Problem, start: Start) -> InitialStates:
    """A variable that is fixed, or mutated by its file, starts at that value in any case."""
    model, number = problem.model, problem.number
    chances = start.chances(problem.held_bits)
    return InitialStates(
        {number[name]: chance for name, chance in chances.items()},
        [[number[bit] for bit in bits] for bits in model.levels.values()],
        state_sets(start, number) if start.is_attractor else (),
        {tuple([number[name] for name in names]): rows for names, rows in start.groups.items()},
    )
