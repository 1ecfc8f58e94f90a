"""Basins as BDDs over the state copies of a course's variables."""

from collections.abc import Iterable, Iterator

from colomoto_modules.engines.native.order import variable_order
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.questions.fates.course import Course, Pattern


class StateSpace:
    """Sets of states of a course, and the moves between them."""

    def __init__(self, course: Course, max_memory: int, others: Iterable[int] = ()) -> None:
        """The ``others`` get a level too, though they never move."""
        self.course = course
        order = list(dict.fromkeys([*variable_order(course.rules, course.rules), *others]))
        self.space = space = Space(order, max_memory)
        self.copies = {v: space.state(v) for v in order}
        self._flips = {
            v: space.apply(course.rules[v], self.copies) ^ self.copies[v]
            for v in space.bottom_up(course.rules)
        }

    def ends(self, region: Bdd) -> Iterator[tuple[Pattern, Bdd]]:
        """For each pattern of attractors in a closed region, core states that can end in no other.

        They include those attractors. A closed set is split on one variable at a time: an attractor
        lies where the variable stays 0, or stays 1, or where neither of those is in reach.
        """
        course, space = self.course, self.space
        followers = space.states(course.rules.keys() - course.core.keys())
        pending: list[tuple[Pattern, Bdd]] = [((), region)]
        while pending:
            pattern, closed = pending.pop()
            if len(pattern) == len(course.watched):
                yield pattern, closed.exists(followers)
                continue
            on = self.copies[course.watched[len(pattern)]]
            parts = [
                closed & ~self._back(closed & other, closed, course.rules) for other in (on, ~on)
            ]
            restless = closed & ~self._back(parts[0] | parts[1], closed, course.rules)
            for value, part in zip((0, 1, OSCILLATES), [*parts, restless], strict=True):
                if part.satisfiable():
                    pending.append(((*pattern, value), part))

    def reaching(self, goal: Bdd, region: Bdd) -> Bdd:
        """The core states of a closed region that have a path to the goal."""
        return self._back(goal, region, self.course.core)

    def _back(self, goal: Bdd, region: Bdd, variables: Iterable[int]) -> Bdd:
        """Low levels are saturated first, which keeps the BDD small."""
        moving = set(variables)
        moves = [(flip, self.copies[v]) for v, flip in self._flips.items() if v in moving]
        reached = goal
        while True:
            for flip, copy in moves:
                wider = reached | flip & reached.exists(copy) & region
                if wider != reached:
                    reached = self.space.spend(wider)
                    break
            else:
                return reached


def strong_basins(space: Space, weak: list[Bdd]) -> list[Bdd]:
    """For each weak basin, its states that lie in no other."""
    once = twice = space.false
    for basin in weak:
        twice = space.spend(twice | once & basin)
        once = space.spend(once | basin)
    return [space.spend(basin & ~twice) for basin in weak]
