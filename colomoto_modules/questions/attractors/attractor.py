"""One attractor: its pattern, its factors, and its states, which are listed lazily."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple, TypeVar

from ...decomposition.control import Piece, oscillating_variables
from ...lazy import cached_property
from ...logic.diagram import Diagram
from ...logic.function import Function
from ...logic.graph import Module
from ...network.levels import Pattern
from ...network.model import Model
from ...network.start import NamedStates
from ..problem import Problem, solving

Item = TypeVar("Item")


class SolvedFactor(NamedTuple):
    """The states that one strong module takes in the attractor of a witness."""

    problem: Problem
    witness: bytes
    module: Module
    pieces: list[Piece]

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple([self.problem.names[v] for v in self.module])

    @property
    def size(self) -> int:
        return count_states(self.pieces)

    def states(self) -> Iterator[dict[str, int]]:
        names = self.problem.names
        base = {names[v]: self.witness[v] for v in self.module}
        return _combinations(base, _as_functions(self.problem, self.pieces), names, _states)


class SolvedAttractor:
    """The attractor that holds a witness. The rest is computed when it is asked for.

    Every dict that it gives is a fresh one, which the caller may change.
    """

    def __init__(self, problem: Problem, witness: bytes, changing: set[int] | None = None) -> None:
        self.problem = problem
        self.witness = witness
        if changing is not None:
            self.changing, self.is_fixed_point = changing, not changing

    @property
    def state(self) -> dict[str, int]:
        """The witness, by name."""
        return dict(zip(self.problem.names, self.witness, strict=True))

    @property
    def is_steady(self) -> bool:
        """Whether no rule moves the witness. This asks no engine, and so never waits."""
        return self.problem.factorizer.is_steady(self.witness)

    @cached_property
    def is_fixed_point(self) -> bool:
        return self.is_steady if self.problem.is_native else not self.pieces

    @property
    def pattern(self) -> Pattern:
        pattern: Pattern = dict(self.state)
        names = self.problem.names
        pattern.update((names[v], "*") for v in self.changing)
        return pattern

    @property
    def size(self) -> int:
        return count_states(self.pieces)

    @cached_property
    def pieces(self) -> list[Piece]:
        """The independent oscillations, upstream first."""
        if self.problem.is_native and self.is_fixed_point:
            return []
        return _on_states(self.problem, lambda: self.problem.factorizer.pieces(self.witness))

    @cached_property
    def changing(self) -> set[int]:
        """The variables that take both values."""
        if self.is_fixed_point or "pieces" in vars(self) or self.problem.factorizer.is_cheap:
            return oscillating_variables(self.pieces)
        return _on_states(self.problem, lambda: self.problem.factorizer.changing(self.witness))

    @cached_property
    def sets(self) -> list[Function]:
        """The states of each piece, as a diagram."""
        return _as_functions(self.problem, self.pieces)

    def factors(self) -> list[SolvedFactor]:
        """One for each strong module, in topological order."""
        modules = _on_states(self.problem, lambda: self.problem.modules)
        first = {piece[0][0]: piece for piece in self.pieces}
        factor = partial(SolvedFactor, self.problem, self.witness)
        return [factor(module, [first[v] for v in module if v in first]) for module in modules]

    def states(self) -> Iterator[dict[str, int]]:
        return _combinations(self.state, self.sets, self.problem.names, _states)

    def cubes(self) -> Iterator[Pattern]:
        """Disjoint cubes that cover the attractor. One that fills a subspace has a single cube."""
        return _combinations(self.state, self.sets, self.problem.names, _cubes)

    def as_start(self, model: Model) -> tuple[Pattern, list[NamedStates]]:
        """Its pattern and its oscillations, in a model whose variables may have more levels."""
        renaming: dict[str, str] = {}
        higher: Pattern = {}
        for name, bits in model.levels.items():
            old = self.problem.model.levels.bits(name)
            if old[0] in self.problem.number:
                renaming.update(zip(old, bits, strict=False))
                higher |= dict.fromkeys(bits[len(old) :], 0)
        names = [renaming.get(name, name) for name in self.problem.names]
        steady = {v: bit for v, bit in enumerate(self.witness) if v not in self.changing}
        moving = (states.restrict(steady) for states in self.sets)
        sets = [(tuple([names[v] for v in variables]), diagram) for variables, diagram in moving]
        return dict(zip(names, self.pattern.values(), strict=True)) | higher, sets

    def count_cubes(self) -> int:
        return prod(states.diagram.count_cubes() for states in self.sets)

    def holds(self, state: bytes) -> bool:
        if any(bit != state[v] and v not in self.changing for v, bit in enumerate(self.witness)):
            return False
        return all(states.at(state) for states in self.sets)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SolvedAttractor):
            return NotImplemented
        if not self.problem.has_the_rules_of(other.problem):
            return False
        state = other.witness
        if self.problem.names != other.problem.names:
            state = bytes([state[other.problem.number[name]] for name in self.problem.names])
        return self.witness == state or self.holds(state)

    def __reduce__(self) -> tuple[Any, ...]:
        """State sets stay behind: they are BDDs of this process."""
        return SolvedAttractor, (self.problem, self.witness, vars(self).get("changing"))

    def __hash__(self) -> int:
        return hash(frozenset(self.pattern.items()))


def count_states(pieces: list[Piece]) -> int:
    """The number of states in a product of independent oscillations."""
    return prod(states.size for _, states in pieces)


@solving("finding the states of an attractor", "solve a part of the network")
def _on_states(problem: Problem, work: Callable[[], Item]) -> Item:
    return work()


def _as_functions(problem: Problem, pieces: list[Piece]) -> list[Function]:
    functions = (Function(module, states.diagram) for module, states in pieces)
    return _on_states(problem, lambda: list(functions)) if pieces else []


def _combinations(
    base: dict[str, int],
    sets: Sequence[Function],
    names: Sequence[str],
    members: Callable[[Diagram], Iterator[Any]],
) -> Iterator[dict[str, Any]]:
    """``base`` with each combination of one member from each set: a state, or a cube."""
    state = dict(base)
    for changes in _lazy_product([partial(members, diagram) for _, diagram in sets]):
        for i, values in changes:
            state.update(zip(map(names.__getitem__, sets[i].variables), values, strict=True))
        yield dict(state)


def _states(diagram: Diagram) -> Iterator[list[int]]:
    return (list(map(int, diagram.unrank(rank))) for rank in range(diagram.count()))


def _cubes(diagram: Diagram) -> Iterator[list[int | str]]:
    return ([cube.get(at, "*") for at in range(diagram.width)] for cube in diagram.cubes())


def _lazy_product(
    factories: Sequence[Callable[[], Iterator[Item]]],
) -> Iterator[list[tuple[int, Item]]]:
    """Like ``itertools.product``, but stores no items, and gives only the places that changed."""
    iterators = [factory() for factory in factories]
    yield [(i, next(factory)) for i, factory in enumerate(iterators)]
    while True:
        changes: list[tuple[int, Item]] = []
        for i in reversed(range(len(factories))):
            item = next(iterators[i], None)
            if item is not None:
                yield [*changes, (i, item)]
                break
            iterators[i] = factories[i]()
            changes.append((i, next(iterators[i])))
        else:
            return
