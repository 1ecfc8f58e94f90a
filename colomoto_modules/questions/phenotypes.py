"""Phenotypes: the patterns that attractors have on a few markers, each with its exact count."""

from collections import Counter
from collections.abc import Iterator, Sequence

from colomoto_modules.decomposition.parts import Part
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import checkpoint

MAX_PHENOTYPES = 100_000

Phenotypes = dict[Phenotype, int]


def count_phenotypes(selection: Selection, markers: Markers) -> Phenotypes:
    """The number of attractors that have each phenotype, in the markers' order."""

    def work() -> Phenotypes:
        if _fewest_phenotypes(selection, markers) > MAX_PHENOTYPES:
            raise _too_many()
        return phenotypes_in(*selection.solve(markers.probes, selection.fixed_only), markers)

    return selection.problem.run(work)


def phenotypes_in(part: Part, variables: Sequence[int], markers: Markers) -> Phenotypes:
    """The same for a part, given the variable of each of the markers' probes."""
    phenotypes: Counter[Phenotype] = Counter()
    for pattern, own in parts_by_pattern(part, variables):
        phenotypes[markers.phenotype(pattern)] += own.count
    return {phenotype: phenotypes[phenotype] for phenotype in markers.ordered(phenotypes)}


def parts_by_pattern(
    whole: Part, variables: Sequence[int]
) -> Iterator[tuple[tuple[int, ...], Part]]:
    """The attractors with each pattern that occurs on the variables."""
    pending: list[tuple[tuple[int, ...], Part]] = [((), whole)] if whole.count else []
    found = 0
    while pending:
        checkpoint()
        pattern, part = pending.pop()
        if len(pattern) == len(variables):
            if (found := found + 1) > MAX_PHENOTYPES:
                raise _too_many()
            yield pattern, part
            continue
        left = part.count
        for value in (0, 1, OSCILLATES):
            if left and (own := part.narrowed({variables[len(pattern)]: value})).count:
                pending.append(((*pattern, value), own))
                left -= own.count


def _fewest_phenotypes(selection: Selection, markers: Markers) -> int:
    """A lower bound: unless something narrows it, every valuation of inputs has an attractor."""
    if not selection.is_pattern:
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
