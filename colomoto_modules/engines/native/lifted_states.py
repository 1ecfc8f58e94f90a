"""One state for each of many choices, and what can happen from there."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.reachability import Transitions
from colomoto_modules.logic.subspaces import Subspaces, rules_inside_trap_space
from colomoto_modules.logic.walks import find_path


class LiftedStates(NamedTuple):
    """For each choice in ``region``, a state.

    Attributes:
        rules: Those of the variables that may move.
        values: For them and their regulators, the part of ``region`` where each is on.
    """

    space: Space
    rules: Rules
    region: Bdd
    values: dict[int, Bdd]

    def trap_spaces(self) -> Subspaces[Bdd]:
        """The smallest trap space around each state."""
        zero = {v: self.region & ~value for v, value in self.values.items()}
        spaces = Subspaces(zero, dict(self.values), self.space.false, self.region)
        spaces.close(self.rules, charge=self.space.charge)
        return spaces

    def free(self) -> dict[int, Bdd]:
        """Where each variable is free in that trap space."""
        spaces = self.trap_spaces()
        return {v: spaces.free(v) for v in self.rules}

    def explore(self, stop: Bdd) -> Bdd:
        """Each choice with all the states that it reaches, unless one of them is in ``stop``."""
        space = self.space
        point = (self.values[v].equiv(space.state(v)) for v in space.bottom_up(self.rules))
        start = space.all_of([self.region, *point])
        return Transitions(space, self.rules, self.values).forward(start, stop)

    def replay(
        self, sample: Bdd, goal: Function | None, patience: int, random: Random
    ) -> tuple[dict[int, Bdd], Iterator[int]]:
        """Find a path for one choice, and take it for all: the states, and what moves them.

        An update is made only where the rule allows it, so each choice follows a real path. The
        states advance only as the iterator is consumed. It names the variable of each update.
        """
        state = dict(self.values)
        bits = {v: int((value & sample).satisfiable()) for v, value in state.items()}
        path = find_path(rules_inside_trap_space(self.rules, bits), bits, patience, random, goal)

        def steps() -> Iterator[int]:
            for v, value in path:
                target = self.space.apply(self.rules[v], state)
                state[v] = state[v] | target & self.region if value else state[v] & target
                yield v

        return state, steps()
