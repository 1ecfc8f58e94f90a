"""Small modules: a set of states is one integer, and a step is a mask and a shift."""

from collections.abc import Sequence

from colomoto_modules.engines.cases import Flips, steady_states
from colomoto_modules.logic.diagram import columns, everything
from colomoto_modules.logic.state_set import singletons
from colomoto_modules.supervision import checkpoint

Move = tuple[int, int, int]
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
        # A state that can reach an attractor, or any state outside its own, is in no other one.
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


def _moves(flips: Flips) -> list[Move]:
    width = len(flips)
    return [
        (flip & ~column, flip & column, 1 << (width - 1 - position))
        for position, (flip, column) in enumerate(zip(flips, columns(width), strict=True))
    ]


def _closure(states: int, moves: list[Move]) -> int:
    before = 0
    while states != before:
        before = states
        for rises, falls, shift in moves:
            states |= (states & rises) << shift | (states & falls) >> shift
    return states
