"""Screens: lists of mutants, their phenotypes, and a heat map of them."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.heat_map import draw_phenotypes, draw_screen, is_phenotype_table
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.screen_table import (
    ScreenRow,
    ScreenWarnings,
    frame_of,
    label_in,
    rows_of,
)
from colomoto_modules.executors import check_executor
from colomoto_modules.network.edges import Fix
from colomoto_modules.network.table_rows import fix_in_row
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.fates import warn_of_rates
from colomoto_modules.public.network import load
from colomoto_modules.public.solving import StartLike, build_problem, start_of
from colomoto_modules.questions.fates.question import RUNS, Method
from colomoto_modules.questions.markers import MarkersLike
from colomoto_modules.questions.none_row import split_none
from colomoto_modules.questions.rates import RatesLike
from colomoto_modules.questions.screening.mutants import Mutants, mutant_in, mutants_of
from colomoto_modules.questions.screening.plan import Plan, plan_of
from colomoto_modules.questions.screening.run import outcomes
from colomoto_modules.supervision import supervised

if TYPE_CHECKING:
    import pandas as pd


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
    return mutants_of(load(model), variables, double, values)


def mutant_of(row: Any) -> dict[Any, int | str]:
    """Get a mutant back from a row of a screen.

    Args:
        row: A row of what :func:`screen` returns, or the text in its "mutant" column.

    Returns:
        Its dict for ``fix``. That does not include the ``fix`` that the screen gave to all mutants.
        A screen writes a name such as ``"ATP->ADP"`` in quotes, so it is not taken for an edge.

    Raises:
        ValueError: The text is not the label of a mutant.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.mutant_of("p53=0, ERK=1"), cm.mutant_of("wild type")
        ({'p53': 0, 'ERK': 1}, {})
    """
    return mutant_in(label_in(row))


def screen(
    model: object,
    mutants: Iterable[Fix],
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
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Find the exact phenotypes of each of many mutants.

    A mutant that cannot be solved does not stop the others. It gets one row, whose ``status`` is
    "timeout" or "failed" and whose ``error`` says why, and there is a warning.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        mutants: A dict of name -> value for each, as from :func:`mutants`. ``{}`` is the wild type.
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
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes for each worker's solver.

    Returns:
        A DataFrame with a row for each mutant and phenotype: the ``mutant``, the markers, the
        ``count`` of its attractors with that phenotype, and their ``share`` of all its attractors.
        A share is not a probability. With a ``start``, a row also has the ``probability`` of ending
        in that phenotype, and the ``low`` and ``high`` ends of its 95% interval. The table's
        ``attrs["notes"]`` has the settings and the caveats, which :func:`heatmap` shows.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        KeyboardInterrupt: After Ctrl-C, its ``finished`` has the table of the mutants so far.
        TypeError: ``mutants`` is not a list of dicts.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])[["mutant", "b", "count"]]
              mutant  b  count
        0  wild type  0      1
        1  wild type  *      1
        2        a=1  *      1
    """
    check_executor(executor)
    listed = _listed(mutants)
    how = Method(method, runs, seed, rates=rates)
    origin = reachable_from, start, how
    plan = plan_screen(model, listed, markers, engine, fix, timeout, max_memory, progress, *origin)
    warn_of_method(plan)
    listed = [fix_in_row(plan.original, mutant) for mutant in listed]
    rows: list[ScreenRow] = []
    complaints = ScreenWarnings()
    try:
        with closing(outcomes(plan, listed, executor, reporter_for(progress))) as stream:
            for mutant, outcome in zip(listed, stream, strict=True):
                rows += list(rows_of(plan, mutant, outcome))  # All of a mutant's rows, or none.
                complaints.note(mutant, outcome)
    except KeyboardInterrupt as error:
        vars(error)["finished"] = frame_of(plan, rows)
        raise
    for complaint in complaints:
        warnings.warn(complaint, stacklevel=2)
    return frame_of(plan, rows)


def heatmap(table: "pd.DataFrame", *, merge: bool = True, sort: bool = True) -> Picture:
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

    Returns:
        A :class:`Picture`, with the table's notes. It says so if anything had to be left out.

    Raises:
        ValueError: The table is of another kind, or has no row.

    Examples:
        >>> import colomoto_modules as cm
        >>> table = cm.screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])
        >>> cm.heatmap(table, merge=False, sort=False)
        <Picture: Phenotypes of the wild type and 1 mutant>
    """
    if is_phenotype_table(table):
        return draw_phenotypes(table, sort)
    return draw_screen(table, merge, sort)


def plan_screen(
    model: object,
    mutants: Mutants,
    markers: MarkersLike,
    engine: str | Engine,
    fix: Fix | None,
    timeout: float | None,
    max_memory: int,
    progress: bool,
    reachable_from: StartLike | None,
    start: StartLike | None,
    method: Method,
) -> Plan:
    """Check the arguments of a screen, and read its model."""
    check_timeout(timeout)

    def work() -> Plan:
        network = load(model)
        wild_type = build_problem(
            network, engine, fix, max_memory=max_memory, reachable_from=reachable_from
        )
        origin = start_of(wild_type.model, start)
        plan = plan_of(network, wild_type, mutants, markers, timeout, origin, method)
        return replace(plan, markers=split_none(plan.markers))

    return supervised(work, None, reporter_for(progress))


def check_timeout(timeout: float | None) -> None:
    """Refuse a bad timeout once, before every mutant fails on it."""
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, or None, not {timeout!r}")


def warn_of_method(plan: Plan) -> None:
    """Say what of the way to find probabilities is not used. Call it from the public function."""
    if plan.start is not None:
        warn_of_rates(plan.model, plan.method.rates)
    elif plan.method != Method():
        warn(
            "rates=, method=, runs= and seed= are not used without start=, so this screen counts "
            'attractors and has no probabilities. For those, give a start, such as start={"*": 0}',
            None,
        )


def _listed(mutants: Iterable[Fix]) -> Mutants:
    listed = list(mutants)
    if isinstance(mutants, Mapping) or not all(hasattr(mutant, "items") for mutant in listed):
        raise TypeError(
            "mutants must be a list of dicts, such as [{}, {'p53': 0}]. "
            "For the file's own, write network.mutants.values()"
        )
    return [dict(mutant.items()) for mutant in listed]
