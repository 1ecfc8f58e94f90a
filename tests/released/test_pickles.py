"""Pickles that each release made with ``make_pickles.py`` open, and work as new objects do."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import colomoto_modules as cm
from colomoto_modules.old_paths import MOVED
from tests.conftest import ROOT
from tests.released.conftest import record_of
from tests.released.make_pickles import INPUTS, LEVELS, MODEL

PICKLES = Path(__file__).parent / "pickles"
PANDAS = (3, 1)
"""The version that pickled the tables. An older one does not promise to open them."""


@pytest.fixture(params=["0.1.0", "0.2.0", "0.3.0"])
def folder(request):
    return PICKLES / request.param


def opened(name, folder):
    return pickle.loads((folder / f"{name}.pickle").read_bytes())


def repickled(thing):
    return pickle.loads(pickle.dumps(thing))


def uses_of_network(network):
    marker = network.variables[-1]
    return (
        type(network),
        sorted(vars(network)),
        (network.variables, network.inputs, network.levels, network.source),
        (repr(network), network._repr_html_()),
        (network.to_bnet(), network.to_minibn().source(), network.to_primes()),
        network.successors(dict.fromkeys(network.variables, 0)),
        cm.decompose(network).modules,
        cm.solve(network).to_dataframe(sizes=True, levels=True).to_dict(),
        cm.screen(network, cm.mutants(network), [marker]).to_dict(),
    )


def uses_of_decomposition(parts, folder):
    parts.draw().save(folder / "wiring.svg")
    return (
        (type(parts), parts.modules, repr(parts), parts._repr_html_()),
        (dict(parts.graph.nodes), list(parts.graph.edges), parts.graph.graph),
        (folder / "wiring.svg").read_text(),
    )


@pytest.mark.parametrize(
    ("name", "text", "format"),
    [
        ("network", MODEL, None),
        ("multivalued-network", LEVELS, "mnet"),
        ("step-network", "tick, !tock\ntock, tick", None),
    ],
    ids=["boolean", "multi-valued", "step"],
)
def test_a_network(name, text, format, folder):
    old = opened(name, folder)
    assert cm.load(old) is old
    expected = uses_of_network(cm.load(text, format))
    assert uses_of_network(old) == uses_of_network(repickled(old)) == expected


@pytest.mark.parametrize(
    ("name", "fix"), [("decomposition", None), ("decomposition-with-graph", {"cue": 1})]
)
def test_a_decomposition(name, fix, tmp_path, folder):
    old = opened(name, folder)
    expected = uses_of_decomposition(cm.decompose(MODEL, fix), tmp_path)
    assert uses_of_decomposition(old, tmp_path) == expected
    assert uses_of_decomposition(repickled(old), tmp_path) == expected


def assert_picture_works(picture, title, folder):
    assert (type(picture), repr(picture)) == (cm.Picture, f"<Picture: {title}>")
    assert picture._repr_svg_().startswith("<svg") and title in picture._repr_html_()
    picture.save(folder / "old.svg")
    picture.save(folder / "old.png")
    assert title in (folder / "old.svg").read_text()
    assert (folder / "old.png").read_bytes().startswith(b"\x89PNG")


def test_a_picture(tmp_path, folder):
    old = opened("picture", folder)
    for picture in (old, repickled(old)):
        assert_picture_works(picture, "4 strong modules of 6 variables", tmp_path)


def test_a_report(folder):
    report = opened("report", folder)
    check = report.checks["exhaustive"]
    assert report and report.ok and report.count == 3 and report == repickled(report)
    assert (check.verdict, check.state, check.findings) == ("agrees", None, ())
    assert check.detail == "3 attractors, state for state" and check.seconds < 60
    assert check.detail in repr(report) and check.detail in report._repr_html_()


def test_errors(folder):
    unreadable, too_many = opened("errors", folder)
    assert (type(unreadable), unreadable.source, unreadable.line) == (cm.ModelError, None, 2)
    assert str(unreadable) == f"line 2: {unreadable.cause}"
    assert type(too_many) is cm.LimitError and "too many for a list" in str(too_many)


def test_a_list_of_attractors(folder):
    old, new = opened("attractors", folder), cm.attractors(MODEL)
    assert old == new and list(map(type, old)) == list(map(type, new))


def test_counts_too_long_for_str_still_print(folder):
    counts = opened("counts", folder)
    assert counts == repickled(counts) == [2 ** (INPUTS - 1)] * 2
    assert repr(counts[0]).endswith(str(counts[0] % 10**30))


@pytest.mark.skipif(
    tuple(map(int, pd.__version__.split(".")[:2])) < PANDAS, reason="a newer pandas pickled them"
)
def test_tables(folder):
    half = 2 ** (INPUTS - 1)
    phenotypes, screen = opened("phenotypes", folder), pd.read_pickle(folder / "screen.pickle")
    assert phenotypes.values.tolist() == [[0, half], [1, half]]
    assert screen["count"].tolist() == [half] * 3 and screen["share"].tolist() == [0.5, 0.5, 1]
    for table in (phenotypes, screen):
        assert str(half % 10**30) in table.to_csv() and "count" in table._repr_html_()
    assert "the wild type and 1 mutant" in repr(cm.heatmap(screen))


def test_functions_and_classes(folder):
    names = opened("public-names", folder)
    assert len(names) >= 22 and all(thing is getattr(cm, name) for name, thing in names.items())
    solve, to_bnet = opened("calls", folder)
    assert list(solve()) == list(cm.solve(MODEL, fix={"cue": 0}))
    assert to_bnet() == cm.load(MODEL).to_bnet()


@pytest.mark.parametrize("name", ["network", "decomposition", "counts"])
def test_a_pickle_may_be_what_first_imports_the_package(name, folder):
    """The first names a lost file of a folder that remains, and the others a lost folder."""
    script = "import pickle, sys; print(repr(pickle.load(sys.stdin.buffer)))"
    done = subprocess.run(
        [sys.executable, "-c", script],
        input=(folder / f"{name}.pickle").read_bytes(),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
    )
    assert (done.stdout.decode().strip(), done.stderr) == (repr(opened(name, folder)), b"")


def test_no_placeholder_hides_a_real_module():
    for name in MOVED:
        path = Path(cm.__file__).parent.joinpath(*name.split("."))
        exists = path.with_suffix(".py").exists() or (path / "__init__.py").exists()
        assert exists == hasattr(sys.modules[f"colomoto_modules.{name}"], "__file__"), name


def test_the_recorded_pickles(tmp_path):
    record = record_of("960e030")
    network = cm.load((record / "model.bnet").read_text())
    assert uses_of_network(opened("network", record)) == uses_of_network(network)
    levels = opened("multivalued-network", record)
    assert levels.levels == {"a": ("a_b1", "a_b2")}
    assert uses_of_network(levels) == uses_of_network(repickled(levels))
    assert cm.attractors(levels) == cm.attractors(levels.to_bnet())
    expected = uses_of_decomposition(cm.decompose(network), tmp_path)
    assert uses_of_decomposition(opened("decomposition", record), tmp_path) == expected
    assert_picture_works(opened("picture", record), "4 strong modules of 6 variables", tmp_path)
    report = opened("report", record)
    assert report.ok and report.count == 4 and "mpbn" in repr(report) + report._repr_html_()
