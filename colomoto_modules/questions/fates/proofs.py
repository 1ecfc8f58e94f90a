"""Proofs that a state can end in one pattern only, from the cheapest to the costliest.

1. No path leaves the smallest trap space around the state, and each attractor in it has the values
   that percolate there. That may settle every watched variable.
2. The variables that are still free form a network of their own, whose attractors may all agree.
3. The state may lie in a strong basin of that network. Every state of an attractor does.

What is remembered saves time and never changes a verdict, so all workers give the same ones.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...budget import StepCount, attempt
from ...decomposition.parts import Part
from ...errors import LimitError
from ...logic.function import Function, is_input
from ...logic.graph import Subnetwork, subnetwork
from ...logic.lanes import Array, Lanes, all_lanes, distinct, state_keys, to_array
from ...logic.state_set import OSCILLATES
from ...logic.subspaces import Subspaces
from ...supervision import checkpoint
from ..problem import Problem
from .basins import BasinFinder, WatchedPatterns, by_patterns, with_finder, witnesses_by_patterns

NO_LIMIT = 1 << 62
"""More than any computation could spend."""

MAX_REMEMBERED = 20_000
"""The most networks whose pattern is remembered. A hundredth as many keep their basins."""

FIRST_WHOLE_STEPS = 1_000_000
"""The whole network is first tried when its parts have taken so many steps, under half a second."""

GROWTH = 3
"""The whole gets this many times the steps of the parts, and is tried again once they catch up."""

MOST_LISTED = 500
"""So many attractors of one valuation of the inputs are listed sooner than a network is solved."""

COST_OF_A_MISS = 16
"""A network whose attractors differ decides no run, so fewer of those are tried."""


class TrapSpaceBounds:
    """Bounds on the attractors that each state can reach, from its smallest trap space.

    Attributes:
        free: The lanes in which each variable is free in the smallest trap space.
        zero, one: The lanes in which each variable may be 0, and 1, in an attractor in reach.
        decided: The lanes in which those are exact for the watched variables.
    """

    def __init__(self, network: Subnetwork, lanes: Lanes, count: int) -> None:
        self.network, self.lanes, self.count = network, lanes, count
        self.every = every = all_lanes(count)
        self.zero = {v: every ^ lanes.get(v, 0) for v in network.rules}
        self.one = {v: lanes.get(v, every) for v in network.rules}
        spaces = Subspaces(self.zero, self.one, 0, every)
        spaces.close(network.core)
        self.free = {v: spaces.free(v) for v in network.core}
        spaces.percolate(network.rules)
        self.decided = every
        for v in network.watched:
            self.decided &= self.zero[v] ^ self.one[v]

    def trap_space(self, lane: int) -> dict[int, int]:
        """A trap space that holds every attractor in reach of an undecided lane."""
        zero, one = self.zero, self.one
        return {v: int(not zero[v] & lane) for v in zero if not zero[v] & lane & one[v]}

    def free_network(self, lane: int) -> tuple[Subnetwork, int, int]:
        """What is still free above the watched variables in one lane, as a network of its own.

        Also the undecided lanes that will come to that network, and those that are in it already.
        """
        network, zero, one = self.network, self.zero, self.one
        held = self.trap_space(lane)
        rest = subnetwork(network.rules, (v for v in network.watched if v not in held), held)
        border = {u for v in rest.rules for u in network.rules[v].variables if u in held}
        alike = self.every ^ self.decided
        for v in held.keys() & network.watched:
            alike &= zero[v] ^ one[v]
        for v in border:
            alike &= ~(zero if held[v] else one)[v]
        for v in rest.rules:
            alike &= zero[v] & one[v]
        inside = alike
        for v in border & network.core.keys():
            inside &= ~self.free[v]
        return rest, alike, inside

    def decide(self, lanes: int, variables: tuple[int, ...], pattern: WatchedPatterns) -> None:
        self.decided |= lanes
        for v, value in zip(variables, pattern, strict=True):
            if value != OSCILLATES:
                (self.zero if value else self.one)[v] &= ~lanes

    def verdicts(self) -> tuple[Array, list[WatchedPatterns], Array]:
        """A mask of the decided lanes; the distinct patterns; and which each of those has."""
        watched = self.network.watched
        columns = [self.decided, *(side[v] for side in (self.zero, self.one) for v in watched)]
        bits = to_array(columns, self.count)
        done = bits[0]
        bits = bits[1:].compress(done, axis=1)
        firsts, kinds = distinct(state_keys(bits))
        zero, one = bits[: len(watched), firsts], bits[len(watched) :, firsts]
        # 0 and 1 are themselves, and a variable that can be both gives 2, which is OSCILLATES.
        return done, list(map(tuple, (one.astype(int) + (zero & one)).T.tolist())), kinds


class ProofBudget(NamedTuple):
    """What the costlier proofs may cost.

    Attributes:
        networks: How many may be solved. One whose attractors differ counts as several.
        steps: The budget for the basins of the first such network. Later ones get less.
    """

    networks: int = NO_LIMIT
    steps: int = NO_LIMIT


class _BasinSearch(NamedTuple):
    """For one network: the largest budget that failed, and the smallest that found its basins."""

    too_few: int = 0
    enough: int = NO_LIMIT + 1
    found: Sequence[tuple[WatchedPatterns, Function]] = ()


class Prover:
    """Proves the fates that trap spaces leave open, by solving what is free, or by its basins."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._solving, self._whole_steps = StepCount(), FIRST_WHOLE_STEPS
        self._whole: dict[WatchedPatterns, Part] | None = None
        self._patterns: dict[Hashable, WatchedPatterns | None] = {}
        self._basins: dict[Hashable, _BasinSearch] = {}

    def prove(self, bounds: TrapSpaceBounds, open_lanes: int, budget: ProofBudget) -> None:
        """Try to decide the open lanes, and with them any others that have the same network."""
        open_lanes &= ~bounds.decided
        hits = misses = 0
        while open_lanes and hits + COST_OF_A_MISS * misses < budget.networks:
            checkpoint()
            lane = open_lanes & -open_lanes
            rest, alike, inside = bounds.free_network(lane)
            open_lanes &= ~alike
            key = (rest.watched, *rest.rules.items())
            if key not in self._patterns:
                if len(self._patterns) > MAX_REMEMBERED:
                    self._patterns.clear()
                self._patterns[key] = self._only_pattern(bounds, lane, rest)
            if (pattern := self._patterns[key]) is not None:
                bounds.decide(alike, rest.watched, pattern)
                hits += 1
                continue
            misses += 1
            if inside and (steps := budget.steps // misses**2):
                for pattern, basin in self._strong_basins(key, rest, steps):
                    lanes = inside & basin.on_lanes(bounds.lanes, bounds.every)
                    bounds.decide(lanes, rest.watched, pattern)

    def _only_pattern(
        self, bounds: TrapSpaceBounds, lane: int, rest: Subnetwork
    ) -> WatchedPatterns | None:
        """The pattern that all attractors of a lane's own network have, if they have one.

        They are what becomes of the whole network's attractors in the lane's trap space. So once
        the lanes' networks have cost about what the whole does, that is solved in their place.
        """
        network, solving = bounds.network, self._solving
        if self._whole is None and solving.spent > self._whole_steps:
            self._whole_steps = GROWTH * solving.spent
            with suppress(LimitError), attempt(self._whole_steps):
                whole = self._problem.solve_rules(network.rules, network.rules)
                self._whole = by_patterns(whole, network.watched)
        if self._whole is not None:
            held = bounds.trap_space(lane)
            inputs = {v: (held[v],) for v, rule in network.core.items() if is_input(v, rule)}
            parts = {patterns: part.narrowed(inputs) for patterns, part in self._whole.items()}
            if sum(part.count for part in parts.values()) <= MOST_LISTED:
                met = (key for key, part in parts.items() if part.count and self._meets(part, held))
                inside, *others = (dict(zip(network.watched, key, strict=True)) for key in met)
                return None if others else tuple(inside[v] for v in rest.watched)
        with solving:
            part = self._problem.solve_rules(rest.rules, rest.watched)
            pattern = _shared_pattern(part, rest.watched)
        return pattern

    def _meets(self, attractors: Part, trap_space: dict[int, int]) -> bool:
        """Whether one of them lies in a trap space, which it does if its witness does."""
        states = self._problem.witnesses(attractors, range(attractors.count))
        return any(all(state[v] == bit for v, bit in trap_space.items()) for state in states)

    def _strong_basins(
        self, key: Hashable, network: Subnetwork, steps: int
    ) -> Sequence[tuple[WatchedPatterns, Function]]:
        """The strong basin of each pattern; none if finding them takes more than ``steps``."""
        earlier = search = self._basins.get(key, _BasinSearch())
        if earlier.too_few < steps < earlier.enough:
            # What an old solver remembers could change the witnesses, and so what the basins cost.
            witnesses = witnesses_by_patterns(self._problem.afresh(self._problem.rules), network)

            def strong_basins(finder: BasinFinder) -> list[tuple[WatchedPatterns, Function]]:
                space = finder.space
                basins = finder.basins(dict(finder.ends(witnesses, space.true)), space.true)
                return [(pattern, space.export(strong)) for pattern, (_, strong) in basins.items()]

            search = earlier._replace(too_few=steps)
            with attempt(steps):
                search = _BasinSearch(earlier.too_few, steps, with_finder(network, strong_basins))
            if len(self._basins) > MAX_REMEMBERED // 100:
                self._basins.clear()
            self._basins[key] = search
        return search.found if steps >= search.enough else ()


def _shared_pattern(attractors: Part, watched: tuple[int, ...]) -> WatchedPatterns | None:
    pattern = []
    for v in watched:
        counts = ((value, attractors.narrowed({v: (value,)}).count) for value in (OSCILLATES, 0, 1))
        value, count = next(pair for pair in counts if pair[1])
        if count < attractors.count:
            return None
        pattern.append(value)
    return tuple(pattern)
