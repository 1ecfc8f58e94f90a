"""bioLQM cannot be installed from PyPI, so stand-ins give what its mnet export writes."""

import sys
from pathlib import Path
from types import SimpleNamespace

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
            to_biolqm=lambda graph: JavaObject(**vars(graph)),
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
