"""Asks a tool, and gives the verdict on its claim."""

import time
from collections.abc import Mapping
from importlib.util import find_spec

from colomoto_modules.errors import LimitError
from colomoto_modules.questions.listing import most_rows
from colomoto_modules.questions.selection import Selection
from colomoto_modules.validation import claims, comparison
from colomoto_modules.validation.report import Check
from colomoto_modules.validation.symbolic_comparison import with_families
from colomoto_modules.validation.tools import Tool

MAX_LISTED = 1 << 16
"""The attractors that may be compared one by one: as many as an exhaustive state graph can have."""


def check_with(
    selection: Selection, tool: Tool, timeout: float | None, inputs: Mapping[str, int] = {}
) -> tuple[Check, str]:
    """Run a tool, with some inputs held, and give the verdict and the manner of any agreement."""
    from colomoto_modules.validation.isolation import ToolFailure, ask_apart

    if tool.lists and selection.count > _most_listed(selection):
        return Check(
            "skipped", f"over {_most_listed(selection):,} attractors are too many to list"
        ), ""
    problem, settings = selection.problem, selection.problem.settings
    question = problem.run(lambda: question_about(selection, inputs))
    started = time.monotonic()
    try:
        claim, seconds = ask_apart(
            tool, question, timeout, settings.max_memory, settings.reporter()
        )
    except TimeoutError as error:
        return Check("timed out", str(error), time.monotonic() - started), ""
    except ToolFailure as error:
        return Check("skipped", str(error), time.monotonic() - started), ""
    return judge(selection, claim, seconds)


def question_about(selection: Selection, inputs: Mapping[str, int] = {}) -> claims.Question:
    """The network of a result, for another tool."""
    problem, most = selection.problem, min(selection.count, MAX_LISTED) + 1
    return claims.question_for(problem.model, {**problem.fixed, **inputs}, most)


def judge(selection: Selection, claim: claims.Claim, seconds: float) -> tuple[Check, str]:
    """The same for a claim that took a tool so many seconds."""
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


def _compare(selection: Selection, claim: claims.Claim) -> comparison.Agreement:
    match claim:
        case claims.StateSets():
            return comparison.with_state_sets(selection, claim)
        case claims.Families():
            return with_families(selection, claim, _most_listed(selection))
        case claims.Witnesses():
            return comparison.with_witnesses(selection, claim)
        case claims.TrapSpaces():
            return comparison.with_trap_spaces(selection, claim)
        case claims.FixedPoints():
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
