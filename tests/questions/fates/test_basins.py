import os
from itertools import product
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.logic import reduction
from colomoto_modules.questions.fates import basins
from tests.cases import inputs
from tests.network.stepwise import as_ginml, level_graph, random_ranges, random_tables
from tests.questions.fates.truth import (
    mutant_graph,
    on_levels,
    on_markers,
    question,
    rows,
    true_basins,
    within,
)

pytestmark = pytest.mark.many_solves

SEEDS = int(os.environ.get("EXACTNESS_SEEDS", 100))


@pytest.fixture(
    params=product(["witnesses", "closed sets"], ["at once", "in stages"]), ids=", ".join
)
def any_way(request, monkeypatch, calls_of):
    ends, closure = request.param
    if ends == "closed sets":
        monkeypatch.setattr(basins, "MAX_WITNESSES", 0)
    if closure == "in stages":
        monkeypatch.setattr(basins, "DIRECT_STEPS", 0)
        monkeypatch.setattr(reduction, "FIRST_SIFTED", 0)
    staged = calls_of("colomoto_modules.questions.fates.basins.BackwardInStages")
    yield
    assert bool(staged) == (closure == "in stages")


def test_basins_equal_graph_search(any_way):
    for seed in range(SEEDS):
        rules, _, markers, fix = question(seed)
        graph = mutant_graph(rules, fix)
        table = cm.basins(rules, markers, fix=fix)
        truth = true_basins(graph, on_markers(rules, markers))
        assert rows(table, markers, "weak", "strong") == truth, seed
        assert list(table.weak_share) == [size / len(graph) for size in table.weak]
        assert list(table.strong_share) == [size / len(graph) for size in table.strong]


def test_only_levels_count(any_way):
    for seed in range(SEEDS):
        random = Random(seed)
        tops, tables = random_tables(random)
        held, fix = random_ranges(random, tops, 2)
        graph = within(level_graph(tops, tables, held), tops, held)
        markers = random.sample(list(tops), random.randint(1, 2))
        table = cm.basins(as_ginml(tops, tables), markers, fix=fix)
        truth = true_basins(graph, on_levels(tops, markers))
        assert rows(table, markers, "weak", "strong") == truth, seed
        assert list(table.weak_share) == [size / len(graph) for size in table.weak]


def test_a_named_phenotype_is_certain_even_if_its_attractor_is_not():
    table = cm.basins({"a": "a | !b", "b": "b | !a"}, {"one": "a ^ b", "both": "a & b"})
    assert rows(table, ["phenotype"], "weak", "strong") == {("one",): (3, 3), ("both",): (1, 1)}


def test_counts_stay_exact_beyond_floats():
    rules = inputs(1100) | {"s": " & ".join(inputs(70))}
    table = cm.basins(rules, ["s"])
    assert list(table.strong) == [2**1101 - 2**1031, 2**1031]
    assert list(table.strong_share) == [1, 2**-70]


@pytest.mark.parametrize("rule", ["a{k}", "b{k}"], ids=["inputs", "followers of inputs"])
def test_too_many_markers_are_refused_before_any_basin_is_sought(rule, calls_of):
    finders = calls_of("colomoto_modules.questions.fates.basins.BasinFinder")
    rules = {f"a{k}": rule.format(k=k) for k in range(17)}
    with pytest.raises(cm.LimitError, match="more than 100,000 phenotypes"):
        cm.basins(rules, list(rules), timeout=60)
    assert not finders
