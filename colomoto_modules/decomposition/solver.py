"""All that surrounds the theorem: cutting a network down, choosing routes, and remembering."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from threading import RLock
from typing import NamedTuple

from colomoto_modules.budget import attempt, spend
from colomoto_modules.decomposition.branching import branch
from colomoto_modules.decomposition.control import ControlledModule, Controller
from colomoto_modules.decomposition.dependent_sum import Control, dependent_sum
from colomoto_modules.decomposition.factor_graph import CachedSolution, FactorGraph, SolvedModule
from colomoto_modules.decomposition.partition import (
    DOMINANCE,
    Partition,
    Routes,
    announce,
    head_start,
    routes_for,
    whole,
)
from colomoto_modules.decomposition.parts import Part, Product, Raced, Route, raced
from colomoto_modules.engines.choice import Engines
from colomoto_modules.engines.protocol import SizeLimits, Task
from colomoto_modules.errors import LimitError
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Function, Rules, is_input
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.subnetwork import feedback_core
from colomoto_modules.logic.subspaces import percolate_constants
from colomoto_modules.supervision import past_limit

STEPS_PER_MODULE = 200
"""What the sum costs for a module, beside the engine's work."""

MAX_DEPTH = 100
"""The most nested branches. Each takes a few frames of Python's stack."""

_Key = tuple[tuple[tuple[int, Function], ...], bool]
"""The rules of a connected network, and whether only its fixed points are wanted."""


class Component(NamedTuple):
    """A connected component of a network, with its strong modules in topological order."""

    rules: Rules
    modules: list[Module]

    def key(self, fixed_only: bool) -> _Key:
        return tuple(self.rules.items()), fixed_only


def cut_down(rules: Rules, wanted: Collection[int]) -> tuple[list[Component], Rules]:
    """The connected components that need solving; and the followers, in topological order."""
    modules = graph.strong_modules(rules)
    core = feedback_core(rules, (v for v in wanted if v in rules))
    followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
    return components(rules, [module for module in modules if module[0] in core]), followers


def components(rules: Rules, modules: list[Module]) -> list[Component]:
    """Group some modules, which include all their regulators, into connected components."""
    return [
        Component({v: rules[v] for module in own for v in module}, own)
        for own in graph.independent_parts(rules, modules)
    ]


class _Memory(NamedTuple):
    """What a solver keeps between calls."""

    parts: dict[_Key, Part]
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
        limits = self.engines.for_task(fixed_only).limits
        if limits.route == "branching" and len(network.modules) > 1:
            return self.branch(network, fixed_only, depth)
        routes = self._known_routes(network, fixed_only, limits) or routes_for(*network, limits)
        favourite, challenger, share, steps = routes
        steps += head_start(network.rules)
        # The routes outlive this call. They must not hold this solver, which holds their result:
        # such a cycle would keep BDDs alive.
        by_partition = partial(self._modules.dependent_sum, network.rules, fixed_only)
        partitions = [favourite] if challenger is None else [favourite, challenger]
        ways: list[Route] = [partial(by_partition, partition) for partition in partitions]
        if limits.route or (challenger is None and len(favourite) == 1):
            return ways[0]()
        if not depth:
            branching = partial(Solver(self.engines, self.names).branch, network, fixed_only)
            return raced([*ways, branching], steps, share)
        # A race in every branch would multiply the work with each level.
        with suppress(LimitError), attempt(steps):
            return ways[0]()
        return self.branch(network, fixed_only, depth)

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

    def _known_routes(
        self, network: Component, fixed_only: bool, limits: SizeLimits
    ) -> Routes | None:
        """If the network is a solved one with new followers: routes that solve no module again.

        They keep the solved groups, so the engine finds each one's feedback core in its cache. What
        solving took adds to the head start.
        """
        rules, modules = network
        core = feedback_core(rules) if self._parts and limits.any_size else rules
        if len(core) == len(rules) or limits.route:
            return None
        groups: Partition = []
        steps = 0
        for known in components(rules, [module for module in modules if module[0] in core]):
            part = self._parts.get(known.key(fixed_only))
            if isinstance(part, Raced):
                steps += part.head_start
                part = part.part
            if not isinstance(part, FactorGraph):
                return None
            groups += [solved.module.group for solved in part.modules]
        feedback = [g for g in groups if len(g) > 1 or not is_input(g[0][0], rules[g[0][0]])]
        groups += [[module] for module in modules if module[0] not in core]
        # One dominant group takes in the followers, so that they need no wires or probes.
        size = sum(map(len, feedback[0])) if len(feedback) == 1 else 0
        if size > limits.small_variables and len(rules) <= DOMINANCE * size:
            return Routes(whole(modules), groups, more_head_start=steps)
        return Routes(groups, whole(modules), more_head_start=steps)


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
