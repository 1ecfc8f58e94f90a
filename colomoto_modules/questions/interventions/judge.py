"""Decides for a block of mutants which of them force the target, by the cheapest proof first."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from colomoto_modules.questions.interventions.bits import (
    Array,
    counts,
    lanes_in,
    packed,
    to_array,
    to_integers,
)
from colomoto_modules.questions.interventions.cases import (
    all_reach,
    breaks_the_target,
    keeps_the_target,
)
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.questions.interventions.exact import Referee
from colomoto_modules.questions.interventions.support import remedies
from colomoto_modules.questions.interventions.tree import Failures, Mutants
from colomoto_modules.questions.problem import Settings

FREE_WIDTH = 2048
COPIES = 32
ROUNDS = 2
SWEEPS = 4


class Brief(NamedTuple):
    """What all blocks of one size have in common. It can be sent to another process.

    Attributes:
        width: The most lanes to use at once.
        found: The smaller mutants that work. One that contains any of them is dropped.
        spare: How many more mutations a mutant may yet be given.
    """

    cone: Cone
    settings: Settings
    width: int
    found: Sequence[Sequence[int]]
    spare: int


class Verdicts(NamedTuple):
    """Of ``count`` mutants: the mutations of those that work, and those that may be mended."""

    tried: int
    working: list[list[int]]
    failures: Failures


def judge(brief: Brief, mutants: Mutants) -> Verdicts:
    return _Trial(brief, mutants).verdicts()


class _Trial:
    def __init__(self, brief: Brief, mutants: Mutants) -> None:
        self.brief, self.cone, self.mutants = brief, brief.cone, mutants
        self.random = Random(0)
        count = len(mutants.members)
        table: Array = np.zeros((len(self.cone.mutations), count), bool)
        table[mutants.members.T, np.arange(count)] = True
        made = to_integers(table)
        self.whole = Cubes.of_mutants(self.cone, made, count)
        self.open = ~to_array([_containing(brief.found, made)], count)[0]
        self.works: Array = np.zeros(count, bool)
        self.evidence: list[tuple[Array, Array]] = []

    def verdicts(self) -> Verdicts:
        self.whole.percolate()
        if not self.cone.choices:
            self._accept(lanes_in(self.whole.always(1), self.whole.width))
        for _ in range(ROUNDS):
            if self.open.any():
                traps = self._hunt(self._copies(self.whole))
        if self.open.any():
            self._prove_oscillation(traps)
        if self.open.any() and not self.cone.choices:
            cubes = self.whole.take(np.flatnonzero(self.open))
            shown, stuck = all_reach(cubes, keeps_the_target, self.brief.width, self.random)
            self._accept(cubes.owners[shown])
            if stuck:
                traps = self._hunt(self._copies(stuck))
                self._prove_oscillation(traps)
        if self.open.any():
            self._solve()
        failures = self._failures()
        return Verdicts(len(self.open), self.mutants.members[self.works].tolist(), failures)

    def _accept(self, owners: Array) -> None:
        self.works[owners] = self.open[owners]
        self.open[owners] = False

    def _reject(self, traps: Cubes, lanes: int) -> None:
        """In these lanes, the closed cube holds an attractor that misses the target."""
        chosen = lanes_in(lanes, traps.width)
        chosen = chosen[self.open[traps.owners[chosen]]]
        owners = traps.owners[chosen]
        self.open[owners] = False
        if self.brief.spare and len(chosen):
            rows = packed(to_array(remedies(traps, lanes, self.random), traps.width).T)[chosen]
            self.evidence.append((owners, rows & self.mutants.allowed[owners]))

    def _copies(self, cubes: Cubes) -> Cubes:
        """The open lanes, several times over while more lanes cost little."""
        lanes = np.flatnonzero(self.open[cubes.owners])
        room = min(FREE_WIDTH, self.brief.width)
        copies = min(max(room // len(lanes), 1), COPIES)
        if copies == 1 and 2 * len(lanes) > cubes.width:
            return cubes.copy()
        return cubes.take(np.repeat(lanes, copies))

    def _hunt(self, cubes: Cubes) -> Cubes:
        """Walk from each cube to a small closed one. It holds an attractor, so it may refute."""
        for _ in range(2):
            cubes.walk(SWEEPS, self.random)
            cubes.close()
            cubes.percolate()
        self._reject(cubes, cubes.hopeless())
        return cubes

    def _prove_oscillation(self, traps: Cubes) -> None:
        lanes = lanes_in(traps.every ^ traps.always(1), traps.width)
        lanes = lanes[self.open[traps.owners[lanes]]]
        if len(lanes):
            traps = self._hunt(traps.take(lanes))
            lanes = lanes_in(traps.every ^ traps.always(1), traps.width)
            lanes = lanes[self.open[traps.owners[lanes]]]
        if len(lanes):
            traps = traps.take(lanes[np.unique(traps.owners[lanes], return_index=True)[1]])
            shown, _ = all_reach(traps, breaks_the_target, self.brief.width, self.random)
            self._reject(traps, to_integers(shown[None])[0])

    def _solve(self) -> None:
        referee = Referee(self.cone, self.brief.settings)
        owners = np.flatnonzero(self.open)
        states = {i: referee.bad_state(self.mutants.members[i]) for i in owners}
        self._accept([i for i in owners if states[i] is None])
        if len(owners := np.flatnonzero(self.open)):
            traps = self.whole.take(owners)
            traps.move_to(to_integers(np.array([states[i] for i in owners], bool).T))
            traps.close()
            self._reject(traps, traps.every)

    def _failures(self) -> Failures:
        """A last mutation must remedy all known bad attractors. Before, follow the narrowest."""
        members, allowed = self.mutants
        if not self.evidence:
            return Failures(members[:0], allowed[:0], allowed[:0])
        owners, rows = map(np.concatenate, zip(*self.evidence, strict=True))
        order = np.lexsort((counts(rows), owners))
        owners, firsts = np.unique(owners[order], return_index=True)
        rows = rows[order]
        rows = np.bitwise_and.reduceat(rows, firsts) if self.brief.spare == 1 else rows[firsts]
        useful = rows.any(axis=1)
        return Failures(members[owners[useful]], allowed[owners[useful]], rows[useful])


def _containing(found: Sequence[Sequence[int]], made: list[int]) -> int:
    """The lanes that have all mutations of one of the sets."""
    some = 0
    for mutations in found:
        lanes = -1
        for m in mutations:
            if not (lanes := lanes & made[m]):
                break
        some |= lanes
    return some
