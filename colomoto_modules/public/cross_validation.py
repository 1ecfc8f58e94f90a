"""Solves a network, and holds the answer against other tools'."""

import time
from collections.abc import Iterable, Mapping
from operator import index

from colomoto_modules.public.engine import Engine
from colomoto_modules.public.results import AttractorSet
from colomoto_modules.public.solving import MAX_MEMORY, select
from colomoto_modules.validation.report import Report
from colomoto_modules.validation.tools import tools_named
from colomoto_modules.validation.verdicts import Slicer, check_most

DEFAULT_TIMEOUT = 120.0
DEFAULT_SLICES = 8


def cross_validate(
    model: object,
    tools: str | Iterable[str] | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    slices: int = DEFAULT_SLICES,
    seed: int = 0,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> Report:
    """Compare our attractors with what other tools claim, and report each tool's verdict.

    Args:
        tools: Some of "exhaustive", "pyboolnet", "mpbn", "aeon", "biobalm" and "ganak". By
            default, all.
        timeout: Seconds for our own solution, for each tool, and for each comparison.
        slices: For a tool that cannot take the whole result, check the attractors under so many
            random valuations of the inputs. It gets ``timeout`` once more for all of them.
        seed: Chooses those valuations.

    The other arguments are as in ``solve``.

    >>> report = cross_validate("a, a\\nb, a & !b", ["exhaustive"])
    >>> report.ok, report.checks["exhaustive"].detail
    (True, '2 attractors, state for state')
    """
    if isinstance(model, AttractorSet):
        raise TypeError(
            "pass the model, not its result: cross_validate(network), with the same fix if any"
        )
    chosen = tools_named(tools)
    if index(slices) < 0:
        raise ValueError(f"slices must not be negative, and is {slices}")
    seed = index(seed)
    started = time.monotonic()
    selection = select(model, engine, fix, timeout, progress=progress, max_memory=max_memory)
    seconds = time.monotonic() - started
    slicer = Slicer(selection, slices, seed)
    checks = {tool.name: check_most(slicer, tool) for tool in chosen}
    return Report(checks, selection.count, seconds)
