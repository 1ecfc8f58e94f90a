"""A timeout names the work that took the time, in every public call."""

import threading
import time

import pytest

import colomoto_modules as cm
from colomoto_modules import supervision
from colomoto_modules.questions.selection import Selection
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


CASES = [
    (call(cm.solve), "questions.problem.compile_rules", "reading the model"),
    (call(cm.attractors), "questions.attractor._cubes_of", "listing the attractors"),
    (call(cm.compute_attractors_tarjan), "questions.pyboolnet.spell", "listing the attractors"),
    (
        call(cm.compute_attractors, "asynchronous"),
        "questions.written_rules._prime_cubes",
        "prime implicants",
    ),
    (call(cm.basins, ["b"]), "questions.fates.basins.subnetwork", "finding the basins"),
    (call(cm.fates, {}, ["b"]), "logic.markov.keys_of", 'exact fates.*method="sample"'),
    (call(cm.fates, {}, ["b"]), "questions.fates.exact.absorbed", 'method="sample"'),
    (call(cm.fates, {}, ["b"], method="sample"), "questions.fates.question.sample", "fewer runs"),
    (call(cm.interventions, "c"), "questions.interventions.search.verify", "size 0.*max_size"),
    (lambda r: r.where({"a": 1}), "questions.selection.both_of", "finding the attractors"),
    (lambda r: r.phenotypes(["b"]), "questions.phenotypes.tally_of", "counting the phenotypes"),
    (lambda r: r.to_dataframe(), "questions.listing.ListedAttractor", "listing the attractors"),
    (lambda r: r[0], "questions.problem.Problem.witnesses", "a state of each attractor"),
    (lambda r: r[-1].size, "decomposition.factors.Factorizer.pieces", "states of an attractor"),
    (lambda r: r[0].explain(), "questions.explanation._step", "explaining the attractor"),
    (lambda r: r[0] in r, "questions.membership.trap_space_around", "attractor of a state"),
    (lambda r: cm.save(r, "unwritten.json"), "saving.results.write_attractor", "lower limit"),
    (
        lambda r: cm.restore(SAMPLES / "table.json", timeout=TIMEOUT),
        "saving.document.read",
        "reading the saved file",
    ),
]


@pytest.mark.parametrize(("ask", "slow", "words"), CASES, ids=[case[1] for case in CASES])
def test_a_timeout_names_the_work(ask, slow, words, clock, monkeypatch):
    result = cm.solve(MODEL, timeout=TIMEOUT)
    monkeypatch.setattr(f"colomoto_modules.{slow}", clock.stall)
    with pytest.raises(TimeoutError, match=words):
        ask(result)


def test_a_mutant_s_timeout_names_the_work(clock, monkeypatch):
    monkeypatch.setattr("colomoto_modules.questions.phenotypes.tally_of", clock.stall)
    with pytest.warns(UserWarning, match="while counting the phenotypes"):
        cm.screen(MODEL, [{}], ["b"], timeout=TIMEOUT)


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
