"""Fates by a dense linear solve, and basins by graph search, on an exhaustive state graph."""

from collections import Counter
from itertools import product
from math import prod
from random import Random

import networkx as nx
import numpy as np

from tests.oracle import pattern_of, random_network, state_graph


def question(seed):
    """Rules, a start, markers and mutations."""
    random = Random(seed)
    rules = random_network(random, 8)
    names = list(rules)
    values = random.choice([[0, 1], [0, 1, 0.5, 0.3], [0.5]])
    start = {name: random.choice(values) for name in names}
    fix = {name: random.randint(0, 1) for name in random.sample(names, random.choice([0, 0, 1]))}
    return rules, start, random.sample(names, random.randint(1, len(names))), fix


def on_markers(rules, markers):
    places = [list(rules).index(marker) for marker in markers]
    return lambda states: tuple(pattern_of(states)[i] for i in places)


def mutant_graph(rules, fix):
    graph = state_graph(rules | {name: str(bit) for name, bit in fix.items()})
    places = {list(rules).index(name): bit for name, bit in fix.items()}
    return graph.subgraph(s for s in graph if all(s[i] == bit for i, bit in places.items())).copy()


def true_fates(rules, start, phenotype_of, fix):
    graph = mutant_graph(rules, fix)
    chances = [(start | fix)[name] for name in rules]
    weights = {s: prod(c if b else 1 - c for b, c in zip(s, chances, strict=True)) for s in graph}
    return absorbed(graph, weights, phenotype_of)


def absorbed(graph, weights, phenotype_of):
    number = {state: i for i, state in enumerate(graph)}
    attractors = list(nx.attracting_components(graph))
    system, ends = np.eye(len(graph)), np.zeros((len(graph), len(attractors)))
    for k, attractor in enumerate(attractors):
        ends[[number[state] for state in attractor], k] = 1
    for source, target in graph.edges:
        if not ends[number[source]].any():
            system[number[source], number[target]] = -1 / graph.out_degree(source)
    chances = np.array([weights.get(state, 0) for state in graph]) @ np.linalg.solve(system, ends)
    fates = Counter()
    for attractor, chance in zip(attractors, chances, strict=True):
        if chance > 1e-13:
            fates[phenotype_of(attractor)] += chance
    return dict(fates)


def true_basins(graph, phenotype_of):
    weak = {}
    for attractor in nx.attracting_components(graph):
        state = next(iter(attractor))
        weak.setdefault(phenotype_of(attractor), set()).update({state}, nx.ancestors(graph, state))
    reach = Counter(state for basin in weak.values() for state in basin)
    return {p: (len(basin), sum(reach[s] == 1 for s in basin)) for p, basin in weak.items()}


def rows(table, markers, *columns):
    """The table as phenotype -> the value, or values, in these columns."""
    keys = table[list(markers)].itertuples(index=False, name=None)
    values = table[list(columns)].itertuples(index=False, name=None)
    return {key: v if len(v) > 1 else v[0] for key, v in zip(keys, values, strict=True)}


def on_levels(tops, markers):
    def phenotype_of(states):
        row = []
        for marker in markers:
            levels = [state[list(tops).index(marker)] for state in states]
            low, high = min(levels), max(levels)
            row.append(low if low == high else "*" if tops[marker] == 1 else f"{low}..{high}")
        return tuple(row)

    return phenotype_of


def within(graph, tops, ranges):
    """The part of a graph over levels that lies in some ranges."""
    bounds = [ranges.get(name, (0, top)) for name, top in tops.items()]
    return graph.subgraph(product(*(range(low, high + 1) for low, high in bounds)))
