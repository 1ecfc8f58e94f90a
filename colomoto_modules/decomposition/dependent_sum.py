"""Ruet's theorem: the attractors of a network are a dependent sum over its strong modules."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cache, partial
from math import prod
from typing import Generic, TypeVar

from colomoto_modules.decomposition import control
from colomoto_modules.decomposition.blocks import Group, grouped, whole, wired
from colomoto_modules.decomposition.branching import branch
from colomoto_modules.decomposition.fallback import WithFallback
from colomoto_modules.decomposition.joined import Outcomes, joined
from colomoto_modules.decomposition.parts import Part, Product, Sum
from colomoto_modules.decomposition.places import Places
from colomoto_modules.engines.protocol import Engine, Task, Values
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.weights import TooWide

BYTES_PER_STEP = 250
MOST_TIES = 64
"""A block with more wires, in and out, has a factor that costs more than a middling network."""

AnyEngine = TypeVar("AnyEngine", bound=Engine, covariant=True)
Key = tuple[tuple[tuple[int, Function], ...], bool]


class Sums(Generic[AnyEngine]):
    """Solves networks over one set of variables with one engine, and remembers their parts."""

    def __init__(self, engine: AnyEngine, places: Places, max_memory: int) -> None:
        self.engine = engine
        self.places = places
        self._max_memory = max_memory
        self._parts: dict[Key, Part] = {}
        self._tasks: dict[Task, Outcomes] = {}

    def fork(self) -> "Sums[AnyEngine]":
        """One that starts with all that this one knows, and keeps what it learns to itself."""
        fork = Sums(self.engine, self.places, self._max_memory)
        vars(fork).update(_parts=dict(self._parts), _tasks=dict(self._tasks))
        return fork

    def attractors(
        self, rules: Rules, wanted: Collection[int], fixed_only: bool, depth: int = 0
    ) -> Product:
        """The attractors, or only the fixed points. They can be narrowed on ``wanted``."""
        constants, rules = control.propagate(rules)
        modules = graph.strong_modules(rules)
        cyclic = [module[0] for module in modules if graph.has_cycle(rules, module)]
        core = graph.upstream_of(rules, [*cyclic, *(v for v in wanted if v in rules)])
        parts = []
        for group in graph.independent_parts(rules, [m for m in modules if m[0] in core]):
            own = {v: rules[v] for module in group for v in module}
            key = tuple(own.items()), fixed_only
            if key not in self._parts:
                self._parts[key] = self._connected(own, group, fixed_only, depth)
            parts.append((own.keys(), self._parts[key]))
        followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
        return Product(parts, constants, followers=followers)

    def _connected(self, rules: Rules, modules: list[Module], fixed_only: bool, depth: int) -> Part:
        groups = grouped(rules, modules, self.engine.grain)
        # Not this object: it holds the part, and such a cycle would keep BDDs alive.
        apart = Sums(self.engine, self.places, self._max_memory)
        otherwise = cache(partial(apart.interlocked, rules, modules, fixed_only, depth))
        with suppress(TooWide):
            part = self._dependent_sum(rules, groups, fixed_only)
            return part if len(groups) == 1 else WithFallback(part, otherwise)
        return self.interlocked(rules, modules, fixed_only, depth)

    def interlocked(
        self, rules: Rules, modules: list[Module], fixed_only: bool, depth: int
    ) -> Part:
        """Modules that cannot be kept apart: merge them; or branch, if the engine is small."""
        if self.engine.grain.any_size:
            return self._dependent_sum(rules, [whole(modules)], fixed_only)
        below = partial(self.attractors, wanted=rules, fixed_only=fixed_only, depth=depth + 1)
        return branch(self.engine, self.places, rules, modules, below, depth)

    def _dependent_sum(self, rules: Rules, groups: Sequence[Group], fixed_only: bool) -> Part:
        """``A(N)`` is the sum, over the attractors ``a`` upstream, of ``a x A(N(I, a))``.

        The controlled module ``N(I, a)`` depends only on the patterns that ``a`` gives its wires.
        So each block is solved once for all of those, and the sum ranges over patterns.
        """
        grain = self.engine.grain
        blocks = list(wired(rules, groups, may_oscillate=not fixed_only))
        read = {wire for block in blocks for wire in block.wires}
        only_small = not grain.any_size or (len(blocks) > 1 and len(rules) <= grain.whole_variables)
        if only_small and any(len(block.rules) > grain.small_variables for block in blocks):
            raise TooWide
        if grain.any_size and len(rules) <= 10 * grain.whole_variables:
            ties = (len(b.wires) + len(read.intersection(b.variables + b.probes)) for b in blocks)
            if max(ties) > MOST_TIES:
                raise TooWide
        patterns: dict[int, Values] = {}
        solved = []
        for block in blocks:
            self.places.solving(block.modules)
            wires = tuple([patterns[wire] for wire in block.wires])
            task = Task(block.rules, block.probe_rules, wires, fixed_only)
            if only_small and prod(map(len, wires)) > grain.small_cases:
                raise TooWide
            outcomes = self._tasks.get(task)
            if outcomes is None:
                names = partial(self.places.names_of, block.variables)
                outcomes = self._tasks[task] = Outcomes(self.engine.solve(task, names))
            if not outcomes.solution.count:
                return Sum([])
            for number, v in enumerate(block.variables + block.probes):
                if v in read:
                    patterns[v] = outcomes.values(number)
            solved.append((block, outcomes))
        steps = min(grain.steps * len(rules), self._max_memory // BYTES_PER_STEP)
        return joined(solved, patterns, steps, self.places)
