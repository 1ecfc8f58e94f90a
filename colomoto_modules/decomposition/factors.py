"""One attractor's pattern and states, from its witness: the theorem's product, module by module."""

from collections.abc import Callable, Hashable
from functools import partial
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from ..budget import spend
from ..engines.protocol import Oscillation, Task
from ..lazy import cached_property
from ..logic.function import Rules, State
from ..logic.graph import Module, strong_modules
from ..logic.state_set import OSCILLATES
from ..logic.subspaces import rules_inside_trap_space
from .control import ControlledModule, Partition, Piece, announce, controlled_modules
from .routes import by_quickest_partition, components
from .solver import STEPS_PER_MODULE, Solver

MAX_REMEMBERED = 2_000
"""The most kinds of module whose attractors are remembered. It bounds the memory of a long loop."""


class _PreparedModule(NamedTuple):
    """A controlled module, ready to be followed for many witnesses.

    Attributes:
        tied: The earlier stages of which one rule reads several variables. Their patterns do not
            tell which values occur together, so their states control this module.
        with_states: Whether the states of this one are needed.
        read: Takes the values of its variables and the patterns of its wires out of all.
        memory: Its attractors so far. Equal modules share it.
    """

    module: ControlledModule
    tied: list[int]
    with_states: bool
    read: Callable[[Any], Hashable]
    memory: dict[Hashable, Oscillation]


class Factorizer:
    """Turns witnesses of one network's attractors into products of state sets."""

    def __init__(self, solver: Solver, rules: Rules) -> None:
        self.rules = rules
        self._engine = solver.engines.chosen
        self._controller = solver.controller
        self._names = solver.names
        self._memories: dict[Hashable, dict[Hashable, Oscillation]] = {}

    @cached_property
    def modules(self) -> list[Module]:
        return strong_modules(self.rules)

    @cached_property
    def is_cheap(self) -> bool:
        """Whether :meth:`pieces` is as good a way to a pattern as :meth:`changing`."""
        return not self._engine.limits.any_size or self._all_small

    @cached_property
    def _all_small(self) -> bool:
        return max(map(len, self.modules)) <= self._engine.limits.small_variables

    def is_steady(self, witness: State) -> bool:
        return all(rule.at(witness) == witness[v] for v, rule in self.rules.items())

    def pieces(self, witness: State) -> list[Piece]:
        """The independent oscillations of the witness's attractor, upstream first."""
        if self._all_small:
            stages = self._every_module
        else:
            rules = self._moving(witness)
            stages = self._stages(rules, [[m] for m in strong_modules(rules)], True)
        pairs = zip(stages, self._follow(stages, witness), strict=True)
        moving = ((stage, x) for stage, x in pairs if x.states is not None and x.states.size > 1)
        return [_piece(stage, oscillation) for stage, oscillation in moving]

    def changing(self, witness: State) -> set[int]:
        """The variables that change in the attractor."""
        moving = self._moving(witness)
        found: set[int] = set()
        for network in components(moving, strong_modules(moving)):
            work = partial(self._changing, network.rules, witness)
            found |= by_quickest_partition(network, self._engine.limits, work)
        return found

    def _changing(self, rules: Rules, witness: State, partition: Partition) -> set[int]:
        stages = self._stages(rules, partition, False)
        return {
            v
            for stage, oscillation in zip(stages, self._follow(stages, witness), strict=True)
            for v, pattern in zip(stage.module.variables, oscillation.pattern, strict=True)
            if pattern == OSCILLATES
        }

    def _moving(self, witness: State) -> Rules:
        """The rules inside the witness's trap space, which the attractor cannot leave."""
        return rules_inside_trap_space(self.rules, {v: witness[v] for v in self.rules})

    @cached_property
    def _every_module(self) -> list[_PreparedModule]:
        return self._stages(self.rules, [[module] for module in self.modules], True)

    def _stages(
        self, rules: Rules, partition: Partition, all_states: bool
    ) -> list[_PreparedModule]:
        if len(self._memories) > MAX_REMEMBERED:
            self._memories = {}
        modules = controlled_modules(rules, partition)
        home = {v: (i, m[0]) for i, group in enumerate(partition) for m in group for v in m}
        ties = []
        for i, module in enumerate(modules):
            tied = set()
            for v in module.variables if len(module.wires) > 1 else ():
                homes = sorted(home[u] for u in rules[v].variables if home[u][0] != i)
                tied |= {a[0] for a, b in pairwise(homes) if a == b}
            ties.append(sorted(tied))
        needed = set().union(*ties)
        stages = []
        for i, (module, tied_to) in enumerate(zip(modules, ties, strict=True)):
            with_states = all_states or i in needed
            memory = self._memories.setdefault((module.rules, with_states), {})
            read = itemgetter(*module.variables, *module.wires)
            stages.append(_PreparedModule(module, tied_to, with_states, read, memory))
        return stages

    def _follow(self, stages: list[_PreparedModule], witness: State) -> list[Oscillation]:
        """The attractor of each stage that holds the witness, under those upstream."""
        known = dict(enumerate(witness))  # Patterns take the place of values, from the top down.
        found: list[Oscillation] = []
        for stage in stages:
            module, tied, _, read, memory = stage
            key = read(known)
            pieces: list[Piece] = []
            if tied:
                moving = (i for i in tied if OSCILLATES in found[i].pattern)
                pieces = [_piece(stages[i], found[i]) for i in moving]
                key = (key, module.wires, *pieces) if pieces else key
            oscillation = memory.get(key)
            if oscillation is None:
                oscillation = memory[key] = self._around(stage, known, pieces)
            if OSCILLATES in oscillation.pattern:
                known.update(zip(module.variables, oscillation.pattern, strict=True))
            found.append(oscillation)
        return found

    def _around(
        self, stage: _PreparedModule, known: dict[int, int], pieces: list[Piece]
    ) -> Oscillation:
        module = stage.module
        announce(module.group, self._names)
        spend(STEPS_PER_MODULE)
        if pieces:
            numbers = module.variables + module.wires
            pairs = zip(module.variables, module.rules, strict=True)
            rules = {v: rule.renumbered(numbers) for v, rule in pairs}
            [module] = controlled_modules(self._controller.under(rules, {}, pieces), [module.group])
        task = Task(module.rules, wires=tuple([(known[u],) for u in module.wires]))
        state = bytes([known[v] for v in module.variables])
        names = partial(module.names, self._names)
        return self._engine.around(task, state, names, stage.with_states)


def _piece(stage: _PreparedModule, oscillation: Oscillation) -> Piece:
    assert oscillation.states is not None
    return tuple([stage.module.variables[i] for i in oscillation.order]), oscillation.states
