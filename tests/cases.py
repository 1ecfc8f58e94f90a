"""Seeded networks with their true attractors, and engines of a user's kind."""

import threading
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import networkx as nx

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.wrappers import unwrap
from tests.oracle import pattern_of, random_network, true_attractors

ENGINES = {"bit sets": "native", "BDDs": Tuning(small_variables=0)}
THREE_LAYERS = {"x1": "x2", "x2": "x1", "x3": "x1 & x4", "x4": "!x3", "x5": "x3 & x6", "x6": "x5"}
LEVELS = "E:1 <- E:1\nX:1 <- E & Y\nX:2 <- E & !Y\nY <- X:2\n"
"""With E on, X moves between levels 1 and 2 as Y oscillates."""


@cache
def case(seed):
    rules = random_network(Random(seed), 8)
    return rules, true_attractors(rules)


def true_phenotypes(rules, attractors, markers):
    places = [list(rules).index(marker) for marker in markers]
    return Counter(tuple(pattern_of(a)[i] for i in places) for a in attractors)


def inputs(count):
    return {f"i{k}": f"i{k}" for k in range(count)}


class Exhaustive:
    """Records the modules that it is given."""

    def __init__(self):
        self.modules = []

    def attractors(self, module):
        names = module.variables
        self.modules.append(names)
        graph = nx.DiGraph()
        for bits in product((0, 1), repeat=len(names)):
            graph.add_node(bits)
            for state in module.successors(dict(zip(names, bits, strict=True))):
                graph.add_edge(bits, tuple(state.values()))
        return [
            [dict(zip(names, bits, strict=True)) for bits in attractor]
            for attractor in nx.attracting_components(graph)
        ]


class Interrupted(Exhaustive):
    """Acts as Ctrl-C does at a module of two variables."""

    def attractors(self, module):
        if len(module.variables) == 2:
            raise KeyboardInterrupt
        return super().attractors(module)


class Stalling(Exhaustive):
    """Does not answer for a module that oscillates until it is released."""

    def __init__(self):
        super().__init__()
        self.release = threading.Event()

    def attractors(self, module):
        found = super().attractors(module)
        if any(len(attractor) > 1 for attractor in found):
            self.release.wait(60)
        return found


def solve_all(*arguments, **keywords):
    """What ``solve`` finds, as the value that the questions work on."""
    return unwrap(cm.solve(*arguments, **keywords))
