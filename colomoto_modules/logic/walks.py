"""Random walks in the asynchronous state graph, thousands at once as bit lanes.

In a search, a walk only ever shows that one state reaches another, so it cannot make an exact
answer wrong. Seeds are fixed, so it does not change the order of the results either. Only
:func:`walk_uniformly`, which samples fates, also gives each move a stated chance.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from random import Random

from ..budget import spend
from ..supervision import checkpoint
from .function import Function, Rules, is_input
from .graph import targets_of
from .lanes import Lanes, all_lanes
from .reachability import StartStates

SWEEPS_PER_DELAY = 12
"""A delay lasts long enough for a signal to cross a typical module."""

SEARCH_LANES = 2048
"""The walks of a search. Up to this many lanes cost little more than one, in Python."""

FREE_SWEEPS = (0, 2, 4, 8, 16, 32)
"""How long walks go freely, in turn. Short paths come first, as they suit more inputs."""

STEPS_PER_UPDATE = 10
"""What it costs to update a variable, for each 4,096 lanes or fewer."""

MovePath = list[tuple[int, int]]
"""Each variable that moves, in order, with its new value."""

Moves = list[tuple[int, int]]
"""Each variable that was updated, in order, with the lanes in which it moved."""


class RandomWalks:
    """Independent walks, which move ``lanes`` in place. A sweep offers each variable one update."""

    def __init__(self, rules: Rules, lanes: Lanes, count: int, random: Random) -> None:
        self.rules = rules
        self.lanes = lanes
        self.every = all_lanes(count)
        self._count = count
        self._random = random
        self._order = list(rules)
        self._allowed: dict[int, tuple[int, int]] = {}
        self._sweeps = SWEEPS_PER_DELAY
        self._coins = mostly_on(count, random)

    def sweep(self) -> Moves:
        """In random order. Half of the walks delay a few moves, which brings out rare events."""
        if self._sweeps == SWEEPS_PER_DELAY:
            self._draw_delays()
        self._sweeps += 1
        lanes, moves = self.lanes, []
        turns = [self._random.getrandbits(self._count) for _ in range(16)]
        self._random.shuffle(self._order)
        for i, v, able in self._able(self._order):
            rises, differs = self._allowed[v]
            able &= (rises ^ (differs & lanes[v])) & (turns[i & 7] | turns[8 | i >> 3 & 7])
            lanes[v] ^= able
            moves.append((v, able))
        return moves

    def sweep_in_order(self, unheld: Mapping[int, int]) -> None:
        """In the order of the rules, and only in the ``unheld`` lanes of each variable.

        If regulators come first, walks settle in few sweeps.
        """
        for _, v, able in self._able(self.rules):
            self.lanes[v] ^= able & unheld[v] & next(self._coins)

    def hold(self, holds: Mapping[int, Sequence[int]]) -> None:
        """In place of the next delays: the lanes where a variable may not leave 0, and 1."""
        for v in self._order:
            low, high = holds.get(v, (0, 0))
            self._allowed[v] = self.every ^ low, low ^ high
        self._sweeps = 0

    def _able(self, order: Iterable[int]) -> Iterator[tuple[int, int, int]]:
        """Each variable that can move when its turn comes: the turn, the variable, and where."""
        rules, lanes, every = self.rules, self.lanes, self.every
        spend(STEPS_PER_UPDATE * len(rules) * (1 + self._count // 4096))
        for i, v in enumerate(order):
            variables, diagram = rules[v]
            if able := diagram.evaluate([lanes[u] for u in variables], every) ^ lanes[v]:
                yield i, v, able

    def _draw_delays(self) -> None:
        random, count = self._random, self._count
        pool = 0
        for _ in range(4):
            pool |= random.getrandbits(2 * count + 4096)
        never_delayed = random.getrandbits(count)
        for v in self._order:
            rise, fall = (pool >> random.getrandbits(12) & self.every | never_delayed for _ in "01")
            self._allowed[v] = rise, rise ^ fall
        self._sweeps = 0


def walks_from(rules: Rules, state: Mapping[int, int], count: int, random: Random) -> RandomWalks:
    """So many walks that start in one state."""
    every = all_lanes(count)
    return RandomWalks(rules, {v: every * bit for v, bit in state.items()}, count, random)


def mostly_on(count: int, random: Random) -> Iterator[int]:
    """Random sets of seven lanes in eight, without end."""
    pool = [random.getrandbits(count) for _ in range(6)]
    coins = [a | b | c for a, b, c in combinations(pool, 3)]
    while True:
        yield from random.choices(coins, k=64)


def find_path(
    rules: Rules, state: Mapping[int, int], patience: int, random: Random, goal: Function | None
) -> MovePath:
    """A path on which as many variables move as can be found, or one that ends in ``goal``.

    Whenever a walk moves a new variable, all walks go on from there: rare events come in chains.
    The search ends after ``patience`` sweeps without one.
    """
    walks = walks_from(rules, state, SEARCH_LANES, random)
    state, path, unmoved = dict(state), [], set(rules)
    history: list[Moves] = []
    while len(history) < patience and (unmoved or goal is not None):
        history.append(walks.sweep())
        arrived = 0 if goal is None else goal.on_lanes(walks.lanes, walks.every)
        news = [moved for v, moved in history[-1] if moved and v in unmoved]
        if lanes := arrived or min(news, key=int.bit_count, default=0):
            steps = _lane_path(history, lanes & -lanes, state)
            path += steps
            unmoved.difference_update(v for v, _ in steps)
            if arrived:
                break
            history = []
            walks.lanes.update((v, walks.every * state[v]) for v in rules)
    return path


def path_towards(
    rules: Rules,
    start: StartStates,
    target: Mapping[int, int],
    goal: Sequence[int],
    tries: int,
    random: Random,
) -> tuple[dict[int, int], MovePath, list[int]]:
    """A path from a start on which the ``goal`` variables come nearest to a ``target`` state.

    Each try walks freely for a while, then keeps some variables at the target once they are there,
    and at last all. Returns the path's first state, its moves, and the goal variables it misses.
    """
    best: tuple[dict[int, int], MovePath, list[int]] = {}, [], list(goal)
    every = all_lanes(SEARCH_LANES)
    for turn in range(tries if goal else 0):
        first = start.random_states(rules, SEARCH_LANES, random)
        walks = RandomWalks(rules, dict(first), SEARCH_LANES, random)
        sweeps = FREE_SWEEPS[turn % len(FREE_SWEEPS)]
        history = [walks.sweep() for _ in range(sweeps)]
        few = mostly_on(SEARCH_LANES, random)
        half = every >> SEARCH_LANES // 2
        some = {v: next(few) ^ random.getrandbits(SEARCH_LANES) & half for v in rules}
        for kept, most in (some, 2 + sweeps), (dict.fromkeys(rules, every), len(rules)):
            for _ in range(most):
                walks.hold(
                    {v: (0, where) if target[v] else (where, 0) for v, where in kept.items()}
                )
                history.append(walks.sweep())
                if not any(moved for _, moved in history[-1]):
                    break
        lanes, missed = every, []
        for v in goal:  # The lanes that agree with the target on as many as one pass finds
            if agreeing := lanes & (walks.lanes[v] if target[v] else ~walks.lanes[v]):
                lanes = agreeing
            else:
                missed.append(v)
        if len(missed) < len(best[2]):
            lane = lanes & -lanes
            state = {v: int(bool(on & lane)) for v, on in first.items()}
            best = dict(state), _lane_path(history, lane, state), missed
        if not missed:
            break
    return best


def _lane_path(history: list[Moves], lane: int, state: dict[int, int]) -> MovePath:
    """The moves of one lane. The state follows them."""
    path = []
    for v in (v for moves in history for v, moved in moves if moved & lane):
        state[v] ^= 1
        path.append((v, state[v]))
    return path


def walk_uniformly(rules: Rules, lanes: Lanes, count: int, steps: int, random: Random) -> None:
    """Take some steps in place, in each of which every possible move is equally likely.

    A lane with ``k`` possible moves tosses ``b`` coins, where ``2 ** b`` is the least power of two
    from ``k`` up. Each toss keeps every other move of those left, and says whether the first is
    among them. So each move is left with the chance ``2 ** -b``, and at most one is. A lane with
    none left waits, which does not change its path, and happens in under half of its steps.
    """
    every = all_lanes(count)
    rules = {v: rule for v, rule in rules.items() if not is_input(v, rule)}
    targets = targets_of(rules)
    aims = dict.fromkeys(rules, 0)
    stale = set(rules)
    for _ in range(steps):
        checkpoint()
        for v in stale:
            aims[v] = rules[v].on_lanes(lanes, every)
        able = {v: aim ^ lanes[v] for v, aim in aims.items() if aim != lanes[v]}
        if not able:
            return
        stale = set()
        for v, moved in zip(able, _pick(list(able.values()), count, random), strict=False):
            if moved:
                lanes[v] ^= moved
                stale.update(targets[v])


def _pick(moves: list[int], count: int, random: Random) -> list[int]:
    """Of the lanes in which each move is possible, those that make it.

    In each lane, a round keeps every other possible move, and a coin says whether the first is
    kept. Of the moves a, b, c it keeps a and c, or b. A second round keeps a or c; and b or
    nothing. So each has the chance 1/4.

    ``bit`` starts as the coin and flips at each possible move, which is kept if it finds ``bit``
    on. Of two neighbours at most one is kept, so the next round takes them as one. Going back
    through the rounds finds the move itself. A lane with ``k`` moves needs only as many rounds as
    ``k - 1`` has binary digits, and the parity of its moves in each round spells those digits.
    """
    true = all_lanes(count)
    rounds = []
    digits = []  # Of k - 1.
    borrow = true
    while len(moves) > 1:
        if len(moves) % 2:
            moves.append(0)
        bit = toss = random.getrandbits(count)
        firsts, carries = [], []
        pairs = iter(moves)
        for first, second in zip(pairs, pairs, strict=True):
            early = bit & first
            bit ^= first
            firsts.append(early)
            carries.append(early | bit & second)
            bit ^= second
        changed = bit ^ toss
        digits.append(changed ^ borrow)
        borrow ^= changed & (borrow ^ toss)
        rounds.append((moves, firsts))
        moves = carries
    enough = true  # The lanes that need no toss from this round on.
    for (entered, firsts), digit in zip(reversed(rounds), reversed(digits), strict=True):
        enough ^= enough & digit
        winners, moves = moves, []
        for winner, early in zip(winners, firsts, strict=False):
            first = winner & early
            moves += (first, winner ^ first)
        if enough:
            moves = [won | move & enough for won, move in zip(moves, entered, strict=True)]
    return moves
