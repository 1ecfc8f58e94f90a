from collections import Counter

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.questions.explanations.path import compared, explain
from colomoto_modules.questions.markers import read_markers
from colomoto_modules.wrappers import unwrap
from tests.cases import ENGINES, LEVELS, THREE_LAYERS, case
from tests.oracle import pattern_of, ring, state_graph, states_of

pytestmark = pytest.mark.many_solves


def controlled_graph(graph, states, places):
    """The paper's N(I, a): the module's transitions from any upstream state of the attractor."""
    own = {tuple(state[i] for i in places) for state in graph}
    union = nx.DiGraph()
    union.add_nodes_from(own)
    for state in states:
        for bits in own:
            values = dict(zip(places, bits, strict=True))
            start = tuple(values.get(i, bit) for i, bit in enumerate(state))
            ends = {tuple(end[i] for i in places) for end in graph[start]} - {bits}
            union.add_edges_from((bits, end) for end in ends)
    return union


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_steps_match_the_state_graph(engine):
    choices_under_oscillation = 0
    for seed in range(0, 100, 1 if engine == "native" else 4):
        rules, _ = case(seed)
        names, graph = list(rules), state_graph(rules)
        for attractor in cm.solve(rules, engine)[:4]:
            explanation = attractor.explain()
            states = states_of(attractor, names)
            pattern = dict(zip(names, pattern_of(states), strict=True))
            assert tuple(step.variables for step in explanation) == cm.decompose(rules).modules
            for step in explanation:
                places = [names.index(name) for name in step.variables]
                union = controlled_graph(graph, states, places)
                expected = set(map(frozenset, nx.attracting_components(union)))
                assert {states_of(a, step.variables) for a in step.attractors} == expected, seed
                shadow = {tuple(state[i] for i in places) for state in states}
                assert states_of(step.taken, step.variables) == shadow, seed
                assert step.control.items() <= pattern.items(), seed
                for bits in union:
                    ends = step.network.successors(dict(zip(step.variables, bits, strict=True)))
                    assert {tuple(end.values()) for end in ends} == set(union[bits]), seed
                choices_under_oscillation += "*" in step.control.values() and len(expected) > 1
    assert choices_under_oscillation >= 2


def test_control_by_an_attractor_that_is_no_cube():
    result = cm.solve("a, !a & !b\nb, !a & !b\ns, s & !(a & b)")
    step = result[1].explain()["s"]
    assert step.control == {"a": "*", "b": "*"}
    assert [a.pattern for a in step.attractors] == [{"s": 0}, {"s": 1}]
    assert step.taken == step.attractors[1]


@pytest.mark.parametrize("engine", ["native", "pyboolnet"])
def test_the_erbb_switch(erbb, engine):
    explanation = cm.solve(erbb, engine)[1].explain()
    step = explanation["AKT1"]
    assert len(explanation) == 14
    assert step is explanation[7]
    assert step.control == {"ERBB1": 0, "ERBB12": 0, "ERBB13": 0, "ERBB23": 0}
    assert step.taken.pattern == {"IGF1R": 1, "ERa": 1, "AKT1": 1, "MEK1": 1}
    assert cm.solve(step.network.to_bnet()).count() == step.attractors.count() == 2
    with pytest.raises(cm.ModelError, match="Did you mean 'AKT1'"):
        explanation["AKT"]


def test_a_mutation_and_a_multi_valued_name():
    step = cm.solve(THREE_LAYERS, fix={"x3": 1})[0].explain()["x5"]
    assert (step.control, step.attractors.count()) == ({"x3": 1}, 2)
    explanation = cm.solve(cm.load(LEVELS, "mnet"))[1].explain()
    assert "X_b1" in explanation["X"].variables


def test_it_reads_in_a_terminal():
    assert repr(cm.solve(THREE_LAYERS)[1].explain()).splitlines() == [
        "3 strong modules, of which 1 had a choice",
        "x1, x2:",
        "  takes x1=1, x2=1",
        "    not x1=0, x2=0",
        "x3, x4 under x1=1: takes x3=*, x4=*",
        "x5, x6 under x3=*: takes x5=0, x6=0",
    ]


def test_each_option_leads_to_the_phenotypes_of_the_state_graph():
    choices = 0
    for seed in range(80):
        rules, attractors = case(seed)
        first, *_, last = names = list(rules)
        named = {a: "either" if all(s[0] or s[-1] for s in a) else "none" for a in attractors}
        markers = read_markers(cm.load(rules), {"either": f"{first} | {last}"})
        for attractor in cm.solve(rules)[:3]:
            path = explain(unwrap(attractor), markers)
            assert path.phenotype == (named[states_of(attractor, names)],), seed
            left = list(attractors)
            for step in path.steps:
                places = [names.index(name) for name in step.variables]
                shadow = {a: {tuple(state[i] for i in places) for state in a} for a in left}
                below = [
                    [a for a in left if tuple(option.witness) in shadow[a]]
                    for option in compared(step)
                ]
                is_open = len(below) > 1 and len({named[a] for a in left}) > 1
                expected = [Counter((named[a],) for a in own) for own in below]
                assert step.outcomes == (expected if is_open else []), seed
                choices += is_open
                left = below[0]
    assert choices > 30


def test_a_large_module_shows_what_tells_its_options_apart():
    rules = ring(20) | {"death": "a7"}
    lines = repr(cm.solve(rules)[1].explain(["a19", "death"])).splitlines()
    assert lines[0].endswith("Phenotype: a19=1, death=1")
    assert lines[2:7] == [
        "  takes a0=1, a1=1, a2=1, a3=1, a4=1, a19=1",
        "        -> a19=1, death=1 (1)",
        "    not a0=0, a1=0, a2=0, a3=0, a4=0, a19=0",
        "        -> a19=0, death=0 (1)",
        "  (these differ in 20 variables)",
    ]
