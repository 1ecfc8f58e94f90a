"""Screens: lists of mutants, their phenotypes, and a heat map of them."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import TYPE_CHECKING, Any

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
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.fates import warn_of_rates
from colomoto_modules.public.network import load
from colomoto_modules.public.solving import MAX_MEMORY, check_executor, pose
from colomoto_modules.questions.fates.asking import RUNS, Method
from colomoto_modules.questions.markers import MarkersLike
from colomoto_modules.questions.screening.mutants import Mutants, mutant_in, mutants_of
from colomoto_modules.questions.screening.planning import Plan, plan_of
from colomoto_modules.questions.screening.running import outcomes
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
    """Every knockout and over-expression, as ``fix`` dicts for :func:`screen`.

    Args:
        model: Anything that :func:`load` takes.
        variables: Those to mutate; by default all. A multi-valued one goes to 0 and its top level
            only, never to a level between.
        double: Add every pair of mutations of two variables, after the single ones.
        values: ``(0,)`` gives only knockouts, and ``(1,)`` only over-expressions.

    >>> mutants("a, b\\nb, a")
    [{'a': 0}, {'a': 1}, {'b': 0}, {'b': 1}]
    """
    return mutants_of(load(model), variables, double, values)


def mutant_of(row: Any) -> dict[str, int | str]:
    """The ``fix`` dict of a row of a screen, or of the text in its "mutant" column.

    It does not include the ``fix`` that the screen gave to all mutants.

    >>> mutant_of("p53=0, ERK=1"), mutant_of("wild type")
    ({'p53': 0, 'ERK': 1}, {})
    """
    return mutant_in(label_in(row))


def screen(
    model: object,
    mutants: Iterable[Mapping[str, int | str]],
    markers: MarkersLike,
    executor: Executor | None = None,
    timeout: float | None = None,
    *,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    reachable_from: Mapping[str, float | str] | None = None,
    start: Mapping[str, int | float | str] | None = None,
    method: str = "auto",
    runs: int = RUNS,
    seed: int = 0,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """The exact phenotypes of each mutant, as a tidy table.

    A row has a mutant, a value for each marker, the ``count`` of its attractors with that phenotype
    and their ``share`` of all its attractors. A mutant that could not be solved has one row, whose
    ``status`` is "timeout" or "failed" and whose ``error`` says why.

    A share is not a probability. With a ``start``, each row also has the ``probability`` of ending
    in that phenotype, and the ``low`` and ``high`` ends of its 95% interval.

    Args:
        model: Anything that :func:`load` takes.
        mutants: A ``fix`` dict each, as from :func:`mutants`. ``{}`` is the wild type.
        markers: The variables that make a phenotype, or a dict of name -> condition.
        executor: Where to run the mutants; by default, here.
        timeout: Seconds for each mutant.
        fix: Variables to make constant in all mutants, unless a mutant says otherwise.
        reachable_from: Count only the attractors that this state can reach, as in :func:`solve`.
        start: Where the cell begins. It, ``method``, ``runs`` and ``seed`` are as in :func:`fates`.
        max_memory: Bytes for each worker's solver.

    >>> screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])[["mutant", "b", "count"]]
          mutant  b  count
    0  wild type  0      1
    1  wild type  *      1
    2        a=1  *      1
    """
    check_executor(executor)
    listed = _listed(mutants)
    origin = reachable_from, start, Method(method, runs, seed)
    plan = plan_screen(model, listed, markers, engine, fix, timeout, max_memory, progress, *origin)
    if start is not None:
        warn_of_rates(plan.model)
    rows: list[ScreenRow] = []
    complaints = ScreenWarnings()
    with closing(outcomes(plan, listed, executor, reporter_for(progress))) as stream:
        for mutant, outcome in zip(listed, stream, strict=True):
            rows += rows_of(plan, mutant, outcome)
            complaints.note(mutant, outcome)
    for complaint in complaints:
        warnings.warn(complaint, stacklevel=2)
    return frame_of(plan, rows)


def heatmap(table: "pd.DataFrame") -> Picture:
    """A column for each phenotype, and a row for each mutant or each environment.

    ``table`` is what :func:`screen` or ``result.phenotypes`` returns, or some of its rows.

    Of a screen it shows probabilities if there was a start, and else shares of the attractors.
    Mutants with the same values have one row; the wild type comes first, then those that differ
    most from it. Of ``result.phenotypes(markers, by=inputs)`` it shows inputs against phenotypes.
    """
    return draw_phenotypes(table) if is_phenotype_table(table) else draw_screen(table)


def plan_screen(
    model: object,
    mutants: Mutants,
    markers: MarkersLike,
    engine: str | Engine,
    fix: Mapping[str, int | str] | None,
    timeout: float | None,
    max_memory: int,
    progress: bool,
    reachable_from: Mapping[str, float | str] | None,
    start: Mapping[str, object] | None,
    method: Method,
) -> Plan:
    """Check the arguments of a screen, and read its model."""
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, or None, not {timeout!r}")

    def work() -> Plan:
        wild_type = pose(model, engine, fix, max_memory=max_memory, reachable_from=reachable_from)
        return plan_of(wild_type, mutants, markers, timeout, start, method)

    return supervised(work, None, reporter_for(progress))


def _listed(mutants: Iterable[Mapping[str, int | str]]) -> Mutants:
    listed = list(mutants)
    if isinstance(mutants, Mapping) or not all(hasattr(mutant, "items") for mutant in listed):
        raise TypeError(
            "mutants must be a list of dicts, such as [{}, {'p53': 0}]. "
            "For the file's own, write network.mutants.values()"
        )
    return [dict(mutant.items()) for mutant in listed]
