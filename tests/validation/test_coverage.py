"""Slices. The real tools run in this process, except where a test is about time."""

from itertools import product

import pytest

import colomoto_modules as cm
from colomoto_modules.questions.attractors.selection import Selection
from colomoto_modules.validation import isolation, verdicts
from colomoto_modules.validation.tools import tools_named
from colomoto_modules.validation.verdicts import Slice, Slicer, check_most
from tests.cases import solve_all
from tests.validation.peers import peer

INPUTS = {f"i{k}": f"i{k}" for k in range(40)}
MODEL = INPUTS | {"s": "s & i0", "o": "s & !o"}


@pytest.fixture
def tools_fail_if(monkeypatch):
    """A tool times out on the questions that meet a test."""

    def install(name, is_hard):
        peer(tools_named(name)[0].library)

        def ask(tool, question, *_):
            if is_hard(question.bnet):
                raise TimeoutError("no answer in time")
            return tool.ask(question), 0.0

        monkeypatch.setattr(isolation, "ask_apart", ask)

    return install


def test_a_result_too_large_to_list_is_checked_in_slices():
    peer("mpbn")
    report = cm.cross_validate(MODEL, "mpbn", slices=2, seed=5)
    check = report.checks["mpbn"]
    held = sum(1 + valuation["i0"] for valuation in check.slices)
    assert check.detail == (
        f"2 of {2**40:,} input valuations (seed 5), with {held} of our {3 * 2**39:,} attractors, "
        "by minimal trap spaces; the whole: over 65,536 attractors are too many to list"
    )
    assert str(report).startswith("OK: agreement with 1 tool, 1 on slices of the inputs only.")


def test_the_seed_decides_the_valuations():
    whole = solve_all(MODEL)
    first, again, other = (list(Slicer(whole, 3, seed).valuations()) for seed in (0, 0, 1))
    assert first == again != other


def test_slices_divide_the_result_by_the_levels_that_fix_leaves():
    whole = solve_all("x <- x & u:3 & v & w", fix={"u": "1..3", "w": 1})
    slicer = Slicer(whole, 100, 0)
    valuations = list(slicer.valuations())
    assert sorted((v["u"], v["v"]) for v in valuations) == list(product((1, 2, 3), (0, 1)))
    cut = [attractor.witness for v in valuations for attractor in Slice(slicer, v)]
    assert sorted(cut) == [attractor.witness for attractor in whole]


@pytest.mark.parametrize("name", ["pyboolnet", "aeon", "biobalm", "ganak"])
def test_slices_that_a_tool_cannot_do_are_told_apart(name, tools_fail_if):
    tools_fail_if(name, lambda text: "v0, 0" not in text)
    check = cm.cross_validate("u, u\nv, v\ns, s & v", name).checks[name]
    assert check.verdict == "agrees"
    assert sorted(v["v"] for v in check.slices) == [0, 1]
    assert check.detail.startswith("2 of 4 input valuations (seed 0), with 3 of our 6 attractors")
    assert check.detail.endswith("; 2 slices not checked: timed out; the whole: no answer in time")


def test_with_no_slice_done_nothing_was_compared(tools_fail_if):
    tools_fail_if("pyboolnet", lambda _: True)
    report = cm.cross_validate("u, u", "pyboolnet")
    assert not report.ok and report.checks["pyboolnet"].verdict == "timed out"


@pytest.mark.parametrize("name", ["mpbn", "biobalm", "aeon", "ganak"])
def test_a_fault_in_the_whole_result_shows_in_a_slice(name, tools_fail_if, monkeypatch):
    """Solved on its own, each valuation would be right."""

    class Lossy(Selection):
        def attractors(self, readouts, fixed_only):
            part, variables = super().attractors([*readouts, ("s",)], fixed_only)
            return part.narrowed({variables[-1]: (0,)}), variables[:-1]

    tools_fail_if(name, lambda text: "v0, v0" in text)
    monkeypatch.setattr(verdicts, "MAX_LISTED", 3)
    whole = Lossy(solve_all("u, u\nv, v\ns, s & u & v").problem)
    check = check_most(Slicer(whole, 4, 0), *tools_named(name))
    assert (check.verdict, check.slices) == ("disagrees", ({"u": 1, "v": 1},))
    assert check.detail.startswith("with u=1, v=1: ")
