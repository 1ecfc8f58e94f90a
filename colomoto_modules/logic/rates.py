"""The rates of moves, as in MaBoSS: a possible move waits for an exponential time with its rate.

Positive rates change no attractor, basin or trap space. They only make some paths likelier.
"""

from collections.abc import Iterable, Mapping

from ..lazy import np
from .function import Function, Rules, constant
from .graph import ancestors
from .lanes import Array, Lanes, all_lanes, to_array

CompiledRate = tuple[tuple[float, Function], ...]
"""Positive values, each with a condition. The first whose condition holds applies, and the last
if none does."""

Rates = dict[int, tuple[CompiledRate, CompiledRate]]
"""The rates of going up and down. Those of a variable that is left out are 1."""


def steady(value: float) -> CompiledRate:
    """The rate that has one value in every state."""
    return ((value, constant(1)),)


UNIT_RATES = steady(1.0), steady(1.0)


def rate_values(rates: Rates, variables: Iterable[int]) -> set[float]:
    """Every value that a rate of one of these variables can have."""
    return {value for v in variables for rate in rates.get(v, UNIT_RATES) for value, _ in rate}


def timed_ancestors(
    rules: Rules, rates: Rates, variables: Iterable[int], held: Mapping[int, int]
) -> tuple[Rules, Rates]:
    """These variables and all that bears on their timing, once the ``held`` ones are constant.

    What a rate reads counts as a regulator. The others have clocks of their own, and no rule or
    rate here reads them, so leaving them out changes the chance of no path.
    """
    kept: Rules = {}
    timed: Rates = {}
    pending = set(variables)
    while pending:
        new = {v: rule for v, rule in ancestors(rules, pending, held).items() if v not in kept}
        kept |= new
        for v in new.keys() & rates.keys() - held.keys():
            up, down = (tuple((x, when.restrict(held)) for x, when in rate) for rate in rates[v])
            timed[v] = up, down
            pending.update(u for _, condition in up[:-1] + down[:-1] for u in condition.variables)
        pending.difference_update(kept)
    return dict(sorted(kept.items())), timed


def rates_on_lanes(v: int, rates: Rates, lanes: Lanes, count: int) -> Array:
    """In each lane, the rate at which a variable would leave its value, if its rule lets it."""
    sides, every = [], all_lanes(count)
    for *cases, (otherwise, _) in rates.get(v, UNIT_RATES):
        holds = to_array([condition.on_lanes(lanes, every) for _, condition in cases], count)
        sides.append(np.select(holds, [x for x, _ in cases], otherwise) if cases else otherwise)
    return np.where(to_array([lanes[v]], count)[0], sides[1], sides[0])
