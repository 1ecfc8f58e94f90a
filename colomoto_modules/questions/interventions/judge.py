"""Decides for a block of mutants which of them force the target, by the cheapest proof first."""

from collections.abc import Callable
from random import Random

import numpy as np

from colomoto_modules.caching import cached_property
from colomoto_modules.questions.interventions.bits import Array, lanes_in, to_array, to_integers
from colomoto_modules.questions.interventions.cases import BREAKS, KEEPS, Effort, all_reach
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.questions.interventions.docket import Brief, Docket, Verdicts
from colomoto_modules.questions.interventions.exact import Referee
from colomoto_modules.questions.interventions.tree import Mutants

FREE_WIDTH = 2048
"""Up to this many lanes cost little more than one."""

COPIES = 32
LEADS = 256
SHORT_WALK, LONG_WALK = 4, 16
HUNTS = 6
QUICK, THOROUGH = Effort(100, 3), Effort(4000, 16)


def judge(brief: Brief, mutants: Mutants, tell: Callable[[int], object] = int) -> Verdicts:
    """``tell`` is told, now and then, how many mutants are decided."""
    return _Trial(brief, mutants, tell).run()


class _Trial:
    """Chance and the thresholds decide which proof is found. Every verdict has one.

    Attributes:
        leads: A column each, some states that were bad in one mutant, and may be in another.
        suspects: Closed cubes of open mutants, in which the target may oscillate.
    """

    def __init__(self, brief: Brief, mutants: Mutants, tell: Callable[[int], object]) -> None:
        self.brief, self.tell = brief, tell
        self.docket = Docket(brief, mutants)
        self.random = Random(0)
        self.leads: Array = np.zeros((len(brief.cone.rules), 0), bool)
        self.suspects: list[Cubes] = []

    def run(self) -> Verdicts:
        docket, whole = self.docket, self.docket.whole
        whole.percolate()
        if not whole.cone.choices:
            docket.accept(lanes_in(whole.always(1), whole.width))
        for attempt in range(HUNTS):
            before = docket.open.sum()
            self.hunt(whole, SHORT_WALK)
            if attempt and 5 * docket.open.sum() >= 4 * before:
                break
        self.prove_oscillation(QUICK)
        self.prove_success(QUICK)
        self.settle_suspects()
        self.prove_success(THOROUGH)
        self.settle_suspects()
        if docket.open.any():
            self.solve(whole.take(np.flatnonzero(docket.open)))
            docket.accept(np.flatnonzero(docket.open))
        return docket.verdicts()

    def hunt(self, starts: Cubes, sweeps: int) -> None:
        """Walk from each cube to a small closed one. It holds an attractor, so it may refute."""
        lanes = self.docket.open_among(starts, starts.every)
        if not len(lanes):
            return
        copies = min(max(min(FREE_WIDTH, self.brief.width) // len(lanes), 1), COPIES)
        is_dense = copies == 1 and 2 * len(lanes) > starts.width
        cubes = starts.copy() if is_dense else starts.take(np.repeat(lanes, copies))
        if count := self.leads.shape[1]:
            picks = (np.arange(cubes.width) + self.random.randrange(count)) % count
            cubes.lean(to_integers(self.leads.take(picks, 1)), self.random.getrandbits(cubes.width))
        for _ in range(2):
            cubes.walk(sweeps, self.random)
            cubes.close()
            cubes.percolate()
        self.reject(cubes, cubes.hopeless())
        if len(lanes := self.docket.open_among(cubes, cubes.every ^ cubes.always(1))):
            self.suspects.append(cubes.take(lanes))

    def reject(self, traps: Cubes, lanes: int) -> None:
        if len(news := self.docket.reject(traps, lanes, self.random)):
            states = to_array(traps.one, traps.width)[:, news[:: len(news) // LEADS + 1]]
            self.leads = np.hstack([states, self.leads[:, : LEADS // 4]])
        self.tell(int((~self.docket.open).sum()))

    def take_suspects(self) -> Cubes | None:
        """The smallest suspect of each open mutant that has one. The others are forgotten."""
        if not self.suspects:
            return None
        cubes, self.suspects = Cubes.joined(self.suspects), []
        lanes = self.docket.open_among(cubes, cubes.every)
        lanes = lanes[np.argsort(cubes.dimensions()[lanes], kind="stable")]
        lanes = lanes[np.unique(cubes.owners[lanes], return_index=True)[1]]
        return cubes.take(lanes) if len(lanes) else None

    def prove_oscillation(self, effort: Effort) -> None:
        """A suspect may be left by a walk that was too short, so walk on first."""
        if traps := self.take_suspects():
            self.hunt(traps, LONG_WALK)
        if traps := self.take_suspects():
            shown, _ = all_reach(traps, BREAKS, effort, self.brief.width, self.random)
            self.reject(traps, to_integers(shown[None])[0])
            self.suspects = [traps]

    def prove_success(self, effort: Effort) -> None:
        """Where the proof gets stuck is a good place to look for a bad attractor."""
        docket = self.docket
        if docket.open.any() and not docket.whole.cone.choices:
            cubes = docket.whole.take(np.flatnonzero(docket.open))
            shown, stuck = all_reach(cubes, KEEPS, effort, self.brief.width, self.random)
            docket.accept(cubes.owners[shown])
            if stuck:
                self.hunt(stuck, SHORT_WALK)

    def settle_suspects(self) -> None:
        """A suspect is far easier to solve than its whole mutant, and many are alike."""
        self.prove_oscillation(THOROUGH)
        if traps := self.take_suspects():
            self.solve(traps)

    def solve(self, traps: Cubes) -> None:
        """Reject each mutant whose closed cube holds a bad attractor."""
        decided = int((~self.docket.open).sum())
        states = []
        for cube in traps.values():
            states.append(self.referee.bad_state(cube))
            self.tell(decided + len(states) - 1)
        traps.narrow([state or {} for state in states])
        traps.close()
        self.reject(traps, to_integers(np.array([[state is not None for state in states]]))[0])

    @cached_property
    def referee(self) -> Referee:
        return Referee(self.brief.cone, self.brief.settings)
