from random import Random

import networkx as nx
import pytest

from colomoto_modules.logic.bdd import Space
from colomoto_modules.logic.reachability import Transitions
from tests.logic.compiled import SEEDS, compiled, flipped, random_subspace, states_in

pytestmark = pytest.mark.many_solves


def cases():
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        space = Space(random.sample(list(rules), len(rules)))
        yield (
            rules,
            graph,
            space,
            random_subspace(random, len(rules)),
            random_subspace(random, len(rules)),
        )


def listed(space, bdd, graph):
    return set(filter(space.export(bdd).at, graph))


def closure(graph, states):
    return {state for layer in nx.bfs_layers(graph, list(states)) for state in layer}


def test_forward_and_backward():
    for rules, graph, space, start, goal in cases():
        moves = Transitions(space, rules)
        region, reached = moves.forward(space.point(start)), closure(graph, states_in(graph, start))
        assert listed(space, region, graph) == reached
        basin = moves.backward(space.point(goal) & region, region)
        assert (
            listed(space, basin, graph)
            == closure(graph.reverse(), states_in(graph, goal)) & reached
        )


def test_nothing_is_left_of_a_search_that_meets_its_stop():
    outcomes = set()
    for rules, graph, space, start, stop in cases():
        reached = closure(graph, states_in(graph, start))
        meets = bool(reached & states_in(graph, stop))
        found = Transitions(space, rules).forward(space.point(start), space.point(stop))
        assert listed(space, found, graph) == (set() if meets else reached)
        outcomes.add(meets)
    assert outcomes == {False, True}


def test_a_regulator_without_a_rule_takes_any_value():
    for rules, graph, space, start, _ in cases():
        start.pop(0, None)
        free = graph.copy()
        free.add_edges_from((state, flipped(state, 0)) for state in graph)
        found = Transitions(space, {v: rules[v] for v in rules if v}).forward(space.point(start))
        assert listed(space, found, graph) == closure(free, states_in(graph, start))
