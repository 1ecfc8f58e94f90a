"""Fates and basins: how likely each phenotype is, and from which states."""

import warnings
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.fates import basins_frame, draw_fates, fates_frame, fates_notes
from colomoto_modules.display.notes import rates_note, start_notes
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.tables import noted
from colomoto_modules.display.words import question_notes
from colomoto_modules.executors import check_executor
from colomoto_modules.network.edges import Fix
from colomoto_modules.network.model import Model
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.solving import StartLike, build_problem, start_of
from colomoto_modules.questions.fates.basins import basins_of
from colomoto_modules.questions.fates.question import MAX_STEPS, RUNS, Fates, Method, fates_of
from colomoto_modules.questions.markers import Markers, MarkersLike, markers_of
from colomoto_modules.questions.none_row import split_none
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.rates import RatesLike
from colomoto_modules.supervision import supervised

if TYPE_CHECKING:
    import pandas as pd


def fates(
    model: object,
    start: StartLike,
    markers: MarkersLike,
    *,
    fix: Fix | None = None,
    rates: RatesLike | None = None,
    method: str = "auto",
    runs: int = RUNS,
    seed: int = 0,
    max_steps: int = MAX_STEPS,
    timeout: float | None = None,
    executor: Executor | None = None,
    engine: str | Engine = "native",
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Find how likely a start is to end in each phenotype.

    At each step one variable moves, with a chance in proportion to its rate. A run counts only once
    its phenotype is proved, so no time horizon cuts it short.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        start: For each variable a value, a level, a range such as "1..2", or a chance of being on.
            One that you leave out starts at random, unless ``"*": 0`` turns all others off. Or an
            :class:`Attractor`, each of whose states is equally likely.
        markers: The variables that make a phenotype, or a dict of name -> condition, such as
            ``{"death": "Apoptosis & !Proliferation"}``.
        fix: Variables to hold, as name -> value. They start at those values.
        rates: "model" takes those of a MaBoSS file, and 1 where there are none. "equal" makes all
            1. A dict gives some variables a rate or a pair ``(up, down)``, in place of the model's.
            By default they are equal, with a warning if the model's are not.
        method: "exact" computes the probabilities, to within 1e-8, from all states in reach.
            "sample" makes independent runs. "auto" is exact where that is quick.
        runs: How many runs to sample.
        seed: The same seed gives the same table, with any executor.
        max_steps: The most steps of a run, at least half of which are moves. Runs that are
            undecided by then get a row of "?", and a warning.
        timeout: Seconds for the whole call; by default, no limit.
        executor: A ``concurrent.futures.Executor`` to make the runs on, 32,768 to a task; by
            default they are made here.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A DataFrame with a row for each phenotype: the markers, the ``probability``, the ``low`` and
        ``high`` ends of its 95% interval, and the ``method`` that was used. Its
        ``attrs["notes"]`` has the settings and the caveats, which :func:`barchart` shows.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: ``method`` is "exact" and too many states are in reach, or the answer needs more
            than ``max_memory``.
        ValueError: There is no marker, or a setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.fates("a, a | !b\\nb, b | !a", {"a": 0.5, "b": 0}, ["a", "b"])
           a  b  probability   low  high method
        0  0  1         0.25  0.25  0.25  exact
        1  1  0         0.75  0.75  0.75  exact
    """
    how = Method(method, runs, seed, max_steps, rates)
    check_executor(executor)

    def work() -> tuple[Problem, Markers, Any, Fates]:
        problem = build_problem(model, engine, fix, timeout, max_memory=max_memory)
        checked = _markers(problem.model, markers)
        origin = start_of(problem.model, start)
        found = fates_of(problem, split_none(checked), origin, how, executor)
        return problem, checked, origin, found

    problem, checked, origin, found = supervised(work, timeout, reporter_for(progress))
    network, fixed = problem.model, problem.fixed
    warn_of_rates(network, rates)
    if found.undecided:
        warnings.warn(
            f"{found.undecided:,} of {runs:,} runs are undecided after {max_steps:,} steps. They "
            'are in the row of "?", and count towards every "high". Raise max_steps.',
            stacklevel=2,
        )
    notes = [*question_notes(network, fixed), *start_notes(network, fixed, origin)]
    notes += [rates_note(network, rates), *fates_notes(found, how)]
    return noted(fates_frame(checked.columns, found, how), notes)


def barchart(table: "pd.DataFrame") -> Picture:
    """Draw a bar for each phenotype's probability, with its interval, the likeliest first.

    Args:
        table: What :func:`fates` returns, or some of its rows.

    Returns:
        A :class:`Picture`.

    Raises:
        ValueError: The table is not one of fates, or has no row.

    Examples:
        >>> import colomoto_modules as cm
        >>> table = cm.fates("a, a\\nb, a & !b", {}, ["b"])
        >>> isinstance(cm.barchart(table), cm.Picture)
        True
    """
    return draw_fates(table)


def basins(
    model: object,
    markers: MarkersLike,
    *,
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Count the states that can end in each phenotype, and those that must.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        markers: The variables that make a phenotype, or a dict of name -> condition, such as
            ``{"death": "Apoptosis & !Proliferation"}``.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees.
        timeout: Seconds for the whole call; by default, no limit.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A DataFrame with a row for each phenotype: the markers, the exact number of states that can
        end there (``weak``), of those that can end nowhere else (``strong``), and the share of
        each. Shares are of all states that agree with ``fix``, with each multi-valued variable at
        one of its levels.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: The answer needs more than ``max_memory``, or passes another stated limit.
        ValueError: There is no marker.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.basins("a, a | !b\\nb, b | !a", ["a", "b"])
           a  b  weak  strong  weak_share  strong_share
        0  0  1     2       1        0.50          0.25
        1  1  0     2       1        0.50          0.25
        2  1  1     1       1        0.25          0.25
    """

    def work() -> "pd.DataFrame":
        problem = build_problem(model, fix=fix, max_memory=max_memory)
        checked = _markers(problem.model, markers)
        return basins_frame(checked.columns, basins_of(problem, checked))

    return supervised(work, timeout, reporter_for(progress))


def warn_of_rates(model: Model, rates: RatesLike | None) -> None:
    """Call it wherever there are probabilities, and the rates are equal by default."""
    if rates is None and (note := rates_note(model, None)):
        warn(f'{note} To use them, pass rates="model"; or rates="equal" for no warning.', None)


def _markers(model: Model, given: MarkersLike) -> Markers:
    markers = markers_of(model, given)
    if not markers.columns:
        raise ValueError("markers must name at least one variable or phenotype")
    return markers
