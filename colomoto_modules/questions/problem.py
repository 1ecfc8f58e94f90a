"""A network with its mutations and the settings of a call. Every question starts from one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial, wraps
from itertools import chain, pairwise
from math import inf
from numbers import Real
from typing import Any, NamedTuple, TypeVar, cast

from ..decomposition.factors import Factorizer
from ..decomposition.parts import Part
from ..decomposition.reachability import reachable_sum
from ..decomposition.solver import Solver
from ..engines.choice import EngineSpec, start_engines
from ..lazy import cached_property
from ..logic.bdd import are_equivalent, within_memory
from ..logic.compiler import compile_formulas, compile_rules
from ..logic.function import Function, Rules, with_constants
from ..logic.graph import Module
from ..logic.reachability import StartStates
from ..network.assignment import at_levels
from ..network.expression import ALWAYS, OR, conjunction, join
from ..network.levels import Pattern
from ..network.model import Model, rule_of
from ..network.mutant import Fix, read_mutant, with_edges
from ..network.start import Start
from ..supervision import Activity, Reporter, activity_kept, busy_with, stage, supervised
from .conditions import AnyOf, Readout

Result = TypeVar("Result")
Decorated = TypeVar("Decorated", bound=Callable[..., Any])

LEAST_MEMORY = 1 << 20
"""A smaller ``max_memory`` is surely meant in other units than bytes."""

_WAITING = Activity("waiting for another call on this result to end", "restart Python")


class Settings(NamedTuple):
    """How a call is to be run. No setting changes an answer.

    Attributes:
        max_memory: Bytes for the solver's tables and BDDs.
        timeout: Seconds for each computation, the later lazy ones included.
        reporter: Makes the progress display for one computation, if there is to be one.
        executor: Where a question with many runs or mutants has them done.
    """

    engine: EngineSpec
    max_memory: int
    timeout: float | None
    reporter: Callable[[], Reporter | None]
    executor: Executor | None = None

    def checked(self) -> "Settings":
        _, memory, timeout, _, executor = self
        if not (isinstance(memory, Real) and LEAST_MEMORY <= float(memory) < inf):
            raise ValueError(f"max_memory is in bytes, and at least 2**20, not {memory!r}")
        if timeout is not None and not (isinstance(timeout, Real) and float(timeout) >= 0):
            raise ValueError(f"timeout must be a number of seconds, or None, not {timeout!r}")
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}. "
                "A Dask client has one: client.get_executor()"
            )
        return self._replace(max_memory=int(memory))

    def supervise(self, work: Callable[[], Result]) -> Result:
        """Do some work within the timeout, and show its progress."""
        return supervised(work, self.timeout, self.reporter())

    def for_worker(self) -> "Settings":
        """A worker shows no progress, and does all of its work itself."""
        return self._replace(reporter=_no_reporter, executor=None)


def _no_reporter() -> None:
    return None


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
    def named_start(self) -> Pattern:
        """The values of the start by name, with "*" for the variables of its sets."""
        values: Pattern = {self.names[v]: bit for v, bit in self.start.items()}
        return values | {self.names[v]: "*" for states in self.start_sets for v in states.variables}

    @property
    def names(self) -> tuple[str, ...]:
        return self.model.variables

    @cached_property
    def number(self) -> dict[str, int]:
        """The position of each name in ``names``."""
        return {name: v for v, name in enumerate(self.names)}

    @property
    def held_bits(self) -> dict[str, int]:
        """What ``fix`` holds, and the mutations of a MaBoSS file. A cell starts with these."""
        return {**self.model.extras.mutations, **self.fixed}

    def numbered(self, values: Mapping[str, int]) -> dict[int, int]:
        """The same values, by the positions of their Boolean variables."""
        return {self.number[name]: value for name, value in values.items()}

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
        return self.make_factorizer(self.rules)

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

        return self.settings.supervise(guarded)

    def solve_rules(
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
        values, number = self.numbered(named), self.number
        pairs = (pair for bits in self.model.levels.values() for pair in pairwise(bits))
        states = StartStates({}, tuple((number[a], number[b]) for a, b in pairs), self.start_sets)
        states = states.on({v: v for v in self.rules if v not in values})._replace(values=values)
        return reachable_sum(self.solver, self.rules, states, wanted, fixed_only)

    def make_factorizer(self, rules: Rules) -> Factorizer:
        """Gives the states of the attractors of some rules over these variables."""
        return Factorizer(self.solver, rules)

    def with_readouts(self, readouts: Iterable[Readout]) -> tuple["Problem", list[int]]:
        """The problem with a follower for each readout, and each readout's variable.

        Followers change no attractor, so all that is solved stays solved. A readout that is just a
        name needs none.
        """
        if not (readouts := list(readouts)):
            return self, []
        parts = (each.formulas if isinstance(each, AnyOf) else [each] for each in readouts)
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
                [any_is_on] = compile_formulas([join(OR, [(k,) for k in inner])], inner)
                rules[len(rules)] = any_is_on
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
        return replace(self, rules=rules, solver=_new_solver(self.model, self.settings))

    def for_worker(self) -> "Problem":
        return replace(self, settings=self.settings.for_worker())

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
        rules = with_constants(self.rules, self.numbered(mutations))
        solver = self.run(self.solver.fork)
        return replace(self, rules=rules, solver=solver, fixed=self.fixed | mutations)

    def with_model(self, model: Model) -> "Problem":
        """The problem of a model that has the same variables, and some other rules."""
        changed = [n for n in self.names if rule_of(model, n) != rule_of(self.model, n)]
        compiled = compile_formulas([rule_of(model, name) for name in changed], self.number)
        rules = self.rules | {self.number[n]: f for n, f in zip(changed, compiled, strict=True)}
        return replace(self, model=model, rules=with_constants(rules, self.numbered(self.fixed)))

    def __reduce__(self) -> tuple[Callable[..., "Problem"], tuple[object, ...]]:
        """A pickle leaves the solver behind."""
        asked = self.model, self.rules, self.settings, self.fixed, self.start, self.start_sets
        return _with_new_solver, asked

    def on_its_own(self, rules: Rules) -> "Problem":
        """A controlled module as a problem over just its variables, with the same settings."""
        place = {v: i for i, v in enumerate(rules)}
        names = [self.names[v] for v in rules]
        renumbered = {place[v]: rule.renumbered(place) for v, rule in rules.items()}
        fixed = {name: self.fixed[name] for name in names if name in self.fixed}
        return replace(problem_of_rules(names, renumbered, self.settings), fixed=fixed)


def solving(task: str, advice: str) -> Callable[[Decorated], Decorated]:
    """Decorates a question that uses the solver, so that it runs within :meth:`Problem.run`.

    Its first argument is a Problem, or has one as its ``problem``. ``task`` and ``advice`` are
    those of :func:`stage`.
    """

    def decorate(question: Decorated) -> Decorated:
        staged = stage(task, advice)(question)

        @wraps(question)
        def run(first: Any, *others: Any, **named: Any) -> Any:
            work = partial(staged, first, *others, **named)
            return getattr(first, "problem", first).run(work)

        return cast(Decorated, run)

    return decorate


def compile_problem(
    model: Model, settings: Settings, fix: Fix | None = None, reachable_from: Start | None = None
) -> Problem:
    """Check the ``fix`` that a user gave, and compile the model. Call it under supervision."""
    mutant = read_mutant(model, fix)
    model = with_edges(model, mutant.edges)
    bits = {} if reachable_from is None else reachable_from.settled_bits()
    start = {v: bits[name] for v, name in enumerate(model.variables) if name in bits}
    with within_memory(settings.max_memory):
        held = {v: mutant.bits[n] for v, n in enumerate(model.variables) if n in mutant.bits}
        rules = with_constants(compile_rules(model), held)
        problem = _with_new_solver(model, rules, settings, mutant.bits, start)
        if reachable_from is None:
            return problem
        return replace(problem, start_sets=state_sets(reachable_from, problem.number))


def state_sets(start: Start, number: Mapping[str, int]) -> tuple[Function, ...]:
    """The states that some variables of a start have together, unless they may have all."""
    formulas = [
        join(OR, (conjunction(dict(zip(names, values, strict=True))) for values in chances))
        for names, chances in start.groups.items()
    ]
    if start.formula != ALWAYS:
        formulas.append(start.formula)
    sets = compile_formulas(formulas, number) if formulas else []
    for names, diagram in start.oscillations:
        sets.append(Function(tuple([number[name] for name in names]), diagram))
    return tuple(states for states in sets if states.diagram.count() < 1 << len(states.variables))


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
    """Pickles call this by its name, and with these arguments."""
    return Problem(model, rules, settings, _new_solver(model, settings), fixed, start, start_sets)


def _new_solver(model: Model, settings: Settings) -> Solver:
    return Solver(start_engines(settings.engine), model.variables)
