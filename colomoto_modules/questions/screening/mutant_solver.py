"""Solves mutants in batches where that is quicker, and otherwise one after another."""

import time
from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.network.edges import ARROW, Fix
from colomoto_modules.questions.fates.question import Chance, Fates, certain_fates
from colomoto_modules.questions.fates.sampling import interval
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.phenotypes import Phenotypes, phenotypes_in
from colomoto_modules.questions.problem import Problem, problem_of
from colomoto_modules.questions.screening.batch import (
    BatchSizes,
    phenotypes_of_all,
    phenotypes_of_each,
)
from colomoto_modules.questions.screening.mutants import Mutants
from colomoto_modules.questions.screening.plan import Mutation, Plan, Trial
from colomoto_modules.questions.screening.shared_fates import SharedFates
from colomoto_modules.supervision import Reporter, stage, supervised

OK, TIMEOUT, FAILED = "ok", "timeout", "failed"


class Outcome(NamedTuple):
    """A mutant's phenotypes, or why there are none.

    Attributes:
        chances: With a start, the chance of each of the phenotypes.
        undecided: How many runs from that start did not end.
        depends_on_start: Whether other attractors are in reach if fixed variables start as fixed.
    """

    phenotypes: Phenotypes
    status: str = OK
    error: str = ""
    chances: dict[Phenotype, Chance] | None = None
    undecided: int = 0
    depends_on_start: bool = False


def failure(error: BaseException) -> Outcome:
    status = TIMEOUT if isinstance(error, TimeoutError) else FAILED
    return Outcome({}, status, str(error) or type(error).__name__)


def with_fates(outcome: Outcome, fates: Fates, markers: Markers, runs: int) -> Outcome:
    """Each phenotype gets a chance, and each fate a count. One that no run met may yet occur."""
    unseen = Chance(
        0.0, 0.0, interval(fates.undecided, runs)[1] if fates.method != "exact" else 0.0
    )
    met = list(fates.chances)
    undecided = [met.pop()] if fates.undecided else []
    rows = [*markers.ordered({*outcome.phenotypes, *met}), *undecided]
    return outcome._replace(
        phenotypes={row: outcome.phenotypes.get(row, 0) for row in rows},
        chances={row: fates.chances.get(row, unseen) for row in rows},
        undecided=fates.undecided,
    )


class _WildType(NamedTuple):
    """The network as it is, the same with the markers' readouts, and the variables of those."""

    plain: Problem
    observed: Problem
    readouts: list[int]


class MutantSolver:
    """Holds the wild type, solved once. A mutant on its own starts from a fork of its solver."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._wild_type: _WildType | None = None
        self._can_share = plan.reachable_from is None
        self._sizes = BatchSizes()
        self._fate_seconds = 0.0  # Of the last mutant. No batch would have saved them.
        self._fates = SharedFates(plan)

    def outcomes(
        self, mutants: Mutants, reporter: Reporter | None = None, below: float = inf
    ) -> Generator[list[Outcome], None, None]:
        """The outcomes in order, a batch at a time. One that fails is tried in smaller ones."""
        done = 0
        while done < len(mutants):
            size = self._sizes.size(len(mutants) - done, below) if self._can_batch else 1
            batch = mutants[done : done + size]
            size = next((k for k, own in enumerate(batch) if goes_alone(own)), size) or 1
            batch, done = batch[:size], done + size
            if size == 1:
                yield [self._alone(batch[0], reporter)]
            elif not (found := self._together(batch, size, reporter)):
                yield from self.outcomes(batch, reporter, below=size)
            elif self.plan.start is None:
                yield found
            else:
                for mutant, outcome in zip(batch, found, strict=True):
                    yield [self._alone(mutant, reporter, outcome)]

    @property
    def _can_batch(self) -> bool:
        """What is in reach differs for each mutant, and other engines go case by case."""
        plan, wild_type = self.plan, self._wild_type
        return wild_type is not None and wild_type.plain.is_native and plan.reachable_from is None

    def _together(self, mutants: Mutants, size: int, reporter: Reporter | None) -> list[Outcome]:
        """Nothing if the batch fails. It gets no more time than one mutant may take."""
        plan, wild_type = self.plan, self._wild_type
        assert wild_type is not None

        def work() -> list[Outcome]:
            checked = list(map(self._checked, mutants))
            valid = [own.bits for own in checked if not isinstance(own, Outcome)]
            markers = [
                mutant.markers
                for mutant, own in zip(mutants, checked, strict=True)
                if isinstance(mutant, Trial) and not isinstance(own, Outcome)
            ]
            if markers:
                solved = iter(phenotypes_of_each(wild_type.plain, valid, markers))
            else:
                solved = iter(
                    phenotypes_of_all(*wild_type[1:], valid, plan.markers) if valid else []
                )
            return [own if isinstance(own, Outcome) else Outcome(next(solved)) for own in checked]

        seconds = min(
            self._sizes.budget(len(mutants)), inf if plan.timeout is None else plan.timeout
        )
        started, found = time.monotonic(), []
        with suppress(TimeoutError, LimitError):  # A mutant at fault fails again on its own.
            found = supervised(work, seconds, reporter)
        self._sizes.record(size, time.monotonic() - started, len(found))
        return found

    def _alone(
        self, mutant: Fix, reporter: Reporter | None, counted: Outcome | None = None
    ) -> Outcome:
        """If a batch has ``counted`` the phenotypes of the mutant, only its fates are left."""
        checked = self._checked(mutant)
        if isinstance(checked, Outcome):
            return checked
        started, self._fate_seconds = time.monotonic(), 0.0
        try:
            wild_type = self._wild_type = self._wild_type or self._prepare(reporter)
            started = time.monotonic()
            if isinstance(mutant, Trial):
                work = partial(self._outcome_of_trial, wild_type, checked, mutant)
            elif counted is None:
                work = partial(self._outcome, wild_type, checked)
            else:
                work = partial(self._with_fates, wild_type, checked, counted)
            return supervised(work, self.plan.timeout, reporter)
        except Exception as error:  # An engine may raise anything. The row reports it.
            # Abandoned work may hold the solver for a while, or have filled its memory.
            self._wild_type = None
            return failure(error)
        finally:
            if counted is None:
                self._sizes.record(1, time.monotonic() - started - self._fate_seconds, 1)

    def _checked(self, mutant: Fix) -> Mutation | Outcome:
        try:
            return self.plan.mutation_of(mutant)
        except (ModelError, LimitError) as error:
            return failure(error)

    def _prepare(self, reporter: Reporter | None) -> _WildType:
        if self._can_share:
            try:
                return supervised(self._solve_shared, self.plan.timeout, reporter)
            except (TimeoutError, LimitError):
                self._can_share = False  # A mutant may well be easier than the wild type.
        return supervised(self._build, self.plan.timeout, reporter)

    def _build(self) -> _WildType:
        plan = self.plan
        problem = problem_of(plan.model, plan.settings, plan.fix, plan.reachable_from)
        return _WildType(
            problem, *problem.run(lambda: problem.with_readouts(plan.markers.readouts))
        )

    def _solve_shared(self) -> _WildType:
        _, problem, readouts = wild_type = self._build()
        rules = {v: rule for v, rule in problem.rules.items() if v in self.plan.shared}
        if problem.is_native:  # Another engine's failure belongs in the row of a mutant.
            problem.run(lambda: problem.attractors_of(rules, readouts))
        return wild_type

    @stage("preparing this mutant", "solve a part of the network")
    def _mutated(self, problem: Problem, mutation: Mutation) -> Problem:
        mutant = problem.mutated(mutation.bits)
        if not mutation.edges:
            return mutant
        return mutant.run(lambda: mutant.with_model(self.plan.model_with(mutation.edges)))

    def _outcome_of_trial(self, wild_type: _WildType, mutation: Mutation, trial: Trial) -> Outcome:
        plain, start = self._mutated(wild_type.plain, mutation), dict(trial.start.values)

        @stage("solving this mutant", "fix some inputs")
        def work() -> Outcome:
            mutant, readouts = plain.with_readouts(trial.markers.readouts)
            mutant = replace(mutant, start=start, start_sets=tuple(trial.start.sets))
            return Outcome(_phenotypes(mutant, readouts, trial.markers, start))

        return plain.run(work)

    def _outcome(self, wild_type: _WildType, mutation: Mutation) -> Outcome:
        plan, mutant = self.plan, self._mutated(wild_type.observed, mutation)

        @stage("finding the phenotypes of this mutant", "use fewer markers")
        def phenotypes(start: dict[int, int]) -> Phenotypes:
            return _phenotypes(mutant, wild_type.readouts, plan.markers, start)

        def work() -> Outcome:
            found, start = phenotypes(mutant.start), mutant.start
            held = start | {mutant.number[name]: bit for name, bit in mutant.fixed.items()}
            differs = mutant.has_start and held != start and phenotypes(held) != found
            return Outcome(found, depends_on_start=differs)

        outcome = mutant.run(work)
        return outcome if plan.start is None else self._with_fates(wild_type, mutation, outcome)

    def _with_fates(self, wild_type: _WildType, mutation: Mutation, outcome: Outcome) -> Outcome:
        """Every run ends in some attractor, so where all have one phenotype, that is the fate."""
        plan, started = self.plan, time.monotonic()
        if len(outcome.phenotypes) == 1 and plan.reachable_from is None:
            fates = certain_fates(next(iter(outcome.phenotypes)), plan.method)
        else:
            fates = self._fates.of(wild_type.plain, mutation, self._mutated)
        self._fate_seconds = time.monotonic() - started
        return with_fates(outcome, fates, plan.markers, plan.method.runs)


def _phenotypes(
    mutant: Problem, readouts: list[int], markers: Markers, start: dict[int, int]
) -> Phenotypes:
    if mutant.has_start:
        part = mutant.attractors_from(start, readouts, False)
    else:
        part = mutant.attractors_of(mutant.rules, readouts)
    return phenotypes_in(part, readouts, markers)


def goes_alone(mutant: Fix) -> bool:
    """Whether a mutant has a start or changes an edge. A batch can do neither, so it ends there."""
    if isinstance(mutant, Trial) and mutant.has_start:
        return True
    return any(not isinstance(key, str) or ARROW in key for key in mutant)
