"""Tests a model against what experiments have shown."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from os import PathLike
from typing import IO, Any

from ..budget import MAX_MEMORY
from ..errors import warn
from ..lazy import pd
from ..network.mutant import Fix
from ..questions.checks.carried import carried_warnings
from ..questions.checks.reading import read_experiments, with_fix_column
from ..questions.checks.table import FIX
from ..questions.checks.verdicts import Experiments
from ..questions.markers import Markers
from ..questions.problem import compile_problem
from ..questions.screening.mutant_solver import Outcome
from ..questions.screening.mutants import Plan
from ..questions.screening.run import run_trials
from ..supervision import stage, supervised
from ..table_reader import fixed_note
from .engine import Engine
from .network import load
from .solving import run_settings


def check(
    model: object,
    experiments: "pd.DataFrame | Iterable[Mapping[str, Any]] | str | PathLike[str] | IO[Any]",
    *,
    fix: Fix | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    engine: str | Engine = "native",
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> "pd.DataFrame":
    """Test a model against a table of experiments, exactly.

    Each row has these cells. Any others are carried along, with a warning if they look like
    settings or a readout.

    - ``fix``: what the experiment holds. It is a dict, text such as "ABA=1, Rb->E2F=0" or
      "RAS KO + MDM2=OE", or the name of one of ``network.mutants``. An empty cell, "control" and
      "none" are the wild type. The table of a screen or of interventions needs no such column.
    - ``expect``: a condition, as ``where`` takes it. A formula such as "Closure & !ROS" must hold
      in every state of an attractor. A dict may be written as text too: "Ca2c=*" expects an
      oscillation, and "Growth=OFF" a 0. A row with an empty cell is not solved, and has no verdict.
    - ``start``, if you wish: only the attractors in its reach count. It is a dict, text such as
      "*=0, ABA=1", the name of one of ``network.initial_states``, or an attractor. A variable that
      is held starts at its held value, and one that you leave out may start at any value.

    A row passes if its verdict is "always". It fails with any other verdict, and if it cannot be
    read or solved. Such a bad row does not stop the others, and there is a warning.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        experiments: A DataFrame, a list of dicts, or a CSV, TSV or .xlsx file.
        fix: Variables to hold in all experiments, unless a row says otherwise.
        timeout: Seconds for each row.
        executor: A ``concurrent.futures.Executor`` to do the work on; by default it is done here.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes for each worker's solver.

    Returns:
        A DataFrame of the experiments, in their order, with ``fix``, ``expect`` and ``start`` as
        text. It adds the ``verdict`` ("always", "sometimes" or "never"), how many attractors
        ``met`` the condition out of all ``attractors``, what the others have ``instead``, whether
        the row ``failed``, and the ``error`` of a bad row. A column of yours with one of these
        titles gets a "_" after it. The table shows its failures first, with a score. A selection
        from it is a plain DataFrame.

    Raises:
        ModelError: The model or the file cannot be read, the table lacks a column, or the ``fix``
            of all rows does not fit the model.
        KeyboardInterrupt: After Ctrl-C, its ``finished`` has the table of the rows that are done.
        TypeError: ``experiments`` is of another kind.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> experiments = [{"fix": "a=0", "expect": "!b"}, {"fix": "a=1", "expect": "b"}]
        >>> cm.check("a, a\\nb, a & !b", experiments)
           fix  expect  verdict  met  attractors  instead
        1  a=1  b       never    0    1           b=* in 1
        0  a=0  !b      always   1    1
        <BLANKLINE>
        1 of 2 experiments passed: 1 never met.
    """
    from ..display.tables.checks import ERROR, check_frame, make_report

    settings = run_settings(timeout, progress, max_memory, engine=engine, executor=executor)
    table = read_experiments(experiments)

    def read() -> Experiments:
        network = load(model)
        plan = Plan(compile_problem(network, settings, fix), network, Markers({}, {}))
        with stage("reading the experiments", "check fewer of them"):
            whole = with_fix_column(table, network)
            for caution in carried_warnings(whole, network):
                warn(caution, table.source)
            return Experiments(whole, plan)

    asked = supervised(read, None, settings.reporter())
    done: list[Outcome] = []
    try:
        with closing(run_trials(asked.plan, asked.trials)) as outcomes:
            for outcome in outcomes:
                done.append(outcome)
    except KeyboardInterrupt as error:
        report = make_report(asked, asked.findings(done))
        vars(error)["finished"] = check_frame(report, table, experiments)
        raise
    report = make_report(asked, asked.findings(done))
    if FIX not in table.titles and (note := fixed_note(experiments)) and note not in report.notes:
        warn(f"the rows lack what their whole table had, so give it to check as fix=. {note}")
    if errors := list(filter(None, report.column(ERROR))):
        some = f"{len(errors):,} of {len(report.rows):,} rows"
        warn(f"no answer for {some}; the error column says why. The first is {errors[0]}")
    return check_frame(report, table, experiments)
