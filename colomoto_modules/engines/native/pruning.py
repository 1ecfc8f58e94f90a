"""Fewer candidates, by moving them along transitions.

A candidate may be replaced by any state that it reaches: if it lay in an attractor, so does that
state. Candidates that meet become one, and one that enters ``covered``, the states that are known
to reach a proved attractor, is not needed at all.
"""

from collections import Counter, deque
from collections.abc import Sequence
from random import Random

from ...budget import spend
from ...lazy import cached_property
from ...logic.bdd import STEPS_PER_OPERATION, Bdd, and_exists
from ...logic.function import Function
from ...logic.lanes import to_lanes, to_rows
from ...logic.walks import STEPS_PER_UPDATE, RandomWalks, find_path
from .reduced_network import ReducedNetwork


class CandidatePairs:
    """Relations between two candidates with the same inputs.

    The first is in choice copies, and the second in state copies.
    """

    def __init__(self, network: ReducedNetwork) -> None:
        self.space = space = network.space
        self.kept = space.bottom_up(network.kept)
        self.choices = space.choices(self.kept)
        self.states = space.states(self.kept)
        self.agree = {v: space.choice(v).equiv(space.state(v)) for v in self.kept}
        self.same = space.all_of(self.agree.values())

    @cached_property
    def earlier(self) -> Bdd:
        """The second comes first in lexicographic order."""
        earlier = self.space.false
        for v in self.kept:
            earlier = self.agree[v].ite(earlier, self.space.choice(v))
        return earlier

    def as_second(self, candidates: Bdd) -> Bdd:
        """Rename choice copies to state copies."""
        return self.space.charge(and_exists(candidates, self.same, self.choices))

    def as_first(self, seconds: Bdd) -> Bdd:
        """Rename state copies to choice copies."""
        return self.space.charge(and_exists(seconds, self.same, self.states))

    def alone(self, candidates: Bdd) -> Bdd:
        """The candidates that share their inputs with no other."""
        return candidates & ~and_exists(self.as_second(candidates), ~self.same, self.states)

    def inside(self, free: dict[int, Bdd], candidates: Bdd) -> Bdd:
        """The second lies in the trap space of the first."""
        return self.space.all_of([candidates, *(free[v] | self.agree[v] for v in self.kept)])

    def isolated(self, traps: Bdd, live: Bdd) -> tuple[Bdd, Bdd]:
        """The candidates whose closed set, in ``traps``, holds no other candidate; and those sets.

        ``live`` has all that are open or proved. A closed set holds an attractor, each attractor
        holds a live candidate, and so the candidate lies in the only attractor there. Kept
        variables are enough to compare, since a closed set holds the lift of each of its states.
        """
        contested = and_exists(traps & ~self.same, self.as_second(live), self.states)
        proved = traps.exists(self.states) & ~contested
        return proved, self.as_first(and_exists(traps, proved, self.choices))


def prune(
    network: ReducedNetwork, candidates: Bdd, covered: Bdd, patience: int, random: Random
) -> Bdd:
    """Move all candidates at once in the reduced network, for as long as that pays."""
    space = network.space
    moves = []
    for v, rule in network.reduction.kept.items():
        copy = space.choice(v)
        moves += [(rule & ~copy, copy), (~rule & copy, copy)]
    best = candidates = candidates & ~covered
    fewest = network.count(best)
    kept = space.choices(network.kept)
    idle = 0
    # It ends early if each valuation of the inputs has one candidate left.
    while idle < patience and fewest << len(network.kept) > network.count(best.exists(kept)):
        random.shuffle(moves)
        # No move leaves ``covered``, and its states may fill the holes that make a BDD large.
        candidates = min(candidates, candidates | covered, key=Bdd.node_count)
        for enabled, copy in moves:
            moved = space.charge(and_exists(candidates, enabled, copy))
            if moved.satisfiable():
                candidates = space.charge((candidates | moved) & ~enabled)
        candidates &= ~covered
        count = network.count(candidates)
        idle = 0 if count * 10 < fewest * 9 else idle + 1  # A round that removes a tenth has paid.
        if count < fewest:
            best, fewest = candidates, count
    return best


class _CandidateBatch:
    """Candidates that are few enough to list, each spelt as a row of bits."""

    def __init__(self, network: ReducedNetwork, region: Bdd) -> None:
        self.network = network
        self.variables, diagram = network.space.export(region, network.domain)
        spend(diagram.count() * diagram.width)
        self.rows = [diagram.unrank(rank) for rank in range(diagram.count())]

    def start(self, rows: Sequence[str]) -> tuple[dict[int, int], dict[int, int]]:
        """The lanes of the choices, and those of their lifts."""
        choices = to_lanes(rows, self.variables)
        lanes = dict(choices)
        self.network.reduction.lift_lanes(lanes, (1 << len(rows)) - 1)
        return choices, lanes

    def region(self, rows: Sequence[str]) -> Bdd:
        """The BDD of some choices."""
        space = self.network.space
        layer = dict.fromkeys(rows, space.true)
        for v in reversed(self.variables):
            spend(STEPS_PER_OPERATION * len(layer) // 4)
            space.tidy()
            copy, false = space.choice(v), space.false
            layer = {
                prefix: copy.ite(layer.get(prefix + "1", false), layer.get(prefix + "0", false))
                for prefix in dict.fromkeys(row[:-1] for row in layer)
            }
        return layer.get("", space.false)


# Lanes of this width still fit in the processor's cache for a few hundred variables.
WALKS_AT_ONCE = 1 << 13
# Fewer lanes take no less time, so few candidates are each walked several times.
FEWEST_LANES = 512
# A descent that has not come to rest by then seldom does. Any end is still a real state.
DESCENT_SWEEPS = 12


def drop_on_lanes(
    network: ReducedNetwork,
    candidates: Bdd,
    covered: Bdd,
    retained: dict[int, int],
    sweeps: int,
    random: Random,
) -> Bdd:
    """Walk each candidate, and keep one per terminal component of what reaches what.

    A walk rarely hits a given state, so each one ends by descending to a resting state.
    """
    space = network.space
    batch = _CandidateBatch(network, candidates)
    settled = space.export(covered & candidates.exists(space.choices(network.kept)))
    rows = batch.rows
    while rows:
        starts = rows * max(1, FEWEST_LANES // len(rows))
        ends: list[str | None] = []
        for start in range(0, len(starts), WALKS_AT_ONCE):
            some = starts[start : start + WALKS_AT_ONCE]
            ends += _walk(batch, some, settled, retained, sweeps, random)
        before, rows = len(rows), _survivors(rows, list(zip(starts, ends, strict=True)))
        if len(rows) * 4 > before * 3:  # Under a quarter went, so other techniques get a turn.
            break
    return batch.region(rows)


def _walk(
    batch: _CandidateBatch,
    rows: list[str],
    settled: Function,
    retained: dict[int, int],
    sweeps: int,
    random: Random,
) -> list[str | None]:
    """Where each walk ends; None where that is settled already."""
    count, true = len(rows), (1 << len(rows)) - 1
    choices, lanes = batch.start(rows)
    walks = RandomWalks(batch.network.rules, lanes, count, random)
    for _ in range(sweeps):
        walks.sweep()
    # Any state can go on to the lift of its kept values.
    reduced = batch.network.reduction.plain_kept
    choices.update((v, lanes[v]) for v in reduced)
    for _ in range(DESCENT_SWEEPS):
        spend(STEPS_PER_UPDATE * len(reduced))
        moved = False
        for v, rule in reduced.items():
            value = rule.on_lanes(choices, true)
            if v in retained:
                value = value | choices[v] if retained[v] else value & choices[v]
            moved |= value != choices[v]
            choices[v] = value
        if not moved:
            break
    done = format(settled.on_lanes(choices, true), f"0{count}b")
    ends = to_rows([choices[v] for v in batch.variables], count)
    return [None if flag == "1" else end for flag, end in zip(done, ends, strict=True)]


def _survivors(rows: list[str], walks: list[tuple[str, str | None]]) -> list[str]:
    """States such that each row reaches one of them, or reaches a settled state.

    Each row keeps one successor: a settled end if it has one, else the end that most walks share.
    Successors lead to a settled state or into a cycle, and one state of each cycle survives.
    """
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
    network: ReducedNetwork,
    pairs: CandidatePairs,
    candidates: Bdd,
    covered: Bdd,
    patience: int,
    random: Random,
) -> Bdd:
    """Find a random path for one candidate, and make its updates in all, where their rules allow.

    That draws them together, or into ``covered``.
    """
    space = network.space
    sample = space.sample(candidates, network.domain, random)
    aim = and_exists(covered, sample.exists(pairs.choices), space.choices(network.inputs))
    goal = space.export(aim) if aim.satisfiable() else None
    lifts = network.lifted_states(candidates)
    state, steps = lifts.replay(find_path(*lifts.at(sample), patience, random, goal))
    deque(steps, maxlen=0)  # Advance to the end of the path.
    arrival = space.all_of([candidates, *(state[v].equiv(space.state(v)) for v in pairs.kept)])
    return pairs.as_first(arrival.exists(pairs.choices)) & ~covered


def drop_by_closure(
    network: ReducedNetwork, pairs: CandidatePairs, candidates: Bdd, covered: Bdd
) -> Bdd:
    """The candidates that reach neither ``covered`` nor another survivor.

    First those go that reach an earlier candidate, then those that reach a later survivor. Neither
    step can drop a whole cycle of candidates. So each survivor lies in an attractor of its own.
    """
    stop = pairs.as_second(covered) | pairs.as_second(candidates) & pairs.earlier
    reached = network.lifted_states(candidates).explore(stop)
    states = network.space.states(network.rules)
    survivors = reached.exists(states)
    return survivors & ~and_exists(reached, pairs.as_second(survivors) & ~pairs.same, states)
