import io
import zipfile

import pytest

from colomoto_modules.adapters.formats import sources
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import SWITCH, TEXTS, assert_means, edge, ginml, node, zipped

INPUT = "input='true'"
A_AND_B = node("a", more=INPUT), node("b", more=INPUT), edge("a", "x"), edge("b", "x")
GRAPH = "GINsim-data/regulatoryGraph.ginml"


@pytest.mark.parametrize(
    ("x", "rule"),
    [
        (node("x"), 0),
        (node("x", parameters=[(1, "a:x")]), "a & !b"),
        (node("x", parameters=[(1, "a:x"), (1, "b:x a:x:1")]), "a"),
        (node("x", more="basevalue='1'"), "!a & !b"),
        (node("x", functions=[(1, "a"), (1, "!b")]), "a | !b"),
        (node("x", functions=[(1, "a | b & !a")]), "a | b"),
        (node("x", functions=[(1, "a")], parameters=[(0, "a:x b:x"), (1, "b:x")]), "a ^ b"),
        (node("x", functions=[(1, "a")], more=INPUT), "x"),
    ],
)
def test_parameters_and_functions(x, rule):
    assert_means(read(ginml(*A_AND_B, x)), a="a", b="b", x=rule)


PACKED = [edge("p", "x", "effects='1:positive 3:negative'")]
SEPARATE = [edge("p", "x", "minvalue='3'", "p:x:3"), edge("p", "x", "maxvalue='2'", "p:x:1")]


@pytest.mark.parametrize("edges", [PACKED, SEPARATE])
@pytest.mark.parametrize(
    ("x", "rule"),
    [
        (node("x", functions=[(1, "p")]), "p_b1"),
        (node("x", functions=[(1, "p:1")]), "p_b1 & !(p_b2 & p_b3)"),
        (node("x", functions=[(1, "p#1")]), "p_b1 & !(p_b2 & p_b3)"),
        (node("x", functions=[(1, "p#2")]), "p_b1 & p_b2 & p_b3"),
        (node("x", functions=[(1, "p#3")]), "p_b1 & p_b2 & p_b3"),
        (node("x", parameters=[(1, "p:x:1")]), "p_b1 & !(p_b2 & p_b3)"),
        (node("x", parameters=[(1, ""), (1, "p:x:3")]), "!p_b1 | p_b2 & p_b3"),
    ],
)
def test_an_edge_is_active_up_to_the_next_threshold(edges, x, rule):
    model = read(ginml(node("p", 3, more=INPUT), x, *edges))
    assert_means(model, x=rule, p_b1="p_b1", p_b2="p_b1 & p_b2", p_b3="p_b1 & p_b2 & p_b3")


def test_an_interval_that_ginsim_ignores_gets_a_warning():
    with pytest.warns(UserWarning, match="active up to level 2"):
        read(ginml(node("p", 2), node("x"), edge("p", "x", "minvalue='1' maxvalue='1'")))


def test_functions_in_conflict_give_zero_unless_a_parameter_settles_it():
    functions = [(2, "a & b"), (1, "a")]
    with pytest.warns(UserWarning, match="levels 1 and 2 can both hold"):
        model = read(ginml(*A_AND_B, node("x", 2, functions=functions)))
    assert_means(model, x_b1="a & !b | x_b1 & x_b2", x_b2=0)
    model = read(ginml(*A_AND_B, node("x", 2, functions=functions, parameters=[(2, "a:x b:x")])))
    assert_means(model, x_b1="a | x_b1 & x_b2", x_b2="a & b & x_b1")


def test_variables_follow_the_node_order():
    assert read(ginml(*A_AND_B, node("x"), order="x b a")).variables == ("x", "b", "a")


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (node("x", functions=[(1, "a#2")]), "'a#2' is not an edge"),
        (node("x", functions=[(1, "x")]), "'x' is not an edge into 'x'"),
        (node("x", functions=[(1, "a:2")]), "'a:2' is not an edge"),
        (node("x", parameters=[(1, "c:x")]), "'c:x' is not an edge"),
        (node("x", parameters=[(1, "a:x"), (0, "a:x")]), "the same edges"),
        (node("x", functions=[(2, "a")]), "levels 0 to 1"),
        (node("x") + node("x"), "two nodes"),
        (node("x") + edge("c", "x"), "'c', which is not a node"),
        (node("x", 101), "highest level"),
    ],
)
def test_refusals(x, cause):
    with pytest.raises(ModelError, match=rf"line \d+: .*{cause}"):
        read(ginml(*A_AND_B, x))


def test_a_state_transition_graph_is_no_model():
    with pytest.raises(ModelError, match="not a regulatory graph"):
        read(TEXTS["ginml"].replace("regulatory", "dynamical"))


def test_zips(monkeypatch):
    good = zipped({"GINsim-data/initialState": "<x/>", GRAPH: TEXTS["ginml"]})
    assert_means(read(io.BytesIO(good)), **SWITCH)
    monkeypatch.setattr(sources, "MAX_BYTES", 10_000)
    for data, cause in [
        (zipped({"notes.txt": "a, b"}), "holds no model"),
        (zipped({"a.ginml": "", "b.ginml": ""}), "several models"),
        (zipped({GRAPH: " " * 10_001}), "unpacked, the model is larger"),
        (zipped({GRAPH: " "}, zipfile.ZIP_BZIP2), "compression"),
        (good[:-30], "cannot be unpacked"),
    ]:
        with pytest.raises(ModelError, match=cause):
            read(io.BytesIO(data))
