"""The main call, and the checks of the arguments that all calls share."""

from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial

from ..budget import MAX_MEMORY
from ..display.progress import reporter_for
from ..errors import warn
from ..network.mutant import Fix
from ..network.start import optional_start
from ..questions.attractors.selection import Selection, start_warning
from ..questions.attractors.timeout_advice import inputs_to_fix
from ..questions.conditions import ConditionLike, read_condition
from ..questions.problem import Problem, Settings, compile_problem
from .engine import Engine, resolve
from .network import load
from .results import Attractor, AttractorSet

StartLike = Mapping[str, float | str] | str | Attractor
"""A start as a user gives it."""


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
        fix: The variables to hold, as a dict such as ``{"p53": 0}``. A multi-valued one takes a
            level, or a range such as "1..2". A key ``(regulator, target)`` holds what that target
            alone sees. Or give text such as "p53=0, ERK=1" or "RAS KO", the name of one of
            ``network.mutants``, or a row of a screen or of a table of interventions.
        timeout: Seconds for this call, and for each later question on its result. If they pass, a
            tenth more goes to finding inputs to fix, which the error names.
        reachable_from: Keeps the attractors that this start can reach. It is a dict, text such as
            "*=0, EGF=1", the name of one of ``network.initial_states``, or an attractor. A variable
            that you leave out may start at any value, unless ``"*": 0`` turns all others off. That
            goes for a fixed variable too: a warning says when it matters.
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
    settings = run_settings(timeout, progress, max_memory, engine=engine)
    return AttractorSet(solve_all(model, settings, fix, reachable_from, bool(only_fixed_points)))


def run_settings(
    timeout: float | None,
    progress: bool,
    max_memory: int = MAX_MEMORY,
    *,
    engine: str | Engine = "native",
    executor: Executor | None = None,
) -> Settings:
    """The arguments that say how to run a call, checked, as the one object that is passed down."""
    reporter = partial(reporter_for, progress)
    return Settings(resolve(engine), max_memory, timeout, reporter, executor).checked()


def solve_all(
    model: object,
    settings: Settings,
    fix: Fix | None = None,
    reachable_from: StartLike | None = None,
    fixed_only: bool = False,
    constraints: ConditionLike | None = None,
) -> Selection:
    """The attractors, as the value that questions work on."""
    problem: Problem | None = None

    def work() -> Selection:
        nonlocal problem
        network = load(model)
        start = optional_start(network, reachable_from, "reachable_from")
        problem = compile_problem(network, settings, fix, start)
        asked = [] if constraints is None else [read_condition(network, constraints, "constraints")]
        selection = Selection(problem, asked, fixed_only).solve()
        if start is not None and (caution := start_warning(selection, start)):
            warn(caution)
        return selection

    try:
        return settings.supervise(work)
    except TimeoutError as error:
        if problem is not None and settings.timeout:
            error.args = (f"{error}{inputs_to_fix(problem, fixed_only, settings.timeout)}",)
        raise
