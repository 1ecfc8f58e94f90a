"""Files in version 1 of the format must open for ever. Never write these samples again."""

import json
from math import inf

import pytest

import colomoto_modules as cm
from tests.saving.keeping import SAMPLES, no_solving


def spelt(values):
    return "".join(map(str, values.values()))


def test_the_network():
    network = cm.restore(SAMPLES / "network.json")
    assert network.variables == ("E", "X_b1", "X_b2", "Y", "Z", "W", "V", "I", "1")
    assert (network.inputs, network.levels) == (("I", "1"), {"X": ("X_b1", "X_b2")})
    assert (network.source, network["X_b2"]) == ("toy.zginml", "E & !Y & X_b1")
    assert network["V"] == "((Y & I) | 0) ^ (1 & 1)" and cm.solve(network).count() == 32
    assert network.initial_states == {"rest": {"X": "1..2", "E": 0.25, "Y": 0}}
    with pytest.warns(UserWarning, match="'timed': it has a condition"):
        assert network.mutants == {"X off": {"X": 0}}


def test_the_result():
    with no_solving():
        result = cm.restore(SAMPLES / "result.json")
        assert (result.count(), result.count_fixed_points()) == (6, 3)
        assert [spelt(a.pattern) for a in result[:3]] == ["11**10*10", "000010010", "000011010"]
        assert spelt(result[0].witness) == "111110110"
    assert sorted(spelt(a.pattern) for a in result[3:]) == ["000001010", "11**01*10", "11**11*10"]
    assert "Fixed: 1=0\nReachable from: I=1, 1=0\nWhere: Z | W; X=* or 0" in str(result)


def test_the_attractor():
    attractor = cm.restore(SAMPLES / "attractor.json")
    assert (spelt(attractor.pattern), attractor["X"], attractor.size) == ("11**11*10", "1..2", 8)
    assert attractor in cm.restore(SAMPLES / "result.json")


def test_the_interventions():
    found = cm.restore(SAMPLES / "interventions.json")
    assert (list(found), found.max_size) == ([{"X": 2, "I": 1}, {"Y": 1, "I": 1}], 3)


def test_the_table():
    table = cm.restore(SAMPLES / "table.json")
    assert (table.index.name, list(table.index)) == ("row", [0, 2, 5])
    first = {"mutant": "wild type", "Y": 1, "count": 2**70, "size": 2, "share": 0.1, "kept": True}
    assert table.loc[0].to_dict() == first
    assert table.isna().sum(axis=1).tolist() == [0, 2, 5] and table["share"][2] == inf
    assert list(map(str, table.dtypes[1:])) == ["object", "object", "Int64", "float64", "bool"]


@pytest.mark.parametrize("kind", ["network", "result", "attractor", "interventions"])
def test_version_1_is_still_what_is_written(kind, tmp_path):
    sample, path = SAMPLES / f"{kind}.json", tmp_path / "again.json"
    cm.save(cm.restore(sample), path, limit=3)
    expected = json.loads(sample.read_text()) | {"package_version": cm.__version__}
    assert json.loads(path.read_text()) == expected
