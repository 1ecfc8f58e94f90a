"""Phenotypes: the patterns that attractors have on a few markers, each with its exact count."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from colomoto_modules.decomposition.parts import Part, tally
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.assignment import unknown_name
from colomoto_modules.network.model import Model
from colomoto_modules.questions.levels import level_of
from colomoto_modules.questions.selection import Selection

MAX_PHENOTYPES = 100_000
MARKERS_AT_ONCE = 4

Markers = dict[str, tuple[str, ...]]
"""For each marker its Boolean variables: itself, or the bits of a multi-valued one."""

Phenotypes = dict[tuple[int | str, ...], int]


def known_names(model: Model, names: Iterable[str], argument: str) -> list[str]:
    """The names, checked and without repeats. A string is one name."""
    listed = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    known = {*model.variables, *model.levels}
    for name in listed:
        if name not in known:
            raise unknown_name(model, name, argument)
    return listed


def markers_of(model: Model, names: Iterable[str]) -> Markers:
    return {name: model.levels.get(name, (name,)) for name in known_names(model, names, "markers")}


def count_phenotypes(selection: Selection, markers: Markers) -> Phenotypes:
    """The number of attractors for each row of marker values, in lexicographic order."""
    problem = selection.problem
    bits = list(dict.fromkeys(bit for own in markers.values() for bit in own))
    variables = [problem.number[bit] for bit in bits]

    def work() -> Phenotypes:
        if _fewest_phenotypes(selection, variables) > MAX_PHENOTYPES:
            raise _too_many()
        part = selection.solve(variables, selection.fixed_only)
        counts = list(islice(_lazy_tally(part, variables), MAX_PHENOTYPES + 1))
        if len(counts) > MAX_PHENOTYPES:
            raise _too_many()
        phenotypes: Counter[tuple[int | str, ...]] = Counter()
        for pattern, count in counts:
            phenotypes[_row(markers, dict(zip(bits, pattern, strict=True)))] += count
        return dict(phenotypes)

    return problem.run(work)


def _row(markers: Markers, values: dict[str, int]) -> tuple[int | str, ...]:
    shown = {bit: "*" if value == OSCILLATES else value for bit, value in values.items()}
    return tuple(
        shown[name] if name in shown else level_of([shown[bit] for bit in bits])
        for name, bits in markers.items()
    )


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


def _fewest_phenotypes(selection: Selection, variables: Sequence[int]) -> int:
    """A lower bound: unless something narrows it, every valuation of inputs has an attractor."""
    problem, conditions = selection.problem, selection.conditions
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
