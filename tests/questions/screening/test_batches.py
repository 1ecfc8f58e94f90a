from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.questions.screening import batch, mutant_solver, run
from tests.cases import ENGINES, LEVELS, THREE_LAYERS, inputs, true_phenotypes
from tests.oracle import random_network, true_attractors


@pytest.fixture
def batches(monkeypatch):
    """Makes a screen take the largest batches that it may, and lists the sizes of those solved."""
    solved, solve = [], mutant_solver.phenotypes_of_each

    def recording(wild_type, mutants, markers):
        found = solve(wild_type, mutants, markers)
        solved.append(len(mutants))
        return found

    def largest(self, left, below):
        return max(size for size in batch.SIZES if size < below)

    monkeypatch.setattr(mutant_solver, "phenotypes_of_each", recording)
    monkeypatch.setattr(batch.BatchSizes, "size", largest)
    monkeypatch.setattr(batch, "GRACE_SECONDS", 60)
    return solved


def alone(model, mutants, markers, **options):
    tables = (cm.screen(model, [mutant], markers, **options) for mutant in mutants)
    return [row for table in tables for row in table.values.tolist()]


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_a_batch_matches_the_state_graph_of_each_mutant(engine, batches):
    for seed in range(30):
        random = Random(seed)
        rules = random_network(random, 6)
        markers = random.sample(list(rules), min(2, len(rules)))
        mutants = random.choices([{}, *cm.mutants(rules, double=True)], k=2 + seed % 19)
        fix = {random.choice(list(rules)): 1} if seed % 3 == 0 else {}
        table = cm.screen(rules, mutants, markers, engine=engine, fix=fix)
        assert batches.pop() == len(mutants) - 1
        expected = []
        for mutant in mutants:
            mutated = rules | {name: str(value) for name, value in (fix | mutant).items()}
            counts = true_phenotypes(rules, true_attractors(mutated), markers)
            order = sorted(counts, key=lambda row: [[0, 1, "*"].index(value) for value in row])
            expected += [(mutant, row, counts[row]) for row in order]
        rows = table.itertuples(index=False)
        assert [(cm.mutant_of(row), row[1:-4], row[-4]) for row in rows] == expected, seed


@pytest.mark.parametrize("size", [2, 5], ids=["a grid", "scattered"])
def test_mutants_that_form_a_grid_or_none(size, batches):
    random = Random(0)
    rules = THREE_LAYERS | {"x7": "x7 & !x3 | x5 & x1"}
    mutants = [
        {name: random.randrange(2) for name in random.sample(list(rules), size)} for _ in range(90)
    ]
    table = cm.screen(rules, mutants, ["x4", "x7"])
    assert batches == [89]
    assert table.values.tolist() == alone(rules, mutants, ["x4", "x7"])


@pytest.mark.parametrize("markers", [["X", "Y"], {"high": "X >= 1 & E", "cycle": {"Y": "*"}}, []])
def test_levels_names_and_large_counts_in_a_batch(markers, batches):
    network = cm.load(LEVELS + "".join(f"{name} <- {name}\n" for name in inputs(70)), "mnet")
    mutants = [{}, {"X": "1..2"}, {"X_b2": 1}, *cm.mutants(network, ["E", "X", "Y"], double=True)]
    assert cm.screen(network, mutants, markers).values.tolist() == alone(network, mutants, markers)
    assert batches == [len(mutants) - 1]


def test_a_bad_mutant_spoils_no_batch(erbb, batches):
    with pytest.warns(UserWarning, match="no answer for 1 of 4"):
        table = cm.screen(erbb, [{"EGF": 1}, {"CDK4": 0}, {"typo": 0}, {"p21": 1}], ["pRB"])
    assert table["status"].tolist() == ["ok", "ok", "failed", "ok"]
    assert batches == [2]


def test_a_batch_that_fails_is_solved_in_smaller_ones(erbb, batches, monkeypatch):
    mutants, solve = cm.mutants(erbb, double=True)[:80], mutant_solver.phenotypes_of_each

    def limited(wild_type, own, markers):
        if mutants[50] in own:
            raise cm.LimitError("too large")
        return solve(wild_type, own, markers)

    monkeypatch.setattr(mutant_solver, "phenotypes_of_each", limited)
    assert cm.screen(erbb, mutants, ["pRB"]).values.tolist() == alone(erbb, mutants, ["pRB"])
    assert batches == [32, 15]


def sizes_chosen(seconds_for):
    own, left, done = batch.BatchSizes(), 20_000, Counter()
    while left:
        size = own.size(left, float("inf"))
        count = min(size, left)
        fits = size == 1 or seconds_for(count) <= own.budget(count)
        own.record(size, seconds_for(count) if fits else own.budget(count), count * fits)
        left -= count * fits
        done[size] += count * fits
    return done.most_common(1)[0][0]


def test_the_cheapest_size_is_found():
    assert sizes_chosen(lambda count: 0.01 + count / 1e5) == 2048
    assert sizes_chosen(lambda count: 0.01 + count**2 / 1e7) == 256
    assert sizes_chosen(lambda count: count**2 / 100) == 1


def test_what_a_task_leaves_is_done_by_others(erbb, monkeypatch):
    monkeypatch.setattr(run, "TASK_SECONDS", 0)
    mutants = cm.mutants(erbb, double=True)[:300]
    with ThreadPoolExecutor(2) as pool:
        assert cm.screen(erbb, mutants, ["pRB"], pool).equals(cm.screen(erbb, mutants, ["pRB"]))


def test_a_range_cannot_loosen_what_fix_holds():
    with pytest.warns(UserWarning, match="fix holds X already"):
        table = cm.screen(cm.load(LEVELS, "mnet"), [{"X": "0..1"}, {"X": 1}], ["X"], fix={"X": 2})
    assert table[["X", "status"]].values.tolist() == [[None, "failed"], [1, "ok"]]
