import os

import pytest

import colomoto_modules as cm
from tests.questions.fates.truth import on_markers, question, rows, true_fates

SEEDS = int(os.environ.get("EXACTNESS_SEEDS", 120))


def test_exact_fates_equal_a_dense_solve():
    for seed in range(SEEDS):
        rules, start, markers, fix = question(seed)
        table = cm.fates(rules, start, markers, fix=fix, method="exact")
        truth = true_fates(rules, start, on_markers(rules, markers), fix)
        assert rows(table, markers, "probability") == pytest.approx(truth, abs=1e-10), seed


def test_intervals_hold_95_percent_of_true_values():
    held = []
    for seed in range(SEEDS):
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
    assert len(held) > 150
    assert 0.91 < sum(held) / len(held) < 0.985
