"""Walks that are steered towards a rare move. Steering only withholds moves, so paths stay real."""

from collections.abc import Collection, Mapping
from random import Random

from colomoto_modules.engines.native.walks import SCOUTS, SWEEPS_PER_DELAY, Walkers
from colomoto_modules.logic.function import Function, Rules

PLANS = 64
PLAN_SIZES = (3, 6, 12, 25, 50, 100)


def moved_when_steered(
    rules: Rules, state: Mapping[int, int], goals: Collection[int], patience: int, random: Random
) -> set[int]:
    """Those of the ``goals`` that walks from the state move, each walk under some plan."""
    true, share = (1 << SCOUTS) - 1, SCOUTS // PLANS
    walkers = Walkers(rules, {v: true * bit for v, bit in state.items()}, SCOUTS, random)
    left, idle = set(goals), 0
    while left and idle < patience:
        holds: dict[int, list[int]] = {}
        choices = sorted(left)
        for i in range(PLANS):
            goal = random.choice(choices)
            for v, bit in _plan(rules, goal, 1 - state[goal], random).items():
                holds.setdefault(v, [0, 0])[bit] |= (1 << share) - 1 << share * i
        walkers.hold(holds)
        moved = left.intersection(
            v for _ in range(SWEEPS_PER_DELAY) for v, lanes in walkers.sweep() if lanes
        )
        left -= moved
        idle = 0 if moved else idle + SWEEPS_PER_DELAY
    return set(goals) - left


def _plan(rules: Rules, goal: int, bit: int, random: Random) -> dict[int, int]:
    """Values that would give the goal its value, values that would give those theirs, and so on."""
    plan, pending, size = {goal: bit}, [goal], random.choice(PLAN_SIZES)
    for v in pending:
        if len(plan) > size:
            break
        for u, value in _reason(rules[v], plan[v], plan | {v: 1 - plan[v]}, random).items():
            if u not in plan:
                plan[u] = value
                pending.append(u)
    return plan


def _reason(rule: Function, bit: int, given: dict[int, int], random: Random) -> dict[int, int]:
    """Further values at random under which the rule gives ``bit``; none if there are none."""
    variables, diagram = rule.restrict(given)
    reason, node = {}, diagram.root
    while node > 1:
        position, *children = diagram.nodes[node - 2]
        side = random.choice([side for side in (0, 1) if children[side] != 1 - bit])
        reason[variables[position]], node = side, children[side]
    return reason
