"""Basins: the states that can end in each phenotype, and those that can end in no other.

They are BDDs over the state copies of a subnetwork's variables.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import NamedTuple, TypeVar

from ...budget import attempt
from ...decomposition.parts import Part
from ...lazy import cached_property
from ...logic.bdd import Bdd, NeedsNewLevels, Space
from ...logic.graph import Subnetwork, subnetwork
from ...logic.ordering import variable_order
from ...logic.reachability import Transitions
from ...logic.reduction import BackwardInStages
from ...logic.state_set import OSCILLATES, PATTERNS
from ...network.start import read_start
from ...supervision import doing
from ..attractors.phenotypes import (
    MAX_PHENOTYPES,
    check_free_inputs,
    inputs_among,
    tally_phenotypes,
)
from ..initial_states import initial_states
from ..markers import Markers, Phenotype
from ..problem import Problem, solving

Key = TypeVar("Key")
Result = TypeVar("Result")

WatchedPatterns = tuple[int, ...]
"""For each watched variable, its pattern in an attractor: 0, 1 or OSCILLATES."""

_ByPatterns = dict[WatchedPatterns, list[bytes]]

MAX_WITNESSES = 2000
"""With more attractors than this, closed sets are quicker than a witness for each."""

DIRECT_STEPS = 400_000
"""A basin that takes longer is found in stages, which take about this long to set up."""


def witnesses_by_patterns(problem: Problem, network: Subnetwork) -> _ByPatterns | None:
    """A state of each attractor of the subnetwork; None if there are too many."""
    attractors = problem.solve_rules(network.rules, network.watched)
    if attractors.count > MAX_WITNESSES:
        return None
    parts = by_patterns(attractors, network.watched)
    return {key: problem.witnesses(part, range(part.count)) for key, part in parts.items()}


def by_patterns(attractors: Part, watched: Iterable[int]) -> dict[WatchedPatterns, Part]:
    """The attractors that have each pattern which occurs."""
    parts: dict[WatchedPatterns, Part] = {(): attractors}
    for v in watched:
        choices = product(parts.items(), PATTERNS)
        split = (((*earlier, x), part.narrowed({v: (x,)})) for (earlier, part), x in choices)
        parts = {patterns: part for patterns, part in split if part.count}
    return parts


class BasinFinder:
    """Sets of states of a subnetwork, and the paths between them."""

    def __init__(self, network: Subnetwork, space: Space) -> None:
        self._network, self.space = network, space
        self.copies = {v: space.state(v) for v in space.order}

    def ends(
        self, witnesses: _ByPatterns | None, region: Bdd
    ) -> Iterator[tuple[WatchedPatterns, Bdd]]:
        """For each pattern, core states that can end in no other. Its attractors all meet them.

        ``region`` is a closed set that holds all the attractors.
        """
        return self._closed_sets(region) if witnesses is None else self._points(witnesses)

    def basins(self, ends: Mapping[Key, Bdd], region: Bdd) -> dict[Key, tuple[Bdd, Bdd]]:
        """The weak and the strong basin of each end. Every state must have a path to some end."""
        if len(ends) == 1:
            return dict.fromkeys(ends, (region, region))
        space, weak = self.space, {}
        once = twice = space.false
        for k, (key, end) in enumerate(ends.items(), 1):
            doing(f"finding basin {k:,} of {len(ends):,}")
            weak[key] = basin = self._weak_basin(end, region)
            twice = space.charge(twice | once & basin)
            once = space.charge(once | basin)
        return {key: (basin, space.charge(basin & ~twice)) for key, basin in weak.items()}

    def _weak_basin(self, end: Bdd, region: Bdd) -> Bdd:
        moves = self._core_moves
        with attempt(DIRECT_STEPS):
            return moves.backward(end, region)
        if not self.space.is_movable:
            raise NeedsNewLevels
        *_, basin = self._stages.closures(end)
        return basin & region  # No path leaves the region.

    def _points(self, witnesses: _ByPatterns) -> Iterator[tuple[WatchedPatterns, Bdd]]:
        space, core = self.space, self._network.core
        for patterns, states in witnesses.items():
            points = (space.point({v: state[v] for v in core}) for state in states)
            yield patterns, space.any_of(points)

    def _closed_sets(self, region: Bdd) -> Iterator[tuple[WatchedPatterns, Bdd]]:
        """Split a closed set on one watched variable at a time, with no list of attractors.

        An attractor lies where the variable stays 0, or stays 1, or where neither is in reach.
        """
        rules, core, watched = self._network
        reaching = Transitions(self.space, rules).backward
        followers = self.space.states(rules.keys() - core.keys())
        pending: list[tuple[WatchedPatterns, Bdd]] = [((), region)]
        while pending:
            doing("finding where each phenotype is certain")
            pattern, closed = pending.pop()
            if len(pattern) == len(watched):
                yield pattern, closed.exists(followers)
                continue
            on = self.copies[watched[len(pattern)]]
            parts = [closed & ~reaching(closed & other, closed) for other in (on, ~on)]
            parts.append(closed & ~reaching(parts[0] | parts[1], closed))
            for value, part in zip((0, 1, OSCILLATES), parts, strict=True):
                if part.satisfiable():
                    pending.append(((*pattern, value), part))

    @cached_property
    def _core_moves(self) -> Transitions:
        return Transitions(self.space, self._network.core)

    @cached_property
    def _stages(self) -> BackwardInStages:
        return BackwardInStages(self.space, self._network.core)


def with_finder(
    network: Subnetwork, work: Callable[[BasinFinder], Result], others: Iterable[int] = ()
) -> Result:
    """Do some work on basins; and again with levels that can move, if one turns out hard.

    The ``others`` get a level too, though they keep their values.
    """
    order = list(dict.fromkeys([*variable_order(network.rules), *others]))
    with suppress(NeedsNewLevels):
        return work(BasinFinder(network, Space(order)))
    return work(BasinFinder(network, Space(order, is_movable=True)))


class Basins(NamedTuple):
    """The weak and the strong size for each phenotype, and the number of states that count."""

    sizes: dict[Phenotype, tuple[int, int]]
    total: int


def _check_phenotypes(problem: Problem, network: Subnetwork, markers: Markers) -> None:
    """Refuse markers with too many phenotypes, which is far quicker than to find their basins."""
    check_free_inputs(inputs_among(markers, problem, network.rules))
    attractors = problem.solve_rules(network.rules, network.watched)
    if min(attractors.count, len(PATTERNS) ** len(network.watched)) > MAX_PHENOTYPES:
        tally_phenotypes(attractors, network.watched, markers)


@solving("finding the basins", "use fewer markers")
def find_basins(problem: Problem, markers: Markers) -> Basins:
    """Only states that have the fixed values, and a level for each variable, count."""
    start = initial_states(problem, read_start(problem.model, {}))
    held = start.constant_values(problem.rules)
    observed, watched = problem.with_readouts(markers.readouts)
    network = subnetwork(observed.rules, watched, held)
    _check_phenotypes(observed, network, markers)
    witnesses = witnesses_by_patterns(observed, network)
    # A bit of the core may stand for several levels, so the other bits of its variable count too.
    level_bits = (bits for bits in start.level_bits if not network.core.keys().isdisjoint(bits))
    counted = set(network.core).union(*level_bits).difference(held)
    total = start.count(problem.rules)
    weight = total // start.count(counted)

    def sizes(finder: BasinFinder) -> dict[Phenotype, tuple[int, int]]:
        doing("finding where each phenotype is certain")
        space, copies = finder.space, finder.copies

        def at_levels(variables: Collection[int]) -> Bdd:
            bits = start.conditional_chances(variables)
            return space.all_of(copies[v].imp(copies[u]) for v, u, _ in bits if u is not None)

        valid = at_levels(network.core)
        ends: dict[Phenotype, Bdd] = {}
        for pattern, end in finder.ends(witnesses, valid):
            phenotype = markers.phenotype(pattern)
            ends[phenotype] = ends.get(phenotype, space.false) | end
        basins = finder.basins({p: ends[p] for p in markers.ordered(ends)}, valid)
        doing("counting their states")
        levels = at_levels(counted)

        def size(basin: Bdd) -> int:
            return weight * space.charge(basin & levels).sat_count(len(counted))

        return {p: (size(weak), size(strong)) for p, (weak, strong) in basins.items()}

    return Basins(with_finder(network, sizes, sorted(counted)), total)
