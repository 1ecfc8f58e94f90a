"""The subcommands that try many mutants: screen and interventions."""

import csv
import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from colomoto_modules.cli.jobs import add_jobs, pool_of
from colomoto_modules.cli.options import (
    AddParser,
    add_chances,
    add_command,
    add_figure,
    add_markers,
    add_start,
    fix_of,
    markers_given,
    natural,
    network_of,
    rates_given,
    save_figure,
    single_valued,
    split_names,
)
from colomoto_modules.display.interventions import as_csv, as_json, as_text
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.screen_table import (
    ScreenRow,
    ScreenWarnings,
    columns_of,
    frame_of,
    rows_of,
)
from colomoto_modules.display.tables import inert
from colomoto_modules.display.words import printable
from colomoto_modules.public.interventions import find
from colomoto_modules.public.screening import heatmap, mutants, plan_screen, warn_of_method
from colomoto_modules.questions.checks.cells import mutant_in_cell
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.numbers import digits
from colomoto_modules.questions.screening.run import outcomes

INTERVENTION_WRITERS = {"table": as_text, "json": as_json, "csv": as_csv}
VALUES = {"0": (0,), "1": (1,), "0,1": (0, 1)}


def add_screen_command(add_parser: AddParser) -> None:
    summary = "write the phenotypes of the wild type and of mutants as CSV; --timeout is per mutant"
    parser = add_command(add_parser, "screen", summary, _run_screen)
    add_markers(parser)
    add = parser.add_argument
    only = "knock out and over-express only these (default: all)"
    add("--variables", metavar="NAME,...", action="append", help=only)
    add("--double", action="store_true", help="add every pair of mutations")
    add(
        "--mutant",
        metavar="NAME=0|1,...",
        action="append",
        default=[],
        help="screen this mutant in place of all single ones; may be repeated",
    )
    add("--knockouts", action="store_true", help="leave out the over-expressions")
    add_start(parser, aliases=())
    add_chances(parser)
    add_jobs(parser)
    add("--output", metavar="FILE", type=Path, help="write here, not to standard output")
    add_figure(parser, "--heatmap", "also draw a heat map")


def _run_screen(options: Namespace) -> int:
    network = network_of(options)
    listed: list[Mapping[str, int | str]] = [
        {},
        *(mutant_in_cell(network, text, "--mutant") for text in options.mutant),
    ]
    if options.variables or options.double or not options.mutant:
        variables = options.variables and split_names(network, options.variables)
        values = (0,) if options.knockouts else (0, 1)
        listed += mutants(network, variables, double=options.double, values=values)
    settings = options.engine, fix_of(options), options.timeout, options.max_memory
    origin = (
        single_valued(options.reachable_from, "--reachable-from") or None,
        single_valued(options.start, "--start") or None,
        Method(options.method, options.runs, options.seed, rates=rates_given(options)),
    )
    markers = markers_given(network, options)
    plan = plan_screen(network, listed, markers, *settings, options.progress, *origin)
    warn_of_method(plan)
    kept: list[ScreenRow] = []
    complaints = ScreenWarnings()
    with ExitStack() as stack:
        file = sys.stdout
        if options.output:
            file = stack.enter_context(options.output.open("w", encoding="utf-8", newline=""))
        executor = stack.enter_context(pool_of(options.jobs))
        reporter = reporter_for(options.progress)
        stream = stack.enter_context(closing(outcomes(plan, listed, executor, reporter)))
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(inert, columns_of(plan)))
        file.flush()
        for mutant, outcome in zip(listed, stream, strict=True):
            rows = list(rows_of(plan, mutant, outcome))
            if reporter is not None and file.isatty():
                reporter.close()  # Wipe its line, which the rows would run into.
            writer.writerows(map(_cells, rows))
            file.flush()
            kept += rows if options.figure else []
            complaints.note(mutant, outcome)
    if options.figure:
        save_figure(heatmap(frame_of(plan, kept)), options)
    for complaint in complaints:
        print(f"colomoto-modules: {printable(complaint)}", file=sys.stderr)
    return int(complaints.has_failures)


def _cells(row: ScreenRow) -> list[object]:
    count = None if row.number is None else digits(row.number)
    values = (inert(value) if isinstance(value, str) else value for value in row.values)
    return [inert(row.mutant), *values, count, row.share, *row.chance, row.status, inert(row.error)]


def add_interventions_command(add_parser: AddParser) -> None:
    summary = "list the minimal sets of knockouts and over-expressions that force a target"
    parser = add_command(add_parser, "interventions", summary, _run_interventions)
    add = parser.add_argument
    names: dict[str, Any] = {"metavar": "NAME,...", "action": "append"}
    add("--target", metavar="FORMULA", required=True, help="what must hold, such as 'p53 & !ERK'")
    add("--max-size", metavar="N", type=natural, default=2, help="most to hold (default: 2)")
    add("--variables", help="hold only these (default: all)", **names)
    add("--exclude", default=[], help="never hold these", **names)
    add(
        "--values",
        metavar="0|1|0,1",
        choices=VALUES,
        default="0,1",
        help="0 is knockouts only, 1 is over-expression only (default: both)",
    )
    add("--format", choices=INTERVENTION_WRITERS, default="table", help="default: table")
    add_jobs(parser)


def _run_interventions(options: Namespace) -> None:
    if options.engine != "native":
        raise ValueError("interventions need the native engine: leave out --engine")
    network = network_of(options)
    with pool_of(options.jobs) as executor:
        answer = find(
            network,
            options.target,
            options.max_size,
            options.variables and split_names(network, options.variables),
            split_names(network, options.exclude),
            VALUES[options.values],
            fix_of(options),
            options.timeout,
            executor,
            options.progress,
            options.max_memory,
        )
    print(INTERVENTION_WRITERS[options.format](answer))
