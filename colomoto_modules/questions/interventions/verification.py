"""Decides for a block of mutants which of them force the target, by the cheapest proof first.

A mutant fails if some attractor is *bad*: it misses the target. Percolation accepts many mutants,
and random walks find a bad attractor of most others. Proofs by cases follow, and the solver decides
the few that are left.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from ...decomposition.parts import Part
from ...lazy import cached_property
from ...logic.function import Function
from ...logic.graph import ancestors
from ...logic.lanes import Array, lane_numbers, packed, to_array, to_integers
from ...logic.state_set import OSCILLATES
from ...supervision import activity_kept
from ..problem import Settings, problem_of_rules
from .proofs import TARGET_FALSE, TARGET_STAYS_TRUE, CaseBudget, all_reach, remedies
from .subspaces import Cone, MutantSubspaces, PartialState
from .tree import Failures, MutantBlock, bit_counts

FREE_WIDTH = 2048
"""Up to this many lanes cost little more than one."""

COPIES = 32
"""When few mutants are open, each gets up to this many walks at once."""

BAD_STATES = 256
"""About so many bad states are kept, as starts for the walks of other mutants."""

WALK_ROUNDS = 6
"""The most rounds of walks. They stop once a round refutes under a fifth of the open mutants."""


SHORT_WALK, LONG_WALK = 4, 16
"""The sweeps of a walk. Most mutants settle in a short one. One that may oscillate gets more."""

QUICK, THOROUGH = CaseBudget(100, 3), CaseBudget(4000, 16)
"""Proofs by cases are tried twice. The second time they may cost about as much as solving."""


class SearchPlan(NamedTuple):
    """What all blocks of one size have in common. It can be sent to another process.

    Attributes:
        width: The most lanes to use at once.
        found: The smaller mutants that work. One that contains any of them is dropped.
        mutations_left: How many more mutations a mutant may yet be given.
    """

    cone: Cone
    settings: Settings
    width: int
    found: Sequence[Sequence[int]]
    mutations_left: int


class Verdicts(NamedTuple):
    """Of the mutants ``tried``: the mutations of those that work, and those that may be mended."""

    tried: int
    working: list[list[int]]
    failures: Failures


class BlockVerdicts:
    """Mutants are known here by their row in the block.

    Attributes:
        whole: A lane for each, with all of its states.
        open: For each, whether it still needs a verdict.
    """

    def __init__(self, search: SearchPlan, mutants: MutantBlock) -> None:
        self._mutations_left, self._mutants = search.mutations_left, mutants
        count = len(mutants.members)
        table: Array = np.zeros((len(search.cone.mutations), count), bool)
        table[mutants.members.T, np.arange(count)] = True
        mutated_lanes = to_integers(table)
        self.whole = MutantSubspaces.of_mutants(search.cone, mutated_lanes, count)
        self.open = ~to_array([_containing(search.found, mutated_lanes)], count)[0]
        self._works: Array = np.zeros(count, bool)
        self._remedies: list[tuple[Array, Array]] = []

    def open_among(self, spaces: MutantSubspaces, lanes: int) -> Array:
        """The numbers of those of the lanes whose mutant is open."""
        numbers = lane_numbers(lanes, spaces.width)
        return numbers[self.open[spaces.owners[numbers]]]

    def accept(self, rows: Array) -> None:
        self._works[rows] |= self.open[rows]
        self.open[rows] = False

    def reject(self, traps: MutantSubspaces, lanes: int, random: Random) -> Array:
        """Reject the mutants of these lanes, whose trap spaces hold a bad attractor.

        It records the remedies, and gives the lanes whose mutant was still open.
        """
        fresh = self.open_among(traps, lanes)
        rows = traps.owners[fresh]
        self.open[rows] = False
        if self._mutations_left and len(fresh):
            helpful = packed(to_array(remedies(traps, lanes, random), traps.width).T)[fresh]
            self._remedies.append((rows, helpful & self._mutants.allowed[rows]))
        return fresh

    def verdicts(self) -> Verdicts:
        working = self._mutants.members[self._works].tolist()
        return Verdicts(len(self.open), working, self._failures())

    def _failures(self) -> Failures:
        """The failures, each with the remedies to branch on.

        With one mutation left, those must remedy every known bad attractor. With more left, they
        are the fewest that any one bad attractor has.
        """
        members, allowed = self._mutants
        if not self._remedies:
            return Failures(members[:0].copy(), allowed[:0].copy(), allowed[:0].copy())
        rows, sets = map(np.concatenate, zip(*self._remedies, strict=True))
        order = np.lexsort((bit_counts(sets), rows))
        rows, firsts = np.unique(rows[order], return_index=True)
        sets = sets[order]
        sets = np.bitwise_and.reduceat(sets, firsts) if self._mutations_left == 1 else sets[firsts]
        useful = sets.any(axis=1)
        return Failures(members[rows[useful]], allowed[rows[useful]], sets[useful])


def _containing(found: Sequence[Sequence[int]], mutated_lanes: list[int]) -> int:
    """The lanes that have all mutations of one of the sets."""
    some = 0
    for mutations in found:
        lanes = -1
        for m in mutations:
            if not (lanes := lanes & mutated_lanes[m]):
                break
        some |= lanes
    return some


class ExactVerifier:
    """Solves mutants of a cone, with the target as one more variable, which regulates nothing."""

    def __init__(self, cone: Cone, settings: Settings) -> None:
        self._cone = cone
        self._rules = cone.rules | {len(cone.rules): cone.target}
        self._target = len(cone.rules)
        self._problem = problem_of_rules(cone.names, self._rules, settings)
        self._known: dict[tuple[tuple[int, Function], ...], PartialState | None] = {}

    def bad_state(self, subspace: PartialState) -> PartialState | None:
        """If an attractor in a trap space misses the target: what matters of one of its states."""
        wanted = [self._target, *self._cone.watched]
        rules = ancestors(self._rules, wanted, subspace)
        key = tuple(rules.items())
        if key not in self._known:
            problem = replace(self._problem, solver=self._problem.solver.fork())
            with activity_kept():
                state = problem.run(lambda: self._witness(problem.solve_rules(rules, wanted)))
            self._known[key] = (
                None if state is None else {v: state[v] for v in rules if v != self._target}
            )
        return self._known[key]

    def _witness(self, attractors: Part) -> bytes | None:
        """A state of an attractor that fits no case of some choice."""
        choices: list[list[PartialState]] = [[{self._target: 1}], *self._cone.choices]
        pending = [(attractors, cases, list(cases[0])) for cases in choices]
        while pending:
            part, fitting, unread = pending.pop()
            if part.count and not fitting:
                return self._problem.witnesses(part, [0])[0]
            if part.count and unread:
                v = unread[0]
                for value in (OSCILLATES, 1, 0):
                    left = [case for case in fitting if case[v] == value]
                    pending.append((part.narrowed({v: (value,)}), left, unread[1:]))
        return None


def verify(
    search: SearchPlan,
    mutants: MutantBlock,
    tell: Callable[[int], object] = lambda decided: None,
) -> Verdicts:
    """``tell`` is told, now and then, how many mutants are decided."""
    return _Verifier(search, mutants, tell).run()


class _Verifier:
    """Chance and the thresholds decide which proof is found. Every verdict has one.

    Attributes:
        bad_states: A column each, some states that were bad in one mutant, and may be in another.
        suspects: Trap spaces of open mutants, in which the target may oscillate.
    """

    def __init__(
        self, search: SearchPlan, mutants: MutantBlock, tell: Callable[[int], object]
    ) -> None:
        self.search, self.tell = search, tell
        self.block = BlockVerdicts(search, mutants)
        self.random = Random(0)
        self.bad_states: Array = np.zeros((len(search.cone.rules), 0), bool)
        self.suspects: list[MutantSubspaces] = []

    def run(self) -> Verdicts:
        block, whole = self.block, self.block.whole
        whole.percolate()
        if not whole.cone.choices:
            block.accept(lane_numbers(whole.always(1), whole.width))
        for earlier_rounds in range(WALK_ROUNDS):
            before = block.open.sum()
            self.find_counterexamples(whole, SHORT_WALK)
            if earlier_rounds and 5 * block.open.sum() >= 4 * before:
                break
        self.prove_oscillation(QUICK)
        self.prove_success(QUICK)
        self.settle_suspects()
        self.prove_success(THOROUGH)
        self.settle_suspects()
        if block.open.any():
            self.solve(whole.take(np.flatnonzero(block.open)))
            block.accept(np.flatnonzero(block.open))
        return block.verdicts()

    def find_counterexamples(self, starts: MutantSubspaces, sweeps: int) -> None:
        """Walk from each subspace to a small trap space. Its attractors may all be bad."""
        lanes = self.block.open_among(starts, starts.every)
        if not len(lanes):
            return
        copies = min(max(min(FREE_WIDTH, self.search.width) // len(lanes), 1), COPIES)
        is_dense = copies == 1 and 2 * len(lanes) > starts.width
        spaces = starts.copy() if is_dense else starts.take(np.repeat(lanes, copies))
        if count := self.bad_states.shape[1]:
            picks = (np.arange(spaces.width) + self.random.randrange(count)) % count
            spaces.prefer(
                to_integers(self.bad_states.take(picks, 1)), self.random.getrandbits(spaces.width)
            )
        for _ in range(2):  # A second walk, inside the first trap space, often finds a smaller one.
            spaces.walk(sweeps, self.random)
            spaces.close()
            spaces.percolate()
        self.reject(spaces, spaces.refuted())
        if len(lanes := self.block.open_among(spaces, spaces.every ^ spaces.always(1))):
            self.suspects.append(spaces.take(lanes))

    def reject(self, traps: MutantSubspaces, lanes: int) -> None:
        if len(fresh := self.block.reject(traps, lanes, self.random)):
            kept = fresh[:: len(fresh) // BAD_STATES + 1]
            states = to_array(traps.one.values(), traps.width)[:, kept]
            self.bad_states = np.hstack([states, self.bad_states[:, : BAD_STATES // 4]])
        self.tell(int((~self.block.open).sum()))

    def take_suspects(self) -> MutantSubspaces | None:
        """The smallest suspect of each open mutant that has one. The others are forgotten."""
        if not self.suspects:
            return None
        spaces, self.suspects = MutantSubspaces.joined(self.suspects), []
        lanes = self.block.open_among(spaces, spaces.every)
        lanes = lanes[np.argsort(spaces.dimensions()[lanes], kind="stable")]
        lanes = lanes[np.unique(spaces.owners[lanes], return_index=True)[1]]
        return spaces.take(lanes) if len(lanes) else None

    def prove_oscillation(self, budget: CaseBudget) -> None:
        """A suspect may only be the result of too short a walk, so walk on first."""
        if traps := self.take_suspects():
            self.find_counterexamples(traps, LONG_WALK)
        if traps := self.take_suspects():
            shown, _ = all_reach(traps, TARGET_FALSE, budget, self.search.width, self.random)
            self.reject(traps, to_integers(shown[None])[0])
            self.suspects = [traps]

    def prove_success(self, budget: CaseBudget) -> None:
        """Where the proof gets stuck is a good place to look for a bad attractor."""
        block = self.block
        if block.open.any() and not block.whole.cone.choices:
            spaces = block.whole.take(np.flatnonzero(block.open))
            width = self.search.width
            shown, stuck = all_reach(spaces, TARGET_STAYS_TRUE, budget, width, self.random)
            block.accept(spaces.owners[shown])
            if stuck:
                self.find_counterexamples(stuck, SHORT_WALK)

    def settle_suspects(self) -> None:
        """A suspect is far easier to solve than its whole mutant, and many are alike."""
        self.prove_oscillation(THOROUGH)
        if traps := self.take_suspects():
            self.solve(traps)

    def solve(self, traps: MutantSubspaces) -> None:
        """Reject each mutant whose trap space holds a bad attractor."""
        decided = int((~self.block.open).sum())
        states = []
        for subspace in traps.values():
            states.append(self.exact.bad_state(subspace))
            self.tell(decided + len(states) - 1)
        traps.narrow([state or {} for state in states])
        traps.close()
        self.reject(traps, to_integers(np.array([[state is not None for state in states]]))[0])

    @cached_property
    def exact(self) -> ExactVerifier:
        return ExactVerifier(self.search.cone, self.search.settings)
