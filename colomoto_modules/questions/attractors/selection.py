"""Attractors of a network: counted, narrowed and walked without being listed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import index
from random import Random
from typing import Any, NamedTuple, NoReturn

from ...decomposition.parts import Part, Sum, joint_conditions
from ...decomposition.routes import race_evenly
from ...engines.protocol import Conditions, Patterns
from ...errors import LimitError, ModelError, whole_number
from ...lazy import cached_property
from ...logic.function import is_input, with_constants
from ...logic.state_set import PATTERNS
from ...network.expression import NOT, TRUE, conjuncts
from ...network.model import Model
from ...network.start import Start
from ...supervision import checkpoint, stage
from ...wording import counted, readable
from ..conditions import Condition, ConditionLike, Readout, Requirement, read_condition
from ..problem import Problem, solving
from .attractor import SolvedAttractor

MAX_BATCH = 4096
MAX_BATCH_VALUES = 1 << 19
"""Witnesses are made in batches, as lanes: at most so many, with at most so many values in all."""

MAX_AT_ONCE = 1_000_000
"""The most attractors in a slice or a sample. More would fill gigabytes."""

FIRST_PICKLED = 20
"""A pickle of a large result holds enough attractors to be shown without solving."""

_PICKING = "finding a state of each attractor", "ask for fewer attractors"


class Known(NamedTuple):
    """What a file or a pickle tells of a result: the counts, and the first attractors."""

    count: int  # type: ignore[assignment]
    fixed_points: int | None
    first: Sequence[SolvedAttractor]


class Continuation:
    """Numbers the attractors that follow some first ones, whatever order the solver has today.

    Attractor ``r`` is the solver's number ``r``, unless that is one of the first, say the ``i``-th.
    Then it is the solver's number ``i``, and so on. No number is reached from two others, so each
    such chain ends, and no two end at the same attractor.
    """

    def __init__(
        self,
        first: Sequence[SolvedAttractor],
        take: Callable[[Sequence[int]], list[SolvedAttractor]],
    ) -> None:
        """``take`` gives the attractors with the solver's own numbers."""
        self._first = first
        self._solvers_first = take(range(len(first)))
        self._agrees = {a.witness for a in first} == {a.witness for a in self._solvers_first}

    def in_place_of(self, attractor: SolvedAttractor) -> SolvedAttractor:
        """What stands at a later number, given the attractor that the solver has there."""
        if self._agrees:
            return attractor
        for _ in range(len(self._first) + 1):
            checkpoint()
            place = self._find_place(attractor.witness)
            if place is None:
                return attractor
            attractor = self._solvers_first[place]
        raise ModelError("the saved attractors do not fit the saved network: solve it afresh")

    def _find_place(self, state: bytes) -> int | None:
        """Which of the first attractors holds a state. Its witness may be another."""
        number = int.from_bytes(state, "little")
        for stars, patterns in self._by_pattern.items():
            for place in patterns.get(number | stars, ()):
                if self._first[place].witness == state or self._first[place].holds(state):
                    return place
        return None

    @cached_property
    def _by_pattern(self) -> dict[int, dict[int, list[int]]]:
        """The places, by the variables that change, then by the values of the others."""
        places: dict[int, dict[int, list[int]]] = {}
        for place, attractor in enumerate(self._first):
            stars = sum(1 << 8 * v for v in attractor.changing)
            number = int.from_bytes(attractor.witness, "little")
            places.setdefault(stars, {}).setdefault(number | stars, []).append(place)
        return places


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
        return not self._formulas and all(len(allowed) < 2 for allowed in self._patterns.values())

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
        condition = read_condition(self.problem.model, given, "where")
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
        later = [rank for rank in ranks if rank >= len(first)]
        others = iter(self._continued(later) if later else ())
        return [first[rank] if rank < len(first) else next(others) for rank in ranks]

    @solving(*_PICKING)
    def _continued(self, ranks: Sequence[int]) -> list[SolvedAttractor]:
        return list(map(self._continuation.in_place_of, self._solved(ranks)))

    def as_start(self, model: Model) -> NoReturn:
        raise TypeError("a start is one attractor, not a whole result: choose one, as result[0]")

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
        conditions = joint_conditions(conditions, {v: (bit,) for v, bit in self.trap.items()})
        if not all(conditions.values()):
            return Sum([]), watched
        wanted = {*conditions, *watched}

        def narrowed(held: dict[int, int]) -> Part:
            if problem.has_start:
                part = problem.attractors_from(held | problem.start, wanted, fixed_only)
            else:
                rules = with_constants(problem.rules, held | self.trap)
                part = problem.solve_rules(rules, wanted, fixed_only)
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
            return race_evenly(problem.rules, routes), watched
        return narrowed(inputs), watched

    @cached_property
    def _with_readouts(self) -> tuple[Problem, Conditions]:
        """The problem with the readouts of the conditions, and what they require of variables."""
        problem, variables = self.problem.with_readouts(readout for readout, _ in self._formulas)
        conditions = self._patterns
        for v, (_, patterns) in zip(variables, self._formulas, strict=True):
            conditions = joint_conditions(conditions, {v: patterns})
        return problem, conditions

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the question and the first attractors, and nothing of the solver's."""
        kept = self.count if self.is_small else min(self.count, FIRST_PICKLED)
        first = self._first or self.take(range(kept))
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

    @solving(*_PICKING)
    def _witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        batches = (ranks[at : at + self._batch] for at in range(0, len(ranks), self._batch))
        width, (problem, _) = len(self.problem.rules), self._with_readouts
        states = (state for batch in batches for state in problem.witnesses(self._part, batch))
        return [state[:width] for state in states]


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
            (operand[:1], (0,)) if operand[1:] == (NOT,) else (operand, (1,))
            for operand in conjuncts(condition.throughout)
            if operand != (TRUE,)
        ]
        required += condition.choice_requirements()
        for readout, allowed in required:
            if len(readout) == 1 and isinstance(name := readout[0], str):
                v = problem.number[name]
                patterns[v] = tuple([x for x in patterns.get(v, PATTERNS) if x in allowed])
            else:
                formulas.append((readout, allowed))
    return patterns, formulas


def _ranks_drawn(count: int, k: int, seed: int | None, repeats: bool) -> list[int]:
    """The numbers of ``k`` out of ``count`` attractors."""
    if whole_number(k, "k") > count and not (repeats and count):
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


def start_warning(selection: Selection, given: Start) -> str | None:
    """What to tell a user if more is in reach because a held variable starts at another value.

    A fixed variable that the user has named starts there on purpose. A narrower start reaches some
    of the same attractors, so equal counts mean equal answers.
    """
    problem = selection.problem
    model = problem.model
    if not (problem.has_start and selection.count):
        return None

    def lost_with(bits: Mapping[str, int]) -> int:
        start = problem.start | problem.numbered(bits)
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
    if given.is_attractor:
        if not (extra := lost_with(problem.fixed)):
            return None
        return (
            f"{counted(extra, 'attractor')} can be reached only if the fixed variables take their "
            "values one after another. In fates, they all change at once"
        )
    placed = {bit for name in given.named for bit in model.levels.bits(name)}
    placed.update(problem.names[v] for v in problem.start)
    omitted = {name: bit for name, bit in problem.fixed.items() if name not in placed}
    if not (extra := lost_with(omitted)):
        return None
    remedy = model.levels.by_level(omitted)
    return (
        f"{counted(extra, 'attractor')} can be reached only if a fixed variable starts away from "
        f"its fixed value, as one that reachable_from leaves out may. To start it there, add "
        f"{remedy} to reachable_from. To allow any start without this warning, give it '*'"
    )
