"""The real objects of minibn, mpbn, pyboolnet and AEON, in and out."""

import copy
import subprocess
import sys
from random import Random

import pytest

import colomoto_modules as cm
from tests.oracle import random_network, state_graph, states_of, true_attractors
from tests.validation.peers import bnet_of, peer, repository, unordered

CASES = [random_network(Random(seed), 6) for seed in range(25)]


def moves(network, names, states):
    """The transitions of a Network, in the oracle's terms."""
    return {
        (state, tuple(successor[name] for name in names))
        for state in states
        for successor in network.successors(dict(zip(names, state, strict=True)))
    }


MAKERS = {
    "minibn": lambda text: peer("colomoto.minibn").BooleanNetwork(text),
    "mpbn": lambda text: peer("mpbn").MPBooleanNetwork(text),
    "primes": lambda text: peer("pyboolnet.file_exchange").bnet2primes(text),
    "aeon": lambda text: peer("biodivine_aeon").BooleanNetwork.from_bnet(text),
}


@pytest.mark.parametrize("tool", MAKERS)
def test_an_object_keeps_its_dynamics_and_is_not_changed(tool):
    def snapshot(source):
        return source.to_aeon() if tool == "aeon" else repr(source)

    for rules in CASES:
        source = MAKERS[tool](bnet_of(rules))
        before, graph = snapshot(source), state_graph(rules)
        assert moves(cm.load(source), rules, graph) == set(graph.edges)
        assert {states_of(a, rules) for a in cm.solve(source)} == true_attractors(rules)
        cm.attractors(source, fix={"x0": 1})
        assert snapshot(source) == before


def test_minibn_names_constants_and_inputs():
    network = peer("colomoto.minibn").BooleanNetwork({"a.b": "x:1 & !c-d", "c-d": 0, "on": True})
    assert cm.load(network).inputs == ("x:1",)
    assert cm.attractors(network) == [{"a.b": bit, "c-d": 0, "on": 1, "x:1": bit} for bit in (0, 1)]
    assert list(network) == ["a.b", "c-d", "on"]


def test_a_multivalued_minibn_network():
    network = peer("colomoto.minibn").MultiValuedNetwork("a:2 <- 1\nb <- a:2\n")
    assert cm.attractors(network) == [{"a_b1": 1, "a_b2": 1, "b": 1}]


def test_objects_with_no_model_are_refused():
    minibn = peer("colomoto.minibn")
    with pytest.raises(cm.ModelError, match="no rule"):
        cm.load(minibn.BooleanNetwork())
    with pytest.raises(cm.ModelError, match=r"rule of 'a'.*is not a rule"):
        cm.load(minibn.BooleanNetwork({"a": None}))
    with pytest.raises(cm.ModelError, match="'b' is not"):
        cm.load({"a": [[{"a": 0}], [{"a": 1}]], "b": "a"})


def test_aeon_operators_inputs_and_lone_variables():
    network = peer("biodivine_aeon").BooleanNetwork(["x", "i", "e", "a", "b", "lone"])
    for name, rule in {"x": "a ^ b", "i": "a => b", "e": "a <=> b"}.items():
        network.add_regulation(f"a -? {name}")
        network.add_regulation(f"b -? {name}")
        network.set_update_function(name, rule)
    assert cm.load(network).inputs == ("a", "b", "lone")
    found = cm.attractors(network)
    assert len(found) == 8
    for state in found:
        a, b = state["a"], state["b"]
        assert (state["x"], state["i"], state["e"]) == (a != b, a <= b, a == b)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a -> b", "'b' is regulated, but its function is unknown"),
        ("a -> b\n$b: f(a)", r"'f\(.*\)' is a parameter"),
        ("a -> b\n$b: a & p", "'p' is a parameter"),
    ],
)
def test_an_aeon_family_is_refused(text, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.load(peer("biodivine_aeon").BooleanNetwork.from_aeon(text))


def test_to_minibn_has_the_same_dynamics_for_minibn():
    for rules in CASES:
        network, graph = cm.load(rules).to_minibn(), state_graph(rules)
        for state in graph:
            values = dict(zip(rules, state, strict=True))
            moving = {name for name, bit in network(values).items() if bit != values[name]}
            assert moving == {
                name
                for after in graph[state]
                for name, bit in zip(rules, after, strict=True)
                if bit != values[name]
            }


def test_to_minibn_keeps_names_and_takes_xor_and_wide_rules():
    network = cm.load({"a.b": "x ^ y", "on": 1}).to_minibn()
    spaces = peer("mpbn").MPBooleanNetwork(network).attractors()
    assert sorted((s["x"], s["y"], s["a.b"], s["on"]) for s in spaces) == [
        (0, 0, 0, 1), (0, 1, 1, 1), (1, 0, 1, 1), (1, 1, 0, 1)
    ]  # fmt: skip
    wide = " | ".join(f"r{i}" for i in range(3000))
    assert len(cm.load({"out": wide}).to_minibn()["out"].args) == 3000


def test_to_primes_gives_what_pyboolnet_computes():
    # pyboolnet takes a minute over the rules of n12c5.
    published = (text for name, text in repository().items() if name != "n12c5")
    for text in [*map(bnet_of, CASES), *published]:
        theirs = MAKERS["primes"](text)
        assert unordered(cm.load(text).to_primes()) == unordered(theirs)


def test_to_primes_on_wide_rules(monkeypatch):
    off, on = cm.load({"out": " | ".join(f"r{i}" for i in range(60))}).to_primes()["out"]
    assert off == [{f"r{i}": 0 for i in range(60)}]
    assert on == [{f"r{i}": 1} for i in range(60)]
    monkeypatch.setattr("colomoto_modules.adapters.pyboolnet.MAX_IMPLICANTS", 1000)
    with pytest.raises(cm.LimitError, match="'out' has over 1,000 prime implicants"):
        cm.load({"out": " | ".join(f"a{i} & b{i}" for i in range(30))}).to_primes()


def test_a_result_shares_nothing_with_the_given_primes():
    primes = MAKERS["primes"]("a, !b\nb, !a\n")
    before = copy.deepcopy(primes)
    cm.compute_attractors(primes, "asynchronous")["primes"]["a"][0][0]["b"] = 7
    assert primes == before


@pytest.mark.parametrize("way", ["to_minibn", "to_primes", "to_bnet"])
def test_a_controlled_module_goes_to_another_tool(way):
    class Engine:
        def attractors(self, module):
            handed = getattr(module, way)()
            if way != "to_primes":
                handed = MAKERS["primes"](handed if way == "to_bnet" else handed.source())
            graph = peer("pyboolnet.state_transition_graphs").primes2stg(handed, "asynchronous")
            for states in peer("networkx").attracting_components(graph):
                yield [dict(zip(sorted(handed), map(int, s), strict=True)) for s in states]

    for rules in CASES[:10]:
        assert {states_of(a, rules) for a in cm.solve(rules, Engine())} == true_attractors(rules)


def test_calls_leave_the_session_as_it_was():
    peer("IPython")
    script = """
import logging, sys, pandas, IPython
__builtins__.get_ipython = IPython.InteractiveShell.instance().get_ipython
def settings():
    return (logging.root.level, logging.root.handlers[:], sys.getrecursionlimit(),
            pandas.get_option("display.max_columns"))
before = settings()
import colomoto_modules as cm
network = cm.load("a, !b\\nb, !a")
network.to_primes(), cm.attractors(network), cm.compute_attractors(network, "asynchronous")
assert cm.cross_validate(network, "exhaustive").ok
peers = {"colomoto.minibn", "mpbn", "pyboolnet", "biodivine_aeon", "biobalm", "biolqm", "ginsim"}
assert not peers & sys.modules.keys()
network.to_minibn()
assert sys.modules["colomoto_jupyter"].IN_IPYTHON
assert settings() == before
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
