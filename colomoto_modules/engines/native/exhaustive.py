"""The whole state graph of a small network, for when its attractors are too many to tell apart."""

from typing import Any

from colomoto_modules.engines.native.family import Family
from colomoto_modules.logic.bdd import Bdd
from colomoto_modules.logic.diagram import Diagram, columns, everything
from colomoto_modules.logic.function import Function
from colomoto_modules.supervision import checkpoint


def by_state_graph(family: Family) -> Bdd:
    """One choice for each attractor. Any state will do, as it reaches the lift of its choice."""
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    space = family.space
    choices = space.bottom_up(family.domain)[::-1]
    order = [*choices, *family.reduction.eliminated]
    width, size = len(order), 1 << len(order)
    lanes = dict(zip(order, columns(width), strict=True))
    tails: list[Any] = []
    heads = []
    for v, rule in family.rules.items():
        checkpoint()
        flips = rule.on_lanes(lanes, everything(width)) ^ lanes[v]
        packed: Any = np.frombuffer(flips.to_bytes(size // 8 + 1, "little"), np.uint8)
        bits = np.unpackbits(packed, bitorder="little")
        tails.append(np.flatnonzero(bits).astype(np.int32))
        heads.append(tails[-1] ^ 1 << width - 1 - order.index(v))
    tail, head = np.concatenate(tails), np.concatenate(heads)
    graph = csr_array((np.ones(len(tail), bool), (tail, head)), shape=(size, size))
    _, part = connected_components(graph, connection="strong")
    _, least = np.unique(part, return_index=True)
    terminal: Any = np.delete(least, part[tail[part[tail] != part[head]]])
    table: Any = np.zeros(1 << len(choices), bool)
    table[terminal >> width - len(choices)] = True
    chosen = int.from_bytes(np.packbits(table, bitorder="little").tobytes(), "little")
    function = Function(tuple(choices), Diagram.from_bits(len(choices), chosen))
    return space.apply(function, {v: space.choice(v) for v in choices})
