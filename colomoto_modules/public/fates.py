"""Fates and basins: how likely each phenotype is, and from which states."""

from collections.abc import Iterable
from concurrent.futures import Executor

from ..budget import MAX_MEMORY
from ..display.plots.bar_chart import draw_fates
from ..display.plots.picture import Picture
from ..display.tables.frames import noted
from ..display.tables.probabilities import basins_frame, fates_frame, fates_notes
from ..display.words import problem_notes, rates_note, start_notes, warn_of_rates
from ..errors import warn
from ..lazy import pd
from ..network.mutant import Fix
from ..network.start import Start, read_start
from ..questions.fates.basins import find_basins
from ..questions.fates.question import Fates, find_fates
from ..questions.markers import Markers, MarkersLike, required_markers
from ..questions.method import MAX_STEPS, RUNS, Method, RatesLike
from ..questions.problem import Problem, compile_problem
from .engine import Engine
from .network import load
from .solving import StartLike, run_settings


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
            One that you leave out starts at random, unless ``"*": 0`` turns all others off. Or give
            text such as "*=0, EGF=1", the name of one of ``network.initial_states``, or an
            :class:`Attractor`, each of whose states is then equally likely.
        markers: The variables that make a phenotype, or a dict of name -> condition, such as
            ``{"death": "Apoptosis & !Proliferation"}``.
        fix: The variables to hold, as in :func:`solve`. They start at those values.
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
    settings = run_settings(timeout, progress, max_memory, engine=engine, executor=executor)

    def work() -> tuple[Problem, Markers, Start, Fates]:
        problem = compile_problem(load(model), settings, fix)
        checked, origin = required_markers(problem.model, markers), read_start(problem.model, start)
        return problem, checked, origin, find_fates(problem, checked.split_none(), origin, how)

    problem, checked, origin, found = settings.supervise(work)
    warn_of_rates(problem.model, rates)
    if found.undecided:
        warn(
            f"{found.undecided:,} of {runs:,} runs are undecided after {max_steps:,} steps. They "
            'are in the row of "?", and count towards every "high". Raise max_steps.'
        )
    notes = [*problem_notes(problem), *start_notes(origin, problem.fixed)]
    notes += [rates_note(problem.model, rates), *fates_notes(found, how)]
    return noted(fates_frame(checked.columns, found), notes)


def barchart(table: "pd.DataFrame", *, markers: Iterable[str] | None = None) -> Picture:
    """Draw a bar for each phenotype's probability, with its interval, the likeliest first.

    Args:
        table: What :func:`fates` returns, or some of its rows.
        markers: The columns that make a phenotype. Give them if the table leaves a doubt.

    Returns:
        A :class:`Picture`.

    Raises:
        ValueError: The table is not one of fates, has no row, or leaves a doubt.

    Examples:
        >>> import colomoto_modules as cm
        >>> table = cm.fates("a, a\\nb, a & !b", {}, ["b"])
        >>> isinstance(cm.barchart(table), cm.Picture)
        True
    """
    return draw_fates(table, markers)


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
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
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
    settings = run_settings(timeout, progress, max_memory)

    def work() -> "pd.DataFrame":
        problem = compile_problem(load(model), settings, fix)
        checked = required_markers(problem.model, markers)
        return basins_frame(checked.columns, find_basins(problem, checked))

    return settings.supervise(work)
