"""Solves a network, and holds the answer against other tools'."""

import time
from collections.abc import Iterable, Mapping

from colomoto_modules.public.engine import Engine
from colomoto_modules.public.solving import MAX_MEMORY, select
from colomoto_modules.validation.report import Report
from colomoto_modules.validation.tools import tools_named
from colomoto_modules.validation.verdicts import check_with

DEFAULT_TIMEOUT = 120.0


def cross_validate(
    model: object,
    tools: str | Iterable[str] | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> Report:
    """Compare our attractors with what other tools claim, and report each tool's verdict.

    Args:
        tools: Some of "exhaustive", "pyboolnet", "mpbn", "aeon" and "biobalm". By default, all.
        timeout: Seconds for our own solution, for each tool, and for each comparison.

    The other arguments are as in ``solve``.

    >>> report = cross_validate("a, a\\nb, a & !b", ["exhaustive"])
    >>> report.ok, report.checks["exhaustive"].detail
    (True, '2 attractors, state for state')
    """
    chosen = tools_named(tools)
    started = time.monotonic()
    selection = select(model, engine, fix, timeout, progress=progress, max_memory=max_memory)
    seconds = time.monotonic() - started
    checks = {tool.name: check_with(selection, tool) for tool in chosen}
    return Report(checks, selection.count, seconds)
