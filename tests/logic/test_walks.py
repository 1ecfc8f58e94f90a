from collections import Counter
from random import Random

import networkx as nx
import pytest

from colomoto_modules.logic import walks
from colomoto_modules.logic.function import identity, negation
from colomoto_modules.logic.lanes import to_rows
from tests.logic.compiled import SEEDS, compiled, flipped

pytestmark = pytest.mark.many_solves

COUNT = 64


def states_of(lanes, count):
    """By lane, from 0."""
    return [tuple(map(int, row)) for row in to_rows(lanes.values(), count)][::-1]


def cases():
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        start = random.choice(list(graph))
        yield rules, graph, start, {start} | nx.descendants(graph, start), random


def test_each_move_of_a_sweep_is_a_transition():
    made = 0
    for rules, graph, start, _, random in cases():
        own = walks.walks_from(rules, dict(enumerate(start)), COUNT, random)
        states = [start] * COUNT
        for v, lanes in (move for _ in range(14) for move in own.sweep()):
            for k in (k for k in range(COUNT) if lanes >> k & 1):
                assert graph.has_edge(states[k], flipped(states[k], v))
                states[k], made = flipped(states[k], v), made + 1
        assert states_of(own.lanes, COUNT) == states
    assert made > 10_000


def test_a_sweep_in_order_follows_paths_that_leave_a_held_variable_alone():
    moved = 0
    for rules, graph, start, _, random in cases():
        own = walks.walks_from(rules, dict(enumerate(start)), COUNT, random)
        for _ in range(3):
            own.sweep_in_order({v: own.every * (v != 0) for v in rules})
        allowed = graph.subgraph(state for state in graph if state[0] == start[0])
        ends = set(states_of(own.lanes, COUNT))
        assert ends <= {start} | nx.descendants(allowed, start)
        moved += ends != {start}
    assert moved > len(SEEDS) // 2


def test_searches_follow_real_paths():
    for rules, graph, start, reach, random in cases():
        movable = {v for v in rules if any(state[v] != start[v] for state in reach)}
        values = dict(enumerate(start))
        goal = negation(0) if start[0] else identity(0)
        for wanted in (None, goal):
            state, path = start, walks.find_path(rules, values, 30, random, wanted)
            for v, value in path:
                assert graph.has_edge(state, flipped(state, v)) and state[v] != value
                state = flipped(state, v)
            assert {v for v, _ in path} <= movable


def test_a_path_ends_in_a_goal_that_is_one_move_away():
    for rules, graph, start, _, random in cases():
        for v in (v for v in rules if graph.has_edge(start, flipped(start, v))):
            goal = negation(v) if start[v] else identity(v)
            path = walks.find_path(rules, dict(enumerate(start)), 30, random, goal)
            assert dict(path)[v] != start[v]


def test_a_uniform_step_takes_each_transition_equally_often():
    count = 20_000
    for rules, graph, start, _, random in list(cases())[::4]:
        lanes = walks.walks_from(rules, dict(enumerate(start)), count, random).lanes
        walks.walk_uniformly(rules, lanes, count, 1, random)
        ends = Counter(states_of(lanes, count))
        waiting = ends.pop(start, 0)
        assert ends.keys() == set(graph[start])
        assert all(abs(n * len(ends) / (count - waiting) - 1) < 0.1 for n in ends.values())
