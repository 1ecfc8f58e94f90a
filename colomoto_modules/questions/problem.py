"""A network with its mutations and the settings of a call: the one way in to the solver."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.control import under_oscillation
from colomoto_modules.decomposition.dependent_sum import Sums
from colomoto_modules.decomposition.factors import Factorizer, Piece
from colomoto_modules.decomposition.parts import Part
from colomoto_modules.decomposition.places import Places
from colomoto_modules.decomposition.reachability import reachable_sum
from colomoto_modules.decomposition.solver import Solver
from colomoto_modules.engines.choice import Choice, start_engines
from colomoto_modules.logic.bdd import within_memory
from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.function import Function, Rules, constant, under_state
from colomoto_modules.logic.graph import Module
from colomoto_modules.network.assignment import at_levels, bit_values, start_bits
from colomoto_modules.network.model import Model
from colomoto_modules.supervision import Reporter, supervised

Result = TypeVar("Result")


class Settings(NamedTuple):
    """How to solve.

    Attributes:
        max_memory: Bytes for the solver's tables and BDDs.
        timeout: Seconds for each computation, the later lazy ones included.
        reporter: Makes the progress display for one computation, if there is to be one.
    """

    engine: Choice
    max_memory: int
    timeout: float | None
    reporter: Callable[[], Reporter | None]


@dataclass(frozen=True, eq=False)
class Problem:
    """What was asked. Call the methods that solve or control within :meth:`run`.

    Attributes:
        rules: The model's rules, with the ``fixed`` variables made constant.
        start: If given, only the attractors in reach of this partial state count.
    """

    model: Model
    rules: Rules
    settings: Settings
    solver: Solver
    fixed: dict[str, int] = field(default_factory=dict)
    start: dict[int, int] = field(default_factory=dict)

    @property
    def names(self) -> tuple[str, ...]:
        return self.model.variables

    @cached_property
    def number(self) -> dict[str, int]:
        """The position of each name in ``names``."""
        return {name: v for v, name in enumerate(self.names)}

    @property
    def modules(self) -> list[Module]:
        """The strong modules, in topological order."""
        return self.factorizer.modules

    @property
    def is_native(self) -> bool:
        """Whether the native engine solves. Another has the last word on an attractor's states."""
        return self.solver.is_native

    @cached_property
    def factorizer(self) -> Factorizer:
        return self.factorizer_of(self.rules)

    def run(self, work: Callable[[], Result]) -> Result:
        """Do some work with the solver, within the limits on time and memory."""

        def guarded() -> Result:
            with self.solver.lock, within_memory(self.settings.max_memory):
                return work()

        return supervised(guarded, self.settings.timeout, self.settings.reporter())

    def attractors_of(
        self, rules: Rules, wanted: Collection[int] = (), fixed_only: bool = False
    ) -> Part:
        """The attractors of some rules over these variables. They can be narrowed on ``wanted``."""
        return self.solver.dependent_sum(rules, wanted, fixed_only)

    def attractors_from(
        self, start: dict[int, int], wanted: Collection[int], fixed_only: bool
    ) -> Part:
        """The network's attractors that a partial state can reach."""
        ladders = [[self.number[bit] for bit in bits] for bits in self.model.levels.values()]
        named = {self.names[v]: bit for v, bit in start.items()}
        start = {self.number[n]: bit for n, bit in at_levels(self.model, named, "a start").items()}
        return reachable_sum(self.solver, self.rules, start, ladders, wanted, fixed_only)

    def factorizer_of(self, rules: Rules) -> Factorizer:
        """Gives the states of the attractors of some rules over these variables."""
        return Factorizer(self.solver.chosen.engine, self.solver.chosen.places, rules)

    def controlled(
        self, rules: Rules, resting: Mapping[int, int], pieces: Iterable[Piece]
    ) -> Rules:
        """The rules, controlled by upstream variables at rest and by upstream oscillations.

        The pieces of an attractor are independent, so each is quantified away in turn.
        """
        rules = under_state(rules, resting)
        for module, states in pieces:
            regulators = {u for rule in rules.values() for u in rule.variables if u not in rules}
            if not regulators.isdisjoint(module):
                rules = under_oscillation(rules, module, states)
        return rules

    def mutated(self, mutations: dict[str, int]) -> "Problem":
        """A mutant. It starts with all that is solved here, and keeps what it learns to itself."""
        return replace(
            self,
            rules=_with_constants(self.model, self.rules, mutations),
            solver=self.run(self.solver.fork),
            fixed=self.fixed | mutations,
        )

    def __reduce__(self) -> tuple[Callable[..., "Problem"], tuple[object, ...]]:
        """A pickle leaves the solver behind."""
        return _with_new_solver, (self.model, self.rules, self.settings, self.fixed, self.start)

    def on_its_own(self, rules: Rules) -> "Problem":
        """A controlled module as a problem over just its variables, with the same settings."""
        place = {v: i for i, v in enumerate(rules)}
        names = [self.names[v] for v in rules]
        own = {
            place[v]: Function(tuple([place[u] for u in rule.variables]), rule.diagram)
            for v, rule in rules.items()
        }
        model = Model({}, order=names)  # Only its names are read: the rules are compiled already.
        fixed = {name: self.fixed[name] for name in names if name in self.fixed}
        return _with_new_solver(model, own, self.settings, fixed, {})


def problem_of(
    model: Model,
    settings: Settings,
    fix: Mapping[str, int | str] | None = None,
    reachable_from: Mapping[str, float | str] | None = None,
) -> Problem:
    """Check the values that a user gave, and compile the model. Call it under supervision."""
    fixed = bit_values(model, {} if fix is None else fix, "fix")
    given = {} if reachable_from is None else reachable_from
    origin = start_bits(model, given, "reachable_from")
    start = {v: origin[n] for v, n in enumerate(model.variables) if n in origin}
    rules = _with_constants(model, compile_rules(model, settings.max_memory), fixed)
    return _with_new_solver(model, rules, settings, fixed, start)


def _with_new_solver(
    model: Model, rules: Rules, settings: Settings, fixed: dict[str, int], start: dict[int, int]
) -> Problem:
    chosen, native = start_engines(settings.engine, settings.max_memory)
    places = Places(model.variables)
    sums = Sums(native, places, settings.max_memory)
    solver = Solver(sums if chosen is native else Sums(chosen, places, settings.max_memory), sums)
    return Problem(model, rules, settings, solver, fixed, start)


def _with_constants(model: Model, rules: Rules, fixed: Mapping[str, int]) -> Rules:
    """The rules, with a constant in place of each fixed variable's."""
    return rules | {v: constant(fixed[n]) for v, n in enumerate(model.variables) if n in fixed}
