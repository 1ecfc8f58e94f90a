from itertools import product
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.questions.attractors import membership, selection
from tests.cases import ENGINES, LEVELS, THREE_LAYERS, inputs
from tests.oracle import random_network, relay, state_graph, states_of, true_attractors

pytestmark = pytest.mark.many_solves


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
@pytest.mark.parametrize(("batch", "sweeps"), [(1, 0), (1, 5), (4096, 5)])
def test_the_attractor_of_a_state_is_that_of_the_state_graph(monkeypatch, engine, batch, sweeps):
    monkeypatch.setattr(selection, "MAX_BATCH", batch)
    monkeypatch.setattr(membership, "SWEEPS", sweeps)
    for seed in range(24):
        random = Random(seed)
        rules = random_network(random, 6)
        names, every, start = list(rules), true_attractors(rules), None
        states, truth = list(product((0, 1), repeat=len(names))), every
        if seed % 3 == 0:
            origin = random.choice(states)
            reached = {origin, *nx.descendants(state_graph(rules), origin)}
            truth, start = {a for a in every if a & reached}, dict(zip(names, origin, strict=True))
        result = cm.solve(rules, engine, reachable_from=start)
        if seed % 2:
            result = result.where(f"{names[0]} | !{names[-1]}")
            truth = {a for a in truth if all(state[0] or not state[-1] for state in a)}
        for state in [*map(max, every), *random.choices(states, k=6)]:
            found = result.attractor_of(dict(zip(names, state, strict=True)))
            expected = next((a for a in truth if state in a), None)
            assert (found and states_of(found, names)) == expected, (seed, state)


@pytest.mark.parametrize("rules", [inputs(100), relay(100)], ids=["inputs", "relay"])
def test_membership_does_not_list_the_attractors(rules, monkeypatch):
    monkeypatch.setattr(membership, "MAX_CANDIDATES", 100)
    result = cm.solve(rules)
    last, name = result[-1], next(iter(rules))
    assert last in result
    assert last in result.where({name: last[name]})
    assert last not in result.where({name: 1 - last[name]})
    assert result.index(result[77]) == 77
    with pytest.raises(cm.LimitError, match="first 100"):
        result.index(last)
    with pytest.raises(OverflowError, match="too many"):
        reversed(result)


def test_a_transient_state_with_many_futures_is_in_no_attractor():
    rules = {f"{x}{k}": f"{y}{k}" for k in range(100) for x, y in ("ab", "ba")}
    assert cm.solve(rules).attractor_of({name: int(name[0] == "a") for name in rules}) is None


def test_too_many_candidates_are_refused(monkeypatch):
    monkeypatch.setattr(membership, "MAX_CANDIDATES", 1)
    with pytest.raises(cm.LimitError, match="2 attractors might hold"):
        cm.solve(inputs(1)).attractor_of({"i0": 1})


def test_an_attractor_of_another_network_is_no_member():
    result = cm.solve("a, a\nb, a")
    assert cm.solve("a, a\nb, a")[1] in result
    for other in ("a, a\nb, b", "a, a"):
        assert cm.solve(other)[0] not in result
        with pytest.raises(ValueError, match="not in this result"):
            result.index(cm.solve(other)[0])


def test_an_attractor_gives_each_variable_by_name():
    result = cm.solve(cm.load(LEVELS, "mnet"))
    cycle = result.attractor_of({"E": 1, "X": 2, "Y": 0})
    assert cycle is result[1]
    assert [cycle[name] for name in ("E", "X", "X_b1", "Y")] == [1, "1..2", 1, "*"]
    with pytest.raises(cm.ModelError, match="Did you mean 'Y'"):
        cycle["y"]
    with pytest.raises(TypeError, match="not iterable"):
        list(cycle)


def test_a_result_prints_what_tells_its_attractors_apart():
    assert str(cm.solve("a, a\nb, a & !b\nc, 1").where("c")).splitlines() == [
        "2 attractors: 1 fixed point, 1 cyclic",
        "Where: c",
        "",
        "attractor  0  1",
        "a          0  1",
        "b          0  *",
        "",
        "On in all shown: c",
    ]
    assert "Showing the first" in str(cm.solve(inputs(100)))
    assert str(cm.solve(THREE_LAYERS).where({"x1": "*"})).startswith("0 attractors")
