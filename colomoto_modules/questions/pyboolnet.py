"""What pyboolnet's calls report: trap spaces, primes and states. Names go in sorted order."""

from collections.abc import Mapping
from typing import Any

from colomoto_modules.adapters.pyboolnet import Entry, Primes, spell, states_within
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.subspaces import trap_space_around
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.listing import LISTING, most_rows
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.selection import Selection
from colomoto_modules.questions.written_rules import primes_of
from colomoto_modules.supervision import checkpoint, stage


@stage(*LISTING)
def entries_of(selection: Selection, faithfulness: bool) -> list[Entry]:
    """An entry for each attractor, sorted by state."""
    _check_size(selection, selection.count, counted(selection.count, "attractor"))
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
    primes = {
        name: [[{n: int(bit) for n, bit in cube.items()} for cube in side] for side in sides]
        for name, sides in given.items()
        if name not in problem.fixed and name not in rewired
    }
    primes |= primes_of(names, {v: f for v, f in problem.rules.items() if names[v] not in primes})
    return {name: primes[name] for name in names}


@stage(*LISTING)
def tarjan_lists(selection: Selection) -> tuple[list[str], list[set[str]]]:
    """The steady states, and the states of each cyclic attractor, in pyboolnet's order."""
    _check_size(selection, selection.count, counted(selection.count, "attractor"))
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


def _check_size(selection: Selection, size: int, what: str) -> None:
    if size > most_rows(selection):
        raise LimitError(
            f"{what}: too many for a list, which may hold {most_rows(selection):,} states of this "
            "network. Use solve(), which counts, narrows and iterates without listing."
        )
