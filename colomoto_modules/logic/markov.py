"""The Markov chain on the states in reach: where its mass ends, and where it is at a given time.

A *mass* is a chance for each state. A matrix of *rates* has a row for each state that is left, and
nothing on its diagonal.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from math import ceil, exp, ldexp, log2, sqrt
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags, identity
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import bicgstab, splu

from ..errors import LimitError
from ..supervision import checkpoint, doing, interruptible
from .function import Rules
from .lanes import (
    Array,
    Lanes,
    all_lanes,
    distinct,
    from_array,
    sortable,
    state_keys,
    to_array,
    unpacked,
)
from .rates import Rates, rates_on_lanes

Matrix = Any
"""A sparse matrix of SciPy's."""

TOLERANCE = 1e-8
"""The most by which all probabilities together may be off."""

STATES_AT_ONCE = 1 << 13
"""The states that are visited together, as lanes."""

LEAST_CHARGE = 64
"""A visit to a few states takes as long as one to this many, so it counts as much to the limit."""

MAX_PUSHES = 1000
"""Mass that still circles after so many moves is quicker to solve for than to push."""

NO_MASS = 1e-30
"""Mass is pushed until less than this is left, so that even tiny chances are accurate."""

ROUNDING = 1e-15
"""Less mass than this cannot change where the rest ends."""

LEAST_CHANCE = 1e-300
"""A smaller chance is near the end of the floats, and has few digits. Nothing may rest on it."""

UNDERFLOW = 1e-318
"""The most mass that a visit to a state can lose because its chances are too small for a float."""

MANY_MOVES = 1_000_000
"""With more moves, pushes are slow, so they stop once less than ``ROUNDING`` is left."""

MAX_DENSE_STATES = 600
"""Up to so many states, dense matrices take a fraction of a second."""

MAX_DIRECT_STATES = 2000
"""Up to so many, a sparse factorisation is as quick. Beyond that, its factors become dense."""

MAX_ITERATIONS = 2000
MAX_REFINEMENTS = 4
"""The iterative solver has so many iterations, so many times. A chain that needs more is too ill-
conditioned for the tolerance."""

MOST_JUMPS = 400
"""The expected jumps in one series. With far more, the chance of none is too small for a float."""

MOST_EXPECTED = 1e280
"""With more jumps in all, the chance of a slow move in one of them is too small for a float."""

WORK_PER_PRODUCT = 10_000
"""What a product costs beside its entries. Work is counted in entries, about a nanosecond each."""

DENSE_SPEEDUP = 10
"""Dense arithmetic is so many times quicker for each entry."""

ADVICE = 'Use method="sample", or give more variables a start.'


class Chain:
    """The states in reach of some starts, numbered as they are met, and the rates between them."""

    def __init__(self, rules: Rules, rates: Rates, max_states: int) -> None:
        self._rules, self._rates, self._max_states = rules, rates, max_states
        self._states: Array = np.zeros((0, len(rules) // 8 + 1), np.uint8)  # Their bits, packed
        self._sorted = sortable(self._states)
        self._numbers: Array = np.zeros(0, np.int32)  # Those of the sorted states

    def __len__(self) -> int:
        return len(self._states)

    def check_size(self, states: int) -> None:
        """Refuse so many states if they pass the limit."""
        if states > self._max_states:
            raise LimitError(
                "the states in reach are too many for the exact method: the limit is about "
                f"{self._max_states:,}. {ADVICE}"
            )

    def explore(
        self, bits: Array, chances: Array, ends: Callable[[range, Lanes], int] = lambda *_: 0
    ) -> tuple[Matrix, Array]:
        """Find every state and move. Returns the rates, and the mass at the start.

        Args:
            bits: The starts, which may repeat, as columns with a row for each variable.
            ends: Gives the lanes at which paths end, of the states with some numbers.
        """
        starts = self._number(state_keys(bits))
        moves: list[tuple[Array, Array, Array]] = []
        visited = charged = 0
        while visited < len(self):
            doing(f"exploring the states in reach: {len(self):,} so far")
            batch = range(visited, min(visited + STATES_AT_ONCE, len(self)))
            moves.append(self._visit(batch, ends))
            visited, charged = batch.stop, charged + max(len(batch), LEAST_CHARGE)
            self.check_size(charged + len(self) - visited)
        doing(f"solving a chain of {len(self):,} states")
        rates, sources, targets = map(np.concatenate, zip(*moves, strict=True))
        matrix = csr_matrix((rates, (sources, targets)), shape=(len(self),) * 2)
        return matrix, np.bincount(starts, chances, len(self))

    def bits(self, numbers: Sequence[int]) -> Array:
        """The states with these numbers, as columns."""
        return unpacked(self._keys(numbers), len(self._rules)).T

    def lanes(self, numbers: Sequence[int]) -> Lanes:
        return from_array(self._rules, self.bits(numbers))

    def _keys(self, numbers: Sequence[int]) -> Array:
        is_slice = isinstance(numbers, range)
        return self._states[slice(numbers[0], numbers[-1] + 1) if is_slice else numbers]

    def _visit(self, batch: range, ends: Callable[[range, Lanes], int]) -> tuple[Array, ...]:
        """The rate, the source and the target of each move from these states."""
        lanes, every = self.lanes(batch), all_lanes(len(batch))
        going_on = every & ~ends(batch, lanes)
        able = [(f.on_lanes(lanes, every) ^ lanes[v]) & going_on for v, f in self._rules.items()]
        places, sources = np.nonzero(to_array(able, len(batch)))
        rates: Array = np.ones(len(sources))
        for place, v in enumerate(self._rules):
            if v in self._rates and able[place]:
                moves = slice(places.searchsorted(place), places.searchsorted(place, "right"))
                rates[moves] = rates_on_lanes(v, self._rates, lanes, len(batch))[sources[moves]]
        after = self._keys(batch)[sources]
        after[np.arange(len(sources)), places >> 3] ^= (1 << (places & 7)).astype(np.uint8)
        return rates, (sources + batch.start).astype(np.int32), self._number(after)

    def _number(self, keys: Array) -> Array:
        """The number of each state. Those that are new get the next ones."""
        firsts, kinds = distinct(keys)
        met = sortable(keys[firsts])
        places = self._sorted.searchsorted(met)
        is_new = places == len(self)
        is_new[~is_new] = self._sorted[places[~is_new]] != met[~is_new]
        numbers: Array = np.zeros(len(met), np.int32)
        numbers[~is_new] = self._numbers[places[~is_new]]
        numbers[is_new] = len(self) + np.arange(is_new.sum())
        self._sorted = np.insert(self._sorted, places[is_new], met[is_new])
        self._numbers = np.insert(self._numbers, places[is_new], numbers[is_new])
        self._states = np.vstack([self._states, keys[firsts[is_new]]])
        return numbers[kinds]


def closed_classes(rates: Matrix) -> tuple[Array, Array]:
    """The states that lie in an attractor of the chain, and for each the number of its own."""
    _, component = connected_components(rates, connection="strong")
    sources, targets = (component[ends] for ends in rates.nonzero())
    members = np.flatnonzero(~np.isin(component, sources[sources != targets]))
    return members, np.unique(component[members], return_inverse=True)[1]


def absorbed(rates: Matrix, mass: Array, ends: Array) -> Array:
    """The mass that first arrives at each of the ``ends``, which every state can reach."""
    jumps = _jumps(rates)
    return mass[ends] + jumps[:, ends].T @ _visits(jumps, mass, ends)


def long_run(rates: Matrix, mass: Array) -> Array:
    """The share of its time that the mass spends in each state, in the end.

    Within an attractor, that is in proportion to the time spent there between two visits to any
    one state. A state that is visited often makes this accurate.
    """
    members, attractor = closed_classes(rates)
    weights = np.bincount(attractor, absorbed(rates, mass, members))
    rates = rates[members][:, members]
    jumps, speeds = _jumps(rates), _speeds(rates)
    speeds[speeds == 0] = 1
    slowest = np.full(len(weights), np.inf)
    np.minimum.at(slowest, attractor, speeds)
    stays = slowest[attractor] / speeds
    frequency = np.ones(len(members))
    for _ in range(MAX_PUSHES // 10):
        frequency = (frequency + jumps.T @ frequency) / 2
    by_frequency = np.argsort(-frequency, kind="stable")
    homes = by_frequency[np.unique(attractor[by_frequency], return_index=True)[1]]
    visits = _visits(jumps, np.asarray(jumps[homes].sum(axis=0)).ravel(), homes, stays)
    visits[homes] = 1
    time = visits * stays
    totals = np.bincount(attractor, time)
    if not (totals >= LEAST_CHANCE).all():
        raise _too_rare()
    shares = np.zeros(len(mass))
    shares[members] = time / totals[attractor] * weights[attractor]
    return shares


def _speeds(rates: Matrix) -> Array:
    """The rate at which each state is left."""
    return np.asarray(rates.sum(axis=1)).ravel()


def _jumps(rates: Matrix) -> Matrix:
    """The chance that each move is the next one."""
    jumps = rates.copy()
    jumps.data /= np.repeat(_speeds(rates), np.diff(rates.indptr))
    return jumps


@np.errstate(all="ignore")  # An overflow ends in a refusal.
def _visits(jumps: Matrix, mass: Array, ends: Array, stays: Array | None = None) -> Array:
    """The expected visits to each state before one of the ``ends``.

    The mass is pushed along the moves, which keeps tiny chances accurate. What still circles after
    that is solved for. With ``stays``, the time in each state must be accurate, and otherwise only
    where the mass ends. For the times no rest is too small, as it may circle all the longer.
    """
    others: Array = np.delete(np.arange(len(mass)), ends)
    leaving = jumps[others]
    inner = leaving[:, others].T.tocsr()
    moving, found = mass[others], np.zeros(len(others))
    for _ in range(MAX_PUSHES):
        checkpoint()
        if moving.sum() < (NO_MASS if inner.nnz < MANY_MOVES or stays is not None else ROUNDING):
            break
        found += moving
        moving = inner @ moving
    if stays is not None or moving.sum() > ROUNDING:
        if len(others) <= MAX_DENSE_STATES:
            masses = np.column_stack([moving, np.ones(len(moving))])
            rest, from_all = _eliminated(inner.T.toarray(), _speeds(leaving[:, ends]), masses).T
            found += rest
            if stays is not None:
                lost = from_all @ stays[others] * (1 + found.sum()) * UNDERFLOW
                if not lost <= TOLERANCE * (found @ stays[others] + stays[ends].sum()):
                    raise _too_rare()
        else:
            found = _refined(inner, mass[others], found, None if stays is None else stays[others])
    if not found.sum() < np.inf:
        raise _too_rare()
    visits = np.zeros(len(mass))
    visits[others] = found
    return visits


def _eliminated(jumps: Array, exits: Array, mass: Array) -> Array:
    """The visits, by taking out one state after another (Grassmann, Taksar and Heyman).

    Nothing is ever subtracted, so this is accurate however far apart the rates are. Each column of
    ``mass`` gives a column of visits.
    """
    leaves = np.zeros(len(mass))  # The chance of leaving a state for one that is still there
    for k in reversed(range(len(mass))):
        checkpoint()
        leaves[k] = jumps[k, :k].sum() + exits[k]
        if leaves[k] < LEAST_CHANCE:
            raise _too_rare()
        onwards = jumps[k, :k] / leaves[k]
        jumps[:k, :k] += np.outer(jumps[:k, k], onwards)
        exits[:k] += jumps[:k, k] * (exits[k] / leaves[k])
        mass[:k] += np.outer(onwards, mass[k])
    visits = np.zeros(mass.shape)
    for k in range(len(mass)):
        visits[k] = (mass[k] + jumps[:k, k] @ visits[:k]) / leaves[k]
    return visits


def _too_rare() -> LimitError:
    return LimitError(
        "the answer rests on moves that are too rare for the exact method, with chances below "
        f"{LEAST_CHANCE:g}. Bring the rates closer together."
    )


def _refined(inner: Matrix, mass: Array, visits: Array, stays: Array | None) -> Array:
    """The visits, by a linear solver, from a first guess.

    The residual's sum bounds the error in where the mass ends. The error in the times is judged by
    how much one more correction changes them. That would miss a set of states which is entered and
    left too rarely for the solver to notice, so such a set is ruled out first.
    """
    system = identity(len(mass), format="csr") - inner
    limits = {"rtol": 1e-8, "maxiter": MAX_ITERATIONS, "callback": lambda _: checkpoint()}
    factors = None
    if len(mass) <= MAX_DIRECT_STATES:
        with suppress(RuntimeError):  # To working precision it is singular, as the loop will find.
            factors = splu(system.tocsc())

    def solve(residual: Array, is_transposed: bool = False) -> Array:
        if factors is not None:
            return factors.solve(residual, "T" if is_transposed else "N")
        scale = abs(residual).max() or 1.0  # The solver's tests for a breakdown are absolute.
        matrix = system.T if is_transposed else system
        return scale * bicgstab(matrix, residual / scale, **limits)[0]

    if stays is None or _is_left_soon(system.T, partial(solve, is_transposed=True)):
        for _ in range(MAX_REFINEMENTS):
            step = solve(mass - system @ visits)
            visits = (visits + step).clip(0)
            error = abs(mass - system @ visits).sum() + np.finfo(float).eps * visits.sum()
            if stays is not None:
                error = max(error, abs(step) @ stays / (visits @ stays))
            if error < TOLERANCE / 2:
                return visits
    raise LimitError(f"runs circle too long for the exact method to be accurate. {ADVICE}")


def _is_left_soon(system: Matrix, solve: Callable[[Array], Array]) -> bool:
    """Whether every state comes to an end in so few jumps that their rounding errors do not matter.

    The expected jumps solve ``system @ jumps = 1``. The system's inverse has no negative entry, so
    a guess that gives over a half in every row is over half of the truth.
    """
    jumps = np.zeros(system.shape[0])
    for _ in range(MAX_REFINEMENTS):
        jumps += solve(1 - system @ jumps)
        if (system @ jumps > 0.5).all():
            return bool(abs(jumps).max() * np.finfo(float).eps < TOLERANCE)
    return False


def evolved(rates: Matrix, mass: Array, gaps: Sequence[float], max_work: float) -> Iterator[Array]:
    """The mass after each of some stretches of time, which follow one another.

    By uniformization: jumps come at the rate of the fastest state, and a slower one lets some pass.
    """
    fastest = float(_speeds(rates).max()) or 1.0
    moves = rates.copy()
    moves.data /= fastest  # SciPy's own division takes the inverse, which a tiny rate has not.
    speeds = _speeds(rates) / fastest
    jump = (moves + diags(1 - speeds)).T.tocsr()
    expected = [fastest * gap for gap in interruptible(gaps)]
    if sum(expected) > MOST_EXPECTED:
        raise _too_many_jumps()
    cost, size = jump.nnz + WORK_PER_PRODUCT, len(mass)
    lengths = {float(f"{mean:.13g}") for mean in interruptible(expected)}
    products = sum(log2(2 + mean) + 20 for mean in interruptible(lengths))
    dense_work = products * size**3 / DENSE_SPEEDUP
    if size <= MAX_DENSE_STATES and dense_work < min(sum(expected) * cost, max_work):
        power = lru_cache(16)(partial(_squared_up, jump))
        for mean in expected:
            checkpoint()
            mass = power(float(f"{mean:.13g}")) @ mass
            yield mass
        return

    def change(mass: Array) -> float:
        """At most what a jump changes. From the rates, since a slow move is lost beside a 1."""
        leaving = speeds * mass
        return float(abs(moves.T @ mass - leaving).sum() + ROUNDING * leaving.sum())

    to_come, work = sum(expected), 0.0
    for mean in expected:
        checkpoint()
        # No jump changes more than the one before, so this bounds all change from here on.
        while mean and change(mass) * max(to_come, mean) > TOLERANCE / 10:
            part = min(mean, MOST_JUMPS)
            if (work := work + part * cost) > max_work:
                raise _too_many_jumps()
            mass, mean, to_come = _after_jumps(jump, mass, part), mean - part, to_come - part
        yield mass


def _too_many_jumps() -> LimitError:
    return LimitError(
        "the exact method needs too many moves to come to that time, as the times are long or some "
        'rates are high. Use method="sample".'
    )


def _after_jumps(jump: Matrix, mass: Array, mean: float) -> Array:
    """The mass after a number of jumps that has Poisson's distribution."""
    chance = exp(-mean)
    total = chance * mass
    for k in range(1, ceil(mean + 8 * sqrt(mean) + 12)):  # The rest has a chance below 1e-13.
        checkpoint()
        mass, chance = jump @ mass, chance * mean / k
        total += chance * mass
    return total / total.sum(axis=0)


def _squared_up(jump: Matrix, mean: float) -> Array:
    """The dense matrix of ``mean`` jumps: that of a few jumps, squared until it covers all."""
    squarings = ceil(log2(max(mean, 1)))
    matrix = _after_jumps(jump, np.eye(jump.shape[0]), ldexp(mean, -squarings))
    for _ in range(squarings):
        checkpoint()
        matrix = matrix @ matrix
        matrix /= matrix.sum(axis=0)
    return matrix
