"""Published models: pyboolnet's against AEON, and the corpus against its tables."""

import csv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from biodivine_aeon import AsynchronousGraph, Attractors, BooleanNetwork

import colomoto_modules as cm

REPOSITORY = Path(distribution("pyboolnet").locate_file("pyboolnet/repository"))
SHIPPED = sorted(path for path in REPOSITORY.glob("*/*.bnet") if path.stem == path.parent.name)
pytestmark = pytest.mark.filterwarnings("ignore:.*only by letter case")


def sizes_by_aeon(network, fix):
    other = BooleanNetwork.from_bnet(network.to_bnet())
    for name, value in fix.items():
        other.set_update_function(name, str(value))
    found = Attractors.attractors(AsynchronousGraph(other.infer_valid_graph()))
    return sorted(attractor.vertices().cardinality() for attractor in found)


def test_pyboolnet_ships_models():
    assert len(SHIPPED) > 20


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_shipped_models_have_the_sizes_that_aeon_finds(path):
    network = cm.load(path)
    sources = cm.decompose(network)
    tops = [
        m[0] for i, m in enumerate(sources.modules) if len(m) == 1 and not sources.graph.pred[i]
    ]
    fix = {name: i % 2 for i, name in enumerate(tops)} if len(network.variables) > 30 else {}
    result = cm.solve(network, fix=fix)
    assert sorted(attractor.size for attractor in result) == sizes_by_aeon(network, fix)


@pytest.mark.parametrize("name", ["faure_cellcycle", "krumsiek_myeloid", "davidich_yeast"])
def test_both_engines_agree_on_shipped_models(name):
    path = REPOSITORY / name / f"{name}.bnet"
    assert cm.attractors(path, engine="pyboolnet") == cm.attractors(path)


@pytest.mark.parametrize(("table", "every"), [("published", 1), ("valuations", 12), ("random", 6)])
def test_corpus_answers(corpus, table, every):
    """The benchmark checks every row; this takes those with an answer, and samples long tables."""
    with open(corpus / f"{table}.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["attractors"]][::every]
    assert len(rows) >= 20
    for row in rows:
        folder = "random" if table == "random" else "published"
        network = cm.load(corpus / folder / f"{row['model']}.bnet")
        bits = row.get("inputs", "free")
        fix = (
            {} if bits == "free" else dict(zip(sorted(network.inputs), map(int, bits), strict=True))
        )
        result = cm.solve(network, fix=fix)
        assert result.count() == int(row["attractors"]), row
        if row.get("fixed_points"):
            assert result.count_fixed_points() == int(row["fixed_points"]), row
        if row.get("states") and result.count() <= 50:
            assert sum(attractor.size for attractor in result) == int(row["states"]), row
