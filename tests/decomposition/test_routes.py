"""The routes give way to each other, and questions solve nothing again."""

from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.budget import Race, spend
from colomoto_modules.decomposition import routes
from colomoto_modules.engines.native.explicit import BitSetSearch
from colomoto_modules.engines.native.tuning import Tuning
from tests import oracle
from tests.cases import Exhaustive, case, true_phenotypes

pytestmark = pytest.mark.many_solves


@pytest.mark.parametrize("engine", ["native", Tuning(small_variables=1), Exhaustive()])
def test_whichever_route_wins_the_answer_is_the_state_graphs(engine, monkeypatch):
    winners, run = set(), Race.run

    def recording(race, *ways):
        # Small networks leave the later routes no chance, so the earlier ones may be made to stall.
        stalled = random.randrange(len(ways)) if len(ways) > 2 else 0
        found = run(race, *[stall] * stalled, *ways[stalled:])
        winners.add(race.winner)
        return found

    monkeypatch.setattr(Race, "run", recording)
    monkeypatch.setattr(routes, "HEAD_START_PER_VARIABLE", 0)
    for seed in range(120):
        (rules, truth), random = case(seed), Random(seed)
        monkeypatch.setattr(routes, "HEAD_START", random.choice([1, 300, 3000]))
        monkeypatch.setattr(Race, "__init__", with_share(random.choice([0.5, 50])))
        result, markers = cm.solve(rules, engine), random.sample(list(rules), 2)
        patterns = sorted(str(tuple(attractor.pattern.values())) for attractor in result)
        assert patterns == sorted(str(oracle.pattern_of(states)) for states in truth), seed
        expected = true_phenotypes(rules, truth, markers)
        assert {(a, b): n for a, b, n in result.phenotypes(markers).values.tolist()} == expected
        for values in expected:
            narrowed = result.where({markers[0]: values[0]}).where({markers[1]: values[1]})
            states = {oracle.states_of(attractor, rules) for attractor in narrowed}
            assert len(states) == expected[values] and states <= truth, seed
    assert winners >= ({0, 1} if isinstance(engine, Exhaustive) else {0, 1, 2})


def stall():
    while True:
        spend(1000)


def with_share(share, start=Race.__init__):
    return lambda race, head_start, _: start(race, head_start, share)


def two_rings(n):
    rules = {f"{r}{i}": f"{r}{i - 1}" if i else f"!{r}{n - 1}" for r in "ab" for i in range(n)}
    return rules | {"out": " | ".join(f"a{i} & b{i}" for i in range(n))}


@pytest.mark.parametrize("n", [12, 30])
def test_a_rule_that_reads_all_of_two_rings(n):
    rules = two_rings(n)
    [attractor] = cm.solve(rules)
    assert (attractor["out"], attractor.size) == ("*", 2 * (2 * n) ** 2)
    [latched] = cm.solve(rules | {"out": f"out | {rules['out']}"})
    assert latched["out"] == 1


def test_a_ring_with_wires_of_which_few_patterns_occur_together():
    rules = {"u": "u", "v": "v"} | {f"s{i}": f"u & (v | !s{i})" for i in range(31)}
    for i in range(31):
        before = f"r{i - 1}" if i else "!r30"
        rules[f"r{i}"] = f"{before} & !s{i} | !({before}) & s{i}"
    rules |= {f"p{i}": f"p{i - 1}" if i else "r0" for i in range(600)}
    assert cm.solve(rules).where({"p599": [0, 1]}).count() == 2


def test_lists_and_by_do_not_enumerate_their_cases():
    shape = {"u{0}": "u{0}", "v{0}": "v{0}", "x{0}": "u{0} & (v{0} | !x{0})"}
    rules = {name.format(i): rule.format(i) for i in range(60) for name, rule in shape.items()}
    result, resting = cm.solve(rules), {f"x{i}": [0, 1] for i in range(60)}
    assert result.where(resting).count() == 3**60
    assert list(result.phenotypes({"rest": resting})["count"]) == [3**60, 4**60 - 3**60]
    assert len(result.phenotypes(["x0"], by=[f"u{i}" for i in range(10)])) == 3 * 2**9


def large_beside_small():
    """Two large switches that share no edge, a relay, and followers of each."""
    rules = {"i": "i", "j": "j"} | oracle.relay(3)
    for ring, stimulus in ("ai", "bj"):
        rules |= {f"{ring}{k}": f"{ring}{k - 1}" for k in range(1, 14)}
        rules[f"{ring}0"] = f"{ring}13 & !{stimulus} | !{ring}13 & {stimulus}"
    return rules | {"fa": "a3 & a7", "fo": "o1 & !p1"}


@pytest.mark.parametrize(
    ("formula", "count"),
    [("a1 | a5", 15), ("fa | b2", 25), ("!j & (a1 | !b5)", 20), ("!fo | fa", 39), ("s0 | s2", 27)],
)
def test_a_formula_solves_no_module_again(formula, count, calls_of, monkeypatch):
    solved = calls_of("colomoto_modules.engines.native.engine.solve_core")
    widths, search = [], BitSetSearch.attractors

    def recording(self, names, flips):
        widths.append(len(flips))
        return search(self, names, flips)

    monkeypatch.setattr(BitSetSearch, "attractors", recording)
    result = cm.solve(large_beside_small())
    assert solved and 2 in widths
    solved.clear()
    widths.clear()
    assert result.where(formula).count() == count
    assert result.phenotypes({"yes": formula})["count"][0] == count
    assert not solved
    assert set(widths) <= {1}  # The followers are new.
