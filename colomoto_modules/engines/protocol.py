"""What the dependent sum asks of an engine. Every engine enters this way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from colomoto_modules.logic.function import Function
from colomoto_modules.logic.state_set import StateSet
from colomoto_modules.logic.weights import Weights

Conditions = Mapping[int, int]
"""For some variables: 0, 1 or OSCILLATES."""

Values = tuple[int, ...]
"""Some of 0, 1 and OSCILLATES, in that order."""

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
    wires: tuple[Values, ...] = ()
    fixed_only: bool = False

    @property
    def first_wire(self) -> int:
        return len(self.rules) + len(self.probes)


class Solution(Protocol):
    """A task's attractors under all patterns of its wires, numbered from 0. It never changes."""

    @property
    def count(self) -> int: ...

    def narrowed(self, conditions: Conditions) -> "Solution":
        """The attractors in which variables, probes and wires have that pattern."""

    def weights(self, slots: Sequence[tuple[int, Values]]) -> Weights:
        """How many attractors have each pattern on the slots. Level ``i`` stands for slot ``i``."""

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        """A state of the attractor with each rank."""


class Oscillation(NamedTuple):
    """One attractor of a task: the pattern of its variables and probes, and perhaps its states.

    Position ``i`` of the states stands for variable ``order[i]``.
    """

    pattern: tuple[int, ...]
    states: StateSet | None = None
    order: Sequence[int] = ()


@dataclass(frozen=True)
class Grain:
    """How large a piece an engine should be handed. This changes the time, never the attractors."""

    small_variables: int = 12
    """A module up to this size is solved for one pattern of its wires after another."""

    small_cases: int = 81
    """But only if there are no more such patterns than this."""

    any_size: bool = True
    """Whether the engine also takes every other task, of however many modules."""

    whole_variables: int = 100
    """A connected network up to this size goes to it whole, unless all its tasks are small."""

    dominance: int = 8
    """So does one that is at most this many times the size of its dominant module."""

    steps: int = 5_000
    """So does one whose modules take more steps than this to combine, for each variable."""


class Engine(Protocol):
    """Solves tasks, and remembers what it has solved."""

    @property
    def grain(self) -> Grain: ...

    def solve(self, task: Task, names: Names) -> Solution:
        """All attractors."""

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        """The attractor that ``state`` lies in. Each wire has one pattern."""


class CompleteEngine(Engine, Protocol):
    """Takes tasks of any size, and also follows paths outside attractors."""

    def reached(self, task: Task, start: dict[int, int], steps: list[tuple[int, int]]) -> Solution:
        """The attractors of a task without wires that some completion of ``start`` can reach.

        In each of the ``steps``, the second variable starts on only if the first does.
        """
