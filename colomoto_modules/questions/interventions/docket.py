"""A block of mutants, and the verdicts on them so far."""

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
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.questions.interventions.support import remedies
from colomoto_modules.questions.interventions.tree import Failures, Mutants
from colomoto_modules.questions.problem import Settings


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
    """Of the mutants ``tried``: the mutations of those that work, and those that may be mended."""

    tried: int
    working: list[list[int]]
    failures: Failures


class Docket:
    """Mutants are known here by their row in the block.

    Attributes:
        whole: A lane for each, with all of its states.
        open: For each, whether it still needs a verdict.
    """

    def __init__(self, brief: Brief, mutants: Mutants) -> None:
        self._spare, self._mutants = brief.spare, mutants
        count = len(mutants.members)
        table: Array = np.zeros((len(brief.cone.mutations), count), bool)
        table[mutants.members.T, np.arange(count)] = True
        made = to_integers(table)
        self.whole = Cubes.of_mutants(brief.cone, made, count)
        self.open = ~to_array([_containing(brief.found, made)], count)[0]
        self._works: Array = np.zeros(count, bool)
        self._remedies: list[tuple[Array, Array]] = []

    def open_among(self, cubes: Cubes, lanes: int) -> Array:
        """The numbers of those of the lanes whose mutant is open."""
        numbers = lanes_in(lanes, cubes.width)
        return numbers[self.open[cubes.owners[numbers]]]

    def accept(self, rows: Array) -> None:
        self._works[rows] |= self.open[rows]
        self.open[rows] = False

    def reject(self, traps: Cubes, lanes: int, random: Random) -> Array:
        """In these lanes, a closed cube holds a bad attractor. Gives those that were news."""
        news = self.open_among(traps, lanes)
        rows = traps.owners[news]
        self.open[rows] = False
        if self._spare and len(news):
            helpful = packed(to_array(remedies(traps, lanes, random), traps.width).T)[news]
            self._remedies.append((rows, helpful & self._mutants.allowed[rows]))
        return news

    def verdicts(self) -> Verdicts:
        working = self._mutants.members[self._works].tolist()
        return Verdicts(len(self.open), working, self._failures())

    def _failures(self) -> Failures:
        """A last mutation must remedy all known bad attractors. Before, follow the narrowest."""
        members, allowed = self._mutants
        if not self._remedies:
            return Failures(members[:0].copy(), allowed[:0].copy(), allowed[:0].copy())
        rows, sets = map(np.concatenate, zip(*self._remedies, strict=True))
        order = np.lexsort((counts(sets), rows))
        rows, firsts = np.unique(rows[order], return_index=True)
        sets = sets[order]
        sets = np.bitwise_and.reduceat(sets, firsts) if self._spare == 1 else sets[firsts]
        useful = sets.any(axis=1)
        return Failures(members[rows[useful]], allowed[rows[useful]], sets[useful])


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
