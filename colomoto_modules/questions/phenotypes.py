"""Phenotypes: the patterns that attractors have on a few markers, each with its exact count."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_

from colomoto_modules.decomposition.parts import Part
from colomoto_modules.engines.protocol import Labels
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import is_input
from colomoto_modules.logic.weights import TooManyLabels
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import interruptible

MAX_PHENOTYPES = 100_000
"""The most rows in a table of phenotypes. Nobody reads more, and they take seconds to sort."""


Phenotypes = dict[Phenotype, int]


def count_phenotypes(selection: Selection, markers: Markers) -> Phenotypes:
    """The number of attractors that have each phenotype, in the markers' order."""

    def work() -> Phenotypes:
        if _fewest_phenotypes(selection, markers) > MAX_PHENOTYPES:
            raise _too_many()
        return phenotypes_in(*selection.attractors(markers.readouts, selection.fixed_only), markers)

    return selection.problem.run(work)


def phenotypes_in(
    part: Part, variables: Sequence[int], markers: Markers, known: Mapping[int, int] = {}
) -> Phenotypes:
    """The same for a part, given the variable of each readout. Some may be ``known`` already."""
    labels = dict(markers.labels(variables))
    outside = reduce(or_, [labels.pop(v)[pattern] for v, pattern in known.items()], 0)
    counts: Counter[Phenotype] = Counter()
    for label, count in interruptible(tally_of(part, labels, MAX_PHENOTYPES).items()):
        counts[markers.phenotype_in(label | outside)] += count
    return {phenotype: counts[phenotype] for phenotype in markers.ordered(counts)}


def tally_of(part: Part, labels: Labels, most: int) -> dict[int, int]:
    """The number of attractors with each label, or a LimitError if there are too many labels."""
    with suppress(TooManyLabels):
        if len(counts := part.tally(labels)) <= most:
            return counts
    raise _too_many()


def _fewest_phenotypes(selection: Selection, markers: Markers) -> int:
    """A lower bound: unless something narrows it, every valuation of inputs has an attractor."""
    if not selection.has_single_values:
        return 0
    problem, conditions = selection.problem, selection.conditions
    variables = [problem.number[bit] for bits in markers.variables.values() for bit in bits]
    inputs = {v for v in (*variables, *conditions) if is_input(v, problem.rules[v])}
    if (
        not selection.count
        or selection.fixed_only
        or problem.start
        or not inputs.issuperset(conditions)
    ):
        return 0
    return 1 << len(inputs.difference(conditions))


def _too_many() -> LimitError:
    return LimitError(
        f"these markers give more than {MAX_PHENOTYPES:,} phenotypes. "
        "Use fewer markers, or narrow the result with where()."
    )
