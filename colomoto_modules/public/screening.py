"""Screens: lists of mutants, their phenotypes, and a heat map of them."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from contextvars import ContextVar
from typing import Any

from ..budget import MAX_MEMORY
from ..display.plots.heat_map import draw_table
from ..display.plots.picture import Picture
from ..display.tables.screens import ScreenTable
from ..display.words import warn_of_rates
from ..errors import warn
from ..lazy import pd
from ..network.levels import parse_range
from ..network.multivalued import MAX_LEVEL
from ..network.mutant import Fix
from ..network.spelling import label_in_row, parse_key, parse_label
from ..network.start import optional_start
from ..questions.markers import MarkersLike
from ..questions.method import MAX_STEPS, RUNS, Method, RatesLike
from ..questions.problem import compile_problem
from ..questions.screening.mutants import Plan, Trial, list_mutants, plan_screen
from ..questions.screening.run import run_trials
from ..supervision import interruptible, stage, supervised
from ..table_reader import MUTANT, is_frame, is_titled
from .engine import Engine
from .network import load
from .solving import StartLike, run_settings

row_listener: ContextVar[Callable[[list[list[Any]]], None]] = ContextVar(
    "rows", default=lambda rows: None
)
"""Is given the titles of a screen, and then the rows of each mutant as soon as it is solved. The
command writes them at once, so that they are kept even if it is killed."""


def mutants(
    model: object,
    variables: Iterable[str] | None = None,
    *,
    double: bool = False,
    values: Iterable[int] = (0, 1),
) -> list[dict[str, int]]:
    """List every knockout and over-expression.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        variables: Those to mutate; by default all. A multi-valued one goes to 0 and to its top
            level only, never to a level between.
        double: Add every pair of mutations of two variables, after the single ones.
        values: ``(0,)`` gives only knockouts, and ``(1,)`` only over-expressions.

    Returns:
        A list of dicts, which :func:`screen` takes, and each of which is a ``fix``.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        ValueError: ``values`` has something other than 0 and 1.
        LimitError: There would be over two million double mutants.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.mutants("a, b\\nb, a")
        [{'a': 0}, {'a': 1}, {'b': 0}, {'b': 1}]
    """
    return list_mutants(load(model), variables, double, values)


def mutant_of(row: Any) -> dict[Any, int | str]:
    """Get a mutant back from a row of a screen.

    Args:
        row: A row of what :func:`screen` returns, or the text in its "mutant" column. If the
            mutants have names, that text is in the "mutant_settings" column.

    Returns:
        Its dict for ``fix``. That does not include the ``fix`` that the screen gave to all mutants.
        A screen writes a name such as ``"ATP->ADP"`` in quotes, so it is not taken for an edge.

    Raises:
        ValueError: The text is not the label of a mutant.
        TypeError: ``row`` is neither a row of a screen nor text.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.mutant_of("p53=0, ERK=1"), cm.mutant_of("wild type")
        ({'p53': 0, 'ERK': 1}, {})
    """
    cells = row._asdict() if hasattr(row, "_asdict") else row
    if hasattr(cells, "items"):
        names = (cell for title, cell in cells.items() if is_titled(title, MUTANT))
        cells = label_in_row(cells) or next(names, None)
    if not isinstance(cells, str):
        raise TypeError("expected one row of a screen, such as table.iloc[0], or its mutant's text")
    if (pairs := parse_label(cells)) is None:
        raise ValueError(f"{cells!r} is not a mutant of a screen, such as 'p53=0, ERK=1'")
    return {parse_key(text): value for text, value in pairs}


def screen(
    model: object,
    mutants: Iterable[Fix] | Mapping[str, Fix],
    markers: MarkersLike,
    executor: Executor | None = None,
    timeout: float | None = None,
    *,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    reachable_from: StartLike | None = None,
    start: StartLike | None = None,
    rates: RatesLike | None = None,
    method: str = "auto",
    runs: int = RUNS,
    seed: int = 0,
    max_steps: int = MAX_STEPS,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Find the exact phenotypes of each of many mutants.

    A mutant that cannot be solved does not stop the others. It gets one row, whose ``status`` is
    "timeout" or "failed" and whose ``error`` says why, and there is a warning.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        mutants: A list, as from :func:`mutants`, or a dict of name -> mutant, such as
            ``network.mutants``. Each is written as a ``fix`` is, and ``{}`` is the wild type.
        markers: The variables that make a phenotype, or a dict of name -> condition, such as
            ``{"death": "Apoptosis & !Proliferation"}``.
        executor: A ``concurrent.futures.Executor`` to do the work on; by default it is done here.
        timeout: Seconds for each mutant.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: Variables to hold in all mutants, unless a mutant says otherwise.
        reachable_from: Counts only the attractors that this state, or this attractor, can reach. A
            variable that you leave out may start at any value, unless ``"*": 0`` turns all others
            off.
        start: Where the cell begins, as in :func:`fates`. It adds the probabilities.
        rates: With a start: "model", "equal" or a dict, as in :func:`fates`.
        method: With a start: "exact", "sample", or "auto" for exact where that is quick.
        runs: With a start: how many runs to sample for each mutant.
        seed: With a start: the same seed gives the same table, with any executor.
        max_steps: With a start: the most steps of a run, as in :func:`fates`.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes for each worker's solver.

    Returns:
        A DataFrame with a row for each mutant and phenotype: the ``mutant``, the markers, the
        ``count`` of its attractors with that phenotype, and their ``share`` of all its attractors.
        A share is not a probability. With a ``start``, a row also has the ``probability`` of ending
        in that phenotype, and the ``low`` and ``high`` ends of its 95% interval. The table's
        ``attrs["notes"]`` has the settings and the caveats, which :func:`heatmap` shows. If the
        mutants have names, those are in ``mutant``, and a last column has ``mutant_settings``.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        KeyboardInterrupt: After Ctrl-C, its ``finished`` has the table of the mutants so far.
        TypeError: ``mutants`` is not a list of mutants, or a dict of them.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])[["mutant", "b", "count"]]
              mutant  b  count
        0  wild type  0      1
        1  wild type  *      1
        2        a=1  *      1
    """
    settings = run_settings(timeout, progress, max_memory, engine=engine, executor=executor)
    how = Method(method, runs, seed, max_steps, rates)
    names, given = _names_and_mutants(mutants)

    def prepare() -> tuple[Plan, list[Trial]]:
        network = load(model)
        origin = optional_start(network, reachable_from, "reachable_from")
        wild_type = compile_problem(network, settings, fix, origin)
        fates_start = optional_start(network, start, "start")
        plan = plan_screen(network, wild_type, markers, fates_start, how)
        with stage("checking the mutants", "use fewer of them"):
            return plan, list(map(plan.trial, interruptible(given)))

    plan, trials = supervised(prepare, None, settings.reporter())
    if start is not None:
        warn_of_rates(plan.original, rates)
    elif how != Method():
        warn(
            "rates=, method=, runs=, seed= and max_steps= are not used without start=, so this "
            "screen counts attractors and has no probabilities. For those, give a start, such as "
            'start={"*": 0}'
        )
    table, tell = ScreenTable(plan, len(trials), names is not None), row_listener.get()
    tell([table.titles])
    try:
        with closing(run_trials(plan, trials)) as outcomes:
            for k, outcome in enumerate(outcomes):
                tell(table.add(names[k] if names else trials[k].label, trials[k], outcome))
    except KeyboardInterrupt as error:
        vars(error)["finished"] = table.frame()
        raise
    for warning in table.warnings():
        warn(warning)
    return table.frame()


def _names_and_mutants(mutants: Any) -> tuple[list[str] | None, list[Fix]]:
    names = list(map(str, mutants)) if isinstance(mutants, Mapping) else None
    listed = list(mutants if names is None else mutants.values())
    is_no_list = isinstance(mutants, str) or is_frame(mutants)
    # A dict such as {"X": "1..2"} is one mutant, and not a name with its mutant.
    is_one = names and any(isinstance(m, str) and parse_range(m, MAX_LEVEL) for m in listed)
    is_each = all(isinstance(m, str) or hasattr(m, "items") for m in listed)
    if is_no_list or is_one or not is_each:
        raise TypeError(
            "mutants must be a list of dicts or texts, such as [{}, {'p53': 0}, 'ERK=1'], or a "
            "dict of name -> mutant, such as network.mutants"
        )
    return names, [mutant if isinstance(mutant, str) else dict(mutant.items()) for mutant in listed]


def heatmap(
    table: "pd.DataFrame",
    *,
    merge: bool = True,
    sort: bool = True,
    markers: Iterable[str] | None = None,
) -> Picture:
    """Draw a column for each phenotype, and a row for each mutant or each environment.

    Of a screen it shows probabilities if there was a start, and else shares of the attractors.
    Of ``result.phenotypes(markers, by=inputs)`` it shows inputs against phenotypes.

    It has room for 64 rows and 24 phenotypes. Of more rows it keeps the wild type, those with the
    highest and the lowest value of each column, and then those that are least alike.

    Args:
        table: What :func:`screen` or ``result.phenotypes`` returns, or some of its rows.
        merge: Whether mutants with the same values share a row. Environments never do.
        sort: Whether to sort the columns, and to put the wild type first and then the mutants that
            differ most from it. If not, rows and columns come as they first do in the table.
            Environments always do.
        markers: The columns that make a phenotype. Give them if the table leaves a doubt.

    Returns:
        A :class:`Picture`, with the table's notes. It says so if anything had to be left out.

    Raises:
        ValueError: The table is of another kind, has no row, or leaves a doubt. That is so if
            two screens were joined that have different rows for one mutant.

    Examples:
        >>> import colomoto_modules as cm
        >>> table = cm.screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])
        >>> cm.heatmap(table, merge=False, sort=False)
        <Picture: Phenotypes of the wild type and 1 mutant>
    """
    return draw_table(table, markers, merge, sort)
