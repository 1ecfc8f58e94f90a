import os
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import product
from math import inf, prod
from multiprocessing import get_context
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.logic import markov, walks
from colomoto_modules.questions.fates import proofs, sampling
from colomoto_modules.questions.fates import question as asking
from tests.cases import LEVELS
from tests.network.stepwise import as_ginml, level_graph, random_ranges, random_tables
from tests.oracle import ring
from tests.questions.fates import truth
from tests.questions.fates.truth import (
    absorbed,
    on_levels,
    on_markers,
    question,
    rows,
    true_fates,
    within,
)

SEEDS = int(os.environ.get("EXACTNESS_SEEDS", 150))
RACE = {"a": "a | !b", "b": "b | !a"}


def leaky(width):
    """Free oscillators. One of their states trips the switch ``s``, and another ``t``."""
    names = [f"o{i}" for i in range(width)]
    rules = {name: f"!{name}" for name in names}
    rules["s"] = f"s | !t & {' & '.join(names)}"
    rules["t"] = f"t | !s & !{' & !'.join(names)}"
    return rules


def test_exact_fates_equal_a_dense_solve():
    for seed in range(SEEDS):
        rules, start, markers, fix = question(seed)
        table = cm.fates(rules, start, markers, fix=fix, method="exact")
        truth = true_fates(rules, start, on_markers(rules, markers), fix)
        assert rows(table, markers, "probability") == pytest.approx(truth, abs=1e-10), seed
        assert list(table.low) == list(table.high) == list(table.probability)


@pytest.mark.parametrize("direct", [0, 5000])
def test_the_linear_solvers_finish_what_pushing_leaves(monkeypatch, direct):
    monkeypatch.setattr(markov, "MAX_DENSE_STATES", 0)
    monkeypatch.setattr(markov, "MAX_DIRECT_STATES", direct)
    rules = leaky(7)
    start = dict.fromkeys(rules, 0) | {"o0": 1, "o1": 0.3}
    truth = true_fates(rules, start, on_markers(rules, "st"), {})
    table = cm.fates(rules, start, ["s", "t"], method="exact")
    assert rows(table, "st", "probability") == pytest.approx(truth, abs=1e-10)


@pytest.mark.many_solves
def test_the_whole_network_gives_the_verdicts_of_its_parts(monkeypatch, calls_of):
    def tables():
        for rules, start, markers, fix in map(truth.question, range(80)):
            yield cm.fates(rules, start, markers, fix=fix, method="sample", runs=200).to_csv()

    by_parts = list(tables())
    monkeypatch.setattr(proofs, "FIRST_WHOLE_STEPS", -1)
    monkeypatch.setattr(proofs, "attempt", lambda steps, usual=proofs.attempt: usual(steps or inf))
    calls = calls_of("colomoto_modules.questions.fates.proofs.Prover._meets")
    assert list(tables()) == by_parts
    assert calls


def test_an_inaccurate_solution_is_refused(monkeypatch):
    monkeypatch.setattr(markov, "MAX_DENSE_STATES", 0)
    monkeypatch.setattr(markov, "MAX_DIRECT_STATES", 0)
    monkeypatch.setattr(markov, "MAX_ITERATIONS", 1)
    monkeypatch.setattr(markov, "MAX_PUSHES", 1)
    with pytest.raises(cm.LimitError, match="accurate"):
        cm.fates(leaky(7), {"*": 0}, ["s"], method="exact")


def test_intervals_hold_95_percent_of_true_values():
    held = []
    for seed in range(2 * SEEDS):
        rules, start, markers, fix = question(seed)
        table = cm.fates(rules, start, markers, fix=fix, method="sample", runs=4000, seed=seed)
        truth = true_fates(rules, start, on_markers(rules, markers), fix)
        found = rows(table, markers, "probability", "low", "high")
        assert found.keys() <= truth.keys(), seed
        for phenotype, chance in truth.items():
            estimate, low, high = found.get(phenotype, (0, 0, 0))
            assert abs(estimate - chance) < 0.04, seed
            if 0.01 < chance < 0.99:
                held.append(low <= chance <= high)
    assert len(held) > 300
    assert 0.92 < sum(held) / len(held) < 0.98


def test_no_proof_gives_a_state_a_phenotype_that_it_may_escape(monkeypatch):
    """With no step to take, a start is decided exactly if it has one fate."""
    monkeypatch.setattr(sampling, "ProofBudget", lambda full=sampling.ProofBudget, **_: full())
    outcomes = set()
    for seed in range(SEEDS):
        rules, _, markers, _ = question(seed)
        start = {name: Random(f"{seed}{name}").randint(0, 1) for name in rules}
        truth = true_fates(rules, start, on_markers(rules, markers), {})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            table = cm.fates(rules, start, markers, method="sample", runs=1, max_steps=0)
        [found] = rows(table, markers, "probability")
        assert "?" in found or [found] == list(truth), seed
        outcomes.add("?" in found)
    assert outcomes == {False, True}


@pytest.mark.parametrize("width", [1, 2, 3, 5, 6])
def test_each_possible_move_is_picked_equally_often(width):
    """Every set of moves meets every sequence of tosses, in a lane of its own."""
    tosses = (width - 1).bit_length()
    lanes = list(product((0, 1), repeat=width + tosses))
    columns = [sum(lane[i] << k for k, lane in enumerate(lanes)) for i in range(width + tosses)]

    class Coins:
        def getrandbits(self, _):
            return columns.pop()

    picked = walks._pick(columns[:width], len(lanes), Coins())[:width]
    for first in range(0, len(lanes), 1 << tosses):
        own = [column >> first & (1 << (1 << tosses)) - 1 for column in picked]
        able = lanes[first][:width]
        share = (1 << tosses) >> max(sum(able) - 1, 0).bit_length()
        assert [column.bit_count() for column in own] == [share * bit for bit in able]
        assert sum(own).bit_count() == share * sum(able)


def test_levels_ranges_and_bits_agree_with_a_graph_over_levels():
    for seed in range(SEEDS // 3):
        random = Random(seed)
        tops, tables = random_tables(random)
        (held, fix), (ranges, start) = (
            random_ranges(random, tops, 1),
            random_ranges(random, tops, 2),
        )
        graph = within(level_graph(tops, tables, held), tops, held)
        choices = []
        for name, top in tops.items():
            (low, high), (least, most) = ranges.get(name, (0, top)), held.get(name, (0, top))
            choices.append({min(max(level, least), most) for level in range(low, high + 1)})
        weights = dict.fromkeys(product(*choices), 1 / prod(map(len, choices)))
        truth = absorbed(graph, weights, on_levels(tops, "ab"))
        for method, error in ("exact", 1e-10), ("sample", 0.025):
            table = cm.fates(as_ginml(tops, tables), start, ["a", "b"], fix=fix, method=method)
            found = dict.fromkeys(truth, 0) | rows(table, "ab", "probability")
            assert found == pytest.approx(truth, abs=error), seed


def test_named_phenotypes_are_judged_on_whole_attractors():
    """``a`` and ``b`` oscillate, and are never on together."""
    rules = {"i": "i", "a": "i & !a & !b", "b": "i & !a & !b"}
    named = {"apart": "!(a & b)", "quiet": "!a & !b", "never": "a"}
    for method in "exact", "sample":
        table = cm.fates(rules, {"i": 0.25}, named, method=method)
        expected = {("apart",): 0.25, ("apart + quiet",): 0.75}
        assert rows(table, ["phenotype"], "probability") == pytest.approx(expected, abs=0.02)


def test_all_others_off_and_fixed_variables():
    def chances(start, **options):
        return rows(cm.fates(RACE, start, ["a", "b"], **options), "ab", "probability")

    assert chances({"*": 0}) == {(0, 1): 0.5, (1, 0): 0.5}
    assert chances({"*": 0, "a": 1}) == {(1, 0): 1}
    assert chances({"*": 1, "a": "*"}) == {(0, 1): 0.5, (1, 1): 0.5}
    assert chances({"*": 0}, fix={"a": 1}) == {(1, 0): 1}


def test_auto_samples_where_exact_refuses():
    rules = ring(40)
    assert set(cm.fates(rules, {"*": 0, "a0": 1}, ["a0"]).method) == {"exact"}
    assert set(cm.fates(rules, {}, ["a0"], runs=50).method) == {"sample"}
    with pytest.raises(cm.LimitError, match=r'too many.*method="sample"'):
        cm.fates(rules, {}, ["a0"], method="exact")
    with pytest.raises(cm.LimitError, match="too many"):
        cm.fates(leaky(12), {"*": 0}, ["s"], method="exact", max_memory=1 << 20)


def test_a_slow_transient_is_not_taken_for_an_oscillation():
    rules = leaky(30)
    rules["t"] = "0"
    table = cm.fates(rules, {"*": 0}, ["s", "o0"], method="sample", runs=100)
    assert rows(table, ["s", "o0"], "probability") == {(1, "*"): 1}


def test_undecided_runs_get_a_row_and_widen_the_others():
    with pytest.warns(UserWarning, match="of 1,000 runs are undecided after 40 steps"):
        table = cm.fates(leaky(6), {"*": 0}, ["s"], method="sample", runs=1000, max_steps=40)
    assert list(table.s) == [0, 1, "?"]
    assert table.probability.sum() == pytest.approx(1)
    assert all(table.high[:2] > table.probability[:2] + table.probability[2])


def test_the_seed_alone_decides_the_table(monkeypatch):
    monkeypatch.setattr(asking, "LANES_AT_ONCE", 500)
    rules = leaky(4) | {"i": "i", "x": "i & !x | s"}

    def table(**options):
        return cm.fates(rules, {"s": 0}, ["s", "x"], method="sample", runs=2200, **options)

    with ThreadPoolExecutor(3) as threads:
        assert table(executor=threads).equals(table())
    assert not table(seed=1).equals(table())


def test_runs_can_be_made_in_another_process():
    options = {"method": "sample", "runs": asking.LANES_AT_ONCE + 5, "fix": {"Y": 0}}
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        there = cm.fates(LEVELS, {}, {"top": "X == 2"}, executor=pool, **options)
    assert len(there) == 2
    assert there.equals(cm.fates(LEVELS, {}, {"top": "X == 2"}, **options))


def test_a_timeout_says_how_far_the_runs_are():
    with pytest.raises(TimeoutError, match=r"while making runs .* of 1,000,000,000"):
        cm.fates(RACE, {}, ["a"], method="sample", runs=10**9, timeout=0.5)


def test_unequal_rates_are_reported():
    text = "Node a {{ rate_up = {}; rate_down = 0; }} Node b {{ rate_up = 1; rate_down = 0; }}"
    with pytest.warns(UserWarning, match="rates are unequal"):
        cm.fates(cm.load(text.format(2), "maboss"), {}, ["a"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cm.fates(cm.load(text.format(1), "maboss"), {}, ["a"])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"start": {"y": 1}}, cm.ModelError, "start: the model has no variable 'y'.*'Y'"),
        ({"start": {"Y": 2}}, cm.ModelError, "start: Y must be 0, 1, a chance"),
        ({"start": {"Y": float("nan")}}, cm.ModelError, "start: Y must be"),
        ({"start": {"Y": 7}, "fix": {"Y": 1}}, cm.ModelError, "start: Y must be"),
        ({"start": {"X": 0.5}}, cm.ModelError, "X must be a level from 0 to 2"),
        ({"start": {"X_b1": 0, "X_b2": 1}}, cm.ModelError, "no level of X"),
        ({"start": {"*": 0.5}}, cm.ModelError, "all others"),
        ({"start": ["Y"]}, TypeError, "start must be a dict"),
        ({"markers": []}, ValueError, "at least one"),
        ({"method": "fast"}, ValueError, "method must be"),
        ({"runs": 0}, ValueError, "runs must be a whole number from 1"),
        ({"seed": None}, ValueError, "seed must be"),
        ({"executor": 4}, TypeError, "executor must be"),
    ],
)
def test_bad_arguments_are_named(options, error, message):
    with pytest.raises(error, match=message):
        cm.fates(LEVELS, **{"start": {}, "markers": ["X"]} | options)
