"""Results that a release pickled or saved open whole, and answer further questions."""

import json

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.released.conftest import record_of
from tests.released.make_pickles import additions, results
from tests.released.test_pickles import PANDAS, PICKLES, opened, repickled


@pytest.fixture(params=["0.2.0", "0.3.0"])
def folder(request):
    return PICKLES / request.param


@pytest.fixture(scope="module")
def new():
    return results()


def states_in(attractors):
    return sorted(sorted(tuple(state.items()) for state in a.states()) for a in attractors)


def uses_of_result(result):
    first, *_, last = result[0].witness
    return (
        (type(result), repr(result), result.count(), result.count_fixed_points()),
        states_in(result),
        states_in(result.where(f"{first} | {last}")),
        result.phenotypes([last]).to_dict(),
    )


@pytest.mark.parametrize(
    "name",
    [
        "result",
        "narrowed-result",
        "level-result",
        "fixed-points",
        "reached-result",
        "pyboolnet-result",
        "own-engine-result",
    ],
)
def test_a_result(name, new, folder):
    old = opened(name, folder)
    assert uses_of_result(old) == uses_of_result(repickled(old)) == uses_of_result(new[name])


@pytest.mark.many_solves
def test_a_large_result_goes_on_after_its_first_attractors(folder):
    old = opened("large-result", folder)
    assert len({tuple(attractor.witness.values()) for attractor in old[:]}) == old.count() == 2**16


def test_an_attractor_and_its_factors(new, folder):
    old, factors = opened("attractor", folder), opened("factors", folder)
    assert old == new["attractor"] and (old.pattern["tick"], old.size) == ("*", 8)
    assert states_in(factors) == states_in(old.factors) == states_in(new["factors"])
    assert list(map(repr, factors)) == list(map(repr, new["factors"]))


def test_an_explanation(new, folder):
    old, expected = opened("explanation", folder), new["explanation"]
    assert (repr(old), old._repr_html_()) == (repr(expected), expected._repr_html_())
    assert old["tick"].network.to_bnet() == expected["tick"].network.to_bnet()
    assert repr(old["tick"].draw()) == repr(expected["tick"].draw())


def test_interventions(new, folder):
    old, expected = opened("interventions", folder), new["interventions"]
    assert len(old) and (list(old), repr(old)) == (list(expected), repr(expected))


@pytest.mark.parametrize("name", ["bar-chart", "heat-map", "sum-picture"])
def test_a_picture_can_be_drawn_again(name, new, tmp_path, folder):
    for picture, file in (opened(name, folder), "old.svg"), (new[name], "new.svg"):
        picture.save(tmp_path / file, title="Again")
    assert (tmp_path / "old.svg").read_text() == (tmp_path / "new.svg").read_text()


def test_what_version_0_3_0_added(tmp_path):
    new = additions()
    old = {name: opened(name, PICKLES / "0.3.0") for name in new if name != "check"}
    assert old["rated-network"].rates == new["rated-network"].rates == {"a": (3, 1), "b": (1, 1)}
    assert cm.load(old["rules"]).inputs == cm.load(new["rules"]).inputs
    for name in "edge-mutant", "result-from-an-attractor":
        assert uses_of_result(old[name]) == uses_of_result(new[name])
        assert str(old[name]) == str(new[name])
    for name in "line-chart", "network-picture":
        for picture, file in (old[name], "old.svg"), (new[name], "new.svg"):
            picture.save(tmp_path / file, title="Again")
        assert (tmp_path / "old.svg").read_text() == (tmp_path / "new.svg").read_text()
    if tuple(map(int, pd.__version__.split(".")[:2])) >= PANDAS:
        assert repr(opened("check", PICKLES / "0.3.0")) == repr(new["check"])


def contents_of(thing):
    """What the record says of an object."""
    if isinstance(thing, cm.Network):
        return [thing.variables, thing.inputs, thing.levels, cm.solve(thing).count()]
    if isinstance(thing, cm.AttractorSet):
        return sorted(map(contents_of, thing), key=str)
    if isinstance(thing, cm.Attractor):
        return [thing.pattern, thing.size]
    if isinstance(thing, cm.Interventions):
        return list(thing)
    return {label: list(map(str, column)) for label, column in thing.reset_index().items()}


@pytest.mark.parametrize("kind", ["pickle", "saved.json"])
@pytest.mark.parametrize("commit", ["0eca638", "e27047f"])
def test_the_recorded_objects(commit, kind):
    record = record_of(commit)
    can_unpickle_tables = tuple(map(int, pd.__version__.split(".")[:2])) >= PANDAS
    for name, expected in json.loads((record / "contents.json").read_text()).items():
        if kind == "pickle" and isinstance(expected, dict) and not can_unpickle_tables:
            continue
        thing = opened(name, record) if kind == "pickle" else cm.restore(record / f"{name}.{kind}")
        if isinstance(thing, cm.AttractorSet):
            expected = sorted(expected[0], key=str)
        assert json.loads(json.dumps(contents_of(thing))) == expected, name


def test_the_recorded_pictures_and_report(tmp_path):
    record = record_of("0eca638")
    for name in ("picture", "heat-map"):
        opened(name, record).save(tmp_path / "old.svg", title="Drawn again")
        assert "Drawn again" in (tmp_path / "old.svg").read_text()
    assert opened("report", record).ok
    assert opened("decomposition", record).modules == cm.decompose(record / "model.bnet").modules
