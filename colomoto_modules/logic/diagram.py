"""Decision diagrams as plain tuples: small, hashable, and tied to no BDD library."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from ..lazy import cached_property

Node = tuple[int, int, int]


@cache
def columns(width: int) -> tuple[int, ...]:
    """For each position, the bit set of the states in which it is 1.

    Bit ``s`` of a bit set stands for the state that ``s`` spells in binary, position 0 first.

    >>> [f"{column:04b}" for column in columns(2)]
    ['1100', '1010']
    """
    if width == 0:
        return ()
    half = 1 << (width - 1)
    return (((1 << half) - 1) << half, *(c << half | c for c in columns(width - 1)))


def everything(width: int) -> int:
    """The bit set of all states."""
    return (1 << (1 << width)) - 1


class Builder:
    """Collects nodes without repeats."""

    def __init__(self) -> None:
        self.numbers: dict[Node, int] = {}

    def node(self, position: int, low: int, high: int) -> int:
        if low == high:
            return low
        return self.numbers.setdefault((position, low, high), len(self.numbers) + 2)

    def copy(self, diagram: "Diagram", positions: Sequence[int]) -> int:
        """Add a diagram with ``positions[i]`` in place of position ``i``, and give its root."""
        image = [0, 1]
        for position, low, high in diagram.nodes:
            image.append(self.node(positions[position], image[low], image[high]))
        return image[diagram.root]


class Diagram:
    """A reduced, ordered decision diagram over the positions ``0 .. width - 1``.

    Nodes 0 and 1 are the constants. Node ``i + 2`` is ``nodes[i] = (position, low, high)``;
    children come before their parents, and test later positions.
    """

    def __init__(self, width: int, nodes: tuple[Node, ...], root: int) -> None:
        self.width = width
        self.nodes = nodes
        self.root = root
        self._hash = hash((width, nodes, root))
        self._restrictions: dict[tuple[int | None, ...], tuple[tuple[int, ...], Diagram]] = {}

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Diagram) and (
            (self.width, self.root, self.nodes) == (other.width, other.root, other.nodes)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle leaves out what is remembered."""
        return Diagram, (self.width, self.nodes, self.root)

    @classmethod
    def from_bits(cls, width: int, bits: int) -> "Diagram":
        """The diagram of a bit set, that is, of a truth table."""
        builder = Builder()
        root = _split_bits(builder, {}, width, 0, bits)
        return cls(width, tuple(builder.numbers), root)

    def restrict(self, values: tuple[int | None, ...]) -> tuple[tuple[int, ...], "Diagram"]:
        """Put in the values that are not None: the positions that still matter, and the rest."""
        if values not in self._restrictions:
            builder = Builder()
            image = [0, 1]
            for position, low, high in self.nodes:
                value = values[position]
                if value is None:
                    image.append(builder.node(position, image[low], image[high]))
                else:
                    image.append(image[high if value else low])
            self._restrictions[values] = trim(tuple(builder.numbers), image[self.root])
        return self._restrictions[values]

    def evaluate(self, values: Sequence[int], true: int) -> int:
        """The value in every bit lane at once; ``true`` has all lanes set."""
        out = [0, true]
        add = out.append
        for position, low, high in self.nodes:
            if low == 0:
                add(values[position] & out[high])
            elif high == 1:
                add(values[position] | out[low])
            else:
                add(out[low] ^ (values[position] & (out[low] ^ out[high])))
        return out[self.root]

    def cubes(self) -> Iterator[dict[int, int]]:
        """Disjoint cubes, as position -> value, that cover the states where the value is 1."""
        pending: list[tuple[int, dict[int, int]]] = [(self.root, {})]
        while pending:
            node, cube = pending.pop()
            while node > 1:
                position, low, high = self.nodes[node - 2]
                if low and high:
                    pending.append((high, {**cube, position: 1}))
                cube[position], node = (0, low) if low else (1, high)
            if node:
                yield cube

    def count_cubes(self) -> int:
        """How many cubes :meth:`cubes` gives."""
        paths = [0, 1]
        for _, low, high in self.nodes:
            paths.append(paths[low] + paths[high])
        return paths[self.root]

    @cached_property
    def _weights(self) -> list[int]:
        """For each node, its number of states over all positions."""
        weights = [0, 1 << self.width]
        for _, low, high in self.nodes:
            weights.append((weights[low] + weights[high]) >> 1)
        return weights

    def count(self) -> int:
        """The number of states where the value is 1."""
        return self._weights[self.root]

    def unrank(self, rank: int) -> str:
        """The state with that rank among those where the value is 1, in lexicographic order."""
        weights, nodes, node = self._weights, self.nodes, self.root
        bits = []
        for position in range(self.width):
            low = high = node
            if node > 1 and nodes[node - 2][0] == position:
                _, low, high = nodes[node - 2]
            below = weights[low] >> (position + 1)
            if rank < below:
                bits.append("0")
                node = low
            else:
                bits.append("1")
                node = high
                rank -= below
        return "".join(bits)


def of_truth_table(width: int, bits: int) -> tuple[tuple[int, ...], Diagram]:
    """The positions that a truth table depends on, and its diagram over just those."""
    whole = Diagram.from_bits(width, bits)  # Its nodes are numbered as ``trim`` numbers them.
    if len({node[0] for node in whole.nodes}) == width:
        return tuple(range(width)), whole
    return trim(whole.nodes, whole.root)


def trim(nodes: Sequence[Node], root: int) -> tuple[tuple[int, ...], Diagram]:
    """Drop what the root does not reach: the positions in use, and a diagram over just those.

    Nodes are numbered depth first, so equal functions get equal diagrams.
    """
    image = {0: 0, 1: 1}
    pending = [root]
    while pending:
        if pending[-1] in image:
            pending.pop()
            continue
        _, low, high = nodes[pending[-1] - 2]
        if low in image and high in image:
            image[pending.pop()] = len(image)
        else:
            pending += (high, low)
    kept = list(image)[2:]
    used = sorted({nodes[number - 2][0] for number in kept})
    place = {position: i for i, position in enumerate(used)}
    rows = (nodes[number - 2] for number in kept)
    trimmed = tuple((place[position], image[low], image[high]) for position, low, high in rows)
    return tuple(used), Diagram(len(used), trimmed, image[root])


def _split_bits(
    builder: Builder, seen: dict[tuple[int, int], int], width: int, position: int, bits: int
) -> int:
    size = 1 << (width - position)
    if not bits or bits.bit_count() == size:
        return bits & 1
    if (position, bits) not in seen:
        lower, upper = bits & ((1 << size // 2) - 1), bits >> size // 2
        low = _split_bits(builder, seen, width, position + 1, lower)
        high = low if upper == lower else _split_bits(builder, seen, width, position + 1, upper)
        seen[position, bits] = builder.node(position, low, high)
    return seen[position, bits]
