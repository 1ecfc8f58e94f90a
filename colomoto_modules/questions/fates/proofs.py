"""Proofs that a state can end in one pattern only, from the cheapest to the dearest.

1. No path leaves the smallest trap space around the state, and each attractor in it has the values
   that percolate there. That may settle every watched variable.
2. The variables that are still free form a network of their own, whose attractors may all agree.
3. The state may lie in a strong basin of that network. Every state of an attractor does.

What is remembered saves time and never changes a verdict, so all workers give the same ones.
"""

from collections.abc import Hashable
from typing import NamedTuple

from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.graph import targets_of
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.logic.trap_spaces import grow_trap_space
from colomoto_modules.questions.fates.arrays import Array, Lanes, distinct, keys_of, unpacked
from colomoto_modules.questions.fates.basin_sets import StateSpace
from colomoto_modules.questions.fates.course import Course, Pattern, course_of
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import checkpoint

NO_LIMIT = 1 << 62
MAX_REMEMBERED = 20_000
COST_OF_A_MISS = 16


class Prospects:
    """What each of some states may come to, by the first proof.

    Attributes:
        free: The lanes in which each variable is free in the smallest trap space.
        zero, one: The lanes in which each variable may be 0, and 1, in an attractor in reach.
        decided: The lanes in which those are exact for the watched variables.
    """

    def __init__(self, course: Course, lanes: Lanes, count: int) -> None:
        self.course, self.lanes, self.count = course, lanes, count
        self.true = true = (1 << count) - 1
        self.zero = {v: true ^ lanes.get(v, 0) for v in course.rules}
        self.one = {v: lanes.get(v, true) for v in course.rules}
        grow_trap_space(course.core, self.zero, self.one, 0, true)
        self.free = {v: self.zero[v] & self.one[v] for v in course.core}
        _percolate(course.rules, self.zero, self.one)
        self.decided = true
        for v in course.watched:
            self.decided &= self.zero[v] ^ self.one[v]

    def network_of(self, lane: int) -> tuple[Course, int, int]:
        """What is still free above the watched variables in one lane, as a network of its own.

        Also the undecided lanes that will come to that network, and those that are in it already.
        """
        course, zero, one = self.course, self.zero, self.one
        held = {v: int(not zero[v] & lane) for v in course.rules if not zero[v] & lane & one[v]}
        rest = course_of(course.rules, (v for v in course.watched if v not in held), held)
        border = {u for v in rest.rules for u in course.rules[v].variables if u in held}
        alike = self.true ^ self.decided
        for v in held.keys() & course.watched:
            alike &= zero[v] ^ one[v]
        for v in border:
            alike &= ~(zero if held[v] else one)[v]
        for v in rest.rules:
            alike &= zero[v] & one[v]
        inside = alike
        for v in border & course.core.keys():
            inside &= ~self.free[v]
        return rest, alike, inside

    def decide(self, lanes: int, variables: tuple[int, ...], pattern: Pattern) -> None:
        self.decided |= lanes
        for v, value in zip(variables, pattern, strict=True):
            if value != OSCILLATES:
                (self.zero if value else self.one)[v] &= ~lanes

    def verdicts(self) -> tuple[Array, list[Pattern], Array]:
        """Whether each lane is decided; their patterns; and for each of those lanes, which."""
        watched = self.course.watched
        columns = [self.decided, *(side[v] for side in (self.zero, self.one) for v in watched)]
        bits = unpacked(columns, self.count)
        done = bits[0].astype(bool)
        bits = bits[1:].compress(done, axis=1)
        firsts, kinds = distinct(keys_of(bits))
        zero, one = bits[: len(watched), firsts], bits[len(watched) :, firsts]
        return done, list(map(tuple, (one + (zero & one)).T.tolist())), kinds


class Effort(NamedTuple):
    """What the dearer proofs may cost.

    Attributes:
        networks: How many may be solved. One whose attractors differ counts as several.
        nodes: The BDD nodes for the basins of the first such network. Later ones get fewer.
    """

    networks: int = NO_LIMIT
    nodes: int = NO_LIMIT


class Prover:
    """The second and third proofs."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._patterns: dict[Hashable, Pattern | None] = {}
        self._basins: dict[Hashable, tuple[int, int, list[tuple[Pattern, Function]]]] = {}

    def prove(self, prospects: Prospects, wanted: int, effort: Effort) -> None:
        """Try to decide the wanted lanes, and with them any others that have the same network."""
        wanted &= ~prospects.decided
        hits = misses = 0
        while wanted and hits + COST_OF_A_MISS * misses < effort.networks:
            checkpoint()
            rest, alike, inside = prospects.network_of(wanted & -wanted)
            wanted &= ~alike
            key = (rest.watched, *rest.rules.items())
            if (pattern := self._only_pattern(key, rest)) is not None:
                prospects.decide(alike, rest.watched, pattern)
                hits += 1
                continue
            misses += 1
            if inside and (nodes := effort.nodes // misses**2):
                for pattern, basin in self._strong_basins(key, rest, nodes):
                    lanes = inside & basin.on_lanes(prospects.lanes, prospects.true)
                    prospects.decide(lanes, rest.watched, pattern)

    def _only_pattern(self, key: Hashable, course: Course) -> Pattern | None:
        if key not in self._patterns:
            if len(self._patterns) > MAX_REMEMBERED:
                self._patterns.clear()
            part = self._problem.attractors_of(course.rules, course.watched)
            pattern = []
            for v in course.watched:
                counts = ((value, part.narrowed({v: value}).count) for value in (OSCILLATES, 0, 1))
                value, count = next(pair for pair in counts if pair[1])
                if count < part.count:
                    break
                pattern.append(value)
            self._patterns[key] = tuple(pattern) if len(pattern) == len(course.watched) else None
        return self._patterns[key]

    def _strong_basins(
        self, key: Hashable, course: Course, nodes: int
    ) -> list[tuple[Pattern, Function]]:
        """There are none if they take more nodes."""
        too_few, enough, found = self._basins.get(key, (0, NO_LIMIT + 1, []))
        if too_few < nodes < enough:
            attractors = self._problem.attractors_of(course.rules, course.watched)
            states = StateSpace(self._problem, course)
            space = states.space
            with space.attempt(nodes):
                basins = states.basins(dict(states.ends(attractors, space.true)), space.true)
                found = [(pattern, space.export(strong)) for pattern, (_, strong) in basins.items()]
                enough = nodes
            if len(self._basins) > MAX_REMEMBERED // 100:
                self._basins.clear()
            self._basins[key] = too_few if nodes == enough else nodes, enough, found
        return found if nodes >= enough else []


def _percolate(rules: Rules, zero: Lanes, one: Lanes) -> None:
    """Narrow trap spaces in place: a variable whose rule is constant in one ends at that value."""
    targets = targets_of(rules)
    stale = dict.fromkeys(rules)
    while stale:
        checkpoint()
        for v in list(stale):
            del stale[v]
            if free := zero[v] & one[v]:
                variables, diagram = rules[v]
                zeros, ones = [zero[u] for u in variables], [one[u] for u in variables]
                never = [free ^ diagram.can_be(value, zeros, ones, 0, free) for value in (0, 1)]
                if never[0] or never[1]:
                    zero[v] ^= never[0]
                    one[v] ^= never[1]
                    stale.update(dict.fromkeys(targets[v]))
