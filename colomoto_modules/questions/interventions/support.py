"""The variables that account for what the target does inside a cube."""

from random import Random

from colomoto_modules.logic.function import Function
from colomoto_modules.questions.interventions.cubes import Cubes
from colomoto_modules.supervision import checkpoint


def support(cubes: Cubes, lanes: int, random: Random) -> list[int]:
    """For each variable, those of the lanes in which it belongs to the support.

    Given the cube's values on the support alone, the target and the rules of the support are the
    same functions as in the whole cube, and read nothing else. So in a closed cube they go on as
    before, whatever is done to the other variables. Where there is a choice, it is random.
    """
    rules = cubes.cone.rules
    coins = [random.getrandbits(cubes.width) for _ in range(5)]
    needed = [0] * len(rules)
    for u, where in _reasons(cubes, cubes.cone.target, lanes, coins[0]):
        needed[u] = where
    for u in cubes.cone.watched:
        needed[u] = lanes
    stale = [bool(where) for where in needed]
    reasons: dict[int, list[tuple[int, int]]] = {}
    while any(stale):
        checkpoint()
        for v in reversed(range(len(rules))):
            if stale[v]:
                stale[v] = False
                if v not in reasons:
                    reasons[v] = _reasons(cubes, rules[v], lanes & cubes.loose[v], coins[v % 5])
                for u, where in reasons[v]:
                    more = needed[u] | where & needed[v]
                    if more != needed[u]:
                        needed[u], stale[u] = more, True
    return needed


def _reasons(cubes: Cubes, function: Function, lanes: int, coin: int) -> list[tuple[int, int]]:
    """Each variable of a function, with the lanes in which it is needed.

    Go down the diagram. A test can be skipped where both its branches give the same constant.
    """
    variables, diagram = function
    if len(variables) < 2:
        return [(u, lanes) for u in variables]
    zero, one = cubes.zero, cubes.one
    lows, highs = [lanes, 0], [0, lanes]
    for position, low, high in diagram.nodes:
        u = variables[position]
        lows.append(zero[u] & lows[low] | one[u] & lows[high])
        highs.append(zero[u] & highs[low] | one[u] & highs[high])
    needed = [0] * len(variables)
    reached = [0] * len(lows)
    reached[diagram.root] = lanes
    for node in range(diagram.root, 1, -1):
        position, low, high = diagram.nodes[node - 2]
        u, here = variables[position], reached[node]
        used = (lows[low] | lows[high]) & (highs[low] | highs[high]) | lanes ^ lanes & cubes.loose[
            u
        ]
        if low < 2 or high < 2:  # One value of this variable is reason enough.
            used |= coin ^ coin & (one[u] if low < 2 else zero[u])
        used &= here
        needed[position] |= used
        reached[low] |= here ^ used | used & zero[u]
        reached[high] |= here ^ used | used & one[u]
    return list(zip(variables, needed, strict=True))


def remedies(cubes: Cubes, lanes: int, random: Random) -> list[int]:
    """For each mutation, the lanes in which it may undo the attractors of the closed cube.

    It cannot if it misses the support, or holds a variable at the one value that it has anyway.
    """
    needed = support(cubes, lanes, random)
    found = []
    for mutation in cubes.cone.mutations:
        disturbs = 0
        for v, value in mutation.items():
            disturbs |= needed[v] & (cubes.zero if value else cubes.one)[v]
        found.append(disturbs)
    return found
