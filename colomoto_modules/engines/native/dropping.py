"""Dropping candidates by walk, then descent.

A candidate may be replaced by any state that it reaches: if it lay in an attractor, so does that
state. A walk rarely hits a given state, so each one ends by descending to a resting state.
"""

from collections import Counter, deque
from random import Random

from colomoto_modules.engines.native.closure import forward_closure
from colomoto_modules.engines.native.crowd import Crowd
from colomoto_modules.engines.native.family import Family
from colomoto_modules.engines.native.rivals import Rivals
from colomoto_modules.engines.native.walks import Walkers
from colomoto_modules.logic.bdd import Bdd, and_exists
from colomoto_modules.logic.function import Function
from colomoto_modules.logic.lanes import to_rows
from colomoto_modules.supervision import checkpoint

BATCH = 1 << 13
FEWEST_LANES = 512
DESCENT_SWEEPS = 12


def drop_on_lanes(
    family: Family,
    candidates: Bdd,
    covered: Bdd,
    held: dict[int, int],
    sweeps: int,
    random: Random,
) -> Bdd:
    """Walk each candidate, and keep one per terminal component of what reaches what."""
    space = family.space
    crowd = Crowd(family, candidates)
    settled = space.export(covered & candidates.exists(space.choices(family.kept)))
    rows = crowd.rows
    while rows:
        walkers = rows * max(1, FEWEST_LANES // len(rows))
        ends: list[str | None] = []
        for start in range(0, len(walkers), BATCH):
            ends += _walk(crowd, walkers[start : start + BATCH], settled, held, sweeps, random)
        before, rows = len(rows), _survivors(rows, list(zip(walkers, ends, strict=True)))
        if len(rows) * 4 > before * 3:
            break
    return crowd.region(rows)


def _walk(
    crowd: Crowd,
    rows: list[str],
    settled: Function,
    held: dict[int, int],
    sweeps: int,
    random: Random,
) -> list[str | None]:
    """Where each walk ends; None where that is settled already."""
    count, true = len(rows), (1 << len(rows)) - 1
    choices, lanes = crowd.start(rows)
    walkers = Walkers(crowd.family.rules, lanes, count, random)
    for _ in range(sweeps):
        walkers.sweep()
    # Any state can go on to the lift of its kept values.
    reduced = crowd.family.reduction.plain_kept
    choices.update((v, lanes[v]) for v in reduced)
    for _ in range(DESCENT_SWEEPS):
        checkpoint()
        moved = False
        for v, rule in reduced.items():
            value = rule.on_lanes(choices, true)
            if v in held:
                value = value | choices[v] if held[v] else value & choices[v]
            moved |= value != choices[v]
            choices[v] = value
        if not moved:
            break
    done = format(settled.on_lanes(choices, true), f"0{count}b")
    ends = to_rows([choices[v] for v in crowd.variables], count)
    return [None if flag == "1" else end for flag, end in zip(done, ends, strict=True)]


def _survivors(rows: list[str], walks: list[tuple[str, str | None]]) -> list[str]:
    """States such that each row reaches one of them, or reaches a settled state."""
    distinct = [(row, end) for row, end in dict.fromkeys(walks) if end != row]
    demand: Counter[str | None] = Counter(rows)
    demand.update(end for _, end in distinct)
    demand[None] = 2 * len(walks) + 1
    successor: dict[str, str | None] = {}
    for row, end in distinct:
        if row not in successor or demand[end] > demand[successor[row]]:
            successor[row] = end
    survivors = []
    visitor: dict[str, str] = {}
    for row in rows:
        state: str | None = row
        while state is not None and state not in visitor:
            visitor[state] = row
            state = successor.get(state, state)
        if state is not None and visitor[state] is row:
            survivors.append(state)
    return survivors


def drop_by_replay(
    family: Family, rivals: Rivals, candidates: Bdd, covered: Bdd, patience: int, random: Random
) -> Bdd:
    """Where one replayed walk takes the candidates. It draws them together, or into ``covered``."""
    space = family.space
    sample = space.sample(candidates, family.domain, random)
    aim = and_exists(covered, sample.exists(rivals.choices), space.choices(family.inputs))
    goal = space.export(aim) if aim.satisfiable() else None
    state, steps = family.witnesses(candidates).replay(sample, goal, patience, random)
    deque(steps, maxlen=0)
    arrival = space.all_of([candidates, *(state[v].equiv(space.state(v)) for v in rivals.kept)])
    return rivals.as_candidates(arrival.exists(rivals.choices)) & ~covered


def drop_by_closure(
    family: Family, rivals: Rivals, candidates: Bdd, covered: Bdd, reduced: bool
) -> Bdd:
    """The candidates that reach neither ``covered`` nor another survivor.

    First those go that reach an earlier candidate, then those that reach a later survivor. Neither
    step can drop a whole cycle of candidates. In the full network each survivor lies in an
    attractor of its own. The ``reduced`` network is cheaper, but lacks paths, so it only drops.
    """
    space = family.space
    stop = rivals.as_rivals(covered) | rivals.as_rivals(candidates) & rivals.earlier
    if reduced:
        contexts = candidates.exists(rivals.choices)
        rules = family.reduction.kept
        flips = {v: rivals.as_rivals((rules[v] ^ space.choice(v)) & contexts) for v in rules}
        reads = family.reduction.regulators.__getitem__
        reached = forward_closure(space, candidates & rivals.same, flips, reads, stop)
    else:
        reached = family.witnesses(candidates).explore(stop)
    states = space.states(family.rules)
    survivors = reached.exists(states)
    return survivors & ~and_exists(reached, rivals.as_rivals(survivors) & ~rivals.same, states)
