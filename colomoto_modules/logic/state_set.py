"""Sets of states of a few variables: the factors that attractors are products of."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate

from ..lazy import cached_property
from .bdd import Bdd, Space
from .diagram import Diagram, columns, of_truth_table
from .function import Function

OSCILLATES = 2
"""In a pattern, beside 0 and 1: the variable takes both values."""

PATTERNS = (0, 1, OSCILLATES)
"""What a variable can do in an attractor."""


class StateSet(ABC):
    """A non-empty set of states, over positions: modules with the same dynamics share one."""

    size: int
    pattern: tuple[int, ...]

    @property
    @abstractmethod
    def diagram(self) -> Diagram:
        """The set's characteristic function."""

    @abstractmethod
    def projected(self, positions: Collection[int]) -> Function:
        """The valuations of some positions that occur in the set, as a function of those."""


class BitSet(StateSet):
    """A set of states as one integer of ``2 ** width`` bits."""

    def __init__(self, width: int, bits: int) -> None:
        self.width = width
        self.bits = bits
        self.size = bits.bit_count()
        self.pattern = tuple(
            [0 if not bits & c else 1 if bits & c == bits else OSCILLATES for c in columns(width)]
        )
        first = (bits & -bits).bit_length() - 1
        self.least = bytes([first >> shift & 1 for shift in range(width - 1, -1, -1)])

    @cached_property
    def diagram(self) -> Diagram:
        return Diagram.from_bits(self.width, self.bits)

    def projected(self, positions: Collection[int]) -> Function:
        bits = self.bits
        for position, column in enumerate(columns(self.width)):
            if position not in positions:
                shift = 1 << (self.width - 1 - position)
                bits |= (bits & column) >> shift | (bits & ~column) << shift
        return Function(*of_truth_table(self.width, bits))

    def pattern_of(self, function: Function) -> int:
        """0, 1 or OSCILLATES: the values that a function of the positions takes in the set."""
        bits = columns(self.width)
        regulators = [bits[at] for at in function.variables]
        on = self.bits & function.diagram.evaluate(regulators, self.bits)
        return 0 if not on else 1 if on == self.bits else OSCILLATES


class BddSet(StateSet):
    """A set of states as a BDD over the state copies of ``variables``, which are in level order."""

    def __init__(self, space: Space, variables: Sequence[int], bdd: Bdd) -> None:
        self.space = space
        self.variables = variables
        self.bdd = bdd
        self.size = bdd.sat_count(len(variables))
        self.pattern = _pattern(self.diagram)

    @cached_property
    def diagram(self) -> Diagram:
        return self.space.export(self.bdd, self.variables).diagram

    def projected(self, positions: Collection[int]) -> Function:
        place = {v: position for position, v in enumerate(self.variables)}
        others = self.space.states(v for v in self.variables if place[v] not in positions)
        return self.space.export(self.space.charge(self.bdd.exists(others))).renumbered(place)


def _pattern(diagram: Diagram) -> tuple[int, ...]:
    """A position has the values of the edges that leave it, and both if some edge skips it."""
    tested = [diagram.width, diagram.width, *(node[0] for node in diagram.nodes)]
    sides = [0] * diagram.width
    skipped_until = [tested[diagram.root]] + [0] * diagram.width
    for position, *children in diagram.nodes:
        for bit, child in enumerate(children):
            if child:
                sides[position] |= 1 << bit
                skipped_until[position + 1] = max(skipped_until[position + 1], tested[child])
    ends = accumulate(skipped_until, max)
    pairs = enumerate(zip(sides, ends, strict=False))
    return tuple(OSCILLATES if position < end else side - 1 for position, (side, end) in pairs)


def singletons(bits: int) -> Iterator[int]:
    """Each state of a bit set, as a bit set."""
    while bits:
        lowest = bits & -bits
        yield lowest
        bits ^= lowest
