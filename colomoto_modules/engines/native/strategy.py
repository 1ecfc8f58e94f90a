"""Large modules: candidates, then proof. This file decides which technique runs when.

At every step, each attractor holds a proved or an open candidate. A proved one lies in an
attractor of its own. The module is solved when none is open.
"""

from collections.abc import Iterable
from math import inf
from random import Random

from colomoto_modules.address_space import has_room_for_numpy
from colomoto_modules.engines.native.conjunction import conjoin
from colomoto_modules.engines.native.dropping import (
    BATCH,
    drop_by_closure,
    drop_by_replay,
    drop_on_lanes,
)
from colomoto_modules.engines.native.exhaustive import by_state_graph
from colomoto_modules.engines.native.family import Family
from colomoto_modules.engines.native.one_way import resting_states
from colomoto_modules.engines.native.pruning import prune
from colomoto_modules.engines.native.rivals import Rivals
from colomoto_modules.engines.native.trap_sets import telling_variables, trap_set
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.bdd import Bdd

FIRST_SWEEPS = 4
MOST_SWEEPS = 1024
FIRST_CLOSURE_NODES = 50_000
MOST_NODES_AHEAD = 256


def find_fixed_points(family: Family, tuning: Tuning) -> Bdd:
    """One valuation of the choices for each fixed point."""
    return _steady(family, family.space.true, family.kept, tuning)


def find_attractors(family: Family, tuning: Tuning) -> tuple[Bdd, Bdd]:
    """One valuation of the choices for each attractor, and those of them that are fixed points."""
    candidates, held = resting_states(family.reduction, tuning)
    at_rest = _steady(family, candidates, held, tuning)
    few = tuning.few_candidates * max(1 << len(family.inputs), BATCH)
    if family.count(candidates & ~at_rest) > few:
        family.reduce(tuning.toggle_nodes, toggles=True)
        candidates, held = resting_states(family.reduction, tuning)
        at_rest = _steady(family, candidates, held, tuning)
    if family.kept and candidates != at_rest:
        candidates = _Proof(family, candidates, at_rest, held, tuning).run()
    return candidates, at_rest


def _steady(family: Family, region: Bdd, variables: Iterable[int], tuning: Tuning) -> Bdd:
    space, reduction = family.space, family.reduction

    def step(steady: Bdd, v: int) -> Bdd:
        return space.spend(steady & reduction.kept[v].equiv(space.choice(v)))

    return reduction.quiet(conjoin(reduction, region, variables, step, tuning))


class _Proof:
    """The candidates of a module that are not fixed points.

    Attributes:
        covered: States that are known to reach a proved attractor. No candidate there is needed.
        stalls: The rounds in a row that each closed less than an eighth of the open candidates.
        stuck: Whether the last round closed none.
        nodes: The budget of the partial closures. It doubles after a stall.
        full_nodes: The budget of the full closure, which settles everything or nothing. It doubles
            when stuck, so the proof always ends.
    """

    def __init__(
        self, family: Family, candidates: Bdd, at_rest: Bdd, held: dict[int, int], tuning: Tuning
    ) -> None:
        self.family = family
        self.open = candidates & ~at_rest
        self.proved = self.covered = at_rest
        self.held = held
        self.tuning = tuning
        self.rivals = Rivals(family)
        self.random = Random(0)
        self.sweeps = FIRST_SWEEPS
        self.nodes = self.full_nodes = FIRST_CLOSURE_NODES
        self.stalls = 0
        self.stuck = False
        self._examined: float = inf
        self._reduced = family.space.false

    def run(self) -> Bdd:
        """Cheap techniques come first; rounds that achieve little allow the dear ones more."""
        steps = (
            self._prune,
            self._walk_few,
            self._trap_spaces,
            self._close_reduced,
            self._walk_many,
            self._trap_sets,
            self._close,
        )
        is_small = len(self.family.rules) + len(self.family.inputs) <= self.tuning.graph_variables
        while True:
            before = self.family.count(self.open)
            for step in steps:
                # Every context has an attractor, so its only candidate lies in that one.
                self._accept(self.rivals.alone(self.open | self.proved))
                if not self.open.satisfiable():
                    return self.proved
                step()
            self._adjust_budgets(before, self.family.count(self.open))
            if self.stalls and is_small and before > self.tuning.lanes and has_room_for_numpy():
                return by_state_graph(self.family)

    def _adjust_budgets(self, before: int, after: int) -> None:
        self.stuck = after == before
        if self.stuck:
            self.full_nodes *= 2
        self.stalls = self.stalls + 1 if 8 * after > 7 * before else 0
        if self.stalls:
            self.sweeps = min(2 * self.sweeps, MOST_SWEEPS)
            self.nodes = min(2 * self.nodes, MOST_NODES_AHEAD * self.full_nodes)

    def _accept(self, proved: Bdd) -> None:
        self.proved |= proved
        self.open &= ~proved

    def _are_few(self) -> bool:
        """Lanes scatter a regular set, so they suit one that its BDD hardly compresses."""
        count = self.family.count(self.open)
        return count <= min(self.tuning.lanes, self.open.node_count())

    def _prune(self) -> None:
        if not self._are_few() or not self.tuning.walks:
            rounds = self.tuning.prune_rounds
            self.open = prune(self.family, self.open, self.covered, rounds, self.random)

    def _walk_few(self) -> None:
        if self.tuning.walks and self._are_few():
            self.open = drop_on_lanes(
                self.family, self.open, self.covered, self.held, self.sweeps, self.random
            )

    def _walk_many(self) -> None:
        if self.tuning.walks and (self.stalls or not self._are_few()):
            self.open = drop_by_replay(
                self.family, self.rivals, self.open, self.covered, 16 * self.sweeps, self.random
            )

    def _trap_spaces(self) -> None:
        """They are dear, and prove little more until many rivals have gone."""
        count = self.family.count(self.open)
        is_due = 4 * count <= self._examined or count <= self.tuning.lanes or self.stuck
        if self.tuning.trap_spaces and is_due and count != self._examined:
            loose = self.family.witnesses(self.open).trap_space()
            self._isolate(self.rivals.inside(loose, self.open))
            self._examined = self.family.count(self.open)

    def _trap_sets(self) -> None:
        if not (self.tuning.trap_sets and self.stalls):
            return
        family, live = self.family, self.open | self.proved
        with family.space.attempt(4 * self.nodes):
            sample = family.space.sample(self.open, family.domain, self.random)
            depth = self.random.randrange(self.stalls)
            block = telling_variables(family, self.rivals, sample, live, depth, self.random)
            loose = family.witnesses(self.open).trap_space()
            cut = trap_set(family, self.open, loose, block)
            self._isolate(self.rivals.inside(loose, self.open) & cut)

    def _isolate(self, traps: Bdd) -> None:
        isolated, covered = self.rivals.isolated(traps, self.open | self.proved)
        self._accept(isolated)
        self.covered |= covered
        self.open &= ~covered

    def _close_reduced(self) -> None:
        if self.tuning.reduced_closure and self.open != self._reduced:
            with self.family.space.attempt(self.nodes):
                self.open = self._reduced = drop_by_closure(
                    self.family, self.rivals, self.open, self.covered, reduced=True
                )

    def _close(self) -> None:
        if self.stuck:
            with self.family.space.attempt(self.full_nodes):
                self._accept(
                    drop_by_closure(
                        self.family, self.rivals, self.open, self.covered, reduced=False
                    )
                )
                self.open = self.family.space.false
