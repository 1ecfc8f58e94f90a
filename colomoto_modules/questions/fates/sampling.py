"""Fates by independent runs, each of which ends when its pattern is proved."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from importlib.util import find_spec
from random import Random

from ...lazy import np
from ...logic.function import Rules, is_input
from ...logic.graph import Subnetwork, subnetwork
from ...logic.lanes import Array, Lanes, from_array, to_array, to_integers
from ...logic.rates import Rates, rate_values, timed_ancestors
from ...logic.walks import walk_uniformly
from ...supervision import doing
from ..method import Method
from .basins import WatchedPatterns
from .proofs import ProofBudget, Prover, TrapSpaceBounds

FIRST_STEPS = 16
"""The fewest steps between two checks for decided runs, since a check costs several steps."""

PATIENCE = 16
"""Basins are tried once the runs have taken this many steps for each variable of the core."""

BDD_STEPS_PER_MOVE = 1
"""The budget of the basins, for each variable and step walked: about what the walk has cost."""

LANE_RUNS = 8000
"""With equal rates and at least so many runs, lanes are quicker than the simulator."""

LANE_UPDATES = 300_000
"""Lanes make so many updates in the second that it takes to load the simulator."""


RunCounts = Counter[WatchedPatterns | None]
"""How many runs end in each pattern. None stands for the undecided."""


def timed_subnetwork(
    rules: Rules, rates: Rates, watched: Iterable[int], held: Mapping[int, int]
) -> tuple[Subnetwork, Rates]:
    """The subnetwork of some variables, and the rates of its core; none if they are all equal.

    What the core's rates read joins the core, for it changes which move is likely to come first.
    """
    network = subnetwork(rules, watched, held)
    if not rates:
        return network, {}
    core, rates = timed_ancestors(rules, rates, network.core, held)
    moving = (v for v, rule in core.items() if not is_input(v, rule))
    if len(rate_values(rates, moving)) <= 1:
        return network, {}
    return Subnetwork(dict(sorted((network.rules | core).items())), core, network.watched), rates


def _simulated_walk(core: Rules, rates: Rates) -> Callable[[Lanes, int, int, Random], None]:
    """What :func:`walk_uniformly` does, by the simulator, and with any rates."""
    from ...logic.simulation import Simulator

    simulator = Simulator(core, rates)

    def walk(lanes: Lanes, count: int, steps: int, random: Random) -> None:
        states = to_array([lanes[v] for v in core], count).T.astype(np.uint8, order="C")
        simulator.walk(states, steps, np.random.default_rng(random.getrandbits(128)))
        lanes.update(from_array(core, states.T))

    return walk


def sample(
    network: Subnetwork,
    rates: Rates,
    prover: Prover,
    lanes: Lanes,
    count: int,
    method: Method,
    random: Random,
    place: str,
) -> RunCounts:
    """Walk from the states in the ``lanes``, and now and then take out the runs that are decided.

    The costlier proofs wait until a run's trap space has stopped shrinking, and their budget grows
    with the walk so far. It limits how many networks are solved, but not the cost of each.
    ``place`` says which runs these are, for the line of progress.
    """
    core, max_steps = network.core, method.max_steps
    simulated = cache(partial(_simulated_walk, core, rates))
    tally: RunCounts = Counter()
    steps = 0
    dimensions: Array = np.zeros(count, int)
    while True:
        doing(f"{place}: {count:,} undecided after {steps:,} steps")
        more = min(max(FIRST_STEPS, len(core) // 2, steps // 2), max_steps - steps)
        is_worth_loading = method.is_one_of_many or steps * len(core) > LANE_UPDATES
        if rates or (is_worth_loading and count < LANE_RUNS and find_spec("numba")):
            simulated()(lanes, count, more, random)
        else:
            walk_uniformly(core, lanes, count, more, random)
        steps += more
        bounds = TrapSpaceBounds(network, lanes, count)
        before = dimensions
        dimensions = to_array(bounds.free.values(), count).sum(axis=0, dtype="u4")
        bdd_steps = BDD_STEPS_PER_MOVE * steps * len(core)
        if steps == max_steps:
            prover.prove(bounds, bounds.every, ProofBudget(steps=bdd_steps))
        elif steps >= len(core):
            budget = ProofBudget(steps, bdd_steps if steps >= PATIENCE * len(core) else 0)
            prover.prove(bounds, to_integers((dimensions == before)[None])[0], budget)
        done, patterns, kinds = bounds.verdicts()
        tally.update(dict(zip(patterns, np.bincount(kinds).tolist(), strict=True)))
        if patterns:
            lanes = from_array(lanes, to_array(lanes.values(), count).compress(~done, axis=1))
            dimensions, count = dimensions[~done], count - len(kinds)
        if not count or steps == max_steps:
            return tally + Counter({None: count})
