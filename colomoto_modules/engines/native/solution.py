"""A solution as a BDD: each attractor is one valuation of the choices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...budget import memory_limit
from ...lazy import cached_property
from ...logic.bdd import Bdd, and_exists
from ...logic.function import Function, Rules
from ...logic.lanes import to_lanes, to_rows
from ...logic.state_set import OSCILLATES, PATTERNS
from ...logic.weights import MAX_LABELS, Arithmetic, Tally, TooManyLabels, Weights, labelled
from ...supervision import out_of_memory
from ..protocol import Conditions, Labels, Slots
from .core import SolvedCore

_BYTES = bytes.maketrans(b"01", b"\0\1")
_NO_LABEL = (0, 0, 0)

_Class = tuple[tuple[tuple[int, int], ...], int]
"""What some attractors have in common: the pattern of some variables, and a label."""


@dataclass(frozen=True)
class SymbolicSolution:
    """Some attractors of a task.

    Attributes:
        number: For each number of the task, the one that ``core`` uses.
        size: How many variables the task has.
        followers: The rules that were added to ``core``, in topological order.
        choices: The core's choice variables, and the inputs that were added.
        encoding: For a wire or an input, the choices that set its pattern: its value, and perhaps a
            switch that makes it oscillate.
    """

    core: SolvedCore
    number: dict[int, int]
    size: int
    followers: Rules
    choices: list[int]
    encoding: dict[int, tuple[int, ...]]
    valid: Bdd

    @cached_property
    def count(self) -> int:
        return self.valid.sat_count(len(self.choices))

    def among(self, choices: Bdd) -> "SymbolicSolution":
        return replace(self, valid=self.valid & choices)

    def narrowed(self, conditions: Conditions) -> "SymbolicSolution":
        valid = self.valid
        for v, patterns in conditions.items():
            valid = self.core.space.any_of([self._where(valid, v, x) for x in patterns])
        return self.among(valid)

    def _where(self, region: Bdd, v: int, value: int) -> Bdd:
        core, space = self.core, self.core.space
        space.charge(region)
        if v in self.encoding:
            on, *switch = map(space.choice, self.encoding[v])
            moving = space.any_of(switch)
            return region & (moving if value == OSCILLATES else ~moving & (on if value else ~on))
        v = self.number[v]
        if value != OSCILLATES:
            region &= core.value(v) if value else ~core.value(v)
        if region.satisfiable() and (region & core.may_change(v)).satisfiable():
            return region & (core.changing(v) if value == OSCILLATES else ~core.changing(v))
        return space.false if value == OSCILLATES else region

    def weights(self, slots: Slots, labels: Labels) -> Weights:
        """Partition by the variables that are not inputs, and count each class by its inputs."""
        arithmetic = Arithmetic()
        total: Weights = 0
        for (pattern, label), region in self._classes(slots, labels).items():
            counts = self._by_inputs(region, slots, labels, dict(pattern), arithmetic)
            total = arithmetic.add(total, arithmetic.multiply(counts, labelled(label, 1)))
        return total

    def _classes(self, slots: Slots, labels: Labels) -> dict[_Class, Bdd]:
        """The attractors by their pattern and their label on the variables that are not inputs."""
        classes: dict[_Class, Bdd] = {((), 0): self.valid}
        tested = dict(slots)
        for v in dict.fromkeys([*tested, *labels]):
            if v in self.encoding:
                continue
            before, classes = classes, {}
            for (pattern, label), region in before.items():
                for x in tested.get(v, PATTERNS):
                    if (subset := self._where(region, v, x)).satisfiable():
                        longer = (*pattern, (v, x)) if v in tested else pattern
                        key = longer, label | labels.get(v, _NO_LABEL)[x]
                        classes[key] = classes[key] | subset if key in classes else subset
                if len(classes) > MAX_LABELS:
                    raise TooManyLabels if not slots else out_of_memory(memory_limit.get())
        return classes

    def _by_inputs(
        self,
        region: Bdd,
        slots: Slots,
        labels: Labels,
        pattern: dict[int, int],
        arithmetic: Arithmetic,
    ) -> Weights:
        """The weights of a class, which has this ``pattern`` on the slots that are not inputs."""
        tested = dict(slots)
        inputs = [v for v in dict.fromkeys([*tested, *labels]) if v in self.encoding]
        width = len(self.choices) - sum(len(self.encoding[v]) for v in inputs)
        summed = {v: labels[v] for v in inputs if v not in tested}
        known: dict[tuple[int, Bdd], Weights] = {}

        def child(level: int, rest: Bdd, x: int) -> Weights:
            v = slots[level][0]
            if v not in self.encoding:
                return below(level + 1, rest) if x == pattern[v] else 0
            weights = below(level + 1, self._given(rest, v, x))
            return arithmetic.multiply(weights, labelled(labels.get(v, _NO_LABEL)[x], 1))

        def below(level: int, rest: Bdd) -> Weights:
            if not rest.satisfiable():
                return 0
            if (level, rest) not in known:
                if level == len(slots):
                    known[level, rest] = self._tally(rest, summed, width)
                else:
                    children = tuple(map(partial(child, level, rest), slots[level][1]))
                    known[level, rest] = arithmetic.node(level, children)
            return known[level, rest]

        return below(0, region)

    def _tally(self, region: Bdd, labels: Labels, width: int) -> Tally | int:
        """The count by the labels of some inputs. Values that leave the same choices become one."""
        level = self.core.space.level
        layer: dict[Bdd, Tally | int] = {region: 1}
        for v in sorted(labels, key=lambda v: level[self.encoding[v][0]]):
            before, layer = layer, {}
            for rest, tally in before.items():
                for x in (0, 1):
                    if (case := self._given(rest, v, x)).satisfiable():
                        layer[case] = layer.get(case, 0) + tally * labelled(labels[v][x], 1)
        return sum(tally * rest.sat_count(width) for rest, tally in layer.items())

    def _given(self, region: Bdd, v: int, pattern: int) -> Bdd:
        """The other choices of the attractors in which a wire or an input has this pattern.

        No two attractors differ in its encoding alone, so quantifying that away keeps the count.
        """
        space = self.core.space
        if (v, pattern) not in self._settings:
            setting = self._where(space.true, v, pattern)
            self._settings[v, pattern] = setting, space.choices(self.encoding[v])
        return space.charge(and_exists(region, *self._settings[v, pattern]))

    @cached_property
    def _settings(self) -> dict[tuple[int, int], tuple[Bdd, Bdd]]:
        return {}

    @cached_property
    def numbered(self) -> Function:
        """The valid choices as plain data."""
        return self.core.space.export(self.valid, self.choices)

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        lanes = self.lanes(ranks)
        rows = to_rows([lanes[self.number[v]] for v in range(self.size)], len(ranks))
        return [row.encode().translate(_BYTES) for row in rows]

    def lanes(self, ranks: Sequence[int]) -> dict[int, int]:
        """The witnesses, over the numbers of ``core``."""
        variables, diagram = self.numbered
        true = (1 << len(ranks)) - 1
        lanes = to_lanes([diagram.unrank(rank) for rank in ranks], variables)
        self.core.network.reduction.lift_lanes(lanes, true)
        for v, rule in self.followers.items():
            lanes[v] = rule.on_lanes(lanes, true)
        return lanes
