"""Compiled rules, written out again: as expressions, or as prime implicants for pyboolnet."""

from collections.abc import Sequence

from colomoto_modules.adapters.pyboolnet import Primes
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.bdd import Bdd, Space, within_memory
from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, Expression
from colomoto_modules.network.model import Model
from colomoto_modules.supervision import stage, supervised, working_on

MAX_TERMS = 100_000
"""For one module. More would take gigabytes as text."""


MAX_IMPLICANTS = 200_000
"""For one rule. A rule with a few dozen regulators can have billions."""

MEMORY = 1 << 30
"""The bytes for BDDs, in calls that take no ``max_memory``."""


_Cube = tuple[tuple[int, int], ...]


def expressions_of(rules: Rules, names: Sequence[str]) -> dict[str, Expression]:
    """The rules of a controlled module."""
    if sum(rule.diagram.count_cubes() for rule in rules.values()) > MAX_TERMS:
        raise LimitError(f"written out, this module's rules have over {MAX_TERMS:,} terms.")
    return {
        names[v]: expression_of(diagram, [names[u] for u in regulators])
        for v, (regulators, diagram) in rules.items()
    }


def expression_of(diagram: Diagram, names: Sequence[str]) -> Expression:
    """A diagram as a disjunction of its cubes."""
    if diagram.root < 2:
        return (TRUE if diagram.root else FALSE,)
    tokens: list[str | int] = []
    for i, cube in enumerate(diagram.cubes()):
        for k, (position, value) in enumerate(cube.items()):
            tokens += [names[position], *([] if value else [NOT]), *([AND] if k else [])]
        tokens += [OR] if i else []
    return tuple(tokens)


def to_primes(model: Model) -> Primes:
    """The primes of every rule. An input's rule is itself."""

    def work() -> Primes:
        with within_memory(MEMORY):
            return primes_of(model.variables, compile_rules(model))

    return supervised(work, None)


@stage("finding the prime implicants", "use solve(), which needs none")
def primes_of(names: Sequence[str], rules: dict[int, Function]) -> Primes:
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
