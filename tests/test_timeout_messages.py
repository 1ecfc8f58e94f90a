"""A timeout names the work that took the time, in every public call."""

import itertools
import re
import threading
import time
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

import colomoto_modules as cm
from colomoto_modules import supervision
from colomoto_modules.questions.attractors.selection import Selection
from colomoto_modules.supervision import STILL_RUNNING, checkpoint, stage, supervised
from tests.cli.running import run, written
from tests.saving.keeping import SAMPLES

MODEL = "a, a\nb, a & !b\nc, b | c"
TIMEOUT = 600


class Clock:
    """Passes the timeout when it is told to, so that no test depends on the machine's speed."""

    def __init__(self):
        self.skipped = 0

    def monotonic(self):
        return time.monotonic() + self.skipped

    def stall(self, *_, seconds=2 * TIMEOUT):
        self.skipped += seconds
        while True:
            checkpoint()
            time.sleep(0.001)


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(supervision, "time", Clock())
    return supervision.time


def call(function, *arguments, **keywords):
    return lambda result: function(MODEL, *arguments, timeout=TIMEOUT, **keywords)


CASES = {
    "solve": (call(cm.solve), "reading the model"),
    "attractors": (call(cm.attractors), "listing the attractors"),
    "tarjan": (call(cm.compute_attractors_tarjan), "listing the attractors"),
    "primes": (call(cm.compute_attractors, "asynchronous"), "prime implicants"),
    "basins": (call(cm.basins, ["b"]), "finding the basins"),
    "exact fates": (call(cm.fates, {}, ["b"]), 'exact fates.*method="sample"'),
    "sampled fates": (call(cm.fates, {}, ["b"], method="sample"), "fewer runs"),
    "interventions": (call(cm.interventions, "c"), "size 0.*max_size"),
    "where": (lambda r: r.where("a | c"), "finding the attractors"),
    "phenotypes": (lambda r: r.phenotypes(["b"]), "counting the phenotypes"),
    "to_dataframe": (lambda r: r.to_dataframe(), "listing the attractors"),
    "one attractor": (lambda r: r[0], "a state of each attractor"),
    "size": (lambda r: r[-1].size, "states of an attractor"),
    "explain": (lambda r: r[0].explain(), "explaining the attractor"),
    "membership": (lambda r: r[0] in r, "attractor of a state"),
    "save": (lambda r: cm.save(r, "saved.json"), "lower limit"),
    "restore": (lambda r: cm.restore(SAMPLES / "table.json", timeout=TIMEOUT), "the saved file"),
}


def test_a_mutant_s_timeout_names_the_work(clock):
    engine = SimpleNamespace(attractors=clock.stall)
    with pytest.warns(UserWarning, match="module of a, as part of finding the phenotypes"):
        cm.screen(MODEL, [{}], ["b"], timeout=TIMEOUT, engine=engine)


@pytest.mark.parametrize(("ask", "words"), CASES.values(), ids=CASES)
def test_a_timeout_names_the_work(ask, words, clock, monkeypatch, tmp_path):
    """The work stalls at its first checkpoint, then at the next, and so on, until it is named."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(supervision, "POLL_SECONDS", 0.001)
    for passed in itertools.count():
        result = cm.solve(MODEL, timeout=TIMEOUT)
        with stalling_after(passed, clock), pytest.raises(TimeoutError) as caught:
            ask(result)
        assert "Raise the timeout, or " in str(caught.value)
        if re.search(words, str(caught.value)):
            return


@contextmanager
def stalling_after(passed, clock):
    calls = itertools.count()

    def stall(frame, event, _):
        if event == "call" and frame.f_code is checkpoint.__code__ and next(calls) == passed:
            clock.stall()

    threading.setprofile(stall)
    try:
        yield
    finally:
        threading.setprofile(None)


@pytest.mark.parametrize(("share", "blamed"), [(0.9, "sorting"), (0.3, "counting")])
def test_an_earlier_stage_is_blamed_if_it_took_most_of_the_time(share, blamed, clock):
    def work():
        with stage("sorting", "sort less"):
            clock.skipped += share * TIMEOUT
        with stage("counting", "count less"):
            clock.stall(seconds=(1 - share) * TIMEOUT)

    with pytest.raises(TimeoutError, match=f"while {blamed}"):
        supervised(work, TIMEOUT)


def test_a_timeout_says_that_work_goes_on_only_if_it_does(clock, monkeypatch, tmp_path):
    release = threading.Event()

    def one_long_step(*_):
        clock.skipped += 2 * TIMEOUT
        release.wait()

    try:
        with pytest.raises(TimeoutError, match="still running"):
            supervised(one_long_step, TIMEOUT)
        monkeypatch.setattr("colomoto_modules.questions.problem.compile_rules", one_long_step)
        error = run("count", written(tmp_path, MODEL), "--timeout", str(TIMEOUT)).err
        assert "ran out of time" in error and STILL_RUNNING not in error
    finally:
        release.set()
    monkeypatch.setattr(supervision, "STOP_SECONDS", 60)
    with pytest.raises(TimeoutError) as caught:
        supervised(clock.stall, TIMEOUT)
    assert STILL_RUNNING not in str(caught.value)


RING = [f"r{k}, r{(k + 1) % 6} & gate | r{(k + 2) % 6} & !block & gate" for k in range(6)]
GATED = "\n".join(["idle, idle", "block, block", "gate, gate", "out, idle & r0", *RING])


def timeout_of(clock, monkeypatch, model, is_slow):
    """The message, where solving stalls on the rules that ``is_slow`` picks."""
    solve = Selection.solve

    def stalling(selection):
        free = {n for v, n in enumerate(selection.problem.names) if selection.problem.rules[v][0]}
        return clock.stall() if is_slow(free) else solve(selection)

    monkeypatch.setattr(Selection, "solve", stalling)
    with pytest.raises(TimeoutError, match="Raise the timeout") as caught:
        cm.solve(model, timeout=TIMEOUT)
    return str(caught.value)


def test_a_timeout_gives_the_fewest_inputs_with_which_it_solved(clock, monkeypatch):
    message = timeout_of(clock, monkeypatch, GATED, lambda free: "gate" in free)
    assert " With gate=0 fixed, it was solved in " in message


def test_a_slice_that_stalls_is_not_called_solved(clock, monkeypatch):
    message = timeout_of(clock, monkeypatch, GATED, lambda free: "block" in free)
    assert " With gate=0, " in message
    assert "block=" in message


def test_without_a_quick_slice_the_inputs_are_ranked(clock, monkeypatch):
    message = timeout_of(clock, monkeypatch, GATED, lambda free: True)
    assert " Try these inputs first: gate, " in message
    assert "solved in" not in message


def test_a_network_without_inputs_gets_no_names(clock, monkeypatch):
    message = timeout_of(clock, monkeypatch, "a, !b\nb, a", lambda free: True)
    assert "Try these" not in message
    assert "solved in" not in message
