"""Attractors of a network: counted, narrowed and walked without being listed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import index
from random import Random
from typing import Any

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition.partition import MOST_SHARE, head_start
from colomoto_modules.decomposition.parts import Part, Sum, both_of, raced
from colomoto_modules.engines.protocol import Conditions, Patterns
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.logic.function import constant, is_input
from colomoto_modules.logic.state_set import PATTERNS
from colomoto_modules.network.expression import NOT, TRUE
from colomoto_modules.network.levels import by_level
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.conditions import (
    Condition,
    ConditionLike,
    Readout,
    Requirement,
    condition_of,
    conjuncts,
    requirements_of,
)
from colomoto_modules.questions.known import Continuation, Known
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import stage

MAX_BATCH = 4096
MAX_BATCH_VALUES = 1 << 19
"""Witnesses are made in batches, as lanes: at most so many, with at most so many values in all."""

MAX_AT_ONCE = 1_000_000
"""The most attractors in a slice or a sample. More would fill gigabytes."""

FIRST_PICKLED = 20
"""A pickle of a large result holds enough attractors to be shown without solving."""

_PICKING = "finding a state of each attractor", "ask for fewer attractors"


class Selection:
    """The attractors of a problem that meet some conditions, numbered from 0.

    It solves when it is first asked something that is not ``known``, or when told to.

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
        trap: Mapping[int, int] | None = None,
        known: Known | None = None,
    ) -> None:
        self.problem = problem
        self.asked = tuple(asked)
        self.fixed_only = fixed_only
        self.trap = dict(trap or {})
        self._patterns, self._formulas = _requirements(problem, asked)
        self._batch = max(1, min(MAX_BATCH, MAX_BATCH_VALUES // len(problem.names)))
        self._known = known
        self._first = known.first if known else ()
        if known and known.fixed_points is not None:
            self.fixed_points = known.fixed_points

    def solve(self) -> "Selection":
        """Solve now, so that a timeout or a limit shows in the call that asked. Gives itself."""
        self.count = self._part.count
        return self

    @cached_property
    def count(self) -> int:
        return self._known.count if self._known else self._part.count

    @property
    def has_single_values(self) -> bool:
        """Whether the conditions come to one value each for some variables."""
        return not self._formulas and all(len(own) < 2 for own in self._patterns.values())

    @property
    def conditions(self) -> Conditions:
        """The pattern required of each variable. A formula or a list raises ValueError."""
        if not self.has_single_values:
            raise ValueError(
                "a formula or a list of values does not split into modules: draw a result that is "
                "narrowed, if at all, by one value for each variable"
            )
        return self._patterns

    @cached_property
    def fixed_points(self) -> int:
        """How many of the attractors have a single state."""
        return self.problem.run(lambda: self.attractors((), fixed_only=True)[0].count)

    @property
    def is_small(self) -> bool:
        """Whether it fits in one batch. It is then kept, sorted by witness, which reads best."""
        return self.count <= self._batch

    def where(self, given: ConditionLike, fixed_only: bool = False) -> "Selection":
        """Those of the attractors that meet a condition too."""
        condition = condition_of(self.problem.model, given, "where")
        fixed_only = self.fixed_only or fixed_only
        return Selection(self.problem, [*self.asked, condition], fixed_only, self.trap).solve()

    def inside(self, trap: Mapping[int, int]) -> "Selection":
        """Those of the attractors that lie in a trap space."""
        return Selection(self.problem, self.asked, self.fixed_only, trap).solve()

    def take(self, ranks: Sequence[int]) -> list[SolvedAttractor]:
        """The attractors with these numbers."""
        first = self._first
        if not first:
            return self._solved(ranks)

        @stage(*_PICKING)
        def work() -> list[SolvedAttractor]:
            return list(map(self._continuation.in_place_of, self._solved(later)))

        later = [rank for rank in ranks if rank >= len(first)]
        others = iter(self.problem.run(work) if later else ())
        return [first[rank] if rank < len(first) else next(others) for rank in ranks]

    def sample(self, k: int, seed: int | None, repeats: bool = False) -> list[SolvedAttractor]:
        """``k`` attractors drawn uniformly."""
        return self.take(_ranks_drawn(self.count, k, seed, repeats))

    def __iter__(self) -> Iterator[SolvedAttractor]:
        yield from self._first
        start, size = len(self._first), 1
        while start < self.count:
            yield from self.take(range(start, min(start + size, self.count)))
            start, size = start + size, min(4 * size, self._batch)

    @stage("finding the attractors", "solve a part of the network")
    def attractors(self, readouts: Sequence[Readout], fixed_only: bool) -> tuple[Part, list[int]]:
        """The attractors, and for each readout a variable on which they can be narrowed.

        Call it within ``problem.run``.
        """
        problem, conditions = self._with_readouts
        problem, watched = problem.with_readouts(readouts)
        # Every attractor in a trap space has its values, though paths may come from outside it.
        conditions = both_of(conditions, {v: (bit,) for v, bit in self.trap.items()})
        if not all(conditions.values()):
            return Sum([]), watched
        wanted = {*conditions, *watched}

        def narrowed(held: dict[int, int]) -> Part:
            if problem.has_start:
                part = problem.attractors_from(held | problem.start, wanted, fixed_only)
            else:
                rules = problem.rules | {v: constant(bit) for v, bit in (held | self.trap).items()}
                part = problem.attractors_of(rules, wanted, fixed_only)
            return part.narrowed(conditions) if conditions else part

        # An input keeps its value, so a condition on it is the same as setting it from the start.
        inputs = {
            v: patterns[0]
            for v, patterns in self._patterns.items()
            if patterns in ((0,), (1,))
            and is_input(v, problem.rules[v])
            and not any(v in states.variables for states in problem.start_sets)
        }
        is_whole = not (problem.has_start or self.trap)
        if inputs and is_whole and problem.solver.has_solved(self.problem.rules, fixed_only):
            # Narrowing solves nothing again, but with those inputs set it may be far easier.
            routes = partial(narrowed, {}), partial(narrowed, inputs)
            return raced(routes, head_start(problem.rules), MOST_SHARE), watched
        return narrowed(inputs), watched

    @cached_property
    def _with_readouts(self) -> tuple[Problem, Conditions]:
        """The problem with the readouts of the conditions, and what they require of variables."""
        problem, variables = self.problem.with_readouts(readout for readout, _ in self._formulas)
        conditions = self._patterns
        for v, (_, patterns) in zip(variables, self._formulas, strict=True):
            conditions = both_of(conditions, {v: patterns})
        return problem, conditions

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the question and the first attractors, and nothing of the solver's."""
        first = self._first or self.take(
            range(self.count if self.is_small else min(self.count, FIRST_PICKLED))
        )
        known = Known(self.count, vars(self).get("fixed_points"), first)
        return Selection, (self.problem, self.asked, self.fixed_only, self.trap, known)

    @cached_property
    def _part(self) -> Part:
        part = self.problem.run(lambda: self.attractors((), self.fixed_only)[0])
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
        @stage(*_PICKING)
        def work() -> list[bytes]:
            batches = (ranks[at : at + self._batch] for at in range(0, len(ranks), self._batch))
            width, (problem, _) = len(self.problem.rules), self._with_readouts
            return [
                own[:width] for batch in batches for own in problem.witnesses(self._part, batch)
            ]

        return self.problem.run(work)


def _requirements(
    problem: Problem, conditions: Sequence[Condition]
) -> tuple[Conditions, list[Requirement]]:
    """What some conditions require of the network's own variables, and of other readouts.

    A conjunction holds throughout when each operand does, so most need no formula at all.
    """
    patterns: dict[int, Patterns] = {}
    formulas: list[Requirement] = []
    for condition in conditions:
        required: list[Requirement] = [
            (own[:1], (0,)) if own[1:] == (NOT,) else (own, (1,))
            for own in conjuncts(condition.throughout)
            if own != (TRUE,)
        ]
        required += [own for cases in condition.choices for own in requirements_of(cases)]
        for readout, allowed in required:
            if len(readout) == 1 and isinstance(name := readout[0], str):
                v = problem.number[name]
                patterns[v] = tuple([x for x in patterns.get(v, PATTERNS) if x in allowed])
            else:
                formulas.append((readout, allowed))
    return patterns, formulas


def _ranks_drawn(count: int, k: int, seed: int | None, repeats: bool) -> list[int]:
    """The numbers of ``k`` out of ``count`` attractors."""
    if index(k) < 0:
        raise ValueError(f"k must not be negative, and is {k}")
    if k > count and not (repeats and count):
        advice = " Ask for fewer, or pass replace=True." if count else ""
        raise ValueError(f"cannot draw {k:,} from {counted(count, 'attractor')}.{advice}")
    if k > MAX_AT_ONCE:
        raise LimitError(f"a sample may hold {MAX_AT_ONCE:,} attractors. Draw several.")
    random = Random(None if seed is None else index(seed))
    if repeats:
        return [random.randrange(count) for _ in range(k)]
    # The first k steps of a Fisher-Yates shuffle, storing only the places that it disturbs.
    moved: dict[int, int] = {}
    ranks = []
    for first in range(k):
        place = random.randrange(first, count)
        ranks.append(moved.get(place, place))
        moved[place] = moved.get(first, first)
    return ranks


def start_warning(selection: Selection, named: Collection[str] | None) -> str | None:
    """What to tell a user if more is in reach because a held variable starts at another value.

    ``named`` has the names in the user's start, or is None if the start is an attractor. A fixed
    variable that the user has named starts there on purpose. A narrower start reaches some of the
    same attractors, so equal counts mean equal answers.
    """
    problem = selection.problem
    model, number = problem.model, problem.number
    if not (problem.has_start and selection.count):
        return None

    def lost_with(bits: Mapping[str, int]) -> int:
        start = problem.start | {number[name]: bit for name, bit in bits.items()}
        if start == problem.start:
            return 0
        held = replace(problem, start=start)
        return selection.count - Selection(held, selection.asked, selection.fixed_only).count

    mutations = {n: bit for n, bit in model.extras.mutations.items() if n not in problem.fixed}
    if extra := lost_with(mutations):
        return (
            f"{counted(extra, 'attractor')} can be reached only if a mutation of the model comes "
            f"late, which in MaBoSS it does not. Add {mutations} to reachable_from"
        )
    if named is None:
        if not (extra := lost_with(problem.fixed)):
            return None
        return (
            f"{counted(extra, 'attractor')} can be reached only if the fixed variables take their "
            "values one after another. In fates, they all change at once"
        )
    placed = {bit for name, bits in model.levels.items() if name in named for bit in bits}
    placed.update(named, (problem.names[v] for v in problem.start))
    omitted = {name: bit for name, bit in problem.fixed.items() if name not in placed}
    if not (extra := lost_with(omitted)):
        return None
    remedy = by_level(model, omitted)
    return (
        f"{counted(extra, 'attractor')} can be reached only if a fixed variable starts away from "
        f"its fixed value, as one that reachable_from leaves out may. To start it there, add "
        f"{remedy} to reachable_from. To allow any start without this warning, give it '*'"
    )
