import pickle
import warnings
from collections import Counter
from functools import partial
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import colomoto_modules as cm
from tests.network import stepwise
from tests.oracle import random_network, state_graph, states_of
from tests.questions.fates import truth

MEMORY = "S, S\nM, S | M"


@pytest.mark.parametrize("call", [cm.solve, cm.attractors, cm.fixpoints])
def test_a_knockout_that_may_start_on_gets_a_warning_with_the_remedy(call):
    with pytest.warns(UserWarning, match=r"^1 attractor .* add \{'S': 0\} to") as caught:
        assert len(call(MEMORY, fix={"S": 0}, reachable_from={"M": 0})) == 2
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("said", "count"), [({"S": 0}, 1), ({"S": 1}, 2), ({"S": "*"}, 2)])
def test_there_is_none_if_the_start_names_it(said, count):
    assert len(cm.solve(MEMORY, fix={"S": 0}, reachable_from={"M": 0} | said)) == count


@pytest.mark.filterwarnings("error")
def test_there_is_none_if_the_constraints_hide_the_difference():
    found = cm.attractors(MEMORY, fix={"S": 0}, reachable_from={"M": 0}, constraints={"M": 0})
    assert found == [{"S": 0, "M": 0}]


def test_it_comes_exactly_when_the_graph_over_levels_gives_other_attractors():
    outcomes = set()
    for seed in range(150):
        rng = Random(seed)
        tops, tables = stepwise.random_tables(rng)
        level = rng.randint(0, tops["a"])
        start = {name: rng.randint(0, tops[name]) for name in "bc"}
        ranges, held = {n: (k, k) for n, k in start.items()}, {"a": (level, level)}
        graph = stepwise.level_graph(tops, tables, held)
        anywhere, there = (stepwise.reached(graph, tops, r) for r in (ranges, ranges | held))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cm.solve(stepwise.as_ginml(tops, tables), fix={"a": level}, reachable_from=start)
        assert [f"{{'a': {level}}}" in str(w.message) for w in caught] == [True] * (
            anywhere != there
        )
        outcomes.add(anywhere != there)
    assert outcomes == {True, False}


def test_a_star_stands_for_all_others_in_a_start_but_not_in_fix():
    [reached] = cm.solve("a, a\nb, b\nc, c", reachable_from={"*": 0, "b": 1})
    assert reached.pattern == {"a": 0, "b": 1, "c": 0}
    with pytest.raises(cm.ModelError, match=r"only in a start.*dict\.fromkeys"):
        cm.solve("a, a", fix={"*": 0})


def changed_medium(seed):
    """A network, one of its attractors (the largest, mostly), and new values for some variables."""
    random = Random(seed)
    rules = random_network(random, 7)
    result = cm.solve(rules)
    attractor = max(result, key=lambda a: a.size) if seed % 4 else result[0]
    fix = {name: random.randint(0, 1) for name in random.sample(list(rules), random.randint(1, 2))}
    return rules, attractor, fix


@pytest.mark.many_solves
@pytest.mark.filterwarnings("ignore:.*one after another")
def test_an_attractor_as_a_start_stands_for_just_its_states(tmp_path):
    narrower = 0
    for seed in range(120):
        rules, attractor, fix = changed_medium(seed)
        states = states_of(attractor, rules)
        graph = state_graph(rules | {name: str(bit) for name, bit in fix.items()})
        seen = set(states).union(*(nx.descendants(graph, state) for state in states))
        expected = {frozenset(a) for a in nx.attracting_components(graph) if a <= seen}
        result = cm.solve(rules, fix=fix, reachable_from=attractor)
        assert {states_of(a, rules) for a in result} == expected, seed
        if result.count() < cm.solve(rules, fix=fix, reachable_from=attractor.pattern).count():
            narrower += 1
            cm.save(result, tmp_path / "result.json", limit=1)
            for copy in cm.restore(tmp_path / "result.json"), pickle.loads(pickle.dumps(result)):
                assert copy.where("1").phenotypes(list(rules))["count"].sum() == len(expected)
            screen = cm.screen(rules, [fix], list(rules), reachable_from=attractor)
            assert screen["count"].sum() == len(expected)
            [cubes] = [c for c in cm.attractors(rules) if c.match_state(attractor.witness)]
            assert len(cm.attractors(rules, fix=fix, reachable_from=cubes)) == len(expected)
    assert narrower


@pytest.mark.many_solves
def test_fates_from_an_attractor_take_its_states_as_equally_likely():
    for seed in range(40):
        rules, attractor, fix = changed_medium(seed)
        weights = Counter()
        for state in attractor.states():
            weights[tuple((state | fix)[name] for name in rules)] += 1 / attractor.size
        markers = list(rules)[:3]
        graph = truth.mutant_graph(rules, fix)
        expected = truth.absorbed(graph, weights, truth.on_markers(rules, markers))
        for method, error in ("exact", 1e-8), ("sample", 0.03):
            table = cm.fates(rules, attractor, markers, fix=fix, method=method)
            found = Counter(truth.rows(table, markers, "probability"))
            assert all(abs(found[p] - expected.get(p, 0)) < error for p in {*found, *expected})


def test_a_warning_says_when_the_order_of_two_changes_matters():
    model = "u, u\nv, v\nM, M | u & !v"
    [rest] = cm.solve(model).where({"u": 0, "v": 0, "M": 0})
    with pytest.warns(UserWarning, match="one after another"):
        assert cm.solve(model, fix={"u": 1, "v": 1}, reachable_from=rest).count() == 2
    assert cm.screen(model, [{"u": 1, "v": 1}], ["M"], start=rest).probability.tolist() == [1, 0]
    with pytest.raises(TypeError, match="one attractor"):
        cm.solve(model, reachable_from=cm.solve(model))


def test_a_start_outside_a_fixed_range_counts_for_the_nearest_level():
    model = "X:2 <- X:2\nX:1 <- X:1 & !X:2\n"
    for start, chances in [({"X": "0..2"}, [2 / 3, 1 / 3]), ({}, [0.5, 0.5])]:
        table = cm.fates(model, start, ["X"], fix={"X": "1..2"})
        assert table.probability.tolist() == pytest.approx(chances)


@pytest.mark.parametrize("call", [cm.solve, cm.attractors, cm.fixpoints])
def test_a_series_is_a_start(call):
    assert len(call(MEMORY, reachable_from=pd.Series({"S": 0, "M": 1}))) == 1


@pytest.mark.parametrize("value", [pd.NA, None, float("nan"), 10**400, np.array([0, 1])])
def test_a_missing_value_gets_a_clear_error(value):
    for ask in [
        lambda: cm.solve(MEMORY, reachable_from={"S": value}),
        lambda: cm.solve(MEMORY, reachable_from={"*": value}),
        lambda: cm.solve(MEMORY, fix={"S": value}),
        lambda: cm.fates(MEMORY, {"S": value}, ["M"]),
    ]:
        with pytest.raises(cm.ModelError, match="must be"):
            ask()


def test_markers_as_users_hold_them():
    table = cm.fates(MEMORY, {"S": 1}, pd.Series({"memory": "M"}))
    assert table["phenotype"].tolist() == ["memory"]
    assert cm.fates(MEMORY, {"S": 1}, pd.Series(["M"])).columns[0] == "M"
    with pytest.warns(UserWarning, match="If it is the start"):
        cm.fates(MEMORY, {}, {"S": 1})
    with pytest.warns(UserWarning), pytest.raises(TypeError, match="before the markers"):
        cm.fates(MEMORY, ["M"], {"S": 1})
    for ask in (
        cm.solve(MEMORY).phenotypes,
        partial(cm.fates, MEMORY, {}),
        partial(cm.basins, MEMORY),
    ):
        with pytest.raises(TypeError, match="markers must be a list"):
            ask(None)


def test_an_attractor_starts_a_network_that_has_gained_levels():
    network = cm.load({"X": {2: "X == 2"}, "a": "!c", "b": "a", "c": "b"})
    [attractor] = cm.solve(network).where("X == 2")
    edited = network.edit({"X": {2: "X == 2", 3: "X == 3"}, "a": {1: "!c", 2: "!c & b"}})
    assert cm.fates(edited, attractor, ["X"])["X"].tolist() == [2]
    assert [a["X"] for a in cm.solve(edited, reachable_from=attractor)] == [2]


def test_a_start_with_an_input_that_only_a_marker_reads():
    model = "a, b & a\nb, a | u & b\nu, u\nv, v\nout, a & v"
    result = cm.solve(model, reachable_from={"a": 1, "b": 0})
    assert result.phenotypes(["out"]).to_numpy().tolist() == [[0, 6], [1, 2]]
    assert len(result.where("out")) == 2
    assert cm.check(model, [{"start": "a=1, b=0", "expect": "out"}])["met"].tolist() == [2]
