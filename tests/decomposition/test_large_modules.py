"""Modules that count as large, above, below and beside each other, against the state graph."""

import os
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning
from tests import oracle
from tests.cases import Exhaustive, true_phenotypes

pytestmark = pytest.mark.many_solves

EXAMPLES = int(os.environ.get("EXACTNESS_SEEDS", "150"))
APART = Tuning(route="apart")
TUNINGS = {
    "bit sets": replace(APART, small_cases=10**4),
    "BDDs": replace(APART, small_variables=0),
    "large beside small": replace(APART, small_variables=1, small_cases=3),
    "no walks": replace(APART, small_variables=1, walks=False),
    "either route": Tuning(small_variables=2),
    "whole": Tuning(small_variables=2, route="whole"),
}
OSCILLATORS = [
    {"{0}": "!{1}", "{1}": "{0}"},
    {"{0}": "!{2}", "{1}": "{0}", "{2}": "{1}"},  # Six of the eight states
    {"{0}": "!{0} & !{1}", "{1}": "!{0} & !{1}"},  # Never both on
]


@st.composite
def rules_over(draw, regulators):
    rows = [row for row in product((0, 1), repeat=len(regulators)) if draw(st.booleans())]
    terms = (" & ".join("!" * b + n for n, b in zip(regulators, r, strict=True)) for r in rows)
    return " | ".join(f"({term})" for term in terms) or "0"


@st.composite
def networks(draw):
    """Each layer reads up to three variables above it, most often of one and the same layer."""
    rules, layers = {}, []
    size = draw(st.integers(4, 9))
    while len(rules) < size:
        kind = draw(st.sampled_from(["oscillator", "ring", "ring", "input", "copy", "follower"]))
        shape = draw(st.sampled_from(OSCILLATORS))
        width = {"oscillator": len(shape), "ring": draw(st.integers(1, 3))}.get(kind, 1)
        layer = [f"x{len(rules) + i}" for i in range(width)]
        above = draw(st.sampled_from([*layers, list(rules)]))
        outside = st.lists(st.sampled_from(above), min_size=1, max_size=3, unique=True)
        for i, name in enumerate(layer):
            wires = draw(outside) if above and (i == 0 or draw(st.booleans())) else []
            if kind == "oscillator":
                rule = list(shape.values())[i].format(*layer)
                rules[name] = f"{rule} & ({draw(rules_over(wires))})" if wires else rule
            elif kind == "ring":
                rules[name] = draw(rules_over([layer[i - 1], *wires]))
            elif kind == "input" or not wires:
                rules[name] = name
            else:
                rules[name] = wires[0] if kind == "copy" else draw(rules_over(wires))
        layers.append(layer)
    return {name: rules[name] for name in draw(st.permutations(list(rules)))}


class Tiny(Exhaustive):
    max_variables = 3


@settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)
@given(networks())
def test_every_partition_gives_the_state_graphs_attractors(rules):
    expected, names = oracle.true_attractors(rules), list(rules)
    for name, engine in (TUNINGS | {"a user's": Tiny()}).items():
        result = cm.solve(rules, engine)
        assert result.count() == len(expected), name
        assert result.count_fixed_points() == sum(len(a) == 1 for a in expected), name
        patterns = Counter(tuple(attractor.pattern.values()) for attractor in result)
        assert patterns == Counter(map(oracle.pattern_of, expected)), name
        assert {oracle.states_of(attractor, names) for attractor in result} == expected, name
        for pattern, count in true_phenotypes(rules, expected, names[:3]).items():
            narrowed = result.where(dict(zip(names, pattern, strict=False)))
            fitting = {a for a in expected if oracle.pattern_of(a)[:3] == pattern}
            assert narrowed.count() == count, name
            assert {oracle.states_of(attractor, names) for attractor in narrowed} == fitting, name


def switch(prefix, stimulus):
    """A ring of 14: bistable without the stimulus, and oscillating with it."""
    first, last = f"{prefix}_0", f"{prefix}_13"
    rules = {f"{prefix}_{i}": f"{prefix}_{i - 1}" for i in range(1, 14)}
    return rules | {first: f"{last} & !{stimulus} | !{last} & {stimulus}"}


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "backwards"])
def test_equal_large_modules_are_solved_once(calls_of, step):
    solved = calls_of("colomoto_modules.engines.native.engine.solve_core")
    rules = {"m0_5": "m0_5"}
    for i in range(1, 301):
        rules |= dict(list(switch(f"m{i}", f"m{i - 1}_5").items())[:: step**i])
    result = cm.solve(rules)
    # Off leads to off or on, on to oscillating, and oscillating to oscillating.
    assert result.count() == 302
    assert result.where({"m300_5": "*"}).count() == 300
    assert len(solved) == 2  # Below an input, and below a wire that may oscillate


def test_interlocked_modules_are_solved_by_either_route():
    """Every latch reads every input, so the factor graph is as wide as can be."""
    names = [f"i{k}" for k in range(12)]
    rules = {name: name for name in names}
    rules |= {f"l{a}{b}": f"l{a}{b} & {a} & !{b}" for a in names for b in names if a < b}
    apart, together = (cm.solve(rules, Tuning(route=route)) for route in ("apart", "whole"))
    true = sum(
        2 ** sum(s[names.index(a)] > s[names.index(b)] for a in names for b in names if a < b)
        for s in product((0, 1), repeat=12)
    )
    assert apart.count() == together.count() == true


def test_a_sum_that_is_too_wide_only_when_narrowed():
    pairs = [(a, b) for a in range(14) for b in range(a)]
    rules = {f"x{a}": f"x{a}" for a in range(14)} | {f"p{a}_{b}": f"x{a} & x{b}" for a, b in pairs}
    markers = [f"p{a}_{b}" for a, b in pairs]
    for route in (None, "apart", "whole"):
        result = cm.solve(rules, Tuning(route=route))
        assert result.where({f"p{a}_{b}": 0 for a, b in pairs}).count() == 15  # At most one is on.
        far = {f"p{a}_{b}": 0 for a, b in pairs if a - b > 2}
        assert result.where(far).count() == 1 + 14 + 25 + 12  # By how many are on
        assert sum(result.phenotypes(markers[::9])["count"]) == 2**14


def test_a_marker_that_reads_a_hundred_inputs():
    rules = {f"{c}{i}": f"{c}{i}" for c in "xy" for i in range(50)}
    rules["o"] = " | ".join(f"x{i} & y{i}" for i in range(50))
    assert cm.solve(rules).where({"o": 0}).count() == 3**50
