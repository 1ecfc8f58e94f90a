"""A network with its mutations and the settings of a call. Every question starts from one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Any, NamedTuple, TypeVar

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.factors import Factorizer
from colomoto_modules.decomposition.parts import Part
from colomoto_modules.decomposition.reachability import reachable_sum
from colomoto_modules.decomposition.solver import Solver
from colomoto_modules.engines.choice import EngineSpec, start_engines
from colomoto_modules.logic.bdd import are_equivalent, within_memory
from colomoto_modules.logic.compiler import compile_formulas, compile_rules
from colomoto_modules.logic.function import Function, Rules, constant
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.reachability import Start
from colomoto_modules.network.assignment import at_levels, bit_values
from colomoto_modules.network.edges import Fix, split_fix, with_edges
from colomoto_modules.network.expression import OR
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.network.multivalued import join
from colomoto_modules.network.start import start_bits
from colomoto_modules.questions.attractor_start import AttractorStart, sets_in
from colomoto_modules.questions.conditions import AnyOf, Readout
from colomoto_modules.supervision import Activity, Reporter, activity_kept, busy_with, supervised

Result = TypeVar("Result")

_WAITING = Activity("waiting for another call on this result to end", "restart Python")


class Settings(NamedTuple):
    """How to solve.

    Attributes:
        max_memory: Bytes for the solver's tables and BDDs.
        timeout: Seconds for each computation, the later lazy ones included.
        reporter: Makes the progress display for one computation, if there is to be one.
    """

    engine: EngineSpec
    max_memory: int
    timeout: float | None
    reporter: Callable[[], Reporter | None]


@dataclass(frozen=True, eq=False)
class Problem:
    """What was asked. Call the methods that solve or control within :meth:`run`.

    Attributes:
        rules: The model's rules, with the ``fixed`` variables made constant. After them may come
            variables that a question has added, which have no name.
        start: If given, only the attractors in reach of this partial state count.
        start_sets: The states that some variables have together at the start, such as the
            changing variables of an oscillation.
    """

    model: Model
    rules: Rules
    settings: Settings
    solver: Solver
    fixed: dict[str, int] = field(default_factory=dict)
    start: dict[int, int] = field(default_factory=dict)
    start_sets: tuple[Function, ...] = ()

    @property
    def has_start(self) -> bool:
        return bool(self.start or self.start_sets)

    @property
    def named_start(self) -> dict[str, Any]:
        """The start, as ``reachable_from`` takes it."""
        values: dict[str, Any] = {self.names[v]: bit for v, bit in self.start.items()}
        if not self.start_sets:
            return values
        values |= {self.names[v]: "*" for own in self.start_sets for v in own.variables}
        return AttractorStart(values, self.names, self.start_sets)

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
        """Whether the native engine was chosen. If not, state sets come from the chosen one."""
        return self.solver.engines.chosen is self.solver.engines.native

    @cached_property
    def factorizer(self) -> Factorizer:
        return self.factorizer_of(self.rules)

    def run(self, work: Callable[[], Result]) -> Result:
        """Do some work with the solver, within the limits on time and memory."""

        def guarded() -> Result:
            with ExitStack() as held:
                if not self.solver.lock.acquire(blocking=False):
                    with activity_kept():
                        busy_with(lambda: _WAITING)
                        held.enter_context(self.solver.lock)
                else:
                    held.callback(self.solver.lock.release)
                with within_memory(self.settings.max_memory):
                    return work()

        return supervised(guarded, self.settings.timeout, self.settings.reporter())

    def attractors_of(
        self, rules: Rules, wanted: Collection[int] = (), fixed_only: bool = False
    ) -> Part:
        """The attractors of some rules over these variables. They can be narrowed on ``wanted``."""
        return self.solver.attractors(rules, wanted, fixed_only)

    def attractors_from(
        self, start: dict[int, int], wanted: Collection[int], fixed_only: bool
    ) -> Part:
        """The network's attractors that a partial state can reach, with the ``start_sets``.

        A value takes the place of what a set says of its variable.
        """
        named = at_levels(self.model, {self.names[v]: bit for v, bit in start.items()}, "a start")
        pairs = (ab for bits in self.model.levels.values() for ab in pairwise(bits))
        others = {v: v for v in self.rules if v >= len(self.names) or self.names[v] not in named}
        states = (
            Start({}, (), self.start_sets)
            .on(others)
            ._replace(
                values={self.number[name]: bit for name, bit in named.items()},
                level_pairs=tuple(
                    (self.number[a], self.number[b])
                    for a, b in pairs
                    if a not in named and b not in named
                ),
            )
        )
        return reachable_sum(self.solver, self.rules, states, wanted, fixed_only)

    def factorizer_of(self, rules: Rules) -> Factorizer:
        """Gives the states of the attractors of some rules over these variables."""
        return Factorizer(self.solver, rules)

    def with_readouts(self, readouts: Iterable[Readout]) -> tuple["Problem", list[int]]:
        """The problem with a follower for each readout, and each readout's variable.

        Followers change no attractor, so all that is solved stays solved. A readout that is just a
        name needs none.
        """
        if not (readouts := list(readouts)):
            return self, []
        parts = (own.formulas if isinstance(own, AnyOf) else [own] for own in readouts)
        formulas = list(dict.fromkeys(chain.from_iterable(parts)))
        variable: dict[Readout, int] = {
            f: self.number[f[0]] for f in formulas if len(f) == 1 and isinstance(f[0], str)
        }
        added = [formula for formula in formulas if formula not in variable]
        rules = dict(self.rules)
        for formula, rule in zip(added, compile_formulas(added, self.number), strict=True):
            variable[formula] = len(rules)
            rules[len(rules)] = rule
        for readout in readouts:
            if isinstance(readout, AnyOf) and readout not in variable:
                # Followers are independent, so all that do not rest at 1 can be 0 at once.
                inner = {f"{k}": variable[formula] for k, formula in enumerate(readout.formulas)}
                variable[readout] = len(rules)
                [rules[len(rules)]] = compile_formulas([join(OR, [(k,) for k in inner])], inner)
        watched = [variable[readout] for readout in readouts]
        if len(rules) == len(self.rules):
            return self, watched
        return replace(self, rules=rules, solver=self.solver.fork()), watched

    def witnesses(self, part: Part, ranks: Sequence[int]) -> list[bytes]:
        """A state of each attractor with these numbers. Variables outside the part are 0."""
        states = [bytearray(len(self.rules)) for _ in ranks]
        part.fill(ranks, states)
        return list(map(bytes, states))

    def afresh(self, rules: Rules) -> "Problem":
        """Other rules over these variables, with a new solver, which has its own lock."""
        return _with_new_solver(self.model, rules, self.settings, self.fixed, {})

    def has_the_rules_of(self, other: "Problem") -> bool:
        """Whether each name has the same function in both, in whatever order names are listed."""
        if self is other or (self.names, self.rules) == (other.names, other.rules):
            return True
        if self.number.keys() != other.number.keys():
            return False
        number = [self.number[name] for name in other.names]
        pairs = [(self.rules[number[v]], f.renumbered(number)) for v, f in other.rules.items()]
        return self.run(lambda: are_equivalent([(f, g) for f, g in pairs if f != g]))

    def mutated(self, mutations: dict[str, int]) -> "Problem":
        """A mutant. It starts with all that is solved here, and keeps what it learns to itself."""
        return replace(
            self,
            rules=_with_constants(self.model, self.rules, mutations),
            solver=self.run(self.solver.fork),
            fixed=self.fixed | mutations,
        )

    def with_model(self, model: Model) -> "Problem":
        """The problem of a model that has the same variables, and some other rules."""
        changed = [n for n in self.names if rule_of(model, n) != rule_of(self.model, n)]
        compiled = compile_formulas([rule_of(model, name) for name in changed], self.number)
        rules = self.rules | {self.number[n]: f for n, f in zip(changed, compiled, strict=True)}
        return replace(self, model=model, rules=_with_constants(model, rules, self.fixed))

    def __reduce__(self) -> tuple[Callable[..., "Problem"], tuple[object, ...]]:
        """A pickle leaves the solver behind."""
        asked = self.model, self.rules, self.settings, self.fixed, self.start, self.start_sets
        return _with_new_solver, asked

    def on_its_own(self, rules: Rules) -> "Problem":
        """A controlled module as a problem over just its variables, with the same settings."""
        place = {v: i for i, v in enumerate(rules)}
        names = [self.names[v] for v in rules]
        own = {place[v]: rule.renumbered(place) for v, rule in rules.items()}
        model = Model({}, order=names)  # Only its names are read: the rules are compiled already.
        fixed = {name: self.fixed[name] for name in names if name in self.fixed}
        return _with_new_solver(model, own, self.settings, fixed, {})


def problem_of(
    model: Model,
    settings: Settings,
    fix: Fix | None = None,
    reachable_from: Mapping[str, float | str] | None = None,
) -> Problem:
    """Check the values that a user gave, and compile the model. Call it under supervision."""
    nodes, edges = split_fix(model, {} if fix is None else fix, "fix")
    model, fixed = with_edges(model, edges), bit_values(model, nodes, "fix")
    origin = {} if reachable_from is None else start_bits(model, reachable_from, "reachable_from")
    start = {v: origin[n] for v, n in enumerate(model.variables) if n in origin}
    with within_memory(settings.max_memory):
        rules = _with_constants(model, compile_rules(model), fixed)
        problem = _with_new_solver(model, rules, settings, fixed, start)
        if reachable_from is None:
            return problem
        return replace(problem, start_sets=sets_in(reachable_from, problem.number))


def problem_of_rules(names: Sequence[str], rules: Rules, settings: Settings) -> Problem:
    """A problem whose rules are compiled already. Its model has only the names."""
    return _with_new_solver(Model({}, order=names), rules, settings, {}, {})


def _with_new_solver(
    model: Model,
    rules: Rules,
    settings: Settings,
    fixed: dict[str, int],
    start: dict[int, int],
    start_sets: tuple[Function, ...] = (),
) -> Problem:
    solver = Solver(start_engines(settings.engine), model.variables)
    return Problem(model, rules, settings, solver, fixed, start, start_sets)


def _with_constants(model: Model, rules: Rules, fixed: Mapping[str, int]) -> Rules:
    """The rules, with a constant in place of each fixed variable's."""
    return rules | {v: constant(fixed[n]) for v, n in enumerate(model.variables) if n in fixed}
