"""An attractor's pattern and states, from its witness, module by module."""

from collections.abc import Callable
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.blocks import Block, Group, grouped, wired
from colomoto_modules.decomposition.places import Places
from colomoto_modules.engines.protocol import Engine, Oscillation, Task
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Rules, State
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.state_set import OSCILLATES, StateSet
from colomoto_modules.logic.trap_spaces import rules_inside_trap_space

Piece = tuple[Module, StateSet]
"""Variables that oscillate together. An attractor is its witness, with pieces in their place."""

MAX_REMEMBERED = 2_000


class _Step(NamedTuple):
    block: Block
    shown: tuple[int, ...]
    read: Callable[[Any], Any]
    memory: dict[Any, Oscillation]


class Factorizer:
    """Turns witnesses of one network's attractors into products of state sets."""

    def __init__(self, engine: Engine, places: Places, rules: Rules) -> None:
        self._engine = engine
        self._places = places
        self.rules = rules
        self._memories: dict[Any, dict[Any, Oscillation]] = {}

    @cached_property
    def modules(self) -> list[Module]:
        return graph.strong_modules(self.rules)

    @cached_property
    def is_cheap(self) -> bool:
        """Whether :meth:`pieces` is as good a way to a pattern as :meth:`changing`."""
        return not self._engine.grain.any_size or self._all_small

    @cached_property
    def _all_small(self) -> bool:
        return max(map(len, self.modules)) <= self._engine.grain.small_variables

    def is_steady(self, witness: State) -> bool:
        return all(rule.at(witness) == witness[v] for v, rule in self.rules.items())

    def pieces(self, witness: State) -> list[Piece]:
        """The independent oscillations of the witness's attractor, upstream first."""
        if self._all_small:
            steps = self._every_module
        else:
            rules = self._moving(witness)
            steps = self._steps(rules, [[m] for m in graph.strong_modules(rules)], True)
        found = zip(steps, self._follow(steps, witness, with_states=True), strict=True)
        return [
            (tuple([step.block.variables[i] for i in order]), states)
            for step, (_, states, order) in found
            if states is not None and states.size > 1
        ]

    def changing(self, witness: State) -> set[int]:
        """The variables that change in the attractor. No state set is built that is not needed."""
        rules = self._moving(witness)
        parts = graph.independent_parts(rules, graph.strong_modules(rules))
        groups = []
        for modules in parts:
            own = {v: rules[v] for module in modules for v in module}
            groups += grouped(own, modules, self._engine.grain)
        steps = self._steps(rules, groups, False)
        found = zip(steps, self._follow(steps, witness, with_states=False), strict=True)
        return {
            v
            for step, oscillation in found
            for v, value in zip(step.block.variables, oscillation.pattern, strict=False)
            if value == OSCILLATES
        }

    def _moving(self, witness: State) -> Rules:
        """The rules inside the witness's trap space, which the attractor cannot leave."""
        return rules_inside_trap_space(self.rules, {v: witness[v] for v in self.rules})

    @cached_property
    def _every_module(self) -> list[_Step]:
        return self._steps(self.rules, [[module] for module in self.modules], True)

    def _steps(self, rules: Rules, groups: list[Group], with_states: bool) -> list[_Step]:
        """The blocks, each with a memory that all equal blocks share."""
        if len(self._memories) > MAX_REMEMBERED:
            self._memories = {}
        return [
            _Step(
                block,
                block.variables + block.probes,
                itemgetter(*block.variables, *block.wires),
                self._memories.setdefault((block.rules, block.probe_rules, with_states), {}),
            )
            for block in wired(rules, groups, may_oscillate=True)
        ]

    def _follow(self, steps: list[_Step], witness: State, with_states: bool) -> list[Oscillation]:
        known = dict(enumerate(witness))  # Patterns take the place of values, from the top down.
        found = []
        for block, shown, read, memory in steps:
            key = read(known)
            oscillation = memory.get(key)
            if oscillation is None:
                self._places.solving(block.modules)
                task = Task(
                    block.rules, block.probe_rules, tuple([(known[u],) for u in block.wires])
                )
                state = bytes([witness[v] for v in block.variables])
                names = partial(self._places.names_of, block.variables)
                oscillation = memory[key] = self._engine.around(task, state, names, with_states)
            if block.probes or OSCILLATES in oscillation.pattern:
                known.update(zip(shown, oscillation.pattern, strict=True))
            found.append(oscillation)
        return found


def oscillating_in(pieces: list[Piece]) -> set[int]:
    """The variables that take both values."""
    return {
        v
        for module, states in pieces
        for v, value in zip(module, states.pattern, strict=True)
        if value == OSCILLATES
    }
