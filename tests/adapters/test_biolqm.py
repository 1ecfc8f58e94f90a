"""bioLQM cannot be installed from PyPI, so stand-ins give what its mnet export writes."""

import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.adapters.formats.samples import assert_means


class JavaObject:
    def __init__(self, export, maxima, inputs=()):
        self.export, self.maxima, self.inputs = export, maxima, inputs

    def getComponents(self):
        return [self._node(name) for name in self.maxima]

    def _node(self, name):
        return SimpleNamespace(
            getNodeID=lambda: name,
            getMax=lambda: self.maxima[name],
            isInput=lambda: name in self.inputs,
        )


class Graph(JavaObject):
    """GINsim's."""


@pytest.fixture(autouse=True)
def tools(monkeypatch):
    modules = {
        "py4j.java_gateway": SimpleNamespace(JavaObject=JavaObject),
        "biolqm": SimpleNamespace(
            is_biolqm_object=lambda source: type(source) is JavaObject,
            save=lambda model, path, format: Path(path).write_text({"mnet": model.export}[format]),
        ),
        "ginsim": SimpleNamespace(
            is_ginsim_object=lambda source: type(source) is Graph,
            to_biolqm=lambda graph: JavaObject(graph.export, graph.maxima, graph.inputs),
        ),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)


@pytest.mark.parametrize("kind", [JavaObject, Graph])
def test_a_level_that_no_rule_targets_is_kept(kind):
    network = cm.load(kind("A:1 <- 1\nX   <- A:2\nZ:0 <- 1\n", {"A": 2, "X": 1, "Z": 2}))
    assert_means(network, A_b1=1, A_b2=0, X="A_b1 & A_b2", Z_b1="Z_b1 & Z_b2", Z_b2=0)


def test_nodes_may_be_named_like_words_of_logic():
    export = "None <- true\ntrue <- Not & !or\nNot  <- 0\nor   <- None\n"
    network = cm.load(JavaObject(export, dict.fromkeys(["None", "true", "Not", "or"], 1)))
    assert cm.attractors(network) == [{"None": 0, "true": 0, "Not": 0, "or": 0}]
    assert network.expressions["None"] == ("true",)


def test_inputs_are_free_unless_perturbed():
    export = "u   <- u\nv:1 <- v:1 & !v:2\nv:2 <- v:2\nko  <- 0\nw:1 <- w:1\nm   <- m\n"
    maxima = {"u": 1, "v": 2, "ko": 1, "w": 2, "m": 1}
    network = cm.load(JavaObject(export, maxima, inputs=["u", "v", "ko", "w"]))
    assert network.inputs == ("u", "v_b1", "v_b2")
    assert cm.solve(network).count() == 2 * 3 * 1 * 2 * 2


def test_a_name_that_the_export_confuses_is_refused():
    with pytest.raises(cm.ModelError, match=r"'1'.*setNodeID"):
        cm.load(JavaObject("1 <- 1\n", {"1": 1}))


def test_a_graph_keeps_its_initial_states_and_mutants():
    def save(path):
        with zipfile.ZipFile(path, "w") as file:
            file.writestr("GINsim-data/regulatoryGraph.ginml", "")
            state = '<initialStates><initialState name="rest" value="A;0"/></initialStates>'
            file.writestr("GINsim-data/initialState", state)
            mutant = '<mutant name="up"><change target="A" min="1" max="2"/></mutant>'
            file.writestr("GINsim-data/mutant", f"<mutantList>{mutant}</mutantList>")

    graph = Graph("A:2 <- 1\n", {"A": 2})
    with pytest.warns(UserWarning, match="did not save"):
        assert cm.load(graph).mutants == {}
    graph.save = save
    network = cm.load(graph)
    assert network.initial_states == {"rest": {"A": 0}}
    assert network.mutants == {"up": {"A": "1..2"}}


def test_a_reduced_model_keeps_its_outputs():
    """Out is 2 where A is 2, and else it is u."""
    model = JavaObject("u <- u\nA:2 <- u\n", {"u": 1, "A": 2})
    output = SimpleNamespace(getNodeID=lambda: "Out", getMax=lambda: 2)
    model.getExtraComponents = lambda: [output]
    with pytest.warns(UserWarning, match="'Out' are left out"):
        assert "Out" not in cm.load(model)
    nodes = {10: ("A", [11, 11, 2]), 11: ("u", [0, 1])}
    model.getExtraLogicalFunctions = lambda: [10]
    model.getMDDManager = lambda: SimpleNamespace(
        isleaf=lambda node: node < 10,
        getNodeVariable=lambda node: nodes[node][0],
        getChildren=lambda node: nodes[node][1],
        getVariableForKey=lambda node: node.getNodeID(),
        getVariableIndex=["A", "u"].index,
    )
    for level, u, expected in [(0, 0, 0), (1, 1, 1), (2, 0, 2)]:
        [attractor] = cm.solve(model, fix={"A": level, "u": u})
        assert attractor["Out"] == expected


def test_states_take_the_form_that_ginsim_shows():
    network = cm.load("IL-2 <- 1\n4EBP <- 0\nκB:2 <- IL-2\nx <- !x & !y\ny <- !x & !y\n", "mnet")
    expected = {"IL_2": 1, "_4EBP": 0, "kappaB": 2, "x": -1, "y": -1}
    [attractor] = cm.solve(network)
    listed = [cm.attractors(network, levels=levels)[0] for levels in (False, True)]
    for state in attractor, attractor.levels, pd.Series(attractor.pattern), *listed:
        assert network.ginsim_state(state) == expected
    with pytest.raises(cm.ModelError, match="no value for 4EBP"):
        network.ginsim_state({"IL-2": 1})
    with pytest.raises(cm.ModelError, match="two variables"):
        cm.load("a-b, 1\na_b, 1").ginsim_state({"*": 0})
