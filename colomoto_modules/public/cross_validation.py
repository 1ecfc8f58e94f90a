"""Solves a network, and holds the answer against other tools'."""

import time
from collections.abc import Iterable
from operator import index

from ..budget import MAX_MEMORY
from ..errors import whole_number
from ..network.mutant import Fix
from ..validation.report import Report
from ..validation.tools import tools_named
from ..validation.verdicts import Slicer, check_most
from .engine import Engine
from .results import AttractorSet
from .solving import run_settings, solve_all

DEFAULT_TIMEOUT = 120.0
DEFAULT_SLICES = 8
"""Enough time for the other tools on most published models, and enough slices to meet a common
fault."""


def cross_validate(
    model: object,
    tools: str | Iterable[str] | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    slices: int = DEFAULT_SLICES,
    seed: int = 0,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> Report:
    """Solve a network, and compare the attractors with those that other tools find.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        tools: Some of "exhaustive", "pyboolnet", "mpbn", "aeon", "biobalm" and "ganak"; by default,
            all.
        timeout: Seconds for our own solution, for each tool, and for each comparison.
        slices: If a tool cannot take the whole network, check the attractors under so many random
            values of the inputs. It gets ``timeout`` once more for all of them.
        seed: Chooses those values.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A report that shows as a table. Its ``ok`` says whether some tool agrees and none disagrees,
        and its ``checks`` has each tool's ``verdict`` and ``detail``. A tool that is missing or too
        slow gets a verdict that says so.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: This package's own solution has passed the ``timeout``.
        LimitError: The answer needs more than ``max_memory``, or passes another stated limit.
        TypeError: ``model`` is a result.
        ValueError: A tool is unknown, or a setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> report = cm.cross_validate("a, a\\nb, a & !b", ["exhaustive"])
        >>> report.ok, report.checks["exhaustive"].detail
        (True, '2 attractors, state for state')
    """
    if isinstance(model, AttractorSet):
        remedy = "cross_validate(network), with the same fix if any"
        raise TypeError(f"pass the model, not its result: {remedy}")
    chosen = tools_named(tools)
    slices, seed, started = whole_number(slices, "slices"), index(seed), time.monotonic()
    settings = run_settings(timeout, progress, max_memory, engine=engine)
    selection = solve_all(model, settings, fix)
    seconds = time.monotonic() - started
    slicer = Slicer(selection, slices, seed)
    checks = {tool.name: check_most(slicer, tool) for tool in chosen}
    return Report(checks, selection.count, seconds)
