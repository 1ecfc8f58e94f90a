"""However many times or runs are asked for, the work can be stopped and fits in memory."""

import sys
import tracemalloc
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from itertools import count

import pandas as pd
import pytest

import colomoto_modules as cm
from colomoto_modules import supervision
from colomoto_modules.display.tables import probabilities as display
from colomoto_modules.questions import problem
from colomoto_modules.questions.courses import activity, course, schedule
from colomoto_modules.questions.fates import question

SWITCH = "a, !b\nb, !a"
MANY = 1000


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "exact"},
        {"method": "exact", "start": {"a": 1, "b": 0}},
        {"method": "sample", "runs": 10},
        {"method": "sample", "runs": 1, "schedule": {t: {"a": t % 2} for t in range(MANY)}},
    ],
)
def test_no_loop_over_the_times_lacks_a_checkpoint(settings, monkeypatch):
    """Fewer lines of these files run between two checkpoints than there are times."""
    files = "course.py", "courses.py", "schedule.py", "markov.py"
    lines = [0]

    def trace(frame, event, _):
        if frame.f_code.co_name in ("checkpoint", "busy_with"):
            lines.append(0)
        if frame.f_code.co_filename.endswith(files):
            lines[-1] += event == "line"
            return trace
        return None

    def traced(work, *_):
        before = sys.gettrace()
        sys.settrace(trace)
        try:
            return work()
        finally:
            sys.settrace(before)

    asked = {"model": SWITCH, "start": {}, "markers": ["a", "b"], "times": range(MANY)} | settings
    whole = cm.timecourse(**asked)
    monkeypatch.setattr(supervision, "ITEMS_PER_CHECKPOINT", 16)
    monkeypatch.setattr(display, "ROWS_AT_ONCE", 300)
    monkeypatch.setattr(
        problem, "supervised", lambda work, *_: supervision.supervised(partial(traced, work), None)
    )
    pd.testing.assert_frame_equal(cm.timecourse(**asked), whole)
    assert 0 < max(lines) < MANY


def test_endless_times_are_refused_or_time_out(monkeypatch):
    with pytest.raises(TimeoutError):
        cm.timecourse(SWITCH, {}, ["a"], count(), timeout=0.05)
    monkeypatch.setattr(schedule, "MAX_TIMES", 100)
    with pytest.raises(ValueError, match="at most 100 times"):
        cm.timecourse(SWITCH, {}, ["a"], range(10**11))


@pytest.mark.parametrize("has_executor", [False, True])
@pytest.mark.parametrize("call", ["timecourse", "activity", "fates"])
def test_memory_does_not_grow_with_the_runs(call, has_executor, monkeypatch):
    """Each call is stopped at its third batch."""
    ask = {
        "timecourse": partial(cm.timecourse, SWITCH, {}, ["a"], 1),
        "activity": cm.solve("a, !a")[0].activity,
        "fates": partial(cm.fates, SWITCH, {}, ["a"]),
    }[call]
    ask(method="sample")
    owner, name = (question, "sample") if call == "fates" else (course.Runs, "make")
    make, batches = getattr(owner, name), count(1)

    def make_two(*arguments):
        if next(batches) > 2:
            raise CancelledError
        return make(*arguments)

    monkeypatch.setattr(owner, name, make_two)
    monkeypatch.setattr(activity, "LARGEST_BATCH", 1000)
    tracemalloc.start()
    try:
        with ThreadPoolExecutor(1) as pool, pytest.raises(CancelledError):
            ask(method="sample", runs=10**10, executor=pool if has_executor else None)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_groups_of_several_batches_give_the_right_activity(monkeypatch):
    monkeypatch.setattr(activity, "LARGEST_BATCH", 7)
    row = cm.solve("a, !a")[0].activity(rates={"a": (3, 1)}, method="sample").loc["a"]
    assert [row.low, row.high] == pytest.approx([0.75, 0.75], abs=0.01)
