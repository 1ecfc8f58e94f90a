import random
from itertools import product

import networkx as nx
import pytest

from colomoto_modules.errors import ModelError
from colomoto_modules.network import multivalued
from colomoto_modules.network.expression import ALWAYS, AND, evaluate, join
from colomoto_modules.network.model import rule_of
from colomoto_modules.network.multivalued import MultivaluedNetwork

pytestmark = pytest.mark.many_solves


def attractors(states, target):
    """Those of the graph in which one variable at a time takes one step towards its target."""
    graph = nx.DiGraph()
    for state in states:
        graph.add_node(state)
        for i, (level, goal) in enumerate(zip(state, target(state), strict=True)):
            if goal != level:
                graph.add_edge(
                    state, (*state[:i], level + (1 if goal > level else -1), *state[i + 1 :])
                )
    return {frozenset(component) for component in nx.attracting_components(graph)}


def random_terms(rng, maxima, name):
    """Levels, each with ranges for some regulators. They may overlap."""
    return [
        (
            rng.randint(0, maxima[name]),
            {
                other: sorted(rng.randint(0, maxima[other]) for _ in range(2))
                for other in rng.sample(list(maxima), rng.choice([0, 1, 1, 1, 2]))
            },
        )
        for _ in range(rng.randint(0, 5))
    ]


@pytest.mark.parametrize("seed", range(150))
def test_booleanization_preserves_the_attractors_of_the_stepwise_graph(seed):
    rng = random.Random(seed)
    maxima = {name: rng.randint(1, 3) for name in "abc"}
    terms = {name: random_terms(rng, maxima, name) for name in maxima if rng.random() < 0.85}
    network = MultivaluedNetwork(maxima)
    for name, its_terms in terms.items():
        conditions = [
            (level, join(AND, [network.between(other, *span) for other, span in spans.items()]))
            for level, spans in its_terms
        ]
        network.define(name, conditions)
    model = network.booleanize()

    def target_levels(state):
        levels = dict(zip(maxima, state, strict=True))
        for name in maxima:
            holding = (
                level
                for level, spans in terms.get(name, [(levels[name], {})])
                if all(low <= levels[other] <= high for other, (low, high) in spans.items())
            )
            yield next(holding, 0)

    def target_bits(state):
        bits = dict(zip(model.variables, state, strict=True))
        return [evaluate(rule_of(model, name), bits, 0, 1) for name in model.variables]

    def as_bits(state):
        pairs = zip(state, maxima.values(), strict=True)
        return tuple(int(level > k) for level, maximum in pairs for k in range(maximum))

    expected = attractors(product(*(range(m + 1) for m in maxima.values())), target_levels)
    found = attractors(product((0, 1), repeat=len(model.variables)), target_bits)
    assert found == {frozenset(map(as_bits, attractor)) for attractor in expected}


def test_names_order_and_inputs():
    network = MultivaluedNetwork({"u": 2, "x": 3, "y": 1})
    network.define("x", [(2, ALWAYS)])
    model = network.booleanize()
    assert model.variables == ("u_b1", "u_b2", "x_b1", "x_b2", "x_b3", "y")
    assert model.inputs == ("u_b1", "u_b2", "y")
    assert model.levels == {"u": ("u_b1", "u_b2"), "x": ("x_b1", "x_b2", "x_b3")}


@pytest.mark.parametrize("maximum", [1, 2])
def test_a_name_cannot_also_be_a_level(maximum):
    with pytest.raises(ModelError, match="'x_b1' names both"):
        MultivaluedNetwork({"x": 2, "x_b1": maximum})


def test_the_size_limit(monkeypatch):
    monkeypatch.setattr(multivalued, "MAX_SIZE", 100)
    with pytest.raises(ModelError, match="limit"):
        MultivaluedNetwork({"x": 9}).define("x", [(9, ALWAYS)] * 9)
