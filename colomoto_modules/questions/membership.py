"""Which attractor holds a state, without a look at every attractor."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from colomoto_modules.engines.native.walks import Walkers
from colomoto_modules.errors import LimitError
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.trap_spaces import free_variables, grow_trap_space
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import checkpoint

MAX_CANDIDATES = 10_000
WALKS = 256
SWEEPS = 30


def attractor_holding(selection: Selection, state: bytes) -> SolvedAttractor | None:
    """No path leaves the smallest trap space around the state, so only attractors in it count."""
    problem = selection.problem

    def work() -> SolvedAttractor | None:
        trap = _trap_space(problem.rules, state)
        if _never_returns(under_state(problem.rules, trap), state):
            return None
        candidates = selection if selection.is_small else selection.inside(trap)
        if candidates.count > MAX_CANDIDATES:
            raise LimitError(
                f"{counted(candidates.count, 'attractor')} might hold this state, which is too "
                "many to check. solve(..., reachable_from=state) gives those that it reaches."
            )
        return next((attractor for _, attractor in _holding(candidates, trap, state)), None)

    return problem.run(work)


def position_of(selection: Selection, state: bytes) -> int:
    """The number of the attractor that holds a state, if it is among the first."""
    problem = selection.problem

    def work() -> int:
        for rank, _ in _holding(selection, _trap_space(problem.rules, state), state):
            return rank
        raise LimitError(
            f"index() searches the first {MAX_CANDIDATES:,} attractors, and this one comes later. "
            "Narrow the result with where()."
        )

    return problem.run(work)


def _trap_space(rules: Rules, state: bytes) -> dict[int, int]:
    free = free_variables(rules, dict(enumerate(state)), set())
    return {v: bit for v, bit in enumerate(state) if v not in free}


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
    true = (1 << WALKS) - 1
    walkers = Walkers(rules, {v: true * state[v] for v in rules}, WALKS, Random(0))
    for _ in range(SWEEPS):
        walkers.sweep()
    one = dict(walkers.lanes)
    zero = {v: true ^ lanes for v, lanes in one.items()}
    grow_trap_space(rules, zero, one, 0, true)
    return any((one if state[v] else zero)[v] != true for v in rules)
