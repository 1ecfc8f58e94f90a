"""Asks a tool and gives the verdict on its claim: for the whole result, or else for some slices.

A slice has the attractors under one valuation of the inputs.
"""

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from math import prod
from random import Random

from ..decomposition.parts import Part
from ..display.words import assignments
from ..errors import LimitError
from ..network.assignment import bit_values
from ..network.levels import settled_bits
from ..questions.attractors.listing import most_rows
from ..questions.attractors.selection import Selection
from ..questions.conditions import Readout, read_condition
from ..supervision import stage
from ..wording import counted, readable
from . import comparison
from .comparison import with_families
from .report import Check
from .tools import (
    Claim,
    Families,
    FixedPoints,
    Question,
    SingleStates,
    StateSets,
    Tool,
    TrapSpaces,
    question_for,
)

MAX_LISTED = 1 << 16
"""The attractors that may be compared one by one: as many as an exhaustive state graph can have."""


def check_with(
    selection: Selection, tool: Tool, timeout: float | None, inputs: Mapping[str, int] = {}
) -> tuple[Check, str]:
    """Run a tool, with some inputs held, and give the verdict and the manner of any agreement."""
    from .isolation import ToolFailure, ask_apart

    if tool.lists and selection.count > _most_listed(selection):
        reason = f"over {_most_listed(selection):,} attractors are too many to list"
        return Check("skipped", reason), ""
    problem, settings = selection.problem, selection.problem.settings
    question = problem.run(lambda: question_about(selection, inputs))
    started = time.monotonic()
    try:
        reporter = settings.reporter()
        claim, seconds = ask_apart(tool, question, timeout, settings.max_memory, reporter)
    except TimeoutError as error:
        return Check("timed out", str(error), time.monotonic() - started), ""
    except ToolFailure as error:
        return Check("skipped", str(error), time.monotonic() - started), ""
    return verdict_on(selection, claim, seconds)


@stage("preparing the network for another tool", "fix some inputs")
def question_about(selection: Selection, inputs: Mapping[str, int] = {}) -> Question:
    """The network of a result, for another tool."""
    problem, most = selection.problem, min(selection.count, MAX_LISTED) + 1
    return question_for(problem.model, {**problem.fixed, **inputs}, most)


def verdict_on(selection: Selection, claim: Claim, seconds: float) -> tuple[Check, str]:
    """The verdict on a tool's claim, and the manner in which it was compared with ours."""
    try:
        agreement = selection.problem.run(lambda: _compare(selection, claim))
    except comparison.Disagreement as found:
        names = selection.problem.names
        state = dict(zip(names, map(int, found.state), strict=True)) if found.state else None
        return Check("disagrees", found.reason, seconds, state), ""
    except TimeoutError as error:
        return Check("timed out", f"it answered, but the comparison {error}", seconds), ""
    except LimitError as error:
        return Check("skipped", f"it answered, but the comparison stopped: {error}", seconds), ""
    return Check("agrees", agreement.extent, seconds, findings=agreement.findings), agreement.manner


@stage("comparing with another tool", "fix some inputs")
def _compare(selection: Selection, claim: Claim) -> comparison.Agreement:
    match claim:
        case StateSets():
            return comparison.with_state_sets(selection, claim)
        case Families():
            return with_families(selection, claim, _most_listed(selection))
        case SingleStates():
            return comparison.with_witnesses(selection, claim)
        case TrapSpaces():
            return comparison.with_trap_spaces(selection, claim)
        case FixedPoints():
            return comparison.with_fixed_points(selection, claim)


def unfit(tool: Tool, size: int) -> str | None:
    """Why the tool cannot be asked about a network of so many variables, if it cannot."""
    if find_spec(tool.library) is None:
        return f"not installed: pip install {tool.library}"
    if tool.max_variables is not None and size > tool.max_variables:
        return f"it takes up to {tool.max_variables} variables, and the network has {size:,}"
    return None


def _most_listed(selection: Selection) -> int:
    return min(MAX_LISTED, most_rows(selection))


class Slicer:
    """Draws valuations of the inputs, and cuts their attractors out of the whole result.

    Solving each valuation afresh would not check the work that was done for all inputs at once.

    Attributes:
        total: The number of valuations.
    """

    def __init__(self, whole: Selection, number: int, seed: int) -> None:
        self.whole, self.seed = whole, seed
        model, fixed = whole.problem.model, whole.problem.fixed
        self._levels: dict[str, list[int]] = {}
        self._bits: list[str] = []
        for name in model.sources:
            bits = model.levels.bits(name)
            states = (settled_bits(bits, k, k).items() for k in range(len(bits) + 1))
            levels = [
                k
                for k, settled in enumerate(states)
                if all(fixed.get(name, bit) == bit for name, bit in settled)
            ]
            if len(levels) > 1:
                self._levels[name] = levels
                self._bits += bits
        self.total = prod(map(len, self._levels.values()))
        self.number = min(number, self.total) if self._levels else 0
        self._parts: dict[bool, tuple[Part, list[int]]] = {}

    def valuations(self) -> Iterator[dict[str, int]]:
        """So many different ones, drawn uniformly. Each tool gets the same."""
        random, seen = Random(self.seed), set[tuple[int, ...]]()
        while len(seen) < self.number:
            if (drawn := tuple(map(random.choice, self._levels.values()))) not in seen:
                seen.add(drawn)
                yield dict(zip(self._levels, drawn, strict=True))

    def cut(self, bits: dict[str, int], fixed_only: bool) -> Part:
        """The attractors in which the inputs have these bits. Call it within ``problem.run``."""
        if fixed_only not in self._parts:
            self._parts[fixed_only] = self.whole.attractors([(n,) for n in self._bits], fixed_only)
        part, variables = self._parts[fixed_only]
        return part.narrowed({v: (bits[n],) for v, n in zip(variables, self._bits, strict=True)})


class Slice(Selection):
    """The attractors under one valuation, whose Boolean variables are in ``bits``."""

    def __init__(self, slicer: Slicer, valuation: dict[str, int]) -> None:
        problem = slicer.whole.problem
        self._slicer = slicer
        self.bits = bit_values(problem.model, valuation, "a slice")
        super().__init__(problem, [read_condition(problem.model, valuation, "a slice")])

    def attractors(self, readouts: Sequence[Readout], fixed_only: bool) -> tuple[Part, list[int]]:
        if readouts:
            return super().attractors(readouts, fixed_only)
        return self._slicer.cut(self.bits, fixed_only), []


def check_most(slicer: Slicer, tool: Tool) -> Check:
    """A tool's verdict on the whole result or, failing that, on slices of it."""
    problem = slicer.whole.problem
    if reason := unfit(tool, len(problem.names)):
        return Check("skipped", reason)
    whole, _ = check_with(slicer.whole, tool, problem.settings.timeout)
    if whole.verdict in ("agrees", "disagrees") or not slicer.number:
        return whole
    try:
        return _by_slices(slicer, tool, whole)
    except (TimeoutError, LimitError) as error:
        return replace(whole, detail=f"{whole.detail}; cutting slices stopped: {error}")


def _by_slices(slicer: Slicer, tool: Tool, whole: Check) -> Check:
    """The tool has one timeout for all slices. None but the last may use over half of the rest."""
    timeout = slicer.whole.problem.settings.timeout
    spent, held = 0.0, 0
    agreed: list[dict[str, int]] = []
    manners: dict[str, None] = {}
    findings, failures = Counter[str](), Counter[str]()
    for number, valuation in enumerate(slicer.valuations(), 1):
        part, started = Slice(slicer, valuation), time.monotonic()
        share = 1 if number == slicer.number else 2
        limit = None if timeout is None else max(timeout - spent, 0) / share
        check, manner = check_with(part, tool, limit, part.bits)
        spent += time.monotonic() - started
        if check.verdict == "disagrees":
            detail = f"with {', '.join(assignments(valuation))}: {check.detail}"
            return replace(check, detail=detail, slices=(valuation,))
        if check.verdict == "agrees":
            agreed.append(valuation)
            held += part.count
            manners[manner] = None
            findings.update(check.findings)
        else:
            failures["timed out" if check.verdict == "timed out" else check.detail] += 1
    missed = [f"{counted(n, 'slice')} not checked: {why}" for why, n in failures.items()]
    if not agreed:
        return replace(whole, detail="; ".join([whole.detail, *missed]))
    extent = (
        f"{len(agreed):,} of {readable(slicer.total)} input valuations (seed {slicer.seed}), with "
        f"{readable(held)} of our {counted(slicer.whole.count, 'attractor')}, "
        + " or ".join(manners)
    )
    return Check(
        "agrees",
        "; ".join([extent, *missed, f"the whole: {whole.detail}"]),
        spent + (whole.seconds or 0),
        findings=tuple(f"in {counted(n, 'slice')}, {text}" for text, n in findings.items()),
        slices=tuple(agreed),
    )
