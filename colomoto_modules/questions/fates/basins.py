"""How many states can reach each phenotype, and how many can reach no other."""

from collections.abc import Collection
from typing import NamedTuple

from colomoto_modules.logic.bdd import Bdd
from colomoto_modules.questions.fates.basin_sets import StateSpace
from colomoto_modules.questions.fates.course import course_of
from colomoto_modules.questions.fates.start import start_of
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.probes import with_probes
from colomoto_modules.questions.problem import Problem


class Basins(NamedTuple):
    """The weak and the strong size for each phenotype, and the number of states that count."""

    sizes: dict[Phenotype, tuple[int, int]]
    total: int


def basins_of(problem: Problem, markers: Markers) -> Basins:
    """Only states that have the fixed values, and a level for each variable, count."""
    return problem.run(lambda: _basins(problem, markers))


def _basins(problem: Problem, markers: Markers) -> Basins:
    start = start_of(problem, {})
    held = start.held(problem.rules)
    probed, watched = with_probes(problem, markers.probes)
    course = course_of(probed.rules, watched, held)
    # A bit of the core may stand for several levels, so the other bits of its variable count too.
    ladders = (ladder for ladder in start.ladders if not course.core.keys().isdisjoint(ladder))
    counted = set(course.core).union(*ladders).difference(held)
    states = StateSpace(probed, course, sorted(counted))
    space, copies = states.space, states.copies

    def at_levels(variables: Collection[int]) -> Bdd:
        steps = start.steps(variables)
        return space.all_of(copies[v].imp(copies[u]) for v, u, _ in steps if u is not None)

    valid = at_levels(course.core)
    ends: dict[Phenotype, Bdd] = {}
    for pattern, end in states.ends(probed.attractors_of(course.rules, course.watched), valid):
        phenotype = markers.phenotype(pattern)
        ends[phenotype] = ends.get(phenotype, space.false) | end
    basins = states.basins({p: ends[p] for p in markers.ordered(ends)}, valid)
    total, levels = start.count(problem.rules), at_levels(counted)
    weight = total // start.count(counted)

    def size(basin: Bdd) -> int:
        return weight * space.spend(basin & levels).sat_count(len(counted))

    return Basins({p: (size(weak), size(strong)) for p, (weak, strong) in basins.items()}, total)
