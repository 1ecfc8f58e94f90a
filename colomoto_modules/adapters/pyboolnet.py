"""pyboolnet's own shapes: its prime implicants, and the dict of ``compute_attractors``.

A state or a subspace is text: "011" lies in "0-1". Names go in sorted order.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..errors import LimitError
from ..logic.bdd import MEMORY, Bdd, Space, bdd_task, within_memory
from ..logic.compiler import compile_rules
from ..logic.function import Function
from ..network.model import Model
from ..supervision import checkpoint, stage, working_on

FREE = "-"
_FIXED = str.maketrans("01-", "110")


Primes = dict[str, list[list[dict[str, int]]]]
"""For each name: the prime implicants of its rule's negation, then those of its rule."""

MAX_IMPLICANTS = 200_000
"""For one rule. A rule with a few dozen regulators can have billions."""

_Cube = tuple[tuple[int, int], ...]


def spell(values: Mapping[str, object], names: Iterable[str]) -> str:
    """A state, or a subspace in which the names that are missing or "*" are free."""
    return "".join([FREE if (v := values.get(n, "*")) == "*" else "1" if v else "0" for n in names])


def states_within(spaces: Sequence[str], states: Sequence[str]) -> list[list[int]]:
    """For each subspace, the positions in ``states`` of those that lie in it."""
    members: list[list[int]] = [[] for _ in spaces]
    by_mask: dict[int, dict[int, list[int]]] = {}
    for i, space in enumerate(spaces):
        by_value = by_mask.setdefault(int(space.translate(_FIXED), 2), {})
        by_value.setdefault(int(space.replace(FREE, "0"), 2), []).append(i)
    numbers = [int(state, 2) for state in states]
    for mask, by_value in by_mask.items():
        checkpoint()
        for position, number in enumerate(numbers):
            for i in by_value.get(number & mask, ()):
                members[i].append(position)
    return members


class Entry(NamedTuple):
    """An attractor, and the smallest trap space that holds it. A flag not asked for is None."""

    state: str
    trap_space: str
    is_minimal: bool
    is_univocal: bool
    is_faithful: bool | None


def attractors_dict(
    primes: Primes, entries: list[Entry], completeness: bool, univocality: bool
) -> dict[str, Any]:
    """The dict of pyboolnet's ``compute_attractors``."""
    names = sorted(primes)
    attractors = []
    for entry in entries:
        checkpoint()
        is_univocal = entry.is_univocal if univocality else None
        flags = {"is_univocal": _flag(is_univocal), "is_faithful": _flag(entry.is_faithful)}
        space, is_cyclic = _subspace(entry.trap_space, names) | flags, FREE in entry.trap_space
        kinds = {"is_steady": not is_cyclic, "is_cyclic": is_cyclic}
        state = _subspace(entry.state, names)
        attractors.append({"min_trap_space": space, "state": state, **kinds})
    is_complete = _flag(all(entry.is_minimal for entry in entries) if completeness else None)
    heading = {"primes": primes, "update": "asynchronous", "is_complete": is_complete}
    return {**heading, "attractors": tuple(attractors)}


def misreadings(entries: list[Entry]) -> list[str]:
    """What pyboolnet's other functions would get wrong: they take a trap space for an attractor."""
    cautions = []
    if outside := [e for e in entries if not e.is_minimal]:
        cautions.append(
            f"{_which(outside)} outside every minimal trap space: there, min_trap_space is the "
            "smallest trap space around the attractor, and holds others too. pyboolnet's "
            "compute_basins and compute_commitment_diagram will be wrong, and compute_phenotypes "
            "will refuse the result."
        )
    if sharing := [e for e in entries if e.is_minimal and not e.is_univocal]:
        cautions.append(
            f"{_which(sharing)} in a minimal trap space that holds several. pyboolnet's "
            "compute_basins and compute_commitment_diagram will not tell them apart."
        )
    if narrow := [e for e in entries if e.is_minimal and e.is_faithful is False]:
        cautions.append(
            f"{_which(narrow)} in a minimal trap space with a free variable that does not always "
            "oscillate. pyboolnet's compute_phenotypes will report that it does."
        )
    return cautions


def _subspace(text: str, names: list[str]) -> dict[str, Any]:
    values = {name: int(sign) for name, sign in zip(names, text, strict=True) if sign != FREE}
    literals = (name if bit else f"!{name}" for name, bit in values.items())
    return {"str": text, "dict": values, "prop": "&".join(literals) or "TRUE"}


def _flag(value: bool | None) -> str:
    return "unknown" if value is None else "yes" if value else "no"


def _which(entries: list[Entry]) -> str:
    if len(entries) == 1:
        return f"The attractor through {entries[0].state} lies"
    return f"{len(entries):,} attractors, such as the one through {entries[0].state}, lie"


@bdd_task("finding the prime implicants", "use solve(), which needs none")
def to_primes(model: Model) -> Primes:
    """The primes of every rule. An input's rule is itself."""
    return compute_primes(model.variables, compile_rules(model))


@stage("finding the prime implicants", "use solve(), which needs none")
def compute_primes(names: Sequence[str], rules: dict[int, Function]) -> Primes:
    """The primes of some compiled rules."""
    widest = max((len(rule.variables) for rule in rules.values()), default=0)
    primes = {}
    with within_memory(MEMORY):
        space = Space(range(widest))
        for v, (variables, diagram) in rules.items():
            working_on((v,), names)
            positions = tuple(range(len(variables)))
            on = space.apply(Function(positions, diagram), {p: space.state(p) for p in positions})
            sides = (sorted(_prime_cubes(space, side, names[v])) for side in (~on, on))
            primes[names[v]] = [
                [{names[variables[p]]: bit for p, bit in cube} for cube in side] for side in sides
            ]
    return primes


def _prime_cubes(space: Space, function: Bdd, name: str) -> set[_Cube]:
    """A prime leaves out the first variable exactly if it is a prime of both cofactors' AND.

    The others are the remaining primes of each cofactor, with that variable's literal.
    """
    known: dict[Bdd, set[_Cube]] = {space.false: set(), space.true: {()}}
    pending = [function]
    while pending:
        space.tidy()
        top = pending[-1]
        children = None if top in known else top.cofactors()
        if children is None:
            pending.pop()
            continue
        high, low = children
        both = low & high
        if missing := [part for part in (low, high, both) if part not in known]:
            pending += missing
            continue
        position = (top.node_var() or 0) >> 1
        known[top] = set(known[both])
        for bit, side in enumerate((low, high)):
            known[top].update(((position, bit), *cube) for cube in known[side] - known[both])
        if len(known[top]) > MAX_IMPLICANTS:
            raise LimitError(
                f"the rule of {name!r} has over {MAX_IMPLICANTS:,} prime implicants, too many for "
                "pyboolnet's primes. solve() and attractors() do not need them."
            )
    return known[function]
