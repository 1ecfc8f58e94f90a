"""Which attractor holds a state, without a look at every attractor."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from ...errors import LimitError
from ...logic.function import Rules, under_state
from ...logic.subspaces import states_as_subspaces, trap_space_around
from ...logic.walks import walks_from
from ...supervision import checkpoint
from ...wording import counted
from ..problem import solving
from .attractor import SolvedAttractor
from .selection import Selection

MAX_CANDIDATES = 10_000
"""The most attractors that are checked one by one, which takes some seconds."""

WALKS = 256
SWEEPS = 30
"""So many walks, of so many sweeps, take milliseconds and leave nearly every transient state."""

_SEARCHING = "looking for the attractor of a state", "narrow the result with where()"


@solving(*_SEARCHING)
def attractor_holding(selection: Selection, state: bytes) -> SolvedAttractor | None:
    """No path leaves the smallest trap space around the state, so only attractors in it count."""
    rules = selection.problem.rules
    trap = trap_space_around(rules, dict(enumerate(state)))
    if _never_returns(under_state(rules, trap), state):
        return None
    candidates = selection if selection.is_small else selection.inside(trap)
    if candidates.count > MAX_CANDIDATES:
        raise LimitError(
            f"{counted(candidates.count, 'attractor')} might hold this state, which is too "
            "many to check. solve(..., reachable_from=state) gives those that it reaches."
        )
    return next((attractor for _, attractor in _holding(candidates, trap, state)), None)


@solving(*_SEARCHING)
def find_position(selection: Selection, state: bytes) -> int:
    """The number of the attractor that holds a state, if it is among the first."""
    trap = trap_space_around(selection.problem.rules, dict(enumerate(state)))
    for rank, _ in _holding(selection, trap, state):
        return rank
    raise LimitError(
        f"index() searches the first {MAX_CANDIDATES:,} attractors, and this one comes later. "
        "Narrow the result with where()."
    )


def _holding(
    candidates: Selection, trap: dict[int, int], state: bytes
) -> Iterator[tuple[int, SolvedAttractor]]:
    for rank, attractor in enumerate(islice(candidates, MAX_CANDIDATES)):
        checkpoint()
        witness = attractor.witness
        if all(witness[v] == bit for v, bit in trap.items()) and attractor.holds(state):
            yield rank, attractor


def _never_returns(rules: Rules, state: bytes) -> bool:
    """Whether a walk enters a trap space that lacks the state, which is then in no attractor."""
    walks = walks_from(rules, {v: state[v] for v in rules}, WALKS, Random(0))
    for _ in range(SWEEPS):
        walks.sweep()
    spaces = states_as_subspaces(walks.lanes, walks.every)
    spaces.close(rules)
    return any((spaces.one if state[v] else spaces.zero)[v] != walks.every for v in rules)
