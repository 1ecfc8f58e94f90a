"""Attractors of a network: counted, narrowed and walked without being listed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from operator import index
from random import Random

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.parts import Conditions, Part, Sum
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import constant, is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.assignment import bit_values
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.problem import Problem

MAX_BATCH = 4096
MAX_BATCH_VALUES = 1 << 19
MAX_SLICE = 1_000_000
_CONTRADICTION = -1


class Selection:
    """The attractors of a problem that meet some conditions, numbered from 0. Making one solves.

    Attributes:
        conditions: For some variables: 0, 1 or OSCILLATES.
        fixed_only: Whether only the fixed points count.
    """

    def __init__(
        self, problem: Problem, conditions: Conditions | None = None, fixed_only: bool = False
    ) -> None:
        self.problem = problem
        self.conditions = conditions or {}
        self.fixed_only = fixed_only
        self._batch = max(1, min(MAX_BATCH, MAX_BATCH_VALUES // len(problem.names)))
        self._part = problem.run(lambda: self.solve((), fixed_only))

    @property
    def count(self) -> int:
        return self._part.count

    @cached_property
    def fixed_points(self) -> int:
        """How many of the attractors have a single state."""
        return self.problem.run(lambda: self.solve((), fixed_only=True).count)

    @property
    def is_small(self) -> bool:
        """Whether it fits in one batch. It is then kept, sorted by witness, which reads best."""
        return self.count <= self._batch

    def where(self, pattern: Mapping[str, int | str]) -> "Selection":
        """Those of the attractors that have a pattern too."""
        conditions = dict(self.conditions)
        for v, value in conditions_of(self.problem, pattern, "where").items():
            if conditions.setdefault(v, value) != value:
                conditions[v] = _CONTRADICTION
        return Selection(self.problem, conditions, self.fixed_only)

    def take(self, ranks: Sequence[int]) -> list[SolvedAttractor]:
        """The attractors with these numbers."""
        if self.is_small:
            return [self._listed[rank] for rank in ranks]
        return [SolvedAttractor(self.problem, witness) for witness in self._witnesses(ranks)]

    def sample(self, k: int, seed: int | None, replace: bool = False) -> list[SolvedAttractor]:
        """``k`` attractors drawn uniformly."""
        count = self.count
        if index(k) < 0:
            raise ValueError(f"k must not be negative, and is {k}")
        if k > count and not (replace and count):
            advice = " Ask for fewer, or pass replace=True." if count else ""
            raise ValueError(f"cannot draw {k:,} from {counted(count, 'attractor')}.{advice}")
        if k > MAX_SLICE:
            raise LimitError(f"a sample may hold {MAX_SLICE:,} attractors. Draw several.")
        random = Random(None if seed is None else index(seed))
        if replace:
            return self.take([random.randrange(count) for _ in range(k)])
        # The first k steps of a Fisher-Yates shuffle, storing only the places that it disturbs.
        moved: dict[int, int] = {}
        ranks = []
        for first in range(k):
            place = random.randrange(first, count)
            ranks.append(moved.get(place, place))
            moved[place] = moved.get(first, first)
        return self.take(ranks)

    def __iter__(self) -> Iterator[SolvedAttractor]:
        start, size = 0, 1
        while start < self.count:
            yield from self.take(range(start, min(start + size, self.count)))
            start, size = start + size, min(4 * size, self._batch)

    def solve(self, markers: Collection[int], fixed_only: bool) -> Part:
        """The attractors, ready to be narrowed on the markers. Call it within ``problem.run``."""
        problem, conditions = self.problem, self.conditions
        if _CONTRADICTION in conditions.values():
            return Sum([])
        wanted = {*conditions, *markers}
        # An input keeps its value, so a condition on it is the same as setting it from the start.
        inputs = {
            v: value
            for v, value in conditions.items()
            if value != OSCILLATES and is_input(v, problem.rules[v])
        }
        if problem.start:
            part = problem.attractors_from(inputs | problem.start, wanted, fixed_only)
        else:
            rules = problem.rules | {v: constant(value) for v, value in inputs.items()}
            part = problem.attractors_of(rules, wanted, fixed_only)
        return part.narrowed(conditions) if conditions else part

    @cached_property
    def _listed(self) -> list[SolvedAttractor]:
        witnesses = sorted(self._witnesses(range(self.count)))
        return [SolvedAttractor(self.problem, witness) for witness in witnesses]

    def _witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        def work() -> list[bytes]:
            batches = (ranks[at : at + self._batch] for at in range(0, len(ranks), self._batch))
            return [w for batch in batches for w in witnesses_of(self.problem, self._part, batch)]

        return self.problem.run(work)


def conditions_of(problem: Problem, pattern: Mapping[str, int | str], argument: str) -> Conditions:
    """A user's pattern, checked and by number. ``argument`` is for error messages."""
    values = bit_values(problem.model, pattern, argument, star=OSCILLATES)
    return {problem.number[name]: value for name, value in values.items()}


def witnesses_of(problem: Problem, part: Part, ranks: Sequence[int]) -> list[bytes]:
    """A state of each attractor with these numbers. Variables outside the part are 0."""
    states = [bytearray(len(problem.rules)) for _ in ranks]
    part.fill(ranks, states)
    return list(map(bytes, states))
