"""Exact fates, from the Markov chain on the states in reach."""

from collections import Counter
from typing import Any

import numpy as np

from colomoto_modules.logic.lanes import Lanes
from colomoto_modules.logic.markov import Chain, absorbed, closed_classes
from colomoto_modules.logic.rates import Rates
from colomoto_modules.logic.subnetwork import Subnetwork
from colomoto_modules.questions.fates.basins import WatchedPatterns
from colomoto_modules.questions.fates.initial import InitialStates
from colomoto_modules.questions.fates.proofs import ProofBudget, Prover, TrapSpaceBounds


def exact_fates(
    network: Subnetwork, rates: Rates, prover: Prover, start: InitialStates, max_states: int
) -> dict[WatchedPatterns, float]:
    """The chance of each pattern in reach. A path is followed until its pattern is proved."""
    ends: dict[int, WatchedPatterns] = {}

    def decided(batch: range, lanes: Lanes) -> int:
        bounds = TrapSpaceBounds(network, lanes, len(batch))
        done, patterns, kinds = bounds.verdicts()
        numbers: list[int] = (np.flatnonzero(done) + batch.start).tolist()
        ends.update(zip(numbers, (patterns[k] for k in kinds.tolist()), strict=True))
        return bounds.decided

    chain = Chain(network.core, rates, max_states)
    chain.check_size(start.count(network.core))
    matrix, mass = chain.explore(*start.states(network.core), decided)

    # The attractors that the cheapest proof left open are decided by one state of each.
    members, attractor = closed_classes(matrix)
    is_open = ~np.isin(members, list(ends))
    members = members[is_open]
    _, firsts, which = np.unique(attractor[is_open], return_index=True, return_inverse=True)
    if len(members):
        bounds = TrapSpaceBounds(network, chain.lanes(members[firsts]), len(firsts))
        prover.prove(bounds, bounds.every, ProofBudget())
        _, patterns, kinds = bounds.verdicts()
        ends.update(zip(members.tolist(), (patterns[k] for k in kinds[which]), strict=True))

    fates: Any = Counter()
    chances = absorbed(matrix, mass, np.array(list(ends))).tolist()
    for pattern, chance in zip(ends.values(), chances, strict=True):
        fates[pattern] += chance
    total = sum(fates.values())
    return {pattern: chance / total for pattern, chance in fates.items()}
