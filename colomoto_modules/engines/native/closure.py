"""Forward closure with BDDs: exact state sets, and the last resort of every proof."""

from colomoto_modules.logic.bdd import Bdd, Space, and_exists
from colomoto_modules.logic.function import Rules


def flips_of(space: Space, rules: Rules) -> dict[int, Bdd]:
    """Where each variable can move, for some values of the outside regulators."""
    flips = {}
    for v, rule in rules.items():
        flip = space.apply(rule, {u: space.state(u) for u in rule.variables}) ^ space.state(v)
        flips[v] = flip.exists(space.states(u for u in rule.variables if u not in rules))
    return flips


def forward_closure(
    space: Space, start: Bdd, flips: dict[int, Bdd], stop: Bdd | None = None
) -> Bdd:
    """All states that ``start`` leads to. Choices that reach ``stop`` are removed whole.

    Low levels are saturated first, which keeps the BDD small.
    """
    moves = [(flips[v], space.state(v)) for v in space.bottom_up(flips)]
    states = space.states(flips)
    reached = start
    while True:
        if stop is not None:
            reached &= ~and_exists(reached, stop, states)
        for flip, copy in moves:
            # Freeing the variable where it can move gives both ends of each transition.
            wider = reached | and_exists(reached, flip, copy)
            if wider != reached:
                reached = space.spend(wider)
                break
            space.tidy()
        else:
            return reached
