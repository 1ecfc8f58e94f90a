"""Basins as BDDs over the state copies of a course's variables."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TypeVar

from colomoto_modules.decomposition.parts import Part
from colomoto_modules.engines.native.order import variable_order
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.questions.fates.course import Course, Pattern
from colomoto_modules.questions.phenotypes import parts_by_pattern
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import checkpoint, doing

Key = TypeVar("Key")

MAX_WITNESSES = 2000


class StateSpace:
    """Sets of states of a course, and the moves between them."""

    def __init__(self, problem: Problem, course: Course, others: Iterable[int] = ()) -> None:
        """The ``others`` get a level too, though they never move."""
        self._problem = problem
        self._course = course
        order = list(dict.fromkeys([*variable_order(course.rules), *others]))
        self.space = space = Space(order, problem.settings.max_memory)
        self.copies = {v: space.state(v) for v in order}
        self._flips: dict[int, Bdd] = {}

    def ends(self, attractors: Part, region: Bdd) -> Iterator[tuple[Pattern, Bdd]]:
        """For each pattern, core states that can end in no other. Its attractors all meet them.

        ``region`` is a closed set that holds all the attractors.
        """
        few = attractors.count <= MAX_WITNESSES
        return self._witnesses(attractors) if few else self._closed_sets(region)

    def basins(self, ends: Mapping[Key, Bdd], region: Bdd) -> dict[Key, tuple[Bdd, Bdd]]:
        """The weak and the strong basin of each end. Every state must have a path to some end."""
        if len(ends) == 1:
            return dict.fromkeys(ends, (region, region))
        space, weak = self.space, {}
        once = twice = space.false
        for k, (key, end) in enumerate(ends.items(), 1):
            doing(f"finding basin {k:,} of {len(ends):,}")
            weak[key] = basin = self._reaching(end, region, self._course.core)
            twice = space.spend(twice | once & basin)
            once = space.spend(once | basin)
        return {key: (basin, space.spend(basin & ~twice)) for key, basin in weak.items()}

    def _witnesses(self, attractors: Part) -> Iterator[tuple[Pattern, Bdd]]:
        space, watched = self.space, self._course.watched
        sides = [(v, (~self.copies[v], self.copies[v])) for v in space.bottom_up(self._course.core)]
        for pattern, part in parts_by_pattern(attractors, watched):
            states = [bytearray(len(self._problem.rules)) for _ in range(part.count)]
            part.fill(range(part.count), states)
            points = (space.all_of(side[state[v]] for v, side in sides) for state in states)
            yield pattern, space.any_of(points)

    def _closed_sets(self, region: Bdd) -> Iterator[tuple[Pattern, Bdd]]:
        """Split a closed set on one watched variable at a time, with no list of attractors.

        An attractor lies where the variable stays 0, or stays 1, or where neither is in reach.
        """
        rules, core, watched = self._course
        followers = self.space.states(rules.keys() - core.keys())
        pending: list[tuple[Pattern, Bdd]] = [((), region)]
        while pending:
            doing("finding where each phenotype is certain")
            pattern, closed = pending.pop()
            if len(pattern) == len(watched):
                yield pattern, closed.exists(followers)
                continue
            on = self.copies[watched[len(pattern)]]
            parts = [closed & ~self._reaching(closed & other, closed, rules) for other in (on, ~on)]
            parts.append(closed & ~self._reaching(parts[0] | parts[1], closed, rules))
            for value, part in zip((0, 1, OSCILLATES), parts, strict=True):
                if part.satisfiable():
                    pending.append(((*pattern, value), part))

    def _reaching(self, goal: Bdd, region: Bdd, moving: Collection[int]) -> Bdd:
        """The states of a closed region with a path to the goal.

        Low levels are saturated first, which keeps the BDD small.
        """
        space = self.space
        for v in set(moving).difference(self._flips):
            self._flips[v] = space.apply(self._course.rules[v], self.copies) ^ self.copies[v]
        order = space.bottom_up(moving)
        moves = [(space.spend(self._flips[v] & region), self.copies[v]) for v in order]
        reached = goal
        while True:
            for flip, copy in moves:
                checkpoint()
                wider = flip.ite(reached.exists(copy), reached)
                if wider != reached:
                    reached = space.spend(wider)
                    break
            else:
                return reached
