"""Each real tool's claim against right and wrong results. The tools run in this process."""

from functools import cache
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.validation import verdicts
from colomoto_modules.validation.tools import TOOLS, tools_named
from colomoto_modules.validation.verdicts import question_about, verdict_on
from tests.cases import solve_all
from tests.oracle import random_network, states_of, true_attractors
from tests.validation.engines import MODEL, Faulty, shows_a_difference
from tests.validation.peers import peer, repository

NAMES = [tool.name for tool in TOOLS]


def claim_of(name, result):
    [tool] = tools_named(name)
    peer(tool.library)
    return tool.ask(question_about(result))


def check(name, result):
    return verdict_on(result, claim_of(name, result), 0)[0]


@cache
def case(seed):
    rules = random_network(Random(seed), 5)
    return rules, solve_all(rules)


@pytest.mark.parametrize("name", NAMES)
def test_right_results_agree(name):
    for seed in range(40):
        assert check(name, case(seed)[1]).verdict == "agrees", seed


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "model",
    ["a, a", "a, 1\nb, 0", "a, a\nb, b\nc, c", "a, !a", "a, a & a\nb, b | !b\nc, c\nd, x & !x"],
)
def test_inputs_and_constants_agree(name, model):
    assert check(name, solve_all(model)).verdict == "agrees"


@pytest.mark.parametrize("name", ["exhaustive", "aeon", "biobalm"])
def test_the_claim_about_a_changed_network_is_caught_exactly_when_it_differs(name):
    seen = set()
    for seed in range(40):
        rules, result = case(seed)
        changed = rules | {"x0": f"({rules['x0']}) {'&|'[seed % 2]} x1"}
        truth = true_attractors(changed)
        found = verdict_on(result, claim_of(name, solve_all(changed)), 0)[0]
        seen.add(found.verdict)
        ours = {states_of(attractor, rules) for attractor in result}
        if name != "biobalm" or ours == truth or len(ours) != len(truth):
            assert found.verdict == ("agrees" if ours == truth else "disagrees"), seed
        if found.state:
            assert shows_a_difference(tuple(found.state.values()), ours, truth), seed
    assert seen == {"agrees", "disagrees"}


@pytest.mark.parametrize("name", [name for name in NAMES if name != "ganak"])
@pytest.mark.parametrize("fault", ["missing", "extra", "smaller", "larger"])
def test_a_wrong_engine_is_caught(name, fault):
    result = solve_all(MODEL, Faulty(fault))
    found = check(name, result)
    if fault in ("smaller", "larger") and name in ("mpbn", "biobalm") and not found.state:
        assert "state for state" not in found.detail  # Neither claims to know the states.
        return
    assert found.verdict == "disagrees"
    ours = {states_of(attractor, MODEL) for attractor in result}
    assert shows_a_difference(tuple(found.state.values()), ours, true_attractors(MODEL))


@pytest.mark.parametrize("name", ["mpbn", "pyboolnet"])
def test_what_trap_spaces_miss_is_a_finding(name, monkeypatch):
    monkeypatch.setattr("colomoto_modules.validation.tools.TARJAN_VARIABLES", 0)
    outside = check(name, solve_all("a, a ^ b\nb, a ^ b"))
    assert outside.verdict == "agrees"
    assert outside.findings == ("it misses 1 attractor outside the minimal trap spaces",)
    sharing = check(name, solve_all("a, !a & !b\nb, !a & !b\ns, s ^ (a & b)"))
    assert sharing.verdict == "agrees"
    assert sharing.findings == ("it does not tell apart 2 attractors in 1 minimal trap space",)


def test_an_attractor_may_not_leave_its_trap_space():
    found = verdict_on(solve_all("a, !a\nb, !b"), claim_of("mpbn", solve_all("a, 0\nb, !b")), 0)[0]
    assert (found.verdict, found.state) == ("disagrees", {"a": 0, "b": 0})
    assert "leaves its minimal trap space" in found.detail


def test_too_many_to_list_are_counted_and_sampled(monkeypatch):
    monkeypatch.setattr(verdicts, "MAX_LISTED", 20)
    names = [f"i{k}" for k in range(70)]
    inputs, everything = {name: name for name in names}, " & ".join(names)
    result = solve_all(inputs | {"s": "0"})
    assert check("aeon", result).detail == (
        f"the count of {2**70:,}, and a sample of 20 state for state"
    )
    one_more = verdict_on(
        result, claim_of("aeon", solve_all(inputs | {"s": f"s & {everything}"})), 0
    )[0]
    assert (one_more.verdict, one_more.state) == ("disagrees", dict.fromkeys([*names, "s"], 1))
    as_many = verdict_on(result, claim_of("aeon", solve_all(inputs | {"s": "i0"})), 0)[0]
    assert (as_many.verdict, as_many.state["i0"], as_many.state["s"]) == ("disagrees", 1, 0)


def test_counts_that_differ_disagree_even_with_no_state_to_show(monkeypatch):
    monkeypatch.setattr(verdicts, "MAX_LISTED", 1)
    found = verdict_on(solve_all("a, b\nb, a"), claim_of("aeon", solve_all("a, 0\nb, a")), 0)[0]
    assert (found.verdict, found.state) == ("disagrees", None)
    assert "it has 1 attractor, and we have 2" in found.detail


def test_the_repository_agrees_wherever_the_tools_are_quick():
    compared = 0
    for name, text in repository().items():
        network = cm.load(text)
        if len(network.variables) <= 60:
            result = solve_all(network)
            for tool in ["mpbn", "aeon"] if len(network.variables) <= 40 else ["mpbn"]:
                assert check(tool, result).verdict == "agrees", (name, tool)
            compared += 1
    assert compared >= 28
