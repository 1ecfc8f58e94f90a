"""What the dependent sum asks of an engine.

The sum hands an engine one *task* after another: a controlled module, with the patterns that its
outside regulators can have. Each of those regulators is a *wire*.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Literal, NamedTuple, Protocol

from ..logic.function import Function
from ..logic.reachability import StartStates
from ..logic.state_set import StateSet
from ..logic.weights import Weights

Patterns = tuple[int, ...]
"""Some of 0, 1 and OSCILLATES, in that order."""

Conditions = Mapping[int, Patterns]
"""For some variables, the patterns that they may have."""

Labels = Mapping[int, tuple[int, int, int]]
"""For some variables, the bits that each pattern adds to the label of an attractor."""

Slots = tuple[tuple[int, Patterns], ...]
"""The numbers of a task that a count depends on, each with the patterns that it can have."""

Names = Callable[[], list[str]]
"""Gives the names of a task's own variables."""


class Task(NamedTuple):
    """A controlled module without its names. Variables, probes and wires are numbered in turn.

    Attributes:
        rules: The rule of each variable.
        probes: Functions of the variables, whose patterns other modules need.
        wires: For each outside regulator, the patterns that it may have. Wires that oscillate do so
            independently of each other.
        fixed_only: Whether only fixed points are wanted.
    """

    rules: tuple[Function, ...]
    probes: tuple[Function, ...] = ()
    wires: tuple[Patterns, ...] = ()
    fixed_only: bool = False

    @property
    def first_wire(self) -> int:
        return len(self.rules) + len(self.probes)

    @property
    def cases(self) -> int:
        """In how many ways the patterns of the wires combine."""
        return prod(map(len, self.wires))


class Solution(Protocol):
    """A task's attractors under all patterns of its wires, numbered from 0. It never changes."""

    @property
    def count(self) -> int: ...

    def narrowed(self, conditions: Conditions) -> "Solution":
        """The attractors in which variables, probes and wires have one of these patterns."""

    def weights(self, slots: Slots, labels: Labels) -> Weights:
        """How many attractors have each pattern on the slots, and each label.

        Level ``i`` stands for slot ``i``.
        """

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        """A state of the attractor with each rank."""


class Oscillation(NamedTuple):
    """One attractor of a task: the pattern of its variables, and perhaps its states.

    Position ``i`` of the states stands for variable ``order[i]``.
    """

    pattern: tuple[int, ...]
    states: StateSet | None = None
    order: Sequence[int] = ()


@dataclass(frozen=True)
class SizeLimits:
    """What an engine should be handed. This changes the time, never the attractors."""

    small_variables: int = 12
    """A module up to this size is solved on its own state graph, whose sets fit in 512 bytes."""

    any_size: bool = True
    """Whether the engine also takes every other task, of however many modules."""

    route: Literal["apart", "whole", "branching"] | None = None
    """Tests and benchmarks force one route with this."""


class ModuleEngine(Protocol):
    """Solves tasks, and remembers what it has solved."""

    @property
    def limits(self) -> SizeLimits: ...

    def solve(self, task: Task, names: Names) -> Solution:
        """All attractors, or LimitError if the task is too large for this engine."""

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        """The attractor that ``state`` lies in. Each wire has one pattern; there is no probe."""


class CompleteEngine(ModuleEngine, Protocol):
    """Takes tasks of any size, and also follows paths outside attractors. The native one does."""

    def reached(self, task: Task, start: StartStates) -> Solution:
        """The attractors of a task without wires that some state of ``start`` can reach."""
