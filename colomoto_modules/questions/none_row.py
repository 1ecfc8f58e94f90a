"""Finds what part of the phenotype "none" is there because a marker oscillates.

A named condition must hold throughout an attractor, so one that keeps entering and leaving it fits
no name. A question is asked with ``NoneSplit`` markers, and the two parts of "none" are then joined
for the table. Nothing more is solved: the readouts are the same, and a label has one more bit.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import TypeVar

from colomoto_modules.engines.protocol import Labels
from colomoto_modules.questions.fates.question import Chance
from colomoto_modules.questions.fates.sampling import interval
from colomoto_modules.questions.markers import BOTH, NO_NAME, Markers, Phenotype
from colomoto_modules.questions.phenotypes import Phenotypes

Value = TypeVar("Value")

OSCILLATING_NONE = f"{NO_NAME}{BOTH}oscillating"
"""No user's phenotype is written so, because "none" cannot be a name."""


class NoneSplit(Markers):
    """Markers that give ``OSCILLATING_NONE`` for "none" where a name fails by oscillating."""

    @property
    def label_width(self) -> int:
        return super().label_width + 1

    def labels(self, variables: Sequence[int]) -> Labels:
        width = super().label_width
        first_name = width - len(self.named)
        return {
            v: (off, on, moving | bool(moving >> first_name) << width)
            for v, (off, on, moving) in super().labels(variables).items()
        }

    def phenotype(self, patterns: Sequence[int]) -> Phenotype:
        labels = self.labels(range(len(patterns)))
        return self.phenotype_in(reduce(or_, [labels[k][x] for k, x in enumerate(patterns)], 0))

    def phenotype_in(self, label: int) -> Phenotype:
        phenotype = super().phenotype_in(label)
        if label >> super().label_width and phenotype[-1] == NO_NAME:
            return (*phenotype[:-1], OSCILLATING_NONE)
        return phenotype

    def ordered(self, phenotypes: Iterable[Phenotype]) -> list[Phenotype]:
        parts = _parts({phenotype: phenotype for phenotype in phenotypes})
        return [part for whole in super().ordered(parts) for part in parts[whole]]


def split_none(markers: Markers) -> Markers:
    """The same markers, with "none" in two parts if they have names."""
    return NoneSplit(markers.variables, markers.named) if markers.named else markers


def oscillating(values: Mapping[Phenotype, Value]) -> list[Value]:
    """The counts or the chances of the part of "none" that oscillates."""
    return [value for phenotype, value in values.items() if OSCILLATING_NONE in phenotype]


def joined_counts(counts: Phenotypes) -> Phenotypes:
    return {phenotype: sum(own) for phenotype, own in _parts(counts).items()}


def joined_chances(
    chances: Mapping[Phenotype, Chance], runs: int, undecided: int
) -> dict[Phenotype, Chance]:
    """Intervals do not add up, so a sampled one is made again from its runs."""

    def total(parts: list[Chance]) -> Chance:
        if len(parts) == 1:
            return parts[0]
        chance = min(sum(part.probability for part in parts), 1.0)
        if all(part.low == part.high for part in parts):
            return Chance(chance, chance, chance)
        hits = round(chance * runs)
        return Chance(hits / runs, interval(hits, runs)[0], interval(hits + undecided, runs)[1])

    return {phenotype: total(own) for phenotype, own in _parts(chances).items()}


def _parts(values: Mapping[Phenotype, Value]) -> dict[Phenotype, list[Value]]:
    """For each phenotype as a table shows it, the values of its one or two parts."""
    parts: dict[Phenotype, list[Value]] = {}
    for phenotype, value in values.items():
        whole = (*phenotype[:-1], NO_NAME) if OSCILLATING_NONE in phenotype else phenotype
        parts.setdefault(whole, []).append(value)
    return parts
