from random import Random

import pytest

from colomoto_modules.logic import lanes
from tests.logic.compiled import compiled


def test_a_rule_on_lanes_is_the_rule_in_each_state():
    for seed in range(40):
        rules, graph = compiled(seed)
        states = list(graph)
        given = lanes.to_lanes(["".join(map(str, state)) for state in states], list(rules))
        every = lanes.all_lanes(len(states))
        moves = [rule.on_lanes(given, every) ^ given[v] for v, rule in rules.items()]
        for state, row in zip(states, lanes.to_rows(moves, len(states)), strict=True):
            assert row.count("1") == graph.out_degree(state)


@pytest.mark.parametrize(("variables", "count"), [(1, 1), (3, 70), (8, 64), (70, 9)])
def test_arrays_hold_the_same_states(variables, count):
    random = Random(count)
    given = {v: random.getrandbits(count) for v in range(variables)}
    array = lanes.to_array(given.values(), count)
    assert array.tolist() == [[bool(on >> k & 1) for k in range(count)] for on in given.values()]
    assert lanes.from_array(given, array) == given
    assert (lanes.unpacked(lanes.packed(array), count) == array).all()
    assert lanes.lane_numbers(given[0], count).tolist() == [
        k for k in range(count) if given[0] >> k & 1
    ]
    states = list(map(tuple, array.T.tolist()))
    firsts, kinds = lanes.distinct(lanes.state_keys(array))
    assert len(firsts) == len(set(states))
    assert [states[firsts[kind]] for kind in kinds] == states


@pytest.mark.parametrize("chance", [0.0, 0.1, 0.5, 2 / 3, 1.0])
def test_random_lanes_are_on_with_their_chance(chance):
    on = lanes.random_lanes(chance, 100_000, Random(0)).bit_count()
    assert on == pytest.approx(chance * 100_000, abs=600 * (0 < chance < 1))
