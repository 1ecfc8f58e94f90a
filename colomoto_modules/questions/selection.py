"""Attractors of a network: counted, narrowed and walked without being listed."""

from collections.abc import Iterator, Sequence
from typing import Any

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.parts import Conditions, Part, Sum
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.function import constant, is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.expression import Expression
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.conditions import Condition, ConditionLike, condition_of
from colomoto_modules.questions.draws import ranks_drawn
from colomoto_modules.questions.known import Continuation, Known
from colomoto_modules.questions.narrowing import CONTRADICTION, demands_of, narrowed_by_choices
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.probes import with_probes
from colomoto_modules.questions.problem import Problem

MAX_BATCH = 4096
MAX_BATCH_VALUES = 1 << 19
MAX_SLICE = 1_000_000
FIRST_PICKLED = 20


class Selection:
    """The attractors of a problem that meet some conditions, numbered from 0.

    Making one solves, unless something is ``known``: it then solves when that is not enough.

    Attributes:
        asked: The conditions, as they were given.
        fixed_only: Whether only the fixed points count.
        trap: The values that make a trap space. Only the attractors inside it count.
    """

    def __init__(
        self,
        problem: Problem,
        asked: Sequence[Condition] = (),
        fixed_only: bool = False,
        trap: Conditions | None = None,
        known: Known | None = None,
    ) -> None:
        self.problem = problem
        self.asked = tuple(asked)
        self.fixed_only = fixed_only
        self.trap = dict(trap or {})
        self._demands = demands_of(problem, asked)
        self._batch = max(1, min(MAX_BATCH, MAX_BATCH_VALUES // len(problem.names)))
        self._known = known
        self._first = known.first if known else ()
        self.count = known.count if known else self._part.count
        if known and known.fixed_points is not None:
            self.fixed_points = known.fixed_points

    @property
    def is_pattern(self) -> bool:
        """Whether the conditions come to one value each for some variables."""
        return not (self._demands.formulas or self._demands.choices)

    @property
    def conditions(self) -> Conditions:
        """Those values: 0, 1 or OSCILLATES. Work that goes module by module can take no more."""
        if not self.is_pattern:
            raise ValueError(
                "a formula or a list of values does not split into modules: draw a result that is "
                "narrowed, if at all, by one value for each variable"
            )
        return self._demands.pattern

    @cached_property
    def fixed_points(self) -> int:
        """How many of the attractors have a single state."""
        return self.problem.run(lambda: self.solve((), fixed_only=True)[0].count)

    @property
    def is_small(self) -> bool:
        """Whether it fits in one batch. It is then kept, sorted by witness, which reads best."""
        return self.count <= self._batch

    def where(self, given: ConditionLike, fixed_only: bool = False) -> "Selection":
        """Those of the attractors that meet a condition too."""
        condition = condition_of(self.problem.model, given, "where")
        fixed_only = self.fixed_only or fixed_only
        return Selection(self.problem, [*self.asked, condition], fixed_only, self.trap)

    def inside(self, trap: Conditions) -> "Selection":
        """Those of the attractors that lie in a trap space."""
        return Selection(self.problem, self.asked, self.fixed_only, trap)

    def take(self, ranks: Sequence[int]) -> list[SolvedAttractor]:
        """The attractors with these numbers."""
        first = self._first
        if not first:
            return self._solved(ranks)

        def work() -> list[SolvedAttractor]:
            return list(map(self._continuation.in_place_of, self._solved(later)))

        later = [rank for rank in ranks if rank >= len(first)]
        others = iter(self.problem.run(work) if later else ())
        return [first[rank] if rank < len(first) else next(others) for rank in ranks]

    def sample(self, k: int, seed: int | None, replace: bool = False) -> list[SolvedAttractor]:
        """``k`` attractors drawn uniformly."""
        return self.take(ranks_drawn(self.count, k, seed, replace))

    def __iter__(self) -> Iterator[SolvedAttractor]:
        yield from self._first
        start, size = len(self._first), 1
        while start < self.count:
            yield from self.take(range(start, min(start + size, self.count)))
            start, size = start + size, min(4 * size, self._batch)

    def solve(self, probes: Sequence[Expression], fixed_only: bool) -> tuple[Part, list[int]]:
        """The attractors, and for each probe a variable on which they can be narrowed.

        Call it within ``problem.run``.
        """
        pattern, formulas, choices = self._demands
        problem, watched = with_probes(self.problem, [*formulas, *probes])
        markers = watched[len(formulas) :]
        trap = self.trap
        if CONTRADICTION in pattern.values() or any(
            pattern.get(v, b) != b for v, b in trap.items()
        ):
            return Sum([]), markers
        if problem.start:  # Paths may come from outside the trap space.
            pattern = {**pattern, **trap}
        conditions = {**pattern, **dict.fromkeys(watched[: len(formulas)], 1)}
        wanted = {*conditions, *markers, *(v for cases in choices for v in cases[0])}
        # An input keeps its value, so a condition on it is the same as setting it from the start.
        inputs = {
            v: value
            for v, value in pattern.items()
            if value != OSCILLATES and is_input(v, problem.rules[v])
        }
        if problem.start:
            part = problem.attractors_from(inputs | problem.start, wanted, fixed_only)
        else:
            rules = problem.rules | {v: constant(value) for v, value in (inputs | trap).items()}
            part = problem.attractors_of(rules, wanted, fixed_only)
        part = part.narrowed(conditions) if conditions else part
        return narrowed_by_choices(part, choices), markers

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the question and the first attractors, and nothing of the solver's."""
        first = self._first or self.take(
            range(self.count if self.is_small else min(self.count, FIRST_PICKLED))
        )
        known = Known(self.count, vars(self).get("fixed_points"), first)
        return Selection, (self.problem, self.asked, self.fixed_only, self.trap, known)

    @cached_property
    def _part(self) -> Part:
        part = self.problem.run(lambda: self.solve((), self.fixed_only)[0])
        if self._known and self._known.count != part.count:
            raise ModelError(
                f"the saved result has {counted(self.count, 'attractor')}, but solving it again "
                f"gives {readable(part.count)}. Was the file edited?"
            )
        return part

    @cached_property
    def _continuation(self) -> Continuation:
        return Continuation(self._first, self._solved)

    def _solved(self, ranks: Sequence[int]) -> list[SolvedAttractor]:
        if self.is_small:
            return [self._listed[rank] for rank in ranks]
        return [SolvedAttractor(self.problem, witness) for witness in self._witnesses(ranks)]

    @cached_property
    def _listed(self) -> list[SolvedAttractor]:
        witnesses = sorted(self._witnesses(range(self.count)))
        return [SolvedAttractor(self.problem, witness) for witness in witnesses]

    def _witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        def work() -> list[bytes]:
            batches = (ranks[at : at + self._batch] for at in range(0, len(ranks), self._batch))
            spare = len(self._demands.formulas)
            return [
                witness
                for batch in batches
                for witness in witnesses_of(self.problem, self._part, batch, spare)
            ]

        return self.problem.run(work)


def witnesses_of(problem: Problem, part: Part, ranks: Sequence[int], spare: int = 0) -> list[bytes]:
    """A state of each attractor with these numbers. Variables outside the part are 0.

    The part may have ``spare`` variables after the problem's, which are left out.
    """
    width = len(problem.rules)
    states = [bytearray(width + spare) for _ in ranks]
    part.fill(ranks, states)
    return [bytes(state[:width] if spare else state) for state in states]
