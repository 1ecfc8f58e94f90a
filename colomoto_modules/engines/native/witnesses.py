"""One state for each of many choices, and what can happen from there."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from colomoto_modules.engines.native.closure import forward_closure
from colomoto_modules.engines.native.walks import scout
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.trap_spaces import grow_trap_space, rules_inside_trap_space


class Witnesses(NamedTuple):
    """For each choice in ``region``, a state.

    Attributes:
        rules: Those of the variables that may move.
        values: For them and their regulators, the part of ``region`` where each is on.
    """

    space: Space
    rules: Rules
    region: Bdd
    values: dict[int, Bdd]

    def cube(self) -> tuple[dict[int, Bdd], dict[int, Bdd]]:
        """Where each variable can be 0, and 1, in the smallest trap space around the state."""
        one = dict(self.values)
        zero = {v: self.region & ~value for v, value in one.items()}
        grow_trap_space(self.rules, zero, one, self.space.false, self.region, self.space.spend)
        return zero, one

    def trap_space(self) -> dict[int, Bdd]:
        """Where each variable is free in that trap space."""
        zero, one = self.cube()
        return {v: zero[v] & one[v] for v in self.rules}

    def explore(self, stop: Bdd) -> Bdd:
        """Each choice with all the states that it reaches, unless one of them is in ``stop``."""
        space = self.space
        copies = self.values | {v: space.state(v) for v in self.rules}
        flips = {v: space.apply(rule, copies) ^ copies[v] for v, rule in self.rules.items()}
        point = (self.values[v].equiv(copies[v]) for v in space.bottom_up(self.rules))
        start = space.all_of([self.region, *point])
        return forward_closure(space, start, flips, lambda v: self.rules[v].variables, stop)

    def replay(
        self, sample: Bdd, goal: Function | None, patience: int, random: Random
    ) -> tuple[dict[int, Bdd], Iterator[int]]:
        """Scout a path for one choice, and take it for all: the states, and what moves them.

        A step is taken only where the rule allows it, so each choice follows a real path. The
        iterator names the variable of each step.
        """
        state = dict(self.values)
        bits = {v: int((value & sample).satisfiable()) for v, value in state.items()}
        script = scout(rules_inside_trap_space(self.rules, bits), bits, patience, random, goal)

        def steps() -> Iterator[int]:
            for v, value in script:
                target = self.space.apply(self.rules[v], state)
                state[v] = state[v] | target & self.region if value else state[v] & target
                yield v

        return state, steps()
