"""Fewer candidates, by moving them all at once in the reduced network.

A candidate in an attractor stays in it under any move, so the image of a set of candidates is again
one. Candidates that meet become one.
"""

from random import Random

from colomoto_modules.engines.native.family import Family
from colomoto_modules.logic.bdd import Bdd, and_exists


def prune(family: Family, candidates: Bdd, covered: Bdd, patience: int, random: Random) -> Bdd:
    """Move the candidates while that pays, and drop those that enter ``covered``."""
    space = family.space
    moves = []
    for v, rule in family.reduction.kept.items():
        copy = space.choice(v)
        moves += [(rule & ~copy, copy), (~rule & copy, copy)]
    best = candidates = candidates & ~covered
    fewest = family.count(best)
    contexts = space.choices(family.kept)
    idle = 0
    while idle < patience and fewest << len(family.kept) > family.count(best.exists(contexts)):
        random.shuffle(moves)
        # No move leaves ``covered``, and its states may fill the holes that make a BDD large.
        candidates = min(candidates, candidates | covered, key=Bdd.node_count)
        for enabled, copy in moves:
            moved = and_exists(candidates, enabled, copy)
            if moved.satisfiable():
                candidates = space.spend((candidates | moved) & ~enabled)
        candidates &= ~covered
        count = family.count(candidates)
        idle = 0 if count * 10 < fewest * 9 else idle + 1
        if count < fewest:
            best, fewest = candidates, count
    return best
