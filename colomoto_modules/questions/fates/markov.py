"""Exact fates, from the Markov chain on the states in reach."""

from collections import Counter
from typing import Any

from colomoto_modules.errors import LimitError
from colomoto_modules.logic.lanes import Array, distinct, from_array, keys_of, to_array
from colomoto_modules.logic.subnetwork import Subnetwork
from colomoto_modules.questions.fates.basins import WatchedPatterns
from colomoto_modules.questions.fates.initial import InitialStates
from colomoto_modules.questions.fates.proofs import ProofBudget, Prover, TrapSpaceBounds
from colomoto_modules.supervision import checkpoint, doing

TOLERANCE = 1e-8
"""The most by which all probabilities together may be off."""

STATES_AT_ONCE = 1 << 13
"""The states that are visited together, as lanes."""

LEAST_CHARGE = 64
"""A visit to a few states takes as long as one to this many, so it counts as much to the limit."""

MAX_PUSHES = 1000
"""Mass that still circles after so many moves is quicker to solve for than to push."""

NO_MASS, ROUNDING = 1e-30, 1e-15
"""Pushing stops at the first, so that even tiny chances are accurate. Less than the second is not
worth a linear solver."""

MAX_DIRECT_STATES = 5000
"""Up to this size a sparse factorisation is quick. Beyond it, it fills in."""

MAX_ITERATIONS = 2000
MAX_REFINEMENTS = 4
"""The iterative solver has so many iterations, so many times. A chain that needs more is too ill-
conditioned for the tolerance."""


ADVICE = 'Use method="sample", or give more variables a start.'


def exact_fates(
    network: Subnetwork, prover: Prover, start: InitialStates, max_states: int
) -> dict[WatchedPatterns, float]:
    """The chance of each pattern in reach. A path is followed until its pattern is proved."""
    import numpy as np

    chain = _Chain(network, max_states)
    chances = chain.explore(start)
    doing(f"solving a chain of {len(chain.states):,} states")
    moves = chain.matrix()
    chain.close_attractors(moves, prover)
    ends = np.array(list(chain.ends))
    mass = np.zeros(len(chain.states))
    mass[: len(chances)] = chances
    fates: Any = Counter()
    for pattern, chance in zip(chain.ends.values(), _absorbed(moves, mass, ends), strict=True):
        fates[pattern] += chance
    total = sum(fates.values())
    return {pattern: chance / total for pattern, chance in fates.items()}


class _Chain:
    """The states in reach, numbered as they are met. Each is its bits, packed into bytes.

    Attributes:
        ends: The pattern of each state that is decided.
    """

    def __init__(self, network: Subnetwork, max_states: int) -> None:
        self.network = network
        self.states: list[bytes] = []
        self.ends: dict[int, WatchedPatterns] = {}
        self._max_states = max_states
        self._numbers: dict[bytes, int] = {}
        self._sources: list[Array] = []
        self._targets: list[Array] = []

    def explore(self, start: InitialStates) -> Array:
        """Find every state and move. Returns the chances of the first states, which are starts."""
        core = self.network.core
        if start.count(core) > self._max_states:
            raise self._too_many()
        bits, chances = start.states(core)
        self._number(keys_of(bits))
        visited = charged = 0
        while visited < len(self.states):
            doing(f"exploring the states in reach: {len(self.states):,} so far")
            batch = range(visited, min(visited + STATES_AT_ONCE, len(self.states)))
            self._visit(batch)
            visited, charged = batch.stop, charged + max(len(batch), LEAST_CHARGE)
            if charged + len(self.states) - visited > self._max_states:
                raise self._too_many()
        return chances

    def matrix(self) -> Any:
        """The chance of each move: a row for each source."""
        import numpy as np
        from scipy.sparse import csr_matrix

        sources, targets = np.concatenate(self._sources), np.concatenate(self._targets)
        chances = 1 / np.bincount(sources)[sources]
        return csr_matrix((chances, (sources, targets)), shape=(len(self.states),) * 2)

    def close_attractors(self, moves: Any, prover: Prover) -> None:
        """Decide the states of each attractor that the cheapest proof left open."""
        import numpy as np
        from scipy.sparse.csgraph import connected_components

        _, home = connected_components(moves, connection="strong")
        sources, targets = moves.nonzero()
        others = np.concatenate(
            [home[sources[home[sources] != home[targets]]], home[list(self.ends)]]
        )
        members = np.flatnonzero(~np.isin(home, others))
        _, firsts, which = np.unique(home[members], return_index=True, return_inverse=True)
        if len(members):
            bounds = self._bounds([self.states[i] for i in members[firsts]])[1]
            prover.prove(bounds, bounds.every, ProofBudget())
            _, patterns, kinds = bounds.verdicts()
            self.ends.update(
                zip(members.tolist(), (patterns[k] for k in kinds[which]), strict=True)
            )

    def _bounds(self, states: list[bytes]) -> tuple[Array, TrapSpaceBounds]:
        import numpy as np

        core = self.network.core
        keys = np.frombuffer(b"".join(states), np.uint8).reshape(len(states), -1)
        bits = np.unpackbits(keys, axis=1, count=len(core), bitorder="little").T
        return keys, TrapSpaceBounds(self.network, from_array(core, bits), len(states))

    def _visit(self, batch: range) -> None:
        import numpy as np

        keys, bounds = self._bounds(self.states[batch.start : batch.stop])
        done, patterns, kinds = bounds.verdicts()
        decided: list[int] = (np.flatnonzero(done) + batch.start).tolist()
        self.ends.update(zip(decided, (patterns[k] for k in kinds.tolist()), strict=True))
        lanes, every = bounds.lanes, bounds.every
        able = [
            (rule.on_lanes(lanes, every) ^ lanes[v]) & ~bounds.decided
            for v, rule in self.network.core.items()
        ]
        places, sources = np.nonzero(to_array(able, len(batch)))
        after = keys[sources]
        after[np.arange(len(sources)), places >> 3] ^= (1 << (places & 7)).astype(np.uint8)
        firsts, kinds = distinct(after)
        self._sources.append((sources + batch.start).astype(np.int32))
        self._targets.append(self._number(after[firsts])[kinds])

    def _number(self, keys: Array) -> Array:
        import numpy as np

        numbers, found = self._numbers, []
        for state in keys.view(f"V{keys.shape[1]}").ravel().tolist():
            if state not in numbers:
                numbers[state] = len(numbers)
                self.states.append(state)
            found.append(numbers[state])
        return np.array(found, np.int32)

    def _too_many(self) -> LimitError:
        return LimitError(
            "the states in reach are too many for exact fates: the limit is about "
            f"{self._max_states:,}. {ADVICE}"
        )


def _absorbed(moves: Any, mass: Array, ends: Array) -> list[float]:
    """The mass that comes to rest on each end.

    It is pushed along the moves, which keeps tiny chances accurate. What still circles after that
    is left to a linear solver.
    """
    import numpy as np

    transient = np.setdiff1d(np.arange(len(mass)), ends)
    leaving = moves[transient]
    inner, out = leaving[:, transient].T.tocsr(), leaving[:, ends].T
    moving, visits = mass[transient], np.zeros(len(transient))
    for _ in range(MAX_PUSHES):
        checkpoint()
        if moving.sum() < NO_MASS:
            break
        visits += moving
        moving = inner @ moving
    if moving.sum() > ROUNDING:
        visits += _visits(inner, moving)
    absorbed: list[float] = (mass[ends] + out @ visits).tolist()
    return absorbed


def _visits(inner: Any, mass: Array) -> Array:
    """The expected visits to each transient state. The residual's sum bounds the total error."""
    import numpy as np
    from scipy.sparse import identity
    from scipy.sparse.linalg import bicgstab, spsolve

    system = identity(len(mass), format="csr") - inner
    visits = np.zeros(len(mass))
    for _ in range(MAX_REFINEMENTS):
        residual = mass - system @ visits
        if len(mass) <= MAX_DIRECT_STATES:
            step = spsolve(system, residual)
        else:
            scale = abs(residual).max()  # The solver's tests for a breakdown are absolute.
            limits = {"rtol": 1e-8, "maxiter": MAX_ITERATIONS}
            step = (
                scale
                * bicgstab(system, residual / scale, callback=lambda _: checkpoint(), **limits)[0]
            )
        visits = (visits + step).clip(0)
        rounding = np.finfo(float).eps * visits.sum()
        if abs(mass - system @ visits).sum() + rounding < TOLERANCE / 2:
            return visits
    raise LimitError(f"walks circle too long for exact fates to be accurate. {ADVICE}")
