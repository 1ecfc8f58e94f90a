"""Fates and basins beside the real cMaBoSS and AEON, on models that pyboolnet ships."""

from math import sqrt

import pytest

import colomoto_modules as cm
from tests.questions.fates.truth import rows

RUNS = 2000


@pytest.mark.parametrize(
    ("name", "markers"),
    [
        ("calzone_cellfate", ["Apoptosis", "Survival", "NonACD"]),
        ("davidich_yeast", ["Rum1", "Wee1_Mik1", "Cdc25"]),
        ("krumsiek_myeloid", ["GATA1", "PU1", "Fli1"]),
        ("remy_tumorigenesis", ["Proliferation", "Apoptosis_medium"]),
        ("tournier_apoptosis", ["C3a"]),
    ],
)
def test_sampled_fates_agree_with_cmaboss(name, markers):
    """A marker is on at the horizon if it ends on, and may be if it oscillates."""
    maboss = pytest.importorskip("maboss")
    simulation = maboss.loadBNet(str(cm.example(name)), cmaboss=True)
    simulation.update_parameters(sample_count=RUNS, max_time=100, thread_count=1)
    simulation.network.set_output(markers)
    theirs = simulation.run(only_final_state=True).get_last_nodes_probtraj().iloc[0]
    ours = cm.fates(cm.example(name), {}, markers, method="sample", runs=10 * RUNS)
    for marker in markers:
        least, most = (ours.probability[ours[marker].isin(v)].sum() for v in ([1], [1, "*"]))
        error = 4 * sqrt(most * (1 - most) / RUNS) + 1 / RUNS
        assert least - error < theirs.get(marker, 0) < most + error
    assert len(ours) > 1


def test_basins_equal_those_of_aeon():
    aeon = pytest.importorskip("biodivine_aeon")
    path, markers = cm.example("calzone_cellfate"), ["Apoptosis", "Survival"]
    graph = aeon.AsynchronousGraph(aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph())
    weak = {}
    for attractor in aeon.Attractors.attractors(graph):
        spanned = attractor.vertices().enclosed_named_subspace()
        phenotype = tuple(int(spanned[m]) if m in spanned else "*" for m in markers)
        basin = aeon.Reachability.reach_bwd(graph, attractor)
        weak[phenotype] = basin.union(weak.get(phenotype, basin))
    theirs = {}
    for phenotype, strong in weak.items():
        for other in weak.keys() - {phenotype}:
            strong = strong.minus(weak[other])
        theirs[phenotype] = weak[phenotype].cardinality(), strong.cardinality()
    assert rows(cm.basins(path, markers), markers, "weak", "strong") == theirs
