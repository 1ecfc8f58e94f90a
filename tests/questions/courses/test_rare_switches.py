"""Activities that hang on a rare switch are exact, or come with a warning."""

import numpy as np
import pytest

import colomoto_modules as cm
from colomoto_modules.logic import markov
from colomoto_modules.questions import method
from colomoto_modules.questions.courses import activity
from tests.questions.courses.test_courses import ring
from tests.questions.courses.test_exactness import oscillations
from tests.questions.courses.truth import Case

pytestmark = pytest.mark.filterwarnings("error")
SLOW_EXIT = dict.fromkeys(["y0", "y1", "y2"], (1, 10))


def latches(size, **others):
    """Free oscillators set s if all are on, and t if all are off. All three y release them."""
    xs, release = [f"x{i}" for i in range(size)], " & ".join(SLOW_EXIT)
    rules = {x: f"(!{x} | s) & !t" for x in xs} | {y: f"!{y} & (s | t)" for y in SLOW_EXIT}
    rules["s"] = f"!s & !t & {' & '.join(xs)} | s & !({release})"
    rules["t"] = f"!s & !t & !({' | '.join(xs)}) | t & !({release})"
    [attractor] = cm.solve(rules | others)
    return attractor


def test_the_default_is_exact_where_that_is_affordable(monkeypatch):
    monkeypatch.setattr(activity, "FALLBACK_STATES", 0)
    row = latches(13).activity(["t"], rates=SLOW_EXIT).loc["t"]
    assert (row.method, row.activity) == ("exact", pytest.approx(0.12578, abs=1e-5))


def test_a_sample_that_rests_on_few_switches_warns():
    with pytest.warns(UserWarning, match="few switches, or none, of s, t"):
        latches(13).activity(["t"], rates=SLOW_EXIT, method="sample")


def test_a_model_too_large_to_solve_warns_of_all_that_the_switch_rules():
    """The marker z switches often, but only as long as t is off. Nothing rare bears on u."""
    attractor = latches(30, z="!z & !t", u="!u")
    with pytest.warns(UserWarning, match="s, t. So the activity of t, z may lie") as warned:
        table = attractor.activity(["t", "z", "u"], rates=SLOW_EXIT)
    assert [str(warning.message) for warning in warned] == table.attrs["notes"][-1:]


def test_a_rare_condition_warns_and_an_impossible_one_does_not():
    [attractor] = cm.solve({f"x{i}": f"!x{i}" for i in range(13)})
    with pytest.warns(UserWarning, match="activity of every may"):
        attractor.activity({"every": " & ".join(attractor.pattern)}, method="sample")
    table = cm.solve(ring(5))[0].activity({"never": "x0 & !x1 & x2 & !x3"}, method="sample")
    assert table.activity.item() == 0


@pytest.fixture
def nothing_affordable(monkeypatch):
    monkeypatch.setattr(method, "QUICK_STATES", 0)
    monkeypatch.setattr(activity, "AFFORDABLE_STATES", 0)


def test_only_the_markers_in_doubt_get_a_larger_chain(nothing_affordable):
    attractor = latches(4, u="!u")
    rates = SLOW_EXIT | {"x0": (1, 1e3), "x1": (1, 1e3)}
    table = attractor.activity(["s", "u"], rates=rates, runs=32)
    assert table.method.tolist() == ["exact", "sample"]
    exact = attractor.activity(["s"], rates=rates, method="exact")
    assert table.activity["s"] == exact.activity["s"]


@pytest.mark.parametrize("max_steps", [1, 10**6])
def test_runs_that_fail_give_way_to_the_exact_method(max_steps, nothing_affordable, monkeypatch):
    """They need too many steps, or every variable counts as rare."""
    monkeypatch.setattr(activity, "FEW_SWITCHES", np.inf)
    seen = 0
    for case in map(Case, range(20)):
        for attractor, means in oscillations(case):
            table = attractor.activity(case.names, rates=case.rates, runs=32, max_steps=max_steps)
            assert table.activity.to_numpy() == pytest.approx(means, abs=1e-8)
            seen += 1
    assert seen >= 3


def test_a_chain_that_just_fits_is_not_skipped(nothing_affordable, monkeypatch):
    """The bound on a chain's size must not pass the number of the attractor's states."""
    monkeypatch.setattr(activity, "QUICK_STATES", 0)
    monkeypatch.setattr(activity, "FALLBACK_STATES", 0)
    monkeypatch.setattr(markov, "LEAST_CHARGE", 0)
    for case in map(Case, range(20)):
        for attractor, means in oscillations(case):
            monkeypatch.setattr(activity, "AFFORDABLE_STATES", attractor.size)
            table = attractor.activity(case.names, rates=case.rates)
            assert table.activity.to_numpy() == pytest.approx(means, abs=1e-8)


@pytest.mark.parametrize("rate", [1e-12, 1e-20, 1e-40, 1e-200])
def test_the_exact_method_never_loses_a_slow_switch(rate, monkeypatch):
    """With f on half of the time, s rises at half of the rate at which it falls."""
    [attractor] = cm.solve("f, !f\ns, f & !s")
    asked = {"rates": {"s": rate}, "method": "exact"}
    assert attractor.activity(**asked).activity["s"] == pytest.approx(1 / 3, abs=1e-8)
    for limit in "MAX_DENSE_STATES", "MAX_DIRECT_STATES":
        monkeypatch.setattr(markov, limit, 0)
        with pytest.raises(cm.LimitError, match="accurate"):
            attractor.activity(**asked)
