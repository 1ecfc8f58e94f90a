"""The main call, and the checks of the arguments that all calls share."""

from collections.abc import Mapping
from functools import partial
from numbers import Real
from typing import Any

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.network.edges import Fix
from colomoto_modules.network.model import Model
from colomoto_modules.public.engine import Engine, resolve
from colomoto_modules.public.network import load
from colomoto_modules.public.results import Attractor, AttractorSet
from colomoto_modules.questions.attractor_start import (
    start_of_attractor,
    start_of_subspaces,
)
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.questions.selection import Selection, start_warning
from colomoto_modules.questions.slices import inputs_to_fix
from colomoto_modules.supervision import supervised

StartLike = Mapping[str, float | str] | Attractor
"""A start as a user gives it."""

LEAST_MEMORY = 1 << 20
"""A smaller ``max_memory`` is surely meant in other units than bytes."""


def solve(
    model: object,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    timeout: float | None = None,
    *,
    reachable_from: StartLike | None = None,
    only_fixed_points: bool = False,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> AttractorSet:
    """Find the exact asynchronous attractors of a network.

    An attractor is a set of states that the network never leaves once it is there: a fixed point,
    or an oscillation. They are counted without being listed, so there may be billions.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees. A row of
            a screen, or of a table of interventions, serves too.
        timeout: Seconds for this call, and for each later question on its result. If they pass, a
            tenth more goes to finding inputs to fix, which the error names.
        reachable_from: Keeps the attractors that this state, or this attractor, can reach. A
            variable that you leave out may start at any value, unless ``"*": 0`` turns all others
            off. A fixed variable starts as given here too, or else at any value: a warning says
            when that matters.
        only_fixed_points: Look for no oscillation, which can be far quicker.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        An :class:`AttractorSet`, which you can count, narrow, draw and loop over.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: The answer needs more than ``max_memory``, or passes another stated limit.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> [a.pattern for a in cm.solve("a, a\\nb, a & !b")]
        [{'a': 0, 'b': 0}, {'a': 1, 'b': '*'}]
    """
    return AttractorSet(
        solve_all(
            model,
            engine,
            fix,
            timeout,
            reachable_from=reachable_from,
            only_fixed_points=only_fixed_points,
            progress=progress,
            max_memory=max_memory,
        )
    )


def solve_all(
    model: object,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    timeout: float | None = None,
    *,
    reachable_from: StartLike | None = None,
    only_fixed_points: bool = False,
    progress: bool = False,
    max_memory: int = MAX_MEMORY,
) -> Selection:
    """All attractors, as the value that questions work on. The arguments are those of ``solve``."""
    problem: Problem | None = None

    def work() -> tuple[Selection, str | None]:
        nonlocal problem
        problem = build_problem(model, engine, fix, timeout, progress, max_memory, reachable_from)
        found = Selection(problem, fixed_only=bool(only_fixed_points)).solve()
        return found, caution_for(found, reachable_from)

    try:
        selection, caution = supervised(work, timeout, reporter_for(progress))
    except TimeoutError as error:
        if problem is not None and timeout:
            error.args = (f"{error}{inputs_to_fix(problem, bool(only_fixed_points), timeout)}",)
        raise
    if caution:
        warn(caution, None)
    return selection


def build_problem(
    model: object,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = False,
    max_memory: int = MAX_MEMORY,
    reachable_from: StartLike | None = None,
) -> Problem:
    """Check the arguments of a call, and read and compile its model. Call it under supervision."""
    settings = settings_of(engine, timeout, progress, max_memory)
    network = load(model)
    return problem_of(network, settings, fix, start_of(network, reachable_from))


def start_of(network: Model, given: Any) -> Any:
    """A start as the questions take it. An attractor becomes a dict that has its states."""
    if isinstance(given, Attractor):
        _, (solved,) = given.__reduce__()
        return start_of_attractor(network, solved.problem.model, solved.pattern, solved.sets)
    if isinstance(given, list) and given and all(hasattr(cube, "items") for cube in given):
        return start_of_subspaces(network, given)
    if isinstance(given, AttractorSet):
        raise TypeError("a start is one attractor, not a whole result: choose one, as result[0]")
    return given


def caution_for(selection: Selection, start: Any) -> str | None:
    """The warning that a user's ``reachable_from`` calls for, if any."""
    return start_warning(selection, dict(start.items()) if hasattr(start, "items") else None)


def settings_of(
    engine: str | Engine, timeout: float | None, progress: bool, max_memory: int
) -> Settings:
    """Check the arguments that say how to solve."""
    if not (isinstance(max_memory, Real) and LEAST_MEMORY <= float(max_memory) < float("inf")):
        raise ValueError(f"max_memory is in bytes, and at least 2**20, not {max_memory!r}")
    return Settings(resolve(engine), int(max_memory), timeout, partial(reporter_for, progress))
