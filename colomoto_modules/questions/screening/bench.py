"""Solves mutants one after another, reusing the modules that a mutation cannot reach."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from uuid import uuid4

from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import bit_values
from colomoto_modules.network.model import Model
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.phenotypes import Phenotypes, count_phenotypes
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.questions.screening.outcome import Outcome, failure
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import Reporter, supervised


@dataclass(frozen=True)
class Plan:
    """What all mutants of a screen have in common. It can be sent to another process.

    Attributes:
        shared: The variables that some mutant leaves as they are in the wild type.
        timeout: Seconds for each mutant.
    """

    model: Model
    markers: Markers
    fix: dict[str, int]
    shared: frozenset[int]
    settings: Settings
    timeout: float | None
    identity: str = field(default_factory=lambda: uuid4().hex)


class Bench:
    """Holds the wild type, solved once. Each mutant starts from a fork of its solver."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._wild_type: Problem | None = None
        self._can_share = True

    def outcome(self, mutant: Mapping[str, int], reporter: Reporter | None = None) -> Outcome:
        plan = self.plan
        try:
            mutations = bit_values(plan.model, mutant, "mutant")
        except ModelError as error:
            return failure(error)
        try:
            wild_type = self._wild_type = self._wild_type or self._prepare(reporter)
            return Outcome(
                supervised(lambda: self._phenotypes(wild_type, mutations), plan.timeout, reporter)
            )
        except Exception as error:
            # Abandoned work may hold the solver for a while, or have filled its memory.
            self._wild_type = None
            return failure(error)

    def _prepare(self, reporter: Reporter | None) -> Problem:
        if self._can_share:
            try:
                return supervised(self._solve_shared, self.plan.timeout, reporter)
            except Exception:
                self._can_share = False  # A mutant may well be easier than the wild type.
        return supervised(self._pose, self.plan.timeout, reporter)

    def _pose(self) -> Problem:
        plan = self.plan
        return problem_of(plan.model, plan.settings, plan.fix)

    def _solve_shared(self) -> Problem:
        problem = self._pose()
        rules = {v: rule for v, rule in problem.rules.items() if v in self.plan.shared}
        wanted = [
            problem.number[bit] for bits in self.plan.markers.variables.values() for bit in bits
        ]
        problem.run(lambda: problem.attractors_of(rules, wanted))
        return problem

    def _phenotypes(self, wild_type: Problem, mutations: dict[str, int]) -> Phenotypes:
        return count_phenotypes(Selection(wild_type.mutated(mutations)), self.plan.markers)


_worker = threading.local()


def outcome_on_a_worker(plan: Plan, mutant: Mapping[str, int]) -> Outcome:
    """The task that an executor runs. Each thread keeps its bench until another screen comes."""
    bench: Bench | None = getattr(_worker, "bench", None)
    if bench is None or bench.plan.identity != plan.identity:
        bench = _worker.bench = Bench(plan)
    return bench.outcome(mutant)
