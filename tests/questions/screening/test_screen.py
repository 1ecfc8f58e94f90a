import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.engines.native.reduced_network import ReducedNetwork
from tests.cases import (
    ENGINES,
    LEVELS,
    THREE_LAYERS,
    Exhaustive,
    Interrupted,
    Stalling,
    case,
    inputs,
    true_phenotypes,
)
from tests.oracle import relay, ring, true_attractors

MARKERS = ["EGF", "AKT1", "pRB"]


def counts(table, mutant, markers):
    rows = table[table["mutant"] == mutant]
    return Counter(dict(zip(rows[markers].itertuples(index=False), rows["count"], strict=True)))


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_a_screen_matches_the_state_graph_of_each_mutant(engine):
    for seed in range(24):
        rules, _ = case(seed)
        random = Random(seed)
        markers = random.sample(list(rules), 2)
        mutants = [{}, *random.sample(cm.mutants(rules, double=True), 7)][seed % 2 :]
        fix = {random.choice(list(rules)): 1} if seed % 3 == 0 else {}
        table = cm.screen(rules, mutants, markers, engine=engine, fix=fix)
        for mutant, label in zip(mutants, table["mutant"].unique(), strict=True):
            mutated = rules | {name: str(value) for name, value in (fix | mutant).items()}
            expected = true_phenotypes(rules, true_attractors(mutated), markers)
            assert counts(table, label, markers) == expected, (seed, mutant)


def test_the_table(erbb):
    assert cm.screen(erbb, [{}, {"EGF": 0, "ERa": 0}], ["pRB"]).to_dict("list") == {
        "mutant": ["wild type", "wild type", "EGF=0, ERa=0"],
        "pRB": [0, 1, 0],
        "count": [1, 2, 2],
        "share": [1 / 3, 2 / 3, 1.0],
        "status": ["ok"] * 3,
        "error": [""] * 3,
    }


def test_levels_and_large_counts():
    table = cm.screen(cm.load(LEVELS, "mnet"), [{"E": 1}, {"X": 2}], ["X", "Y"])
    assert table[["X", "Y", "count"]].values.tolist() == [["1..2", "*", 1], [2, 1, 2]]
    table = cm.screen(relay(100), [{"s0": 0}], ["t0"])
    assert table["count"].tolist() == [cm.solve(relay(99)).count()]


def test_a_module_out_of_reach_is_solved_once():
    engine = Exhaustive()
    cm.screen(THREE_LAYERS, cm.mutants(THREE_LAYERS, ["x3", "x5", "x6"]), ["x6"], engine=engine)
    assert engine.modules.count(("x1", "x2")) == 1


def test_a_large_module_out_of_reach_is_solved_once(monkeypatch):
    solved = []
    build = ReducedNetwork.__init__

    def recording(network, space, rules, *others):
        solved.append(len(rules))
        build(network, space, rules, *others)

    monkeypatch.setattr(ReducedNetwork, "__init__", recording)
    rules = ring(20) | {"b": "a0 & !c", "c": "b", "d": "c"}
    table = cm.screen(rules, cm.mutants(rules, ["b", "c", "d"]), ["a0", "d"])
    assert counts(table, "b=1", ["a0", "d"]) == {(0, 1): 1, (1, 1): 1}
    assert solved.count(20) == 1


def test_a_mutant_that_fails_is_a_marked_row(erbb):
    with pytest.warns(UserWarning, match="no answer for 2 of 4 mutants"):
        table = cm.screen(erbb, [{"EGF": 1}, {"egf": 1}, {"EGF": 2}, {"p21": 1}], ["pRB"])
    assert table["status"].tolist() == ["ok", "failed", "failed", "ok"]
    assert table["count"].isna().tolist() == [False, True, True, False]
    assert table["count"].sum() == 4
    assert "Did you mean 'EGF'" in table["error"][1]


def test_a_mutant_past_a_limit_loses_no_other():
    rules = ring(13)
    with pytest.warns(UserWarning, match="limit of 12 variables"):
        table = cm.screen(rules, [{"a0": 0}, {}, {"a0": 1}], ["a5"], engine=Exhaustive())
    assert table[["a5", "status"]].values.tolist() == [[0, "ok"], [None, "failed"], [1, "ok"]]


def test_a_mutant_that_times_out_loses_no_other():
    """Its abandoned work still holds its solver when the next mutant starts."""
    engine = Stalling()
    mutants = [{"x6": 0}, {"x1": 1}, {"x5": 1}]
    try:
        with pytest.warns(UserWarning, match="ran out of time"):
            table = cm.screen(THREE_LAYERS, mutants, ["x5"], None, 1, engine=engine, fix={"x1": 0})
    finally:
        engine.release.set()
    assert table[["x5", "status"]].values.tolist() == [[0, "ok"], [None, "timeout"], [1, "ok"]]


def test_bad_arguments_are_refused_before_any_work(erbb):
    with pytest.raises(TypeError, match="a list of dicts"):
        cm.screen(erbb, {"EGF": 0}, ["pRB"])
    with pytest.raises(cm.ModelError, match="Did you mean 'pRB'"):
        cm.screen(erbb, [{}], ["RB"])
    with pytest.raises(TypeError, match="get_executor"):
        cm.screen(erbb, [{}], ["pRB"], executor=4)
    with pytest.raises(ValueError, match="timeout must be"):
        cm.screen(erbb, [{}], ["pRB"], timeout=-1)


def check_executor(executor, erbb):
    mutants = [{}, *cm.mutants(erbb), {"typo": 0}]
    with pytest.warns(UserWarning, match="no answer for 1 of 42"):
        assert cm.screen(erbb, mutants, MARKERS, executor).equals(cm.screen(erbb, mutants, MARKERS))
    assert cm.screen(THREE_LAYERS, [{}], ["x3"], executor)["x3"].tolist() == [0, "*"]
    with pytest.warns(UserWarning):
        assert cm.screen(erbb, [{}], MARKERS, executor, 0)["status"].tolist() == ["timeout"]


def test_on_threads(erbb):
    with ThreadPoolExecutor(3) as pool:
        check_executor(pool, erbb)


def test_on_a_process_pool(erbb):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        check_executor(pool, erbb)


def test_on_a_dask_cluster(erbb):
    distributed = pytest.importorskip("dask.distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(host="127.0.0.1", **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        check_executor(client.get_executor(), erbb)


def test_a_broken_pool_gives_marked_rows(erbb):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pool.submit(os._exit, 1)
        with pytest.warns(UserWarning, match="no answer for 2 of 2"):
            table = cm.screen(erbb, [{}, {"EGF": 0}], MARKERS, pool)
    assert table["status"].tolist() == ["failed", "failed"]


@pytest.mark.parametrize("done", [0, 2])
def test_an_interrupted_screen_holds_the_finished_rows(done):
    rules, mutants = "a, b\nb, a", [{"a": 0}, {"a": 1}][:done]
    with pytest.raises(KeyboardInterrupt) as caught:
        cm.screen(rules, [*mutants, {}, {"b": 0}], ["b"], engine=Interrupted())
    assert caught.value.finished.equals(cm.screen(rules, mutants, ["b"]))


def test_too_many_markers_fail_a_mutant_before_anything_is_solved():
    engine, rules = Exhaustive(), inputs(18)
    with pytest.warns(UserWarning, match="2 of 2 .*more than 100,000 phenotypes"):
        cm.screen(rules, [{}, {"i0": 1}], list(rules), engine=engine)
    assert not engine.modules
    values = dict.fromkeys(inputs(16), 0)
    assert len(cm.screen(rules, [values], list(rules))) == 4
    assert len(cm.screen(rules, [{}], list(rules), fix=values)) == 4
    assert len(cm.screen(rules, [{}], list(rules), reachable_from=values)) == 4


@pytest.mark.parametrize("fix", [{}, {"X": 0}, {"X": 2}, {"X": "1..2"}, {"X_b2": 0}])
@pytest.mark.filterwarnings("ignore:no answer")
def test_a_mutant_given_by_a_bit_is_the_same_as_by_levels(fix):
    by_bits = [{"X_b1": 0}, {"X_b1": 1}, {"X_b2": 0}, {"X_b2": 1}]
    by_levels = [{"X": 0}, {"X": "1..2"}, {"X": "0..1"}, {"X": 2}]
    first, second = (
        cm.screen(cm.load(LEVELS, "mnet"), mutants, ["X", "Y"], fix=fix).drop(columns="mutant")
        for mutants in (by_bits, by_levels)
    )
    assert first.equals(second)
