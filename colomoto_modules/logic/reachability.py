"""Reachability between sets of states, as BDDs over the state copies of a space's variables."""

import heapq
from collections.abc import Callable, Container, Iterable, Mapping
from itertools import chain
from random import Random
from typing import NamedTuple

from ..budget import spend
from .bdd import STEPS_PER_OPERATION, Bdd, Space, and_exists
from .function import Function, Rules
from .lanes import Lanes, all_lanes, random_members


class Transitions:
    """The asynchronous transitions of some variables.

    A regulator that has no rule has its BDD in ``values``, which may depend on choice copies.
    Where that BDD is its own state copy, or if there is none, it takes any value at any time.
    """

    def __init__(self, space: Space, rules: Rules, values: Mapping[int, Bdd] = {}) -> None:
        self._space = space
        self._order = space.bottom_up(rules)
        self._flips: list[Bdd] = []
        self._neighbours: list[set[int]] = [set() for _ in rules]
        turn = {v: i for i, v in enumerate(self._order)}
        for v in self._order:
            read = rules[v].variables
            copies = {
                u: values[u] if u in values and u not in rules else space.state(u) for u in read
            }
            flip = space.apply(rules[v], copies) ^ space.state(v)
            if outside := [u for u in read if u not in rules]:
                flip = flip.exists(space.states(outside))
            self._flips.append(flip)
            for u in read:
                if u in turn and u != v:
                    self._neighbours[turn[u]].add(turn[v])
                    self._neighbours[turn[v]].add(turn[u])

    def forward(self, start: Bdd, stop: Bdd | None = None) -> Bdd:
        """All states that ``start`` leads to. Choices that reach ``stop`` are removed whole."""

        def step(reached: Bdd, i: int) -> Bdd:
            # Freeing the variable where it can move gives both ends of each transition.
            return reached | and_exists(reached, self._flips[i], self._space.state(self._order[i]))

        if stop is None:
            return self._saturate(start, step)
        states = self._space.states(self._order)
        return self._saturate(start, step, lambda bdd: bdd & ~and_exists(bdd, stop, states))

    def backward(self, goal: Bdd, region: Bdd) -> Bdd:
        """The states of ``region`` that lead to ``goal``. No transition may leave the region."""
        flips = [self._space.charge(flip & region) for flip in self._flips]

        def step(reached: Bdd, i: int) -> Bdd:
            return flips[i].ite(reached.exists(self._space.state(self._order[i])), reached)

        return self._saturate(goal, step)

    def _saturate(
        self,
        states: Bdd,
        step: Callable[[Bdd, int], Bdd],
        pruned: Callable[[Bdd], Bdd] = lambda states: states,
    ) -> Bdd:
        """Take steps until none adds a state, on low levels first, which keeps the BDD small.

        Two moves commute unless one variable reads the other, so a step can open new moves only
        for its neighbours.
        """
        queue = list(range(len(self._order)))
        waiting = set(queue)
        states = pruned(states)
        while queue:
            i = heapq.heappop(queue)
            waiting.remove(i)
            wider = step(states, i)
            spend(STEPS_PER_OPERATION)
            self._space.tidy()
            if wider != states:
                states = pruned(self._space.charge(wider))
                for j in self._neighbours[i] - waiting:
                    heapq.heappush(queue, j)
                waiting |= self._neighbours[i]
        return states


def block_closure(
    space: Space, block: Rules, start: Bdd, free: Callable[[int], Bdd], values: Mapping[int, Bdd]
) -> Bdd:
    """The states that a *block* of some variables can reach, whatever the others do.

    A regulator outside the block takes any value at any time under the choices where it is
    ``free``, and else keeps its value in ``values``. That only adds transitions, so no real path of
    the block's variables leaves the result.
    """
    outside = {u for rule in block.values() for u in rule.variables if u not in block}
    copies = {u: free(u).ite(space.state(u), values[u]) for u in outside}
    return Transitions(space, block, copies).forward(start)


class StartStates(NamedTuple):
    """The set of states at which paths begin, as the solver takes it.

    A variable that it does not mention may have either value.

    Attributes:
        level_pairs: Neighbouring bits of multi-valued variables: the second is on only if the
            first is.
        sets: The states of some variables, such as those of an oscillation. No two sets have a
            variable in common, and none has one of the ``values``.
    """

    values: dict[int, int]
    level_pairs: tuple[tuple[int, int], ...] = ()
    sets: tuple[Function, ...] = ()

    def on(self, number: Mapping[int, int]) -> "StartStates":
        """The start of just the variables that have a new ``number``, under those numbers."""
        sets = (_projected(states, number) for states in self.sets)
        values = {number[v]: bit for v, bit in self.values.items() if v in number}
        pairs = ((number[a], number[b]) for a, b in self.level_pairs if a in number and b in number)
        kept = (states.renumbered(number) for states in sets if states.variables)
        return StartStates(values, tuple(pairs), tuple(kept))

    def where(self, space: Space, values: Mapping[int, Bdd]) -> Bdd:
        """Where a state, which has a BDD for each variable, is one of these."""
        given = (values[v] if self.values[v] else ~values[v] for v in space.bottom_up(self.values))
        at_levels = (values[b].imp(values[a]) for a, b in self.level_pairs)
        in_sets = (space.apply(states, values) for states in self.sets)
        return space.all_of([*given, *at_levels, *in_sets])

    def random_states(self, variables: Iterable[int], count: int, random: Random) -> Lanes:
        """States of the start, as lanes, on these variables at least. Some are likelier."""
        every = all_lanes(count)
        lanes = {v: random.getrandbits(count) for v in chain(variables, *self.level_pairs)}
        for states in self.sets:
            lanes |= random_members(states, count, random)
        lanes |= {v: every * bit for v, bit in self.values.items()}
        for a, b in self.level_pairs:
            lanes[b] &= lanes[a]
        return lanes


def _projected(states: Function, kept: Container[int]) -> Function:
    """A set of states, on only those of its variables that are ``kept``."""
    dropped = [v for v in states.variables if v not in kept]
    if not dropped:
        return states
    space = Space(states.variables)
    whole = space.apply(states, {v: space.state(v) for v in states.variables})
    return space.export(whole.exists(space.states(dropped)))
