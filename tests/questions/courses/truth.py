"""Random networks with rates, and their dynamics by dense linear algebra on every state.

Nothing here comes from the package. A state is a tuple of levels.
"""

from functools import cache
from itertools import product
from math import prod
from random import Random

import networkx as nx
import numpy as np
from scipy.linalg import expm

from tests.network import stepwise
from tests.oracle import random_network, state_graph

RATES = [0.05, 0.3, 0.7, 1, 1, 1.5, 4, 20]


class Case:
    """A model with a question. Odd seeds have levels, and even ones rates that read the state."""

    def __init__(self, seed):
        self._generator = cache(self._matrix)
        self.random = random = Random(seed)
        self.timing = {}  # Name -> the variable that doubles or triples its rates, and by how much
        if seed % 2:
            self.tops, self._tables = stepwise.random_tables(random, "abcd"[: 3 + seed % 4 // 2])
        else:
            self._rules = random_network(random, 6)
            self.tops = dict.fromkeys(self._rules, 1)
        self.names = names = list(self.tops)
        self.speeds = {name: random.choices(RATES, k=2) for name in names}
        if seed % 2:
            self.model = stepwise.as_ginml(self.tops, self._tables)
            self.rates = {name: tuple(pair) for name, pair in self.speeds.items()}
        else:
            self.timing = {
                name: (random.choice(names), random.choice([1, 0.2, 6])) for name in names
            }
            self.model = "".join(map(self._node, names))
            self.rates = {
                name: random.choice(RATES) for name in random.sample(names, seed % 4 // 2)
            }
            for name, rate in self.rates.items():
                self.speeds[name], self.timing[name] = [rate, rate], (name, 1)
        self.states = list(product(*(range(top + 1) for top in self.tops.values())))
        self.fix = self._levels(random.choice([0, 0, 1]))
        self.start = self._levels(random.randint(0, len(names)))
        self.markers = random.sample(names, random.randint(1, len(names)))
        times = random.sample([0, 0.5, 1, 2.25, 6], random.choice([0, 1, 3]))
        self.schedule = {time: self._levels(random.randint(0, 2)) for time in times}

    def _levels(self, count):
        names = self.random.sample(self.names, count)
        return {name: self.random.randint(0, self.tops[name]) for name in names}

    def _node(self, name):
        (up, down), (other, factor) = self.speeds[name], self.timing[name]
        scale = f"({other} ? {factor} : 1)"
        return (
            f"node {name} {{ logic = {self._rules[name]}; "
            f"rate_up = @logic ? {up} * {scale} : 0; "
            f"rate_down = @logic ? 0 : {down} * {scale}; }}\n"
        )

    def generator(self, held):
        """The rates between the states. A held variable does not move."""
        return self._generator(frozenset(held)).copy()

    def _matrix(self, held):
        if self.timing:
            graph = state_graph(self._rules)
        else:
            graph = stepwise.level_graph(self.tops, self._tables, {})
        number = {state: i for i, state in enumerate(self.states)}
        matrix = np.zeros((len(number),) * 2)
        for source, target in graph.edges:
            [i] = np.flatnonzero(np.subtract(source, target))
            name = self.names[i]
            other, factor = self.timing.get(name, (name, 1))
            if name not in held:
                scale = factor if source[self.names.index(other)] else 1
                rate = self.speeds[name][source[i] > target[i]] * scale
                matrix[number[source], number[target]] = rate
        return matrix - np.diag(matrix.sum(axis=1))

    def initial(self):
        given = self.start | self.fix
        return np.array(
            [
                prod(
                    level == given[name] if name in given else 1 / (self.tops[name] + 1)
                    for name, level in zip(self.names, state, strict=True)
                )
                for state in self.states
            ],
            float,
        )

    def set(self, mass, values):
        after = np.zeros(len(mass))
        for state, chance in zip(self.states, mass, strict=True):
            new = tuple(values.get(n, level) for n, level in zip(self.names, state, strict=True))
            after[self.states.index(new)] += chance
        return after

    def at(self, time):
        """The chance of each state at a time, and what is held then."""
        mass, held, now = self.initial(), self.fix, 0
        for begin in sorted(t for t in self.schedule if t <= time):
            mass = mass @ expm(self.generator(held) * (begin - now))
            held, now = self.fix | self.schedule[begin], begin
            mass = self.set(mass, held)
        return mass @ expm(self.generator(held) * (time - now)), held

    def rows(self, mass):
        """The chance of each marker's levels above 0."""
        levels = np.array(self.states)
        return [
            mass[levels[:, self.names.index(name)] == level].sum()
            for name in self.markers
            for level in range(1, self.tops[name] + 1)
        ]

    def attractors(self, mass, held):
        """The numbers of each attractor's states, its chance, and the share of time in each."""
        matrix = self.generator(held)
        parts = list(map(sorted, nx.attracting_components(nx.DiGraph(matrix > 0))))
        others = sorted(set(range(len(mass))).difference(*parts))
        time = np.linalg.solve(-matrix[np.ix_(others, others)].T, mass[others])
        for part in parts:
            chance = mass[part].sum() + (time @ matrix[np.ix_(others, part)]).sum()
            balance = matrix[np.ix_(part, part)].T
            balance[0] = 1
            shares = np.zeros(len(mass))
            shares[part] = np.linalg.solve(balance, np.eye(len(part))[0])
            if chance > 1e-14:
                yield part, chance, shares
