"""The fates of a start: exactly, from the Markov chain on the states in reach, or from runs."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from random import Random
from typing import Any, NamedTuple

from ...executors import results_in_order
from ...lazy import np
from ...logic.graph import Subnetwork
from ...logic.lanes import Lanes
from ...logic.rates import Rates
from ...network.start import Start
from ...supervision import doing, stage
from ..initial_states import InitialStates, initial_states
from ..markers import Markers, Phenotype, join_none
from ..method import Chance, Method, compile_rates, progress_of_runs, sampled_chance
from ..problem import Problem
from .basins import WatchedPatterns
from .proofs import ProofBudget, Prover, TrapSpaceBounds
from .sampling import RunCounts, sample, timed_subnetwork

UNDECIDED = "?"
"""In every column of the phenotype of runs that are undecided."""


LANES_AT_ONCE = 1 << 15
"""A batch of runs. Lanes of this width still fit in the processor's cache. The seeds follow the
batches, so another size gives other digits."""


class Fates(NamedTuple):
    """The chance of each phenotype, in the markers' order, and then that of any undecided runs.

    Attributes:
        method: "exact" or "sample".
        undecided: How many runs did not end.
        oscillating_none: The chance of ending in the part of "none" where a marker oscillates.
    """

    chances: dict[Phenotype, Chance]
    method: str
    undecided: int = 0
    oscillating_none: float = 0


def find_fates(problem: Problem, markers: Markers, start: Start, method: Method) -> Fates:
    """The fates of a start. Those of a mutant start at its fixed values."""

    def work() -> Fates:
        runner = _Runner(problem, markers, initial_states(problem, start), method)
        return method.choose(runner.exact, lambda: runner.estimated(runner.batches()))

    return problem.run(work)


def certain_fates(phenotype: Phenotype, method: Method) -> Fates:
    """What :func:`find_fates` gives if every attractor has this phenotype."""
    [joined], oscillating = join_none({phenotype: 1.0})
    if method.name != "sample":
        return Fates({joined: Chance(1.0, 1.0, 1.0)}, "exact", 0, oscillating)
    sure = sampled_chance(method.runs, method.runs)
    return Fates({joined: sure}, "sample", 0, oscillating)


class _Runner:
    @stage("preparing the markers", "use fewer or simpler markers")
    def __init__(
        self, problem: Problem, markers: Markers, start: InitialStates, method: Method
    ) -> None:
        self.problem, self.markers, self.start, self.method = problem, markers, start, method
        observed, watched = problem.with_readouts(markers.readouts)
        rates, held = compile_rates(problem, method.rates), start.constant_values(problem.rules)
        self._network, self._rates = timed_subnetwork(observed.rules, rates, watched, held)
        self._prover = Prover(observed)

    @stage("finding exact fates", 'use method="sample"')
    def exact(self) -> Fates:
        limit = self.method.max_states(self.problem.settings.max_memory)
        chances = exact_fates(self._network, self._rates, self._prover, self.start, limit)
        found: dict[Phenotype, float] = {}
        for pattern, chance in chances.items():
            phenotype = self.markers.phenotype(pattern)
            found[phenotype] = found.get(phenotype, 0) + chance
        found, oscillating = join_none(found)
        ordered = {p: Chance(*[min(found[p], 1.0)] * 3) for p in self.markers.ordered(found)}
        return Fates(ordered, "exact", 0, min(oscillating, 1.0))

    def batches(self) -> Iterator[RunCounts]:
        """All the runs, made here or on the executor."""
        firsts, executor = range(0, self.method.runs, LANES_AT_ONCE), self.problem.settings.executor
        if executor is None:
            yield from map(self.batch, firsts)
            return
        prepare = partial(_worker, self.problem.for_worker(), self.markers, self.start, self.method)
        progress = progress_of_runs(self.method.runs)
        with closing(results_in_order(executor, prepare, firsts)) as counts:
            for progress.done in firsts:
                doing(progress.with_time_left())
                yield next(counts)

    def batch(self, first: int) -> RunCounts:
        """The runs from this one on. They have a seed of their own, wherever they are made."""
        method = self.method
        count = min(LANES_AT_ONCE, method.runs - first)
        place = f"making runs {first + 1:,} to {first + count:,} of {method.runs:,}"
        random = Random(f"{method.seed} {first}")
        lanes = self.start.draw(self._network.core, count, random)
        return sample(self._network, self._rates, self._prover, lanes, count, method, random, place)

    @stage("sampling fates", "ask for fewer runs")
    def estimated(self, tallies: Iterator[RunCounts]) -> Fates:
        runs, undecided = self.method.runs, 0
        counts: Counter[Phenotype] = Counter()
        for tally in tallies:
            for pattern, count in tally.items():
                if pattern is None:
                    undecided += count
                else:
                    counts[self.markers.phenotype(pattern)] += count
        hits, oscillating = join_none(counts)
        chances = {p: sampled_chance(hits[p], runs, undecided) for p in self.markers.ordered(hits)}
        if undecided:
            unknown = (UNDECIDED,) * len(self.markers.columns)
            chances[unknown] = sampled_chance(undecided, runs)
        return Fates(chances, "sample", undecided, oscillating / runs)


def exact_fates(
    network: Subnetwork, rates: Rates, prover: Prover, start: InitialStates, max_states: int
) -> dict[WatchedPatterns, float]:
    """The chance of each pattern in reach. A path is followed until its pattern is proved."""
    from ...logic.markov import Chain, absorbed, closed_classes

    ends: dict[int, WatchedPatterns] = {}

    def decided(batch: range, lanes: Lanes) -> int:
        bounds = TrapSpaceBounds(network, lanes, len(batch))
        done, patterns, kinds = bounds.verdicts()
        numbers: list[int] = (np.flatnonzero(done) + batch.start).tolist()
        ends.update(zip(numbers, (patterns[k] for k in kinds.tolist()), strict=True))
        return bounds.decided

    chain = Chain(network.core, rates, max_states)
    chain.check_size(start.count(network.core))
    matrix, mass = chain.explore(*start.states(network.core), decided)

    # The attractors that the cheapest proof left open are decided by one state of each.
    members, attractor = closed_classes(matrix)
    is_open = ~np.isin(members, list(ends))
    members = members[is_open]
    _, firsts, which = np.unique(attractor[is_open], return_index=True, return_inverse=True)
    if len(members):
        bounds = TrapSpaceBounds(network, chain.lanes(members[firsts]), len(firsts))
        prover.prove(bounds, bounds.every, ProofBudget())
        _, patterns, kinds = bounds.verdicts()
        ends.update(zip(members.tolist(), (patterns[k] for k in kinds[which]), strict=True))

    fates: Any = Counter()
    chances = absorbed(matrix, mass, np.array(list(ends))).tolist()
    for pattern, chance in zip(ends.values(), chances, strict=True):
        fates[pattern] += chance
    total = sum(fates.values())
    return {pattern: chance / total for pattern, chance in fates.items()}


def _worker(
    problem: Problem, markers: Markers, start: InitialStates, method: Method
) -> Callable[[int], RunCounts]:
    problem = problem.afresh(problem.rules)  # Workers that are threads must not share a solver.
    runner = problem.run(lambda: _Runner(problem, markers, start, method))
    return lambda first: problem.run(lambda: runner.batch(first))
