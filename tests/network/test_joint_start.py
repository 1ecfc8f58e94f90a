"""Variables that start jointly. The test of histories checks their exact answers too."""

import pickle

import pytest

import colomoto_modules as cm
from tests.adapters.writers.comparing import export
from tests.questions.fates.truth import rows

NODES = "".join(f"node {n} {{ logic = {n}; }}\n" for n in "PQR") + "node Both { logic = P & Q; }"
GROUP = {(1, 0, 0): 0.125, (0, 1, 0): 0.25, (0, 1, 1): 0.625}
START = {("P", "Q", "R"): GROUP, "Both": 0}


@pytest.fixture
def network(tmp_path):
    (tmp_path / "m.bnd").write_text(NODES)
    (tmp_path / "m.cfg").write_text(
        "[P, Q, R].istate = 1 [1,0,0], 2 [0,1,0], 5 [0,1,1], 0 [1,1,1];\nBoth.istate = 0;"
    )
    return cm.load(tmp_path / "m.bnd")


@pytest.mark.parametrize(("method", "error"), [("exact", 1e-9), ("sample", 0.02)])
def test_each_combination_has_its_chance(network, method, error):
    start = network.initial_states["m"]
    fates = cm.fates(network, start, list("PQR"), method=method)
    assert rows(fates, "PQR", "probability") == pytest.approx(GROUP, abs=error)
    assert "Drawn together: P, Q, R" in fates.attrs["notes"]
    course = cm.timecourse(network, start, ["P", "Q", "Both"], [3], method=method)
    assert course["probability"].tolist() == pytest.approx([0.125, 0.875, 0], abs=error)


def test_a_value_or_a_mutation_replaces_only_its_own_variable(network):
    expected = {(1, 0): 0.125, (1, 1): 0.875}
    for start, fix in (START | {"P": 1}, {}), (START, {"P": 1}):
        table = cm.fates(network, start, ["P", "Q"], fix=fix)
        assert rows(table, "PQ", "probability") == pytest.approx(expected)
    table = cm.screen(network, [{"P": 1}], ["P", "Q"], start=START)
    assert rows(table, "PQ", "probability") == pytest.approx(expected)


def test_only_its_combinations_are_in_reach(network):
    assert cm.solve(network, reachable_from=START).count() == 3
    table = cm.check(network, [{"start": "m", "expect": "!Both"}])
    assert (table["verdict"][0], table["attractors"][0]) == ("always", 3)


def test_it_is_stored_exported_and_edited(network, tmp_path):
    cm.save(network, tmp_path / "m.json")
    assert export(network, tmp_path / "m.bnd") == []
    network.initial_states["m"]["P", "Q", "R"].clear()
    copies = (
        cm.restore(tmp_path / "m.json"),
        cm.load(tmp_path / "m.bnd"),
        pickle.loads(pickle.dumps(network)),
    )
    assert [copy.initial_states for copy in copies] == [{"m": START}] * 3
    smaller = network.edit({"R": None}).initial_states["m"]
    assert smaller == {("P", "Q"): {(1, 0): 0.125, (0, 1): 0.875}, "Both": 0}
    for name in "m.zginml", "m.sbml":
        assert any("'P', 'Q', 'R'" in loss for loss in export(network, tmp_path / name))


def test_a_later_settings_file_replaces_a_part_of_a_group(network, tmp_path):
    (tmp_path / "later.cfg").write_text("[Q, Both].istate = 1 [0,0], 1 [1,1];")
    both = cm.load(tmp_path / "m.bnd", cfg=[tmp_path / "m.cfg", tmp_path / "later.cfg"])
    assert both.initial_states["later"] == {
        ("P", "R"): {(1, 0): 0.125, (0, 0): 0.25, (0, 1): 0.625},
        ("Q", "Both"): {(0, 0): 0.5, (1, 1): 0.5},
    }


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ({("a", "c"): {(0, 1): 1}}, "no variable 'c'"),
        ({("a", "X"): {(0, 1): 1}}, "X has levels"),
        ({("a", "a"): {(0, 1): 1}}, "a twice"),
        ({("a", "b"): 1}, "cannot hold an edge"),
        *(
            ({("a", "b"): weights}, "must have a weight")
            for weights in ({}, {(0,): 1}, {(0, 2): 1}, {(0, 1): -1}, {(0, 1): float("nan")})
        ),
    ],
)
def test_a_bad_group_is_refused(start, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.fates({"a": "b", "b": "a", "X": {2: "a"}}, start, ["a"])
