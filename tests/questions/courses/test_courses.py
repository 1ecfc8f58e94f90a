"""Rates, courses and activities as a user meets them."""

import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from math import exp, inf, nan
from multiprocessing import get_context

import pandas as pd
import pytest

import colomoto_modules as cm
from colomoto_modules.display.tables.probabilities import curve_ends
from colomoto_modules.questions.courses import course
from tests.cases import LEVELS
from tests.cli.running import run, written

RACE = (
    "node A { rate_up = B ? 0 : 9; rate_down = 0; }\nnode B { rate_up = A ? 0 : 1; rate_down = 0; }"
)
OFF = {"*": 0}
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def chance_of_a(model=RACE, **settings):
    table = cm.fates(model, OFF, ["A"], **settings)
    return table.probability[table.A == 1].item()


def ring(size):
    """One negative loop, in whose attractor each variable is on half of the time."""
    return {f"x{i}": f"x{i - 1}" if i else f"!x{size - 1}" for i in range(size)}


@pytest.mark.parametrize(
    ("rates", "chance"),
    [("model", 0.9), ("equal", 0.5), ({}, 0.9), ({"B": 3}, 0.75), ({"A": (1, 7), "B": 4}, 0.2)],
)
def test_rates_decide_a_race(rates, chance):
    assert chance_of_a(rates=rates) == pytest.approx(chance)
    assert chance_of_a(rates=rates, method="sample") == pytest.approx(chance, abs=0.02)
    table = cm.screen(RACE, [{}], ["A"], start=OFF, rates=rates)
    assert table.probability[table.A == 1].item() == pytest.approx(chance)


def test_the_default_of_fates_stays_and_its_warning_gives_the_remedy():
    with pytest.warns(UserWarning, match='pass rates="model"'):
        assert chance_of_a() == 0.5
    assert "not used" in " ".join(cm.fates(RACE, OFF, ["A"], rates="equal").attrs["notes"])
    with pytest.warns(UserWarning, match="rates=.* not used without start"):
        cm.screen(RACE, [{}], ["A"], rates="model")


def test_rates_survive_saving_and_pickling(tmp_path):
    model = RACE.replace("? 0 : 9", "? 0 : (C ? 9 : 1)") + "\nnode C { logic = C; }"
    network = cm.load(model)
    cm.save(network, tmp_path / "network.json")
    for copy in cm.restore(tmp_path / "network.json"), pickle.loads(pickle.dumps(network)):
        assert chance_of_a(copy, rates="model", fix={"C": 1}) == pytest.approx(0.9)
        assert chance_of_a(copy, rates="model") == pytest.approx(0.5)


def test_a_network_saved_without_its_rates_is_not_taken_to_have_equal_ones():
    network = cm.load(RACE)
    network.extras = type(network.extras)(unequal_rates=True)
    with pytest.raises(cm.ModelError, match=r"Load its \.bnd file again"):
        cm.timecourse(network, OFF, ["A"], [1])


@pytest.mark.parametrize("rate", [0, -1, inf, nan, 10**400, "2", None, (1, 0), (1, 2, 3), True])
def test_a_bad_rate_is_refused_by_name(rate):
    attractor = cm.solve(RACE)[0]
    for ask in [
        partial(cm.fates, RACE, OFF, ["A"]),
        partial(cm.screen, RACE, [{}], ["A"], start=OFF),
        partial(cm.timecourse, RACE, OFF, ["A"], [1]),
        attractor.activity,
    ]:
        with pytest.raises(cm.ModelError, match="rates: B must have a positive, finite rate"):
            ask(rates={"B": rate})


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"rates": "fast"}, "rates must be"),
        ({"rates": {"a": 2}}, "Did you mean 'A'"),
        ({"times": []}, "at least one"),
        ({"times": [1, -1]}, "from 0 up, not -1"),
        ({"times": [inf]}, "finite"),
        ({"times": "12"}, "not '12'"),
        ({"markers": []}, "at least one"),
        ({"markers": {"x": {"A": "*"}}}, "no single state oscillates"),
        ({"schedule": {-1: {}}}, "keys of schedule"),
        ({"schedule": {1: {"A": 2}}}, "schedule at time 1: A must be"),
        ({"model": "node A { rate_up = 1/0; }"}, "a rate of A is infinite"),
    ],
)
def test_bad_arguments(settings, cause):
    with pytest.raises(ValueError, match=cause):
        cm.timecourse(**{"model": RACE, "start": OFF, "markers": ["A"], "times": [1]} | settings)


def test_the_table_has_levels_and_conditions_in_order():
    table = cm.timecourse(LEVELS, {"*": 0, "E": 1}, ["Y", "X"], [2, 0, 2.0])
    assert list(table) == ["time", "marker", "probability", "low", "high", "method"]
    assert table.time.tolist() == [0, 0, 0, 2, 2, 2]
    assert table.marker.tolist() == ["Y", "X=1", "X=2"] * 2
    named = {"some": "X >= 1", "listed": {"X": [1, 2]}, "range": {"X": "1..2"}}
    chances = cm.timecourse(LEVELS, {"*": 0, "E": 1}, named, 2).probability
    assert chances.tolist() == pytest.approx([table.probability[4:].sum()] * 3)


@pytest.mark.parametrize(("method", "error"), [("exact", 1e-9), ("sample", 0.02)])
def test_the_schedule_of_a_file_draws_and_does_not_hold(method, error, tmp_path):
    path = written(tmp_path, "node A { logic = 0; }", "m.bnd")
    written(tmp_path, "A.schedule = 1: 0.5;", "m.cfg")
    ask = partial(cm.timecourse, path, OFF, ["A"], [0.5, 1, 2], method=method)
    assert ask().probability.tolist() == pytest.approx([0, 0.5, 0.5 * exp(-1)], abs=error)
    assert not ask(schedule={}).probability.any()
    assert not ask(fix={"A": 0}).probability.any()


def test_rates_far_apart_are_exact_in_a_small_network_and_bounded_in_runs():
    model, rates = "fast, !fast\nslow, slow | fast", {"fast": 1e12, "slow": 1e-3}
    table = cm.timecourse(model, OFF, ["slow"], [1000], rates=rates)
    assert table.probability.item() == pytest.approx(1 - exp(-0.5), abs=1e-8)
    with pytest.raises(cm.LimitError, match="max_steps"):
        cm.timecourse(model, OFF, ["slow"], [1000], rates=rates, method="sample")
    [attractor] = cm.solve("f, !f\ns, f & !s")
    assert attractor.activity(rates={"f": 1e12}).activity["s"] == pytest.approx(1 / 3, abs=1e-8)


def test_a_long_horizon_costs_little_once_the_chain_has_settled():
    model = {f"x{i}": "1" for i in range(11)}
    table = cm.timecourse(model, OFF, {"all": " & ".join(model)}, [1, 1e9], method="exact")
    assert table.probability.tolist() == pytest.approx([(1 - exp(-1)) ** 11, 1], abs=1e-8)


def test_too_many_states_are_sampled_or_refused():
    assert set(cm.timecourse(ring(40), {}, ["x0"], [1]).method) == {"sample"}
    with pytest.raises(cm.LimitError, match='method="sample"'):
        cm.timecourse(ring(40), {}, ["x0"], [1], method="exact")


def test_activity_is_exact_for_each_marker_with_few_ancestors():
    model = {"u": "!u", "k": "1"} | {f"y{i}": f"y{i - 1}" if i else "u" for i in range(30)}
    [attractor] = cm.solve(model)
    table = attractor.activity(["k", "y1", "y29"], rates={"u": (3, 1)}, runs=64)
    assert table.method.tolist() == ["exact", "exact", "sample"]
    assert table.activity.tolist() == pytest.approx([1, 0.75, 0.75], abs=0.1)
    assert "estimate" in table.attrs["notes"][-1]
    assert cm.solve(LEVELS).where("E")[0].activity().index.tolist() == ["E", "X", "Y"]


def test_runs_that_have_not_settled_say_so():
    [attractor] = cm.solve(ring(200))
    with pytest.warns(UserWarning, match="had not settled"):
        attractor.activity(method="sample", max_steps=200)


def test_any_executor_gives_the_same_tables():
    [attractor] = cm.solve(ring(5))
    asked = ring(5), {}, ["x0"], [1, 5]
    questions = [
        partial(cm.timecourse, *asked, schedule={2: {"x1": 0}}, method="sample", runs=9000),
        partial(attractor.activity, method="sample", runs=64),
        partial(cm.fates, RACE, OFF, ["A"], rates="model", method="sample", runs=40_000),
    ]
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for ask in questions:
            for executor in threads, pool:
                pd.testing.assert_frame_equal(ask(executor=executor), ask())
            assert not ask(seed=1).equals(ask())


def test_a_timeout_says_how_far_the_runs_are():
    cm.timecourse(RACE, OFF, ["A"], [1], method="sample")
    with pytest.raises(TimeoutError, match=r"simulating the course|preparing|reading"):
        cm.timecourse(ring(9), {}, ["x0"], [1e12], method="sample", max_steps=10**15, timeout=0.5)


def test_progress_gives_the_time_left(monkeypatch):
    lines = []
    monkeypatch.setattr(course, "doing", lines.append)
    cm.timecourse(ring(9), {}, ["x0"], [1], method="sample")
    assert lines[-1] == "making runs: 10,000 of 10,000 are done, about 0 s left"


def test_the_loop_gives_the_same_table_without_numba():
    call = f"cm.timecourse({RACE!r}, {{}}, ['A'], [0.1, 1], method='sample', runs=200)"
    script = (
        f"import sys; sys.modules['numba'] = None; import colomoto_modules as cm; print({call})"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == str(eval(call)).strip()
    assert "without Numba" in done.stderr


def test_the_chart_marks_the_schedule_and_says_what_has_not_settled(tmp_path):
    model, rates = "_slow, 1\nquick, drug", {"_slow": 0.001}
    table = cm.timecourse(
        model, OFF, ["_slow", "quick"], range(20), rates=rates, schedule={5: {"drug": 1}}
    )
    cm.save(table, tmp_path / "table.json")
    restored = cm.restore(tmp_path / "table.json")
    pd.testing.assert_frame_equal(restored, table)
    for copy in table, table[table.time > 2], restored, pickle.loads(pickle.dumps(table)):
        cm.linechart(copy).save(tmp_path / "chart.svg")
        text = (tmp_path / "chart.svg").read_text()
        assert "Not settled: _slow is at 2% and ends at 100%." in text
        assert ">drug=1<" in text
        assert ">_slow<" in text


def test_joined_tables_do_not_share_their_ends():
    first, second = (
        cm.timecourse("a, u", {"u": u}, {name: "a"}, [1]) for u, name in enumerate("pq")
    )
    assert curve_ends(pd.concat([first, second])) == {}
    with pytest.raises(ValueError, match="two rows for one time"):
        cm.linechart(pd.concat([first, first]))
    with pytest.raises(ValueError, match="timecourse"):
        cm.linechart(cm.fates("a, a", {}, ["a"]))


def test_the_commands(tmp_path):
    path = written(tmp_path, RACE, "race.bnd")
    common = path, "--markers", "A", "--start", "*=0"
    assert "0.9" in run("fates", *common, "--rates", "model").out
    assert "0.75" in run("screen", *common, "--rates", "B=3:1", "--mutant", "B=0").out
    assert "--rates takes" in run("fates", *common, "--rates", "quick").err
    schedule = "--schedule", "0.2:A=0,B=1", "--schedule", "0.3:"
    options = (
        "--times",
        "0:0.3:0.1",
        *schedule,
        "--format",
        "csv",
        "--linechart",
        tmp_path / "c.png",
    )
    lines = run("timecourse", *common, *options).out.splitlines()
    assert [line.split(",")[0] for line in lines] == ["time", "0.0", "0.1", "0.2", "0.3"]
    chances = [float(line.split(",")[2]) for line in lines[1:]]
    assert chances == pytest.approx([0, 0.9 * (1 - exp(-1)), 0, 0])
    assert (tmp_path / "c.png").stat().st_size
    assert run("timecourse", *common, "--times", "5:1").status == 2


@pytest.mark.parametrize(("size", "rate", "slow"), [(10, 1e20, 1), (1, 1e308, 1e-12)])
def test_a_move_that_comes_at_once_does_not_hide_the_others(size, rate, slow):
    model = {f"x{i}": "1" for i in range(size)} | {"a": "1"}
    rates = dict.fromkeys(model, slow) | {"a": rate}
    table = cm.timecourse(model, {}, list(model), 1 / slow, rates=rates)
    assert table.probability[0] == pytest.approx(1 - exp(-1) / 2, abs=0.02)


def test_rates_at_the_ends_of_the_floats():
    switch = "A, !B\nB, !A"
    assert chance_of_a(switch, rates={"A": 1e308, "B": 1e308 / 3}) == pytest.approx(0.75)
    with pytest.raises(cm.ModelError, match="too near"):
        chance_of_a(switch, rates={"A": 1e251, "B": 1e249})
    assert cm.solve("a, !a")[0].activity(rates={"a": 1e-320}).activity.item() == 0.5


def test_the_attractor_of_one_module_has_no_activity():
    step = cm.solve("a, !a\nb, a")[0].explain()["b"]
    with pytest.raises(cm.ModelError, match="ask the whole attractor"):
        step.taken.activity()
