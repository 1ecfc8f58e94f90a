"""Random walks in the real network, thousands at once as bit lanes.

A walk only ever shows that one state reaches another, so it cannot make an answer wrong. Seeds are
fixed, so it does not change the order of the results either.
"""

from collections.abc import Mapping, Sequence
from random import Random

from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.supervision import checkpoint

SWEEPS_PER_DELAY = 12
SCOUTS = 2048

Script = list[tuple[int, int]]
"""A path: each variable that moves, with its new value."""


class Walkers:
    """Independent walks. In half of them a few moves are delayed, which brings out rare events."""

    def __init__(self, rules: Rules, lanes: dict[int, int], count: int, random: Random) -> None:
        self.rules = rules
        self.lanes = lanes
        self.true = (1 << count) - 1
        self._count = count
        self._random = random
        self._order = list(rules)
        self._allowed: dict[int, tuple[int, int]] = {}
        self._sweeps = SWEEPS_PER_DELAY

    def sweep(self) -> list[tuple[int, int]]:
        """Offer each variable an update, in random order. Returns where each one moved."""
        checkpoint()
        if self._sweeps == SWEEPS_PER_DELAY:
            self._draw_delays()
        self._sweeps += 1
        lanes, moves = self.lanes, []
        turns = [self._random.getrandbits(self._count) for _ in range(16)]
        self._random.shuffle(self._order)
        for i, v in enumerate(self._order):
            if able := self.rules[v].on_lanes(lanes, self.true) ^ lanes[v]:
                either, toggle = self._allowed[v]
                able &= (either ^ (toggle & lanes[v])) & (turns[i & 7] | turns[8 | i >> 3 & 7])
                lanes[v] ^= able
                moves.append((v, able))
        return moves

    def hold(self, holds: Mapping[int, Sequence[int]]) -> None:
        """In place of the next delays: the lanes where a variable may not leave 0, and 1."""
        for v in self._order:
            low, high = holds.get(v, (0, 0))
            self._allowed[v] = self.true ^ low, low ^ high
        self._sweeps = 0

    def _draw_delays(self) -> None:
        random, count = self._random, self._count
        pool = 0
        for _ in range(4):
            pool |= random.getrandbits(2 * count + 4096)
        never_delayed = random.getrandbits(count)
        for v in self._order:
            rise, fall = (pool >> random.getrandbits(12) & self.true | never_delayed for _ in "01")
            self._allowed[v] = rise, rise ^ fall
        self._sweeps = 0


def scout(
    rules: Rules, state: Mapping[int, int], patience: int, random: Random, goal: Function | None
) -> Script:
    """A path on which as many variables move as can be found, or one that ends in ``goal``.

    Whenever a walk moves a new variable, all walks go on from there: rare events come in chains.
    """
    true = (1 << SCOUTS) - 1
    walkers = Walkers(rules, {v: true * bit for v, bit in state.items()}, SCOUTS, random)
    state, script, unmoved = dict(state), [], set(rules)
    history: list[list[tuple[int, int]]] = []
    while len(history) < patience and (unmoved or goal is not None):
        history.append(walkers.sweep())
        arrived = 0 if goal is None else goal.on_lanes(walkers.lanes, true)
        news = [moved for v, moved in history[-1] if moved and v in unmoved]
        if lanes := arrived or min(news, key=int.bit_count, default=0):
            lane = lanes & -lanes
            for v in (v for moves in history for v, moved in moves if moved & lane):
                state[v] ^= 1
                script.append((v, state[v]))
                unmoved.discard(v)
            if arrived:
                break
            history = []
            walkers.lanes.update((v, true * state[v]) for v in rules)
    return script
