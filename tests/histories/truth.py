"""A network over levels as tables of targets, with its exhaustive state graph.

Nothing here comes from the package. A state is a tuple of levels, in the order of ``tops``.
"""

from itertools import product
from math import prod
from typing import NamedTuple

import networkx as nx

NAMES = ["a", "b", "c", "u", "v", "out", "Ca2+", "4EBP", "NFκB", "x->y", "p(S15)", "node"]
MOST_STATES = 400


class Rule(NamedTuple):
    """The target level under each row of levels of the regulators."""

    regulators: tuple
    table: dict

    def depends_on(self, name):
        place = self.regulators.index(name)
        return any(
            target != self.table[(*row[:place], 0, *row[place + 1 :])]
            for row, target in self.table.items()
        )


class Mutant(NamedTuple):
    """The range that holds each of some variables, and the level that each cut edge passes on."""

    ranges: dict
    edges: dict

    def as_fix(self):
        return {name: as_value(*span) for name, span in self.ranges.items()} | self.edges


WILD_TYPE = Mutant({}, {})


def as_value(low, high):
    return low if low == high else f"{low}..{high}"


class Truth(NamedTuple):
    """The highest level of each variable, and the rule of each one that is not an input."""

    tops: dict
    rules: dict

    def states(self):
        return list(product(*(range(top + 1) for top in self.tops.values())))

    def named(self, state):
        return dict(zip(self.tops, state, strict=True))

    def size(self):
        return prod(top + 1 for top in self.tops.values())

    def graph(self, mutant=WILD_TYPE):
        """One variable at a time moves one level towards its target."""
        graph = nx.DiGraph()
        for state in self.states():
            graph.add_node(state)
            levels = self.named(state)
            for i, (name, level) in enumerate(levels.items()):
                target = level
                if rule := self.rules.get(name):
                    seen = (mutant.edges.get((u, name), levels[u]) for u in rule.regulators)
                    target = rule.table[tuple(seen)]
                low, high = mutant.ranges.get(name, (0, self.tops[name]))
                target = min(max(target, low), high)
                if target != level:
                    step = 1 if target > level else -1
                    graph.add_edge(state, (*state[:i], level + step, *state[i + 1 :]))
        return graph

    def attractors(self, mutant=WILD_TYPE, start=None):
        """All of them, or those in reach of some states."""
        graph = self.graph(mutant)
        if start is not None:
            graph = graph.subgraph(node for layer in nx.bfs_layers(graph, start) for node in layer)
        return set(map(frozenset, nx.attracting_components(graph)))

    def held(self, state, mutant):
        """The nearest state that lies in the ranges of a mutant."""
        spans = (mutant.ranges.get(name, (0, top)) for name, top in self.tops.items())
        return tuple(min(max(k, low), high) for k, (low, high) in zip(state, spans, strict=True))

    def random_rule(self, random, name, regulators):
        rows = product(*(range(self.tops[u] + 1) for u in regulators))
        return Rule(tuple(regulators), {row: random.randint(0, self.tops[name]) for row in rows})

    def text(self, name):
        """A rule as ``load`` and ``edit`` take it. That of an input keeps its level."""
        levels = range(1, self.tops[name] + 1)
        regulators, table = self.rules.get(name) or Rule((name,), {(k,): k for k in levels})
        terms = {k: [] for k in levels}
        for row, target in table.items():
            tests = (f"{u} == {k}" for u, k in zip(regulators, row, strict=True))
            terms.get(target, []).append(" & ".join(tests) or "1")
        texts = {k: " | ".join(terms[k]) or "0" for k in levels}
        return texts if len(texts) > 1 else texts[1]


def random_truth(random):
    """A feedback core with an input or a constant, and followers that read a further input."""
    names = random.sample(NAMES, random.randint(5, 6))
    *core, upstream, outside, follower = names
    tops = dict.fromkeys(random.sample(names, len(names)), 1)
    for name in random.sample(names, random.randint(0, 2)):
        tops[name] = random.choice([2, 2, 3]) if Truth(tops, {}).size() < 64 else 2
    truth = Truth(tops, {})
    for name in core:
        regulators = random.sample([*core, upstream], random.randint(2, 3))
        truth.rules[name] = truth.random_rule(random, name, regulators)
    truth.rules[follower] = truth.random_rule(random, follower, [random.choice(core), outside])
    if random.random() < 0.25:
        truth.rules[upstream] = truth.random_rule(random, upstream, [])
    return truth
