"""GINsim needs Java and is in no registry, so these hold the file to what its source reads."""

import zipfile
from itertools import combinations
from xml.etree import ElementTree

import pytest

import colomoto_modules as cm
from colomoto_modules.network.model import Extras, Presets
from tests.adapters.writers.comparing import export, round_trip
from tests.adapters.writers.samples import MUTANTS, STATES, with_presets


def member(network, folder, name="regulatoryGraph.ginml"):
    export(network, folder / "2 cells.zginml")
    with zipfile.ZipFile(folder / "2 cells.zginml") as archive:
        return ElementTree.fromstring(archive.read(f"GINsim-data/{name}"))


def test_states_and_mutants_come_back(tmp_path):
    copy = round_trip(with_presets(), tmp_path / "m.zginml")
    assert (copy.initial_states, copy.mutants) == (STATES, MUTANTS)
    assert all(len(mutant) for mutant in member(with_presets(), tmp_path, "mutant").iter("mutant"))


def test_those_of_a_published_model_come_back(corpus, tmp_path):
    network = cm.load(corpus / "studies/Traynard_MultiLevel_MamCC_Apr2016.zginml")
    assert all("original file's" in text for text in export(network, tmp_path / "m.zginml"))
    copy = cm.load(tmp_path / "m.zginml")
    assert (copy.initial_states, copy.mutants) == (network.initial_states, network.mutants)


def test_inputs_are_listed_apart(tmp_path):
    network = with_presets({"both": {"x": "1..2", "u": 1}, "on": {"u": 1}, "any": {}})
    assert [
        (each.tag, each.get("name"), each.get("value"))
        for each in member(network, tmp_path, "initialState")
    ] == [
        ("initialState", "both", "x;1;2 u;1"),
        ("input", "both inputs", "u;1"),
        ("input", "on", "u;1"),
        ("initialState", "any", ""),
    ]


def test_settings_that_were_never_read_get_a_warning(tmp_path):
    network = cm.load("a, !a")
    network.extras = Extras(mutants=Presets({}, {"odd": "it has a condition"}))
    (warning,) = export(network, tmp_path / "m.zginml")
    assert "mutants are left out" in warning and "'odd'" in warning


def test_each_threshold_has_its_sign(tmp_path):
    rules = "x:1 <- u\nx:2 <- u & !y\nx:3 <- 0\ny <- x:1 & !x:2\nz <- !x:2 & (u & !y | !u & y)"
    edges = member(cm.load(rules, "mnet"), tmp_path).iter("edge")
    assert {e.get("id"): e.get("effects") or (e.get("minvalue"), e.get("sign")) for e in edges} == {
        "u:x": ("1", "positive"),
        "y:x": ("1", "negative"),
        "x:y": "1:positive 2:negative",
        "x:z": ("2", "negative"),
        "u:z": ("1", "dual"),
        "y:z": ("1", "dual"),
    }


def test_functions_have_no_constant_and_no_double_negation(tmp_path):
    graph = member(cm.load("a, !!b & 1 | 0\nb, 1\nc, a | !a\nd, 0"), tmp_path)
    assert [each.get("str") for each in graph.iter("exp")] == ["b"]
    assert [n.get("id") for n in graph.iter("node") if n.find("parameter") is not None] == list(
        "bc"
    )
    assert graph.find("graph").get("id") == "x_2_cells"


def test_the_ids_are_those_of_ginsim_state(tmp_path):
    network = cm.load("IL-2, 1\n4EBP1, IL-2\nTNFβ, 1\nTNF-β, 1\n細胞, 1\n分裂, 0")
    nodes = {node.get("id"): node.get("name") for node in member(network, tmp_path).iter("node")}
    assert list(nodes) == ["IL_2", "_4EBP1", "TNFbeta", "TNF_beta", "__", "___2"]
    assert list(nodes) == list(network.ginsim_state(cm.solve(network)[0]))
    assert tuple(nodes.values()) == network.variables


def test_states_and_mutants_come_back_under_names_that_are_no_ids(tmp_path):
    network = cm.load({"TNFβ": {2: "4E"}, "4E": "TNFβ >= 2"})
    mutants = {"blind": {("TNFβ", "4E"): 2, "4E": 0}}
    network.extras = Extras(Presets({"high": {"TNFβ": 2}}), Presets(mutants))
    copy = round_trip(network, tmp_path / "m.zginml")
    assert (copy.rules, copy.mutants) == (network.rules, mutants)
    assert copy.initial_states == network.initial_states


@pytest.mark.parametrize("name", ["grieco_mapk", "faure_cellcycle"])
def test_no_two_nodes_overlap(name, tmp_path):
    graph = member(cm.load(cm.example(name)), tmp_path)
    width, height = (int(graph.find("graph/nodestyle").get(key)) for key in ("width", "height"))
    spots = [(int(each.get("x")), int(each.get("y"))) for each in graph.iter("nodevisualsetting")]
    assert min(map(min, spots)) >= 0
    for (x, y), (other_x, other_y) in combinations(spots, 2):
        assert abs(x - other_x) > width or abs(y - other_y) > height
