from itertools import product
from random import Random

import networkx as nx
import pytest
from colomoto import minibn

import colomoto_modules as cm
from tests.network.stepwise import as_ginml, random_tables
from tests.oracle import random_network, state_graph


def edges_of(model):
    return sorted(cm.load(model).influence_graph().edges(data="sign"))


def true_edges(tops, targets):
    """``targets`` gives the target level of each variable in a state. All states are tried."""
    states = list(product(*(range(top + 1) for top in tops.values())))
    inputs = {v for k, v in enumerate(tops) if all(targets(s)[k] == s[k] for s in states)}
    edges = set()
    for state, (i, u) in product(states, enumerate(tops)):
        if state[i] < tops[u]:
            raised = (*state[:i], state[i] + 1, *state[i + 1 :])
            for v, before, after in zip(tops, targets(state), targets(raised), strict=True):
                if before != after and v not in inputs:
                    edges.add((u, v, 1 if after > before else -1))
    return sorted(edges)


@pytest.mark.many_solves
def test_random_boolean_networks():
    for seed in range(60):
        rules = random_network(Random(seed), max_variables=6)
        graph = state_graph(rules)

        def targets(state, graph=graph):
            return [bit ^ any(s[i] != bit for s in graph[state]) for i, bit in enumerate(state)]

        assert edges_of(rules) == true_edges(dict.fromkeys(rules, 1), targets), seed


@pytest.mark.many_solves
def test_random_networks_with_levels():
    for seed in range(100):
        random = Random(seed)
        tops, tables = random_tables(random)
        for _, table in tables.values():  # A random table is nearly always dual in both.
            if random.random() < 0.6:
                usual, row = random.choice(list(table.values())), random.choice(list(table))
                table.update(dict.fromkeys(table.keys() - {row}, usual))

        def targets(state, tops=tops, tables=tables):
            levels = dict(zip(tops, state, strict=True))
            return [
                tables[v][1][tuple(levels[u] for u in tables[v][0])] if v in tables else levels[v]
                for v in tops
            ]

        network = cm.load(as_ginml(tops, tables), "ginml")
        assert list(network.influence_graph()) == list(tops)
        assert edges_of(network) == edges_of(network.rules) == true_edges(tops, targets), seed


def test_bits_that_spell_no_level_give_no_edge():
    network = cm.load({"x": {1: "u", 2: "!u", 3: "w"}, "y": "x == 3", "z": "x == 1"})
    assert [edge for edge in edges_of(network) if "x" in edge[:1]] == [
        ("x", "y", 1),
        ("x", "z", -1),
        ("x", "z", 1),
    ]
    bits = cm.load(network)
    bits.expressions["y"] = cm.load("y, x_b2 & !x_b1").expressions["y"]
    assert not bits.influence_graph().in_degree("y")


def test_it_is_minibns_graph():
    text = "a, b & !c\nb, a & !c | !a & c\nc, c | a\nd, 1"
    ours, theirs = cm.load(text).influence_graph(), minibn.BooleanNetwork(text).influence_graph()
    assert type(ours) is type(theirs) is nx.MultiDiGraph
    assert dict(ours.nodes) == dict(theirs.nodes)
    assert sorted(map(str, ours.edges(data=True))) == sorted(map(str, theirs.edges(data=True)))


def test_inputs_and_idle_regulators_have_no_edges():
    graph = cm.load("a, a\nc, a & b | a & !b").influence_graph()
    assert (list(graph), list(graph.edges())) == (["a", "c", "b"], [("a", "c")])


def test_a_wide_rule():
    pairs = " | ".join(f"a{i} & !b{i}" for i in range(200))
    rules = {"x": {1: "u", 2: "!u"}, "y": f"({pairs} | a0 & !b0 & idle | x == 1) & !(p ^ q)"}
    expected = [(f"{c}{i}", "y", sign) for i in range(200) for c, sign in (("a", 1), ("b", -1))]
    expected += [*product("pqx", "y", (1, -1)), ("u", "x", -1)]
    assert edges_of(rules) == sorted(expected)


def test_rules_of_one_shape_are_examined_once(calls_of):
    calls = calls_of("colomoto_modules.logic.influence._signs")
    graph = cm.load({f"x{i}": f"!x{(i + 1) % 10_000}" for i in range(10_000)}).influence_graph()
    assert (graph.number_of_edges(), len(calls)) == (10_000, 1)
