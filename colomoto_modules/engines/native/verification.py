"""Large modules: find candidates, then verify them. This file decides which technique runs when.

At every step, each attractor holds a proved or an open candidate. A proved one lies in an
attractor of its own. The module is solved when none is open.
"""

from math import inf
from random import Random

from ...budget import attempt
from ...logic.bdd import Bdd
from ...supervision import has_room_for_numpy
from .candidates import fixed_points_in, resting_states
from .explicit import by_state_graph
from .pruning import (
    WALKS_AT_ONCE,
    CandidatePairs,
    drop_by_closure,
    drop_by_replay,
    drop_on_lanes,
    prune,
)
from .reduced_network import ReducedNetwork
from .trap_sets import block_for, trap_set
from .tuning import Tuning

# Most candidates of published models drop after walks this short. Each stall doubles it.
FIRST_SWEEPS = 4
# Longer walks seldom find more, and the closure needs its turn.
MOST_SWEEPS = 1024
# About as much as one round of the other techniques costs in a typical model.
FIRST_CLOSURE_STEPS = 50_000
# A round that closes a smaller share of the open candidates has stalled.
LEAST_PROGRESS = 1 / 8
# A replayed path serves all candidates at once, so its search may idle this many times longer.
REPLAY_PATIENCE = 16


def find_attractors(network: ReducedNetwork, tuning: Tuning) -> tuple[Bdd, Bdd]:
    """One valuation of the choices for each attractor, and those of them that are fixed points."""
    candidates, retained = resting_states(network.reduction, tuning)
    at_rest = fixed_points_in(network, candidates, retained, tuning)
    few = tuning.few_candidates * max(1 << len(network.inputs), WALKS_AT_ONCE)
    if network.count(candidates & ~at_rest) > few:
        network.reduce(tuning.toggle_nodes, toggles=True)
        candidates, retained = resting_states(network.reduction, tuning)
        at_rest = fixed_points_in(network, candidates, retained, tuning)
    if network.kept and candidates != at_rest:
        candidates = _Verification(network, candidates, at_rest, retained, tuning).run()
    return candidates, at_rest


class _Verification:
    """Proves or drops each open candidate, until each attractor has exactly one.

    Attributes:
        covered: States that are known to reach a proved attractor. No candidate there is needed.
        stalls: The rounds in a row that have stalled.
        stuck: Whether the last round closed none.
        closure_steps: The budget of the closure, which settles everything or nothing. It doubles
            when stuck, so the proof always ends.
    """

    def __init__(
        self,
        network: ReducedNetwork,
        candidates: Bdd,
        at_rest: Bdd,
        retained: dict[int, int],
        tuning: Tuning,
    ) -> None:
        self.network = network
        self.open = candidates & ~at_rest
        self.proved = self.covered = at_rest
        self.retained = retained
        self.tuning = tuning
        self.pairs = CandidatePairs(network)
        self.random = Random(0)
        self.sweeps = FIRST_SWEEPS
        self.closure_steps = FIRST_CLOSURE_STEPS
        self.stalls = 0
        self.stuck = False
        self._examined: float = inf

    def run(self) -> Bdd:
        """Cheap techniques come first; rounds that achieve little allow the costly ones more."""
        steps = (
            self._prune,
            self._walk_few,
            self._trap_spaces,
            self._walk_many,
            self._trap_sets,
            self._by_reachability,
        )
        is_small = len(self.network.rules) + len(self.network.inputs) <= self.tuning.graph_variables
        while True:
            before = self.network.count(self.open)
            for step in steps:
                # Each valuation of the inputs has an attractor, so an only candidate lies in it.
                self._accept(self.pairs.alone(self.open | self.proved))
                if not self.open.satisfiable():
                    return self.proved
                step()
            self._adjust_budgets(before, self.network.count(self.open))
            if self.stalls and is_small and before > self.tuning.lanes and has_room_for_numpy():
                return by_state_graph(self.network)

    def _adjust_budgets(self, before: int, after: int) -> None:
        self.stuck = after == before
        if self.stuck:
            self.closure_steps *= 2
        self.stalls = self.stalls + 1 if before - after < LEAST_PROGRESS * before else 0
        if self.stalls:
            self.sweeps = min(2 * self.sweeps, MOST_SWEEPS)

    def _accept(self, proved: Bdd) -> None:
        self.proved |= proved
        self.open &= ~proved

    def _are_few(self) -> bool:
        """Lanes scatter a regular set, so they suit one that its BDD hardly compresses."""
        count = self.network.count(self.open)
        return count <= min(self.tuning.lanes, self.open.node_count())

    def _prune(self) -> None:
        if not self._are_few() or not self.tuning.walks:
            rounds = self.tuning.prune_rounds
            self.open = prune(self.network, self.open, self.covered, rounds, self.random)

    def _walk_few(self) -> None:
        if self.tuning.walks and self._are_few():
            self.open = drop_on_lanes(
                self.network, self.open, self.covered, self.retained, self.sweeps, self.random
            )

    def _walk_many(self) -> None:
        if self.tuning.walks and (self.stalls or not self._are_few()):
            network, patience = self.network, REPLAY_PATIENCE * self.sweeps
            self.open = drop_by_replay(
                network, self.pairs, self.open, self.covered, patience, self.random
            )

    def _trap_spaces(self) -> None:
        """Trap spaces are costly, so many candidates must fall to a quarter before the next try."""
        count = self.network.count(self.open)
        is_due = 4 * count <= self._examined or count <= self.tuning.lanes or self.stuck
        if self.tuning.trap_spaces and is_due and count != self._examined:
            free = self.network.lifted_states(self.open).free()
            self._isolate(self.pairs.inside(free, self.open))
            self._examined = self.network.count(self.open)

    def _trap_sets(self) -> None:
        """The longer the stall, the larger the block may be, and the more it may cost."""
        if not (self.tuning.trap_sets and self.stalls):
            return
        network, live, random = self.network, self.open | self.proved, self.random
        with attempt(self.tuning.trap_set_steps * self.sweeps // FIRST_SWEEPS):
            sample = network.space.sample(self.open, network.domain, random)
            block = block_for(network, self.pairs, sample, live, random)
            free = network.lifted_states(self.open).free()
            for _ in range(random.randrange(self.stalls)):
                above = {u for v in block for u in network.rules[v].variables if u in free}
                block |= {u for u in above if (free[u] & sample).satisfiable()}
            inside = self.pairs.inside(free, self.open)
            self._isolate(inside & trap_set(network, self.open, free, block))

    def _isolate(self, closed: Bdd) -> None:
        """Prove the candidates that are alone in their closed set."""
        isolated, covered = self.pairs.isolated(closed, self.open | self.proved)
        self._accept(isolated)
        self.covered |= covered
        self.open &= ~covered

    def _by_reachability(self) -> None:
        if self.stalls:
            with attempt(self.closure_steps if self.stuck else FIRST_CLOSURE_STEPS):
                self._accept(drop_by_closure(self.network, self.pairs, self.open, self.covered))
                self.open = self.network.space.false
