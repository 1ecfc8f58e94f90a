"""Small networks, solved on their whole state graph.

In a small module a set of states is one integer, and a step is a mask and a shift. A somewhat
larger network goes to SciPy, but only when its candidates are too many to tell apart.
"""

from collections.abc import Sequence
from typing import Any

from ...budget import spend
from ...lazy import np
from ...logic.bdd import Bdd
from ...logic.diagram import Diagram, columns, everything
from ...logic.function import Function
from ...logic.lanes import lane_numbers, to_integers
from ...logic.state_set import singletons
from ...supervision import checkpoint
from ..cases import Flips, steady_states
from .reduced_network import ReducedNetwork

_Move = tuple[int, int, int]
"""The states from which a variable rises, those from which it falls, and how far that shifts."""


class BitSetSearch:
    """Finds terminal strongly connected components by forward and backward closure."""

    name = "native"

    def __init__(self, max_variables: int) -> None:
        self.max_variables = max_variables

    def attractors(self, names: Sequence[str], flips: Flips) -> list[int]:
        steady = steady_states(flips)
        found = list(singletons(steady))
        forward = _moves(flips)
        backward = [(falls >> shift, rises << shift, shift) for rises, falls, shift in forward]
        # A state that reaches the pivot is transient, or lies in the pivot's attractor. So a basin
        # can be discarded whole, first that of the steady states.
        left = everything(len(flips)) & ~_closure(steady, backward)
        hint = left
        while left:
            checkpoint()
            pivot = hint & -hint
            reached, basin = _closure(pivot, forward), _closure(pivot, backward)
            left &= ~basin
            hint = reached & ~basin
            if not hint:
                found.append(reached)
            hint = hint & left or left
        return found


def _moves(flips: Flips) -> list[_Move]:
    width = len(flips)
    return [
        (flip & ~column, flip & column, 1 << (width - 1 - position))
        for position, (flip, column) in enumerate(zip(flips, columns(width), strict=True))
    ]


def _closure(states: int, moves: list[_Move]) -> int:
    before = 0
    while states != before:
        before = states
        for rises, falls, shift in moves:
            states |= (states & rises) << shift | (states & falls) >> shift
    return states


def by_state_graph(network: ReducedNetwork) -> Bdd:
    """One choice for each attractor: that of its least state, which reaches the choice's lift."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    spend(len(network.rules) << len(network.rules) + len(network.inputs))
    space = network.space
    choices = space.bottom_up(network.domain)[::-1]
    order = [*choices, *network.reduction.eliminated]
    width, size = len(order), 1 << len(order)
    lanes = dict(zip(order, columns(width), strict=True))
    tails: list[Any] = []
    heads = []
    for v, rule in network.rules.items():
        checkpoint()
        flips = rule.on_lanes(lanes, everything(width)) ^ lanes[v]
        tails.append(lane_numbers(flips, size).astype(np.int32))
        heads.append(tails[-1] ^ 1 << width - 1 - order.index(v))
    tail, head = np.concatenate(tails), np.concatenate(heads)
    graph = csr_array((np.ones(len(tail), bool), (tail, head)), shape=(size, size))
    _, part = connected_components(graph, connection="strong")
    _, least = np.unique(part, return_index=True)
    terminal: Any = np.delete(least, part[tail[part[tail] != part[head]]])
    table: Any = np.zeros(1 << len(choices), bool)
    table[terminal >> width - len(choices)] = True
    [chosen] = to_integers(table[None])
    function = Function(tuple(choices), Diagram.from_bits(len(choices), chosen))
    return space.apply(function, {v: space.choice(v) for v in choices})
