from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.budget import attempt
from colomoto_modules.logic.bounded_paths import BoundedPaths
from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.reachability import StartStates
from tests.logic.compiled import SEEDS, aim, compiled, flipped, random_subspace, states_in

pytestmark = pytest.mark.many_solves


def test_a_real_path_is_found_exactly_if_there_is_one():
    outcomes = set()
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        values, v = random_subspace(random, len(rules)), random.choice(list(rules))
        pairs = ((0, 1),) if seed % 2 and len(rules) > 1 else ()
        sets = (rules[v],) if seed % 3 == 0 else ()
        origins = {
            state
            for state in states_in(graph, values)
            if all(state[a] >= state[b] for a, b in pairs) and (not sets or aim(graph, state, v))
        }
        reached = {state for layer in nx.bfs_layers(graph, list(origins)) for state in layer}
        paths = BoundedPaths(rules, StartStates(values, pairs, sets))
        for count in 1, 2:
            goals, found = [random_subspace(random, len(rules)) for _ in range(count)], None
            ends = set().union(*(states_in(graph, goal) for goal in goals))
            with attempt(10**7 if ends & reached else 50_000):
                found = paths.path_into(goals)
            assert bool(found) == bool(ends & reached), seed
            outcomes.add(bool(found))
            if found:
                state = tuple(found[0][u] for u in range(len(rules)))
                assert state in origins, seed
                for u, value in found[1]:
                    assert graph.has_edge(state, flipped(state, u)) and state[u] != value, seed
                    state = flipped(state, u)
                assert state in ends, seed
    assert outcomes == {False, True}


def test_sweeps_are_added_until_a_long_path_fits():
    """A latch for each rise and each fall of an oscillator, which moves once in a sweep."""
    text = {"clock": "!clock", "s0": "s0"}
    text |= {f"s{k}": f"s{k} | s{k - 1} & {'!' * (k % 2)}clock" for k in range(1, 30)}
    rules = compile_rules(cm.load(text))
    start = StartStates(dict.fromkeys(rules, 0) | {1: 1})
    _, path = BoundedPaths(rules, start).path_into([{30: 1}])
    assert [v for v, _ in path if v] == list(range(2, 31))
