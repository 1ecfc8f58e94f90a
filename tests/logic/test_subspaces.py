from random import Random

import networkx as nx
import pytest

from colomoto_modules.logic import subspaces
from colomoto_modules.logic.bdd import Space
from colomoto_modules.logic.lanes import all_lanes
from colomoto_modules.logic.subspaces import Subspaces
from tests.logic.compiled import (
    SEEDS,
    aim,
    common_values,
    compiled,
    flipped,
    random_subspace,
    states_in,
)

pytestmark = pytest.mark.many_solves

LANES = 6


def as_lanes(spaces, width):
    def side(bit):
        return {
            v: sum((own.get(v, bit) == bit) << k for k, own in enumerate(spaces))
            for v in range(width)
        }

    return Subspaces(side(0), side(1), 0, all_lanes(len(spaces)))


def in_lane(spaces, k):
    return {v: on >> k & 1 for v, on in spaces.one.items() if not spaces.free(v) >> k & 1}


def closed(graph, values, held=()):
    while True:
        inside = states_in(graph, values)
        after = {t for s in inside for t in graph[s] if all(s[v] == t[v] for v in held)}
        if (wider := common_values(inside | after)) == values:
            return values
        values = wider


def percolated(graph, values, width):
    for v in range(width):
        aims = {aim(graph, state, v) for state in states_in(graph, values)}
        if v not in values and len(aims) == 1:
            return percolated(graph, values | {v: aims.pop()}, width)
    return values


def cases():
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        yield rules, graph, [random_subspace(random, len(rules)) for _ in range(LANES)]


def test_a_rule_can_be_just_what_it_is_in_some_state():
    for rules, graph, spaces in cases():
        lanes = as_lanes(spaces, len(rules))
        for v, rule in rules.items():
            by_node = lanes.can_be_by_node(rule, lanes.every)
            for value in (0, 1):
                aims = [{aim(graph, s, v) for s in states_in(graph, own)} for own in spaces]
                expected = sum((value in own) << k for k, own in enumerate(aims))
                assert lanes.can_be(rule, value, lanes.every) == expected
                assert by_node[value][rule.diagram.root] == expected


def test_closing_gives_the_smallest_trap_space():
    for rules, graph, spaces in cases():
        lanes = as_lanes(spaces, len(rules))
        lanes.close(rules)
        for k, values in enumerate(spaces):
            assert (
                in_lane(lanes, k)
                == closed(graph, values)
                == subspaces.trap_space_around(rules, values)
            )


def test_a_held_variable_stays_when_closing():
    for rules, graph, spaces in cases():
        lanes = as_lanes(spaces, len(rules))
        lanes.close(rules, unheld={v: lanes.every * (v != 0) for v in rules})
        assert [in_lane(lanes, k) for k in range(LANES)] == [closed(graph, s, [0]) for s in spaces]


def test_all_states_close_at_once_as_bdds():
    for rules, graph, _ in cases():
        space = Space(list(rules))
        one = {v: space.state(v) for v in rules}
        spaces = Subspaces({v: ~on for v, on in one.items()}, one, space.false, space.true)
        spaces.close(rules, charge=space.charge)
        free = {v: space.export(spaces.free(v)) for v in rules}
        for state in list(graph)[::5]:
            kept = {v: bit for v, bit in enumerate(state) if not free[v].at(state)}
            assert kept == closed(graph, dict(enumerate(state)))


def test_percolating_a_trap_space_keeps_its_attractors():
    narrowed = 0
    for rules, graph, spaces in cases():
        traps = [closed(graph, values) for values in spaces]
        lanes = as_lanes(traps, len(rules))
        lanes.percolate(rules)
        recurrent = set().union(*nx.attracting_components(graph))
        for k, trap in enumerate(traps):
            found = in_lane(lanes, k)
            assert found == percolated(graph, trap, len(rules))
            assert states_in(graph, trap) & recurrent <= states_in(graph, found)
            narrowed += found != trap
    assert narrowed > 50


def moves_by(rules, state):
    return {flipped(state, v) for v, rule in rules.items() if rule.at(state) != state[v]}


def test_constants_percolate_and_leave_the_same_moves():
    for rules, graph, _ in cases():
        values, rest = subspaces.percolate_constants(rules)
        assert values == percolated(graph, {}, len(rules))
        assert all(moves_by(rest, state) == set(graph[state]) for state in states_in(graph, values))


def test_the_rules_inside_the_trap_space_of_a_state():
    for rules, graph, _ in cases():
        start = dict(enumerate(list(graph)[len(graph) // 3]))
        trap, inside = closed(graph, start), subspaces.rules_inside_trap_space(rules, start)
        assert inside.keys() == rules.keys() - trap.keys()
        assert all(moves_by(inside, state) == set(graph[state]) for state in states_in(graph, trap))
        assert in_lane(subspaces.states_as_subspaces(start, 1), 0) == start
