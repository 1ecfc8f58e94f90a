"""Time courses: the chance of each marker over time, and a chart of it."""

from collections.abc import Iterable
from concurrent.futures import Executor

from ..budget import MAX_MEMORY
from ..display.plots.line_chart import draw_course
from ..display.plots.picture import Picture
from ..display.tables.frames import noted
from ..display.tables.probabilities import (
    ENDS,
    SCHEDULE,
    Ends,
    PendingEnds,
    course_frame,
    schedule_labels,
    schedule_note,
)
from ..display.words import problem_notes, rates_note, sampling_note, start_notes
from ..lazy import pd
from ..network.mutant import Fix
from ..network.start import read_start
from ..questions.courses.course import cut_course, find_curves, find_ends
from ..questions.courses.schedule import ScheduleLike, read_schedule, read_times
from ..questions.initial_states import initial_states
from ..questions.markers import MarkersLike, by_row, state_markers
from ..questions.method import MAX_COURSE_STEPS, RUNS, Method, RatesLike, warn_of_discrete_time
from ..questions.problem import compile_problem
from ..supervision import stage
from .network import read_network
from .solving import StartLike, run_settings


def timecourse(
    model: object,
    start: StartLike,
    markers: MarkersLike,
    times: Iterable[float] | float,
    *,
    fix: Fix | None = None,
    rates: RatesLike = "model",
    schedule: ScheduleLike | None = None,
    method: str = "auto",
    runs: int = RUNS,
    seed: int = 0,
    max_steps: int = MAX_COURSE_STEPS,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Find the chance that each marker is on, at each of some times.

    As in MaBoSS, a variable that its rule would change does so after a random time, whose mean is
    one over its rate.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        start: Where the cell is at time 0, as in :func:`fates`.
        markers: A list of variables, or a dict of name -> condition on the state, such as
            ``{"death": "Apoptosis & !Proliferation"}``.
        times: When to look, such as ``range(51)``.
        fix: The variables to hold, as in :func:`solve`. They start at those values.
        rates: "model" takes those of a MaBoSS file, and 1 where there are none. "equal" makes all
            1. A dict gives some variables a rate or a pair ``(up, down)``, in place of the model's.
        schedule: A dict of time -> values, such as ``{20: "TNF=0", 40: {}}``. Each entry sets
            and holds its variables, on top of ``fix``, until the next. A variable that is let go
            follows its rule or ``fix`` again, so a free input stays as it was set. By default, a
            MaBoSS file's own schedule is followed; ``{}`` turns that off.
        method: "exact" computes the probabilities, to within 1e-8, from all states in reach.
            "sample" makes independent runs. "auto" is exact where that is quick.
        runs: How many runs to sample.
        seed: The same seed gives the same table, with any executor.
        max_steps: The most steps of a run, at least half of which are moves.
        timeout: Seconds for the whole call; by default, no limit.
        executor: A ``concurrent.futures.Executor`` to make the runs on, 4,096 to a task; by default
            they are made here.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the exact method may use.

    Returns:
        A DataFrame with a row for each ``time`` and, in your order, each ``marker``: its
        ``probability``, the ``low`` and ``high`` ends of its 95% interval, and the ``method`` that
        was used. A multi-valued variable has a row for being at each level above 0, such as
        "Tbet=2".

    Raises:
        ModelError: The model cannot be read, or a name, a value or a rate does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: ``method`` is "exact" and too many states are in reach, or a run needs more than
            ``max_steps``.
        ValueError: There is no marker or no time, or a setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> pulse = {0: {"TNF": 1}, 1: {"TNF": 0}}
        >>> cm.timecourse("NFkB, TNF", {"*": 0}, ["NFkB"], [0, 1, 2], schedule=pulse).round(3)
           time marker  probability    low   high method
        0   0.0   NFkB        0.000  0.000  0.000  exact
        1   1.0   NFkB        0.632  0.632  0.632  exact
        2   2.0   NFkB        0.233  0.233  0.233  exact
    """
    how = Method(method, runs, seed, max_steps, rates)
    settings = run_settings(timeout, progress, max_memory, executor=executor)

    def work() -> "pd.DataFrame":
        # The ends of the curves may be found later, so this problem has no timeout of its own.
        problem = compile_problem(read_network(model), settings._replace(timeout=None), fix)
        network = problem.model
        warn_of_discrete_time(network)
        with stage("reading the times", "ask for fewer of them"):
            looks = read_times(times, "times")
        with stage("preparing the course", "use fewer markers"):
            rows, origin = by_row(state_markers(network, markers)), read_start(network, start)
            states = initial_states(problem, origin)
            events = read_schedule(network, problem.held_bits, schedule)
            course = problem.run(lambda: cut_course(problem, rates, rows.values(), states, events))
        curves = find_curves(course, looks, how, settings)

        def ends_by_marker() -> Ends:
            ends = find_ends(problem, course)
            return dict(zip(rows, map(list, ends), strict=True)) if ends else {}

        table, labels = course_frame(looks, list(rows), curves), schedule_labels(network, events)
        table.attrs |= {SCHEDULE: labels, ENDS: PendingEnds(ends_by_marker)}
        notes = [*problem_notes(problem), *start_notes(origin, problem.fixed, schedule is None)]
        notes += [rates_note(network, rates), schedule_note(labels)]
        return noted(table, notes if curves.method == "exact" else [*notes, sampling_note(how)])

    return settings.supervise(work)


def linechart(table: "pd.DataFrame") -> Picture:
    """Draw a curve for each marker of a time course, with its interval, and mark the schedule.

    Where the fates can be found in a few seconds, the right edge shows where each curve must end,
    and a note names those that are still far from there.

    Args:
        table: What :func:`timecourse` returns, or some of its rows.

    Returns:
        A :class:`Picture`.

    Raises:
        ValueError: The table is not one of a time course, or has no row.

    Examples:
        >>> import colomoto_modules as cm
        >>> table = cm.timecourse("a, 1\\nb, a", {"*": 0}, ["a", "b"], range(5))
        >>> isinstance(cm.linechart(table), cm.Picture)
        True
    """
    return draw_course(table)
