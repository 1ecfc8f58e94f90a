"""Screens: lists of mutants, their phenotypes, and a heat map of them."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import TYPE_CHECKING

from colomoto_modules.display.picture import Picture
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.screen_picture import draw_screen
from colomoto_modules.display.screen_table import Row, complaint, frame_of, rows_of
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.network import load
from colomoto_modules.public.solving import MAX_MEMORY, pose
from colomoto_modules.questions.screening.bench import Plan
from colomoto_modules.questions.screening.mutants import mutants_of
from colomoto_modules.questions.screening.outcome import OK
from colomoto_modules.questions.screening.planning import plan_of
from colomoto_modules.questions.screening.running import Mutants, outcomes
from colomoto_modules.supervision import supervised

if TYPE_CHECKING:
    import pandas as pd


def mutants(
    model: object, variables: Iterable[str] | None = None, *, double: bool = False
) -> list[dict[str, int]]:
    """Every knockout and over-expression, as ``fix`` dicts for :func:`screen`.

    Args:
        model: Anything that :func:`load` takes.
        variables: Those to mutate; by default all. A multi-valued one goes to 0 and its top level.
        double: Add every pair of mutations of two variables, after the single ones.

    >>> mutants("a, b\\nb, a")
    [{'a': 0}, {'a': 1}, {'b': 0}, {'b': 1}]
    """
    return mutants_of(load(model), variables, double)


def screen(
    model: object,
    mutants: Iterable[Mapping[str, int]],
    markers: Iterable[str],
    executor: Executor | None = None,
    timeout: float | None = None,
    *,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """The exact phenotypes of each mutant, as a tidy table.

    A row has a mutant, a value for each marker, the ``count`` of its attractors with that phenotype
    and their ``share`` of all its attractors. A mutant that could not be solved has one row, whose
    ``status`` is "timeout" or "failed" and whose ``error`` says why.

    Args:
        model: Anything that :func:`load` takes.
        mutants: A ``fix`` dict each, as from :func:`mutants`. ``{}`` is the wild type.
        markers: The variables that make a phenotype.
        executor: Where to run the mutants; by default, here and in turn.
        timeout: Seconds for each mutant.
        fix: Variables to make constant in all mutants, unless a mutant says otherwise.
        max_memory: Bytes for each worker's solver.

    >>> screen("a, a\\nb, a & !b", [{}, {"a": 1}], ["b"])[["mutant", "b", "count"]]
          mutant  b  count
    0  wild type  0      1
    1  wild type  *      1
    2        a=1  *      1
    """
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}. "
            "A Dask client has one: client.get_executor()"
        )
    listed = _listed(mutants)
    plan = plan_screen(model, listed, markers, engine, fix, timeout, max_memory, progress)
    rows: list[Row] = []
    with closing(outcomes(plan, listed, executor, reporter_for(progress))) as stream:
        for mutant, outcome in zip(listed, stream, strict=True):
            rows += rows_of(mutant, outcome, len(plan.markers.columns))
    if marked := [row for row in rows if row.status != OK]:
        warnings.warn(complaint(marked, len(listed)), stacklevel=2)
    return frame_of(plan.markers.columns, rows)


def heatmap(table: "pd.DataFrame") -> Picture:
    """The share of each mutant's attractors that has each phenotype.

    ``table`` is what :func:`screen` returns, or some of its rows. Mutants with the same shares have
    one row; the wild type comes first, then those that differ most from it.
    """
    return draw_screen(table)


def plan_screen(
    model: object,
    mutants: Mutants,
    markers: Iterable[str],
    engine: str | Engine,
    fix: Mapping[str, int | str] | None,
    timeout: float | None,
    max_memory: int,
    progress: bool,
) -> Plan:
    """Check the arguments of a screen, and read its model."""
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, or None, not {timeout!r}")

    def work() -> Plan:
        return plan_of(pose(model, engine, fix, max_memory=max_memory), mutants, markers, timeout)

    return supervised(work, None, reporter_for(progress))


def _listed(mutants: Iterable[Mapping[str, int]]) -> list[dict[str, int]]:
    listed = list(mutants)
    if isinstance(mutants, Mapping) or not all(hasattr(mutant, "items") for mutant in listed):
        raise TypeError("mutants must be a list of dicts, such as [{}, {'p53': 0}]")
    return [dict(mutant.items()) for mutant in listed]
