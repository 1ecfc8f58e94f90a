"""The whole call, with each tool in its own process."""

import os
import signal
import sys
import threading
import time
from html.parser import HTMLParser

import pytest

import colomoto_modules as cm
from colomoto_modules.validation.report import Check, Report
from tests.validation.engines import MODEL, Faulty
from tests.validation.peers import peer

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def break_mpbn(tmp_path, monkeypatch):
    """Makes the worker run some code when it imports mpbn: no real tool fails on demand."""

    def install(code):
        (tmp_path / "mpbn.py").write_text(f"import os, signal, subprocess, sys, time\n{code}\n")
        monkeypatch.syspath_prepend(tmp_path)

    return install


def test_every_tool_agrees_on_a_mutant_with_names_that_they_would_refuse(capfd):
    peer("biobalm"), peer("pyganak")
    rules = {"a.b": "a.b ^ X", "X": "a.b ^ X & é", "p53": "!p53", "MODULE": "p53 & é"}
    report = cm.cross_validate(rules, fix={"p53": 1, "é": 1})
    assert report.ok and report
    assert report.count == 2
    assert {name: (check.verdict, check.detail) for name, check in report.checks.items()} == {
        "exhaustive": ("agrees", "2 attractors, state for state"),
        "pyboolnet": ("agrees", "2 attractors, state for state"),
        "mpbn": ("agrees", "1 minimal trap space, with 1 fixed point"),
        "aeon": ("agrees", "2 attractors, state for state"),
        "biobalm": ("agrees", "2 attractors, by witness and count"),
        "ganak": ("agrees", "only the number of fixed points, 1"),
    }
    assert all(0 < check.seconds < 60 for check in report.checks.values())
    assert "finding: it misses 1 attractor" in str(report)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("fault", "state"),
    [(None, None), ("missing", "000"), ("extra", "100"), ("smaller", "111"), ("larger", "110")],
)
def test_a_wrong_engine_is_caught(fault, state):
    report = cm.cross_validate(MODEL, "exhaustive", engine=Faulty(fault))
    assert report.ok == (fault is None)
    if fault:
        assert report.checks["exhaustive"].verdict == "disagrees"
        assert report.checks["exhaustive"].state == dict(zip("abc", map(int, state), strict=True))
        assert "a={} b={} c={}".format(*state) in str(report)


def test_with_nothing_compared_it_is_not_ok(monkeypatch):
    monkeypatch.setitem(sys.modules, "biobalm", None)
    inputs = {f"i{k}": f"i{k}" for k in range(20)}
    report = cm.cross_validate(inputs, ["Exhaustive", "mpbn", "biobalm"], slices=0)
    assert [(check.verdict, check.detail) for check in report.checks.values()] == [
        ("skipped", "it takes up to 16 variables, and the network has 20"),
        ("skipped", "over 65,536 attractors are too many to list"),
        ("skipped", "not installed: pip install biobalm"),
    ]
    assert not report.ok and not report
    assert str(report).startswith("NOT OK: nothing was compared")
    assert not cm.cross_validate(inputs, []).ok


def test_an_unknown_tool_is_an_error():
    with pytest.raises(ValueError, match="'boolsim' is not a tool: choose from exhaustive"):
        cm.cross_validate(MODEL, ["boolsim"])


@pytest.mark.parametrize(
    ("code", "why"),
    [
        ("sys.exit(0)", "exited with status 0 and no answer"),
        ("raise KeyError('lost')", "KeyError: 'lost'"),
        pytest.param("os.kill(os.getpid(), signal.SIGSEGV)", "it crashed (Segm", marks=posix),
        pytest.param(
            "bytes(2 << 30)",
            "MemoryError",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="Linux enforces the limit"),
        ),
    ],
)
def test_a_tool_that_dies_is_skipped_and_the_next_one_runs(break_mpbn, code, why):
    break_mpbn(code)
    report = cm.cross_validate(MODEL, ["mpbn", "exhaustive"], max_memory=1 << 26)
    assert [check.verdict for check in report.checks.values()] == ["skipped", "agrees"]
    assert why in report.checks["mpbn"].detail
    assert report.ok


@pytest.fixture
def pipe_held_by_a_hanging_tool(break_mpbn, tmp_path):
    """The tool and a solver that it starts both hold the pipe open for as long as they live."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    break_mpbn(f"subprocess.run(['sleep', '30'], stdout=open({str(pipe)!r}, 'w'))")
    return pipe


def watch(pipe, once_open=lambda: None):
    """A thread that ends when all who opened the pipe are gone."""

    def read():
        with pipe.open() as end:
            once_open()
            end.read()

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    return thread


@posix
def test_a_tool_that_hangs_is_ended_with_its_children(pipe_held_by_a_hanging_tool):
    watcher, started = watch(pipe_held_by_a_hanging_tool), time.monotonic()
    report = cm.cross_validate(MODEL, ["mpbn"], timeout=3)
    assert time.monotonic() - started < 15
    assert report.checks["mpbn"].verdict == "timed out"
    assert report.checks["mpbn"].detail == "no answer within 3 s"
    assert not report.ok
    watcher.join(5)
    assert not watcher.is_alive()


@posix
def test_an_interrupt_ends_the_tool(pipe_held_by_a_hanging_tool):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    watcher = watch(pipe_held_by_a_hanging_tool, lambda: os.kill(os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            cm.cross_validate(MODEL, ["mpbn"], timeout=None)
    finally:
        signal.signal(signal.SIGINT, usual)
    watcher.join(5)
    assert not watcher.is_alive()


def test_names_and_messages_stay_text():
    name = "<img src=x>&amp;"
    checks = {
        "aeon": Check("disagrees", "they differ", 1.5, {name: 1, "\x1b[2J": 0}),
        "mpbn": Check("skipped", "<script>\x07"),
        "biobalm": Check("agrees", "all", 0.25),
    }
    report = Report(checks, 10**5000, 0.5)
    tags, words = set(), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.add(tag)
    parser.handle_data = words.append
    parser.feed(report._repr_html_())
    assert "table" in tags and not tags & {"img", "script"}
    assert f"{name}=1" in "".join(words)
    assert not report.ok
    assert str(report).splitlines() == [
        "NOT OK: disagreement with 1 tool. We found about 1.000e+5000 attractors in 0.50 s.",
        "",
        "tool     verdict      time  detail",
        "aeon     disagrees  1.50 s  they differ",
        r"                            <img src=x>&amp;=1 '\x1b[2J'=0",
        r"mpbn     skipped            '<script>\x07'",
        "biobalm  agrees     0.25 s  all",
    ]
