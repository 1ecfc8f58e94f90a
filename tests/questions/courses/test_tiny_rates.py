"""Rates near the end of the floats give the right answer, or a refusal."""

from math import exp

import pytest

import colomoto_modules as cm

pytestmark = pytest.mark.filterwarnings("error")
OFF = {"*": 0}
METHODS = pytest.mark.parametrize(("method", "error"), [("exact", 1e-8), ("sample", 0.02)])


@METHODS
@pytest.mark.parametrize("tiny", [1e-310, 5e-324])
@pytest.mark.parametrize("first", [1e-310, 1, 1e300])
def test_tiny_rates_decide_a_race(first, tiny, method, error):
    model = "go, 1\nA, go & !B\nB, go & !A"
    asked = {"rates": {"go": first, "A": 3 * tiny, "B": 2 * tiny}, "method": method}
    fates = cm.fates(model, OFF, ["A"], **asked)
    for table in fates, cm.screen(model, [{}], ["A"], start=OFF, **asked):
        assert table.probability.tolist() == pytest.approx([0.4, 0.6], abs=error)


@METHODS
def test_a_course_with_tiny_rates(method, error):
    model, rates = "a, 1\nb, 1", {"a": 1e-310}
    alone = cm.timecourse(model, OFF, ["a"], [1, 1e308], rates=rates, method=method)
    assert alone.probability.tolist() == pytest.approx([0, 1 - exp(-0.01)], abs=error / 5)
    mixed = cm.timecourse(model, OFF, ["a", "b"], 1, rates=rates, method=method)
    assert mixed.probability.tolist() == pytest.approx([0, 1 - exp(-1)], abs=error)


def test_an_activity_with_tiny_rates():
    [attractor] = cm.solve("a, !a")
    for rates, share in [((3e-310, 1e-310), 0.75), ((1e-310, 1), 0), ((1e300, 1e-310), 1)]:
        assert attractor.activity(rates={"a": rates}).activity.item() == pytest.approx(share)
        with pytest.raises(cm.LimitError, match="slowest rate is too near 0"):
            attractor.activity(rates={"a": rates}, method="sample")


def test_a_tiny_rate_beside_an_oscillation_is_refused():
    rates = {"A": 1e-310, "B": 1e-310}
    with pytest.raises(cm.LimitError, match="Bring the rates closer"):
        cm.fates("f, !f\nA, A | f & !B\nB, B | f & !A", OFF, ["A"], rates=rates, method="exact")
    for method in "exact", "auto":
        with pytest.raises(cm.LimitError, match="Bring the rates closer"):
            cm.solve("f, !f\nA, f & !A")[0].activity(rates={"A": 1e-310}, method=method)


def test_a_state_whose_chance_underflows_is_not_taken_for_unvisited():
    """Each switch of c needs two unlikely moves in a row, yet c is on half of the time."""
    rules = "a, !a\nb, a & !b\nc, a & b & !c | c & !(a & b)"
    rates = {"a": (1, 1e200), "b": (1, 1e200)}
    with pytest.raises(cm.LimitError, match="too rare"):
        cm.solve(rules)[0].activity(rates=rates, method="exact")
