import os

import colomoto_modules as cm
from tests.questions.fates.truth import mutant_graph, on_markers, question, rows, true_basins

SEEDS = int(os.environ.get("EXACTNESS_SEEDS", 120))


def test_basins_equal_graph_search():
    for seed in range(SEEDS):
        rules, _, markers, fix = question(seed)
        graph = mutant_graph(rules, fix)
        table = cm.basins(rules, markers, fix=fix)
        truth = true_basins(graph, on_markers(rules, markers))
        assert rows(table, markers, "weak", "strong") == truth, seed
        assert list(table.weak_share) == [size / len(graph) for size in table.weak]
        assert list(table.strong_share) == [size / len(graph) for size in table.strong]
