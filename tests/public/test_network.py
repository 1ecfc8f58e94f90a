from itertools import product
from random import Random

import pytest

import colomoto_modules as cm
from tests.network import stepwise
from tests.oracle import random_network


def test_sources_are_both_kinds_of_input_and_inputs_only_one():
    network = cm.load("x, x\ny, !!y & y\nk, 1\nn, !n\nm, m | x & u")
    assert (network.sources, network.inputs) == (("x", "y", "u"), ("u",))
    assert "3 free inputs" in repr(network)
    assert "Free inputs: x, y, u" in network._repr_html_()


def test_a_multivalued_source_has_its_own_name():
    network = cm.load("v:1 <- v:1\nv:2 <- v:2\nw:1 <- w:1\nw:2 <- 0\nz <- u:2")
    assert network.sources == ("v", "u")
    assert "Free inputs: v, u" in network._repr_html_()
    assert cm.solve(network, fix=dict.fromkeys(network.sources, 2)).count() == 2


def test_the_rule_that_a_name_gives_reads_back_the_same():
    for seed in range(20):
        network = cm.load(random_network(Random(seed), 4))
        again = cm.load({name: network[name] for name in network})
        for bits in product((0, 1), repeat=len(network.variables)):
            state = dict(zip(network, bits, strict=True))
            assert again.successors(state) == network.successors(state)


def test_rules_by_name():
    wide = " | ".join(f"a{i}" for i in range(2000))
    assert cm.load({"x": wide})["x"] == wide
    network = cm.load("MEK1_2:2 <- u")
    assert network["MEK1_2"].splitlines()[1] == "MEK1_2_b2, u & MEK1_2_b1"
    assert network["u"] == "u"
    assert [name in network for name in ("u", "MEK1_2", "MEK1_2_b1", "MEK")] == [1, 1, 1, 0]
    with pytest.raises(cm.ModelError, match=r"no variable 'MEK'. Did you mean 'MEK1_2'"):
        network["MEK"]


@pytest.mark.parametrize("seed", range(30))
def test_the_lists_give_levels_on_request(seed):
    tops, tables = stepwise.random_tables(Random(seed))
    text = stepwise.as_ginml(tops, tables)
    expected = stepwise.reached(stepwise.level_graph(tops, tables, {}), tops, {})
    found = set()
    for attractor in cm.attractors(text, levels=True):
        cubes = attractor if isinstance(attractor, list) else [attractor]
        assert all(list(cube) == list(tops) for cube in cubes)
        ranges = [[(0, 1) if value == "*" else (value,) for value in c.values()] for c in cubes]
        states = frozenset(state for own in ranges for state in product(*own))
        assert attractor.count() == len(states)
        found.add(states)
    assert found == expected
    points = {frozenset([tuple(point.values())]) for point in cm.fixpoints(text, levels=True)}
    assert points == {states for states in expected if len(states) == 1}


def test_levels_that_split_into_too_many_cubes_are_refused():
    text = "".join(f"x{i}:1 <- 1\nx{i}:2 <- !x{i}:2\n" for i in range(40))
    assert len(cm.attractors(text)) == 1
    with pytest.raises(cm.LimitError, match="too many for a list"):
        cm.attractors(text, levels=True, max_memory=1 << 24)
