from random import Random

import networkx as nx

from colomoto_modules.logic import graph as interactions
from colomoto_modules.logic.graph import ancestors, feedback_core, subnetwork
from colomoto_modules.logic.subspaces import trap_space_around
from tests.logic.compiled import SEEDS, aim, compiled, flipped, random_subspace, states_in


def influences(graph, held=()):
    """The interaction graph, read off the transitions among the states with some values."""
    width = len(next(iter(graph)))
    found = nx.empty_graph(width, nx.DiGraph)
    free = [v for v in range(width) if v not in held]
    for state in states_in(graph, dict(held)):
        found.add_edges_from(
            (u, v)
            for u in free
            for v in free
            if aim(graph, state, v) != aim(graph, flipped(state, u), v)
        )
    return found


def with_ancestors(edges, variables):
    return set(variables).union(*(nx.ancestors(edges, v) for v in variables))


def test_ancestors_move_as_in_the_whole_network():
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        held = trap_space_around(rules, random_subspace(random, len(rules)))
        watched = random.sample(list(rules), 2)
        kept = ancestors(rules, watched, held)
        assert kept.keys() == with_ancestors(influences(graph, held), watched)
        for state in states_in(graph, held):
            assert all(rule.at(state) == aim(graph, state, v) for v, rule in kept.items())
        assert subnetwork(rules, watched, held) == (kept, feedback_core(kept), tuple(watched))


def test_each_attractor_of_the_feedback_core_is_part_of_one_of_the_whole():
    cut = 0
    for seed in SEEDS:
        rules, graph = compiled(seed)
        edges, core = influences(graph), feedback_core(rules)
        cyclic = {v for cycle in nx.simple_cycles(edges) for v in cycle}
        assert core.keys() == with_ancestors(edges, cyclic)
        assert feedback_core(rules, [0]).keys() == with_ancestors(edges, {0, *cyclic})
        inputs = {v for v in rules if all(aim(graph, state, v) == state[v] for state in graph)}
        assert feedback_core(rules, with_inputs=False).keys() == with_ancestors(
            edges, cyclic - inputs
        )
        attractors = list(nx.attracting_components(graph))
        shadows = {frozenset(tuple(state[v] for v in core) for state in own) for own in attractors}
        assert len(shadows) == len(attractors)
        cut += len(core) < len(rules)
    assert cut > len(SEEDS) // 4


def test_searches_of_the_interaction_graph():
    for seed in SEEDS:
        rules, graph = compiled(seed)
        edges = influences(graph)
        assert interactions.upstream_of(rules, [0]) == with_ancestors(edges, [0])
        below = interactions.reached_from(interactions.targets_of(rules), [0])
        assert below == {0} | nx.descendants(edges, 0)
        order = interactions.regulators_first(rules, [0])
        assert sorted(order) == sorted(with_ancestors(edges, [0]))
        late = [(u, v) for u, v in edges.subgraph(order).edges if order.index(u) > order.index(v)]
        assert all(nx.has_path(edges, v, u) for u, v in late)
