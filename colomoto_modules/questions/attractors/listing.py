"""Attractors in lists: as rows for a table, as cubes, and as pyboolnet's calls report them."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from ...adapters.pyboolnet import Entry, Primes, compute_primes, spell, states_within
from ...errors import LimitError
from ...logic.subspaces import trap_space_around
from ...network.levels import Pattern
from ...network.model import whole_variables
from ...supervision import checkpoint, interruptible, stage
from ...wording import counted
from ..problem import Problem, solving
from .attractor import SolvedAttractor
from .selection import Selection

MAX_ROWS = 1_000_000
"""The most rows, states or cubes in any list."""

BYTES_PER_VALUE = 160
"""Four times what an entry of a dict takes: a list may fill a quarter of ``max_memory``."""

LISTING = "listing the attractors", "list fewer of them"
"""The stage of a call that makes a list."""


class ListedAttractor(NamedTuple):
    pattern: Pattern
    is_fixed_point: bool
    size: int | None


class Listing(NamedTuple):
    selection: Selection
    names: list[str]
    rows: list[ListedAttractor]


def most_rows(selection: Selection) -> int:
    """How many states, cubes or patterns of this network a list may hold."""
    problem = selection.problem
    return min(MAX_ROWS, problem.settings.max_memory // (BYTES_PER_VALUE * len(problem.rules)))


@solving(*LISTING)
def list_attractors(selection: Selection, limit: int, *, sizes: bool, levels: bool) -> Listing:
    """The first ``limit`` attractors, or all if that is 0."""
    model = selection.problem.model
    count = min(limit or selection.count, selection.count)
    if count > most_rows(selection):
        raise LimitError(
            f"{counted(count, 'attractor')} are too many to list. "
            f"Give a limit of up to {most_rows(selection):,}, or fix some inputs."
        )

    rows = []
    for attractor in selection.take(range(count)):
        checkpoint()
        size = attractor.size if sizes else None
        pattern = model.levels.by_level(attractor.pattern) if levels else attractor.pattern
        rows.append(ListedAttractor(pattern, attractor.is_fixed_point, size))
    return Listing(selection, whole_variables(model) if levels else list(model.variables), rows)


def cover_attractors(
    selection: Selection, limit: int, levels: bool = False
) -> Iterator[list[Pattern]]:
    """Disjoint cubes that cover each of the first ``limit`` attractors, or of all if that is 0."""
    most = most_rows(selection)
    count = min(limit or selection.count, selection.count)

    _check_size(selection, count)

    total, split = 0, selection.problem.model.levels.cubes_by_level
    with stage(*LISTING):
        for attractor in islice(selection, count):
            checkpoint()
            cubes, size = [], attractor.count_cubes()
            if total + size <= most:
                parts = attractor.cubes()
                parts = chain.from_iterable(map(split, parts)) if levels else parts
                cubes = list(islice(interruptible(parts), most - total + 1))
            if (total := total + max(size, len(cubes))) > most:
                what = f"{counted(count, 'attractor')} in {counted(total, 'cube')} or more"
                _check_size(selection, total, what)
            yield cubes


@stage(*LISTING)
def list_entries(selection: Selection, faithfulness: bool) -> list[Entry]:
    """For pyboolnet, which has names in sorted order: an entry for each attractor, by state."""
    _check_size(selection, selection.count)
    problem = selection.problem
    names = sorted(problem.names)
    attractors = list(selection)
    states = [spell(attractor.state, names) for attractor in attractors]
    spaces = [spell(_trap_space(problem, attractor), names) for attractor in attractors]
    spans = [spell(attractor.pattern, names) for attractor in attractors] if faithfulness else []
    distinct = list(set(spaces))
    flags = {}
    for space, inside in zip(distinct, states_within(distinct, states), strict=True):
        # A smaller trap space would hold an attractor, and so that attractor's trap space.
        is_minimal = all(spaces[i] == space for i in inside)
        is_faithful = all(spans[i] == space for i in inside) if faithfulness else None
        flags[space] = is_minimal, len(inside) == 1, is_faithful
    pairs = sorted(zip(states, spaces, strict=True))
    return [Entry(state, space, *flags[space]) for state, space in pairs]


def primes_for(problem: Problem, given: Mapping[str, Any]) -> Primes:
    """The primes of the network that was solved, with copies of the given ones that still hold."""
    names, rewired = problem.names, {target for _, target in problem.model.extras.edges}
    kept = (name for name in given if name not in problem.fixed and name not in rewired)
    primes = {name: [list(map(_copied, side)) for side in given[name]] for name in kept}
    missing = {v: rule for v, rule in problem.rules.items() if names[v] not in primes}
    primes |= compute_primes(names, missing)
    return {name: primes[name] for name in names}


def _copied(cube: Mapping[str, Any]) -> dict[str, int]:
    return {name: int(bit) for name, bit in cube.items()}


@stage(*LISTING)
def tarjan_lists(selection: Selection) -> tuple[list[str], list[set[str]]]:
    """The steady states, and the states of each cyclic attractor, in pyboolnet's order."""
    _check_size(selection, selection.count)
    names = sorted(selection.problem.names)
    steady, cyclic, total = [], [], 0
    for attractor in selection:
        total += attractor.size
        _check_size(selection, total, f"{counted(total, 'state')} or more")
        states = set()
        for state in attractor.states():
            checkpoint()
            states.add(spell(state, names))
        if attractor.is_fixed_point:
            steady.append(states.pop())
        else:
            cyclic.append(states)
    return sorted(steady), sorted(cyclic, key=min)


def _trap_space(problem: Problem, attractor: SolvedAttractor) -> dict[str, int]:
    """The smallest one around the witness, which the rest of its attractor cannot leave."""
    checkpoint()
    witness = attractor.state
    if attractor.is_fixed_point:
        return witness
    values = trap_space_around(problem.rules, dict(enumerate(attractor.witness)))
    return {problem.names[v]: bit for v, bit in values.items()}


def _check_size(selection: Selection, size: int, what: str = "") -> None:
    if size > most_rows(selection):
        what = what or counted(size, "attractor")
        raise LimitError(
            f"{what}: too many for a list, which may hold {most_rows(selection):,} states and "
            "cubes of this network. Use solve(), which counts, narrows and iterates without "
            "listing."
        )
