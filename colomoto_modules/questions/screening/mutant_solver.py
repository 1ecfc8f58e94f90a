"""Solves mutants in batches where that is quicker, and otherwise one after another."""

import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from ...errors import LimitError
from ...lazy import cached_property
from ...logic.rates import timed_ancestors
from ...network.mutant import EdgeValues, Mutant
from ...supervision import Reporter, stage, supervised
from ...table_reader import OK
from ..attractors.phenotypes import tally_phenotypes
from ..fates.question import Fates, certain_fates, find_fates
from ..initial_states import initial_states
from ..markers import Markers, Phenotypes
from ..method import compile_rates
from ..problem import Problem, solving
from .batch import BatchSizes, phenotypes_of_each
from .mutants import Plan, Trial

TIMEOUT, FAILED = "timeout", "failed"

MAX_REMEMBERED = 10_000
"""The most fates that are kept. That is enough for all single mutants, which is what most double
ones come down to."""


class Outcome(NamedTuple):
    """A mutant's phenotypes, or why there are none.

    Attributes:
        fates: If the screen has a start, where that leads.
        depends_on_start: Whether other attractors are in reach if fixed variables start as fixed.
    """

    phenotypes: Phenotypes
    status: str = OK
    error: str = ""
    fates: Fates | None = None
    depends_on_start: bool = False


def failure(error: BaseException) -> Outcome:
    status = TIMEOUT if isinstance(error, TimeoutError) else FAILED
    return Outcome({}, status, str(error) or type(error).__name__)


class _WildType(NamedTuple):
    """The network as it is, the same with the markers' readouts, and the variables of those."""

    plain: Problem
    observed: Problem
    readouts: list[int]


class MutantSolver:
    """Holds the wild type, solved once. A mutant on its own starts from a fork of its solver."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._timeout = plan, plan.wild_type.settings.timeout
        self._wild_type: _WildType | None = None
        self._can_reuse = not plan.wild_type.has_start
        # What is in reach differs for each mutant, and other engines go case by case.
        self._can_batch = self._can_reuse and plan.wild_type.is_native
        self._sizes = BatchSizes()
        self._fate_seconds = 0.0  # Of the last mutant. No batch would have saved them.
        self._fates: dict[frozenset[tuple[str, int]], Fates] = {}

    def outcomes(
        self, trials: Sequence[Trial], reporter: Reporter | None = None, below: float = inf
    ) -> Generator[list[Outcome], None, None]:
        """The outcomes in order, a batch at a time. One that fails is tried in smaller ones."""
        done = 0
        while done < len(trials):
            size = self._next_size(trials, done, below)
            batch, done = trials[done : done + size], done + size
            if size == 1:
                yield [self._alone(batch[0], reporter)]
            elif not (found := self._together(batch, size, reporter)):
                yield from self.outcomes(batch, reporter, below=size)
            elif self.plan.start is None:
                yield found
            else:
                for trial, outcome in zip(batch, found, strict=True):
                    yield [self._alone(trial, reporter, outcome)]

    def _next_size(self, trials: Sequence[Trial], done: int, below: float) -> int:
        """The size of the next batch. It stops short of a trial that must go alone."""
        if not self._can_batch or self._wild_type is None or trials[done].goes_alone:
            return 1
        size = self._sizes.size(len(trials) - done, below)
        return next((k for k, t in enumerate(trials[done : done + size]) if t.goes_alone), size)

    def _together(
        self, trials: Sequence[Trial], size: int, reporter: Reporter | None
    ) -> list[Outcome]:
        """Nothing if the batch fails. It gets no more time than one mutant may take."""

        def work() -> list[Outcome]:
            assert self._wild_type is not None
            bits = [trial.mutant.bits for trial in trials if not trial.error]
            markers = [trial.markers or self.plan.markers for trial in trials if not trial.error]
            solved = iter(phenotypes_of_each(self._wild_type.plain, bits, markers) if bits else [])
            failed = partial(Outcome, {}, FAILED)
            return [failed(t.error) if t.error else Outcome(next(solved)) for t in trials]

        limit = inf if self._timeout is None else self._timeout
        seconds = min(self._sizes.budget(len(trials)), limit)
        started, found = time.monotonic(), []
        with suppress(TimeoutError, LimitError):  # A mutant at fault fails again on its own.
            found = supervised(work, seconds, reporter)
        self._sizes.record(size, time.monotonic() - started, len(found))
        return found

    def _alone(
        self, trial: Trial, reporter: Reporter | None, counted: Outcome | None = None
    ) -> Outcome:
        """If a batch has ``counted`` the phenotypes of the mutant, only its fates are left."""
        if trial.error:
            return Outcome({}, FAILED, trial.error)

        def work(wild_type: _WildType) -> Outcome:
            outcome = counted or self._count(wild_type, trial)
            if self.plan.start is None:
                return outcome
            return outcome._replace(fates=self._find_fates(wild_type, trial.mutant, outcome))

        started, self._fate_seconds = time.monotonic(), 0.0
        try:
            wild_type = self._wild_type = self._wild_type or self._prepare(reporter)
            started = time.monotonic()
            return supervised(partial(work, wild_type), self._timeout, reporter)
        except Exception as error:  # An engine may raise anything. The row reports it.
            # Abandoned work may hold the solver for a while, or have filled its memory.
            self._wild_type = None
            return failure(error)
        finally:
            if counted is None:
                self._sizes.record(1, time.monotonic() - started - self._fate_seconds, 1)

    def _prepare(self, reporter: Reporter | None) -> _WildType:
        if self._can_reuse:
            try:
                return supervised(self._build, self._timeout, reporter)
            except (TimeoutError, LimitError):
                self._can_reuse = False  # A mutant may well be easier than the wild type.
        return supervised(self._build, self._timeout, reporter)

    def _build(self) -> _WildType:
        """The wild type with a solver of its own, in which what mutants share may be solved."""
        plain = self.plan.wild_type.afresh(self.plan.wild_type.rules)
        observed, readouts = plain.run(lambda: plain.with_readouts(self.plan.markers.readouts))
        if self._can_reuse and plain.is_native:  # Another engine's failure belongs to a mutant.
            rules = {v: rule for v, rule in observed.rules.items() if v in self.plan.shared}
            observed.run(lambda: observed.solve_rules(rules, readouts))
        return _WildType(plain, observed, readouts)

    @stage("preparing this mutant", "solve a part of the network")
    def _mutated(self, problem: Problem, bits: dict[str, int], edges: EdgeValues) -> Problem:
        mutant = problem.mutated(bits)
        if not edges:
            return mutant
        return mutant.run(lambda: mutant.with_model(self.plan.model_with(edges)))

    def _count(self, wild_type: _WildType, trial: Trial) -> Outcome:
        mutant = self._mutated(wild_type.observed, trial.mutant.bits, trial.mutant.edges)
        markers, readouts = trial.markers or self.plan.markers, wild_type.readouts
        if trial.markers is not None:
            mutant, readouts = mutant.run(partial(mutant.with_readouts, markers.readouts))
        if trial.start is not None:
            mutant = replace(mutant, start=trial.start.values, start_sets=trial.start.sets)
        found = _phenotypes(mutant, readouts, markers, mutant.start)
        held = mutant.start | mutant.numbered(mutant.fixed) if wild_type.plain.has_start else None
        if held is None or held == mutant.start:
            return Outcome(found)
        depends = _phenotypes(mutant, readouts, markers, held) != found
        return Outcome(found, depends_on_start=depends)

    def _find_fates(self, wild_type: _WildType, mutant: Mutant, outcome: Outcome) -> Fates:
        """Every run ends in some attractor, so where all have one phenotype, that is the fate."""
        plan, started = self.plan, time.monotonic()
        assert plan.start is not None
        if len(outcome.phenotypes) == 1 and not wild_type.plain.has_start:
            return certain_fates(next(iter(outcome.phenotypes)), plan.method)
        bits = mutant.bits if mutant.edges else self._bits_that_matter(wild_type.plain, mutant.bits)
        key = frozenset(bits.items())
        if mutant.edges or (fates := self._fates.get(key)) is None:
            mutated = self._mutated(wild_type.plain, bits, mutant.edges)
            fates = find_fates(mutated, plan.markers, plan.start, plan.method)
            if not mutant.edges and len(self._fates) < MAX_REMEMBERED:
                self._fates[key] = fates
        self._fate_seconds = time.monotonic() - started
        return fates

    def _bits_that_matter(self, wild_type: Problem, bits: dict[str, int]) -> dict[str, int]:
        """Leaves out the mutations that change no path of the markers and their ancestors.

        Those are the mutations of any other variable. And if all that are left hold variables at
        values that they keep in the wild type anyway, the mutant has the wild type's paths.
        """
        (ancestors, steady), number = wild_type.run(lambda: self._survey), wild_type.number
        kept = {name: bit for name, bit in bits.items() if name in ancestors}
        return {} if all(steady.get(number[name]) == bit for name, bit in kept.items()) else kept

    @cached_property
    def _survey(self) -> tuple[set[str], dict[int, int]]:
        """The ancestors of the markers, and the values that no path from the start changes."""
        plan, problem = self.plan, self.plan.wild_type
        assert plan.start is not None
        observed, watched = problem.afresh(problem.rules).with_readouts(plan.markers.readouts)
        rates = compile_rates(problem, plan.method.rates)
        rules, _ = timed_ancestors(observed.rules, rates, watched, {})
        # Holding one bit of a multi-valued variable can change how its other bits start.
        levels = problem.model.levels
        owners = levels.owners(name for v, name in enumerate(problem.names) if v in rules)
        ancestors = {bit for name in owners for bit in levels.bits(name)}
        return ancestors, initial_states(problem, plan.start).constant_values(problem.rules)


@solving("finding the phenotypes of this mutant", "use fewer markers")
def _phenotypes(
    mutant: Problem, readouts: list[int], markers: Markers, start: dict[int, int]
) -> Phenotypes:
    if mutant.has_start:
        part = mutant.attractors_from(start, readouts, False)
    else:
        part = mutant.solve_rules(mutant.rules, readouts)
    return tally_phenotypes(part, readouts, markers)
