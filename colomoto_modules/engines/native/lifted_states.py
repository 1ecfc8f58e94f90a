"""One state for each of many choices, and what can happen from there."""

from collections.abc import Iterator
from typing import NamedTuple

from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.reachability import Transitions
from colomoto_modules.logic.subspaces import Subspaces, rules_inside_trap_space
from colomoto_modules.logic.walks import Path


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

    def at(self, sample: Bdd) -> tuple[Rules, dict[int, int]]:
        """For one choice, the rules of the variables that may move, and the whole state."""
        bits = {v: int((value & sample).satisfiable()) for v, value in self.values.items()}
        return rules_inside_trap_space(self.rules, bits), bits

    def replay(self, path: Path) -> tuple[dict[int, Bdd], Iterator[int]]:
        """Take the path of one choice for all: the states, and what moves them.

        An update is made only where the rule allows it, so each choice follows a real path. The
        states advance only as the iterator is consumed. It names the variable of each update.
        """
        state = dict(self.values)

        def steps() -> Iterator[int]:
            for v, value in path:
                target = self.space.apply(self.rules[v], state)
                state[v] = state[v] | target & self.region if value else state[v] & target
                yield v

        return state, steps()
