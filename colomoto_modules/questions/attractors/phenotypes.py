"""Phenotypes: the patterns that attractors have on a few markers, each with its exact count."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_

from ...decomposition.parts import Part
from ...engines.protocol import Labels
from ...errors import LimitError
from ...logic.function import Rules, is_input
from ...logic.weights import TooManyLabels
from ...supervision import interruptible, stage
from ..markers import Markers, Phenotype, Phenotypes
from ..problem import Problem, solving
from .selection import Selection

MAX_PHENOTYPES = 100_000
"""The most rows in a table of phenotypes. Nobody reads more, and they take seconds to sort."""

_COUNTING = "counting the phenotypes", "use fewer markers"


@solving(*_COUNTING)
def count_phenotypes(selection: Selection, markers: Markers) -> Phenotypes:
    """The number of attractors that have each phenotype, in the markers' order."""
    check_free_inputs(_free_inputs(selection, markers))
    return tally_phenotypes(*selection.attractors(markers.readouts, selection.fixed_only), markers)


@stage(*_COUNTING)
def tally_phenotypes(
    part: Part, variables: Sequence[int], markers: Markers, known: Mapping[int, int] = {}
) -> Phenotypes:
    """A part's phenotypes, given the variable of each readout. Some patterns may be ``known``."""
    labels = dict(markers.labels(variables))
    outside = reduce(or_, [labels.pop(v)[pattern] for v, pattern in known.items()], 0)
    counts: Counter[Phenotype] = Counter()
    for label, count in interruptible(limited_tally(part, labels, MAX_PHENOTYPES).items()):
        counts[markers.decode(label | outside)] += count
    return {phenotype: counts[phenotype] for phenotype in markers.ordered(counts)}


def limited_tally(part: Part, labels: Labels, most: int) -> dict[int, int]:
    """The number of attractors with each label, or a LimitError if there are too many labels."""
    with suppress(TooManyLabels):
        if len(counts := part.tally(labels)) <= most:
            return counts
    raise _too_many()


def inputs_among(markers: Markers, problem: Problem, rules: Rules) -> set[int]:
    """The markers that are inputs under some rules over the problem's variables."""
    variables = (problem.number[bit] for bits in markers.variables.values() for bit in bits)
    return {v for v in variables if v in rules and is_input(v, rules[v])}


def check_free_inputs(inputs: Collection[object]) -> None:
    """Refuse at once if these markers alone give too many: each valuation has an attractor."""
    if 1 << len(inputs) > MAX_PHENOTYPES:
        raise _too_many()


def _free_inputs(selection: Selection, markers: Markers) -> set[int]:
    """The markers that are sure to take every valuation in these attractors."""
    problem = selection.problem
    if problem.start_sets or selection.fixed_only or not selection.has_single_values:
        return set()
    if not selection.count or not all(is_input(v, problem.rules[v]) for v in selection.conditions):
        return set()
    free = inputs_among(markers, problem, problem.rules)
    return free.difference(selection.conditions, problem.start, selection.trap)


def _too_many() -> LimitError:
    return LimitError(
        f"these markers give more than {MAX_PHENOTYPES:,} phenotypes. "
        "Use fewer markers, or give some inputs a value with fix or where()."
    )
