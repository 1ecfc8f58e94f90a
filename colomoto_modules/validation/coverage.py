"""Checks a whole result where a tool can take it, and else some slices of it."""

import time
from collections import Counter
from dataclasses import replace

from colomoto_modules.display.words import assignments
from colomoto_modules.errors import LimitError
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.validation.report import Check
from colomoto_modules.validation.slices import Slice, Slicer
from colomoto_modules.validation.tools import Tool
from colomoto_modules.validation.verdicts import check_with, unfit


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
