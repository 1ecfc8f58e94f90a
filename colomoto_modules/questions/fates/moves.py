"""Independent walks as bit lanes, in which every possible move is equally likely.

A lane with ``k`` possible moves tosses ``b`` coins, where ``2 ** b`` is the least power of two from
``k`` up. Each toss keeps every other move of those left, and says whether the first is among them.
So each move is left with the chance ``2 ** -b``, and at most one is. A lane with none left waits,
which changes no fate.
"""

from random import Random

from colomoto_modules.logic.function import Rules, is_input
from colomoto_modules.logic.graph import targets_of
from colomoto_modules.questions.fates.arrays import Lanes
from colomoto_modules.supervision import checkpoint


def walk(rules: Rules, lanes: Lanes, count: int, steps: int, random: Random) -> None:
    """Take some steps, in place. More than half of a lane's steps are moves, on average."""
    true = (1 << count) - 1
    rules = {v: rule for v, rule in rules.items() if not is_input(v, rule)}
    targets = targets_of(rules)
    aims = dict.fromkeys(rules, 0)
    stale = set(rules)
    for _ in range(steps):
        checkpoint()
        for v in stale:
            aims[v] = rules[v].on_lanes(lanes, true)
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

    A round adds the moves to a random bit, and keeps those that carry. Two neighbours never both
    carry, so the next round takes them as one. The rounds are a binary counter, which ends ``k``
    above its random start.
    """
    true = (1 << count) - 1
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
            moves = [won | own & enough for won, own in zip(moves, entered, strict=True)]
    return moves
