"""Prime implicants, in pyboolnet's layout, with no call to its external program."""

from collections.abc import Sequence

from colomoto_modules.adapters.pyboolnet import Primes
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.bdd import Bdd, Space, within_memory
from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.function import Function
from colomoto_modules.network.model import Model
from colomoto_modules.supervision import supervised, working_on

MAX_IMPLICANTS = 200_000
"""For one rule. A rule with a few dozen regulators can have billions."""

MEMORY = 1 << 30

_Cube = tuple[tuple[int, int], ...]


def to_primes(model: Model) -> Primes:
    """The primes of every rule. An input's rule is itself."""
    return supervised(lambda: primes_of(model.variables, compile_rules(model, MEMORY)), None)


def primes_of(names: Sequence[str], rules: dict[int, Function]) -> Primes:
    """The primes of some compiled rules."""
    widest = max((len(rule.variables) for rule in rules.values()), default=0)
    space = Space(range(widest), MEMORY)
    primes = {}
    with within_memory(MEMORY):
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
        known[top] = known[both] | {
            ((position, bit), *cube)
            for bit, side in enumerate((low, high))
            for cube in known[side] - known[both]
        }
        if len(known[top]) > MAX_IMPLICANTS:
            raise LimitError(
                f"the rule of {name!r} has over {MAX_IMPLICANTS:,} prime implicants, too many for "
                "pyboolnet's primes. solve() and attractors() do not need them."
            )
    return known[function]
