"""The interaction graph's components, against networkx."""

from random import Random

import networkx as nx

from colomoto_modules.logic.graph import strong_components


def test_components_are_those_of_networkx():
    for seed in range(500):
        random = Random(seed)
        size = random.randint(1, 30)
        regulators = {
            v: random.sample(range(size + 2), random.randint(0, 3))
            for v in random.sample(range(size), size)
        }
        graph = nx.DiGraph(regulators).subgraph(regulators)
        expected = sorted(tuple(sorted(part)) for part in nx.strongly_connected_components(graph))
        assert strong_components(regulators) == expected, seed
