"""All that surrounds the theorem: cutting a network down, and remembering what is solved."""

from collections.abc import Collection, Sequence
from functools import partial
from threading import RLock
from typing import NamedTuple

from ..budget import spend
from ..engines.choice import Engines
from ..engines.protocol import Task
from ..logic.function import Rules
from ..logic.graph import feedback_core, strong_modules
from ..logic.subspaces import percolate_constants
from ..supervision import past_limit
from .branching import branch
from .control import ControlledModule, Controller, Partition, announce
from .dependent_sum import Control, dependent_sum
from .factor_graph import CachedSolution, SolvedModule
from .parts import Part, Product
from .routes import Component, ComponentKey, components, solve_by_routes

STEPS_PER_MODULE = 200
"""What the sum costs for a module, beside the engine's work."""

MAX_DEPTH = 100
"""The most nested branches. Each takes a few frames of Python's stack."""


def cut_down(rules: Rules, wanted: Collection[int]) -> tuple[list[Component], Rules]:
    """The connected components that need solving; and the followers, in topological order."""
    modules = strong_modules(rules)
    core = feedback_core(rules, (v for v in wanted if v in rules))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return components(rules, [module for module in modules if module[0] in core]), followers


class _Memory(NamedTuple):
    """What a solver keeps between calls."""

    parts: dict[ComponentKey, Part]
    solutions: dict[Task, CachedSolution]
    controller: Controller
    lock: "RLock"

    def copy(self) -> "_Memory":
        return self._replace(parts=dict(self.parts), solutions=dict(self.solutions))


class Solver:
    """Solves a network and its variants, and remembers them. Hold ``lock`` to use it."""

    def __init__(
        self, engines: Engines, names: Sequence[str], memory: _Memory | None = None
    ) -> None:
        self.engines = engines
        self.names = names
        self._memory = memory or _Memory({}, {}, Controller(), RLock())
        self._parts, solutions, self.controller, self.lock = self._memory
        self._modules = _ModuleSolver(engines, names, solutions)

    def fork(self) -> "Solver":
        """A solver with a copy of this one's parts and tasks, and the same engines and lock."""
        return Solver(self.engines, self.names, self._memory.copy())

    def attractors(
        self, rules: Rules, wanted: Collection[int] = (), fixed_only: bool = False, depth: int = 0
    ) -> Product:
        """The attractors, or only the fixed points. They can be narrowed on ``wanted`` variables.

        A constant is a module with one attractor, so percolating it is control by that attractor.
        ``depth`` counts the branches that this call is nested in.
        """
        constants, rules = percolate_constants(rules)
        networks, followers = cut_down(rules, wanted)
        parts = []
        for network in networks:
            key = network.key(fixed_only)
            if key not in self._parts:
                self._parts[key] = self._solve(network, fixed_only, depth)
            parts.append((network.rules.keys(), self._parts[key]))
        return Product(parts, constants, followers=followers)

    def has_solved(self, rules: Rules, fixed_only: bool) -> bool:
        """Whether the attractors of these rules are known already."""
        networks, _ = cut_down(percolate_constants(rules)[1], ())
        return all(network.key(fixed_only) in self._parts for network in networks)

    def _solve(self, network: Component, fixed_only: bool, depth: int) -> Part:
        def find_solved(known: Component) -> Part | None:
            return self._parts.get(known.key(fixed_only))

        # The routes of a race outlive this call. They must not hold this solver, which holds their
        # result: such a cycle would keep BDDs alive.
        limits = self.engines.for_task(fixed_only).limits
        brancher = self if depth or limits.route else Solver(self.engines, self.names)
        as_sum = partial(self._modules.dependent_sum, network.rules, fixed_only)
        by_branching = partial(brancher.branch, network, fixed_only, depth)
        solved = find_solved if self._parts else None
        return solve_by_routes(network, limits, solved, as_sum, by_branching, is_nested=depth > 0)

    def branch(self, network: Component, fixed_only: bool, depth: int = 0) -> Part:
        """The attractors by the route that takes one source module's attractors in turn."""
        if depth == MAX_DEPTH:
            limit = f"reached the limit of {MAX_DEPTH} nested cases"
            raise past_limit(limit, "Use engine='native', or fix some inputs.")
        rest = partial(
            self.attractors, wanted=network.rules, fixed_only=fixed_only, depth=depth + 1
        )
        engine = self.engines.for_task(fixed_only)
        return branch(*network, fixed_only, engine, self.controller, self.names, rest)


class _ModuleSolver(NamedTuple):
    """Hands controlled modules to an engine. Equal ones are solved once."""

    engines: Engines
    names: Sequence[str]
    solutions: dict[Task, CachedSolution]

    def dependent_sum(self, rules: Rules, fixed_only: bool, partition: Partition) -> Part:
        solve = partial(self.solve, fixed_only=fixed_only)
        return dependent_sum(rules, partition, solve, may_oscillate=not fixed_only)

    def solve(self, module: ControlledModule, control: Control, fixed_only: bool) -> SolvedModule:
        announce(module.group, self.names)
        spend(STEPS_PER_MODULE)
        task = Task(module.rules, module.probe_rules, control, fixed_only)
        cached = self.solutions.get(task)
        if cached is None:
            engine = self.engines.for_task(fixed_only)
            solution = engine.solve(task, partial(module.names, self.names))
            cached = self.solutions[task] = CachedSolution(solution)
        return SolvedModule(module, cached, self.names)
