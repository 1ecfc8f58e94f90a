"""Phenotypes: the patterns that attractors have on a few markers, each with its exact count."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from colomoto_modules.decomposition.parts import Part, tally
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import is_input
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.selection import Selection

MAX_PHENOTYPES = 100_000
MARKERS_AT_ONCE = 4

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
    counts = list(islice(_lazy_tally(part, variables), MAX_PHENOTYPES + 1))
    if len(counts) > MAX_PHENOTYPES:
        raise _too_many()
    phenotypes: Counter[Phenotype] = Counter()
    for pattern, count in counts:
        phenotypes[markers.phenotype(pattern)] += count
    return {phenotype: phenotypes[phenotype] for phenotype in markers.ordered(phenotypes)}


def _lazy_tally(part: Part, variables: Sequence[int]) -> Iterator[tuple[tuple[int, ...], int]]:
    """``tally``, a few markers at a time, so that the caller can stop."""
    pending: list[tuple[tuple[int, ...], Part, dict[int, int]]] = [((), part, {})]
    while pending:
        prefix, above, conditions = pending.pop()
        rest = above.narrowed(conditions) if conditions else above
        group = variables[len(prefix) : len(prefix) + MARKERS_AT_ONCE]
        counts = tally(rest, group)
        if len(prefix) + len(group) == len(variables):
            yield from ((prefix + pattern, count) for pattern, count in counts.items())
        else:
            pending += [
                (prefix + pattern, rest, dict(zip(group, pattern, strict=True)))
                for pattern in reversed(counts)
            ]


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
