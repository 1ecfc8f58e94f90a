import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from tests.cases import true_phenotypes
from tests.oracle import random_network, state_graph, true_attractors
from tests.questions.fates import truth

RACE = "a, a | !b\nb, b | !a"


def in_reach(rules, state, markers):
    origin = tuple(state[name] for name in rules)
    reached = {origin, *nx.descendants(state_graph(rules), origin)}
    return true_phenotypes(rules, [a for a in true_attractors(rules) if a & reached], markers)


def test_reachable_from_matches_the_state_graph_and_warns_when_it_should():
    warned = 0
    for seed in range(60):
        random = Random(seed)
        rules = random_network(random, 6)
        markers, mutant = [random.choice(list(rules))], random.choice(cm.mutants(rules))
        state = {name: random.randint(0, 1) for name in rules}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = cm.screen(rules, [mutant], markers, reachable_from=state)
        mutated = rules | {name: str(value) for name, value in mutant.items()}
        expected = in_reach(mutated, state, markers)
        assert {(row[1],): row[2] for row in table.values} == expected, seed
        assert bool(caught) == (in_reach(mutated, state | mutant, markers) != expected), seed
        warned += bool(caught)
    assert warned


def test_a_start_adds_probabilities():
    with pytest.warns(UserWarning, match="no answer for 1 of 3"):
        table = cm.screen(RACE, [{}, {"a": 0}, {"c": 0}], ["a", "b"], start={"a": 0.5, "b": 0})
    assert " ".join(table) == "mutant a b count share probability low high status error"
    assert table.drop(columns=["share", "status", "error"]).values.tolist()[:-1] == [
        ["wild type", 0, 1, 1, 0.25, 0.25, 0.25],
        ["wild type", 1, 0, 1, 0.75, 0.75, 0.75],
        ["wild type", 1, 1, 1, 0, 0, 0],
        ["a=0", 0, 1, 1, 1, 1, 1],
    ]
    assert table["probability"].isna().tolist() == [False] * 4 + [True]


def test_sampled_rows_are_those_of_fates_on_any_executor():
    options = {"method": "sample", "runs": 200, "seed": 3}
    names, start = {"both": "a & b", "one": "a ^ b"}, {"a": 0.5}
    table = cm.screen(RACE, [{}, {"b": 1}], names, start=start, **options)
    columns = ["phenotype", "probability", "low", "high"]
    for label, rows in table.groupby("mutant"):
        fates = cm.fates(RACE, start, names, fix=cm.mutant_of(label), **options)
        assert rows[columns].values.tolist() == fates[columns].values.tolist()
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert cm.screen(RACE, [{}, {"b": 1}], names, pool, start=start, **options).equals(table)


def test_a_phenotype_that_no_run_met_is_not_ruled_out():
    table = cm.screen("a, a", [{}], ["a"], start={"a": 1e-12}, method="sample", runs=100)
    probability, low, high = table.iloc[1][["probability", "low", "high"]]
    assert (probability, low) == (0, 0)
    assert 0.02 < high < 0.05


def test_undecided_runs_have_a_row():
    with pytest.warns(UserWarning, match="runs of 1 of 1 mutants are undecided"):
        table = cm.screen(RACE, [{}], ["a"], start={"*": 0}, method="sample", runs=50, max_steps=0)
    assert table[["a", "count", "probability", "high"]].values.tolist() == [
        [0, 1, 0, 1],
        [1, 2, 0, 1],
        ["?", 0, 1, 1],
    ]


@pytest.mark.parametrize("argument", ["start", "reachable_from"])
def test_a_bad_start_is_refused_before_any_work(argument):
    with pytest.raises(cm.ModelError, match=f"{argument}: the model has no variable 'c'"):
        cm.screen(RACE, [{}], ["a"], **{argument: {"c": 0}})


@pytest.mark.many_solves
@pytest.mark.parametrize("is_large", [False, True])
def test_mutants_that_share_their_fates_have_the_true_ones(is_large, monkeypatch, calls_of):
    """A large screen samples with the simulator."""
    calls = calls_of("colomoto_modules.questions.screening.mutant_solver.find_fates")
    if is_large:
        monkeypatch.setattr("colomoto_modules.questions.screening.mutants.LARGE_SCREEN", 0)
    screened = 0
    for rules, start, markers, _ in map(truth.question, range(12)):
        markers = markers[:2]
        mutants = cm.mutants(rules, list(rules)[:4], double=True)
        method, error = ("sample", 0.08) if is_large else ("exact", 1e-8)
        table = cm.screen(rules, mutants, markers, start=start, method=method, runs=1000)
        screened += len(mutants)
        for label, rows in table.groupby("mutant"):
            fix = cm.mutant_of(label)
            expected = truth.true_fates(rules, start, truth.on_markers(rules, markers), fix)
            found = truth.rows(rows, markers, "probability")
            assert found == pytest.approx(dict.fromkeys(found, 0) | expected, abs=error)
    assert 0 < len(calls) < screened / 2
