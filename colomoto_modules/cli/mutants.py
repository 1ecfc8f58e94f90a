"""The subcommands that try many mutants: screen, check and interventions."""

import sys
import warnings
from argparse import Namespace
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, TextIO

from colomoto_modules.cli.jobs import start_pool
from colomoto_modules.cli.options import (
    SAMPLING,
    AddParser,
    add_chances,
    add_command,
    add_figure,
    add_format,
    add_jobs,
    add_markers,
    add_number,
    add_reachable_from,
    add_repeated,
    keywords,
    load_network,
    markers_given,
    save_figure,
    say,
    split_names,
)
from colomoto_modules.display.tables.frames import csv_lines, csv_text
from colomoto_modules.display.tables.interventions import as_csv, as_json, as_text
from colomoto_modules.errors import ModelError
from colomoto_modules.network.mutant import Fix
from colomoto_modules.network.spelling import mutant_settings
from colomoto_modules.public.checks import check
from colomoto_modules.public.interventions import interventions
from colomoto_modules.public.screening import heatmap, mutants, row_listener, screen
from colomoto_modules.table_reader import OK, find_columns
from colomoto_modules.wording import printable
from colomoto_modules.wrappers import unwrap

INTERVENTION_WRITERS = {"table": as_text, "json": as_json, "csv": as_csv}
VALUES = {"0": (0,), "1": (1,), "0,1": (0, 1)}


def add_screen_command(add_parser: AddParser) -> None:
    summary = "write the phenotypes of the wild type and of mutants as CSV; --timeout is per mutant"
    parser = add_command(add_parser, "screen", summary, _run_screen)
    add_markers(parser)
    add = parser.add_argument
    only = "knock out and over-express only these (default: all)"
    add_repeated(parser, "--variables", "NAME,...", only)
    add("--double", action="store_true", help="add every pair of mutations")
    mutant = "screen this mutant, or the file's of this name, in place of all single ones"
    add_repeated(parser, "--mutant", "NAME=0|1,...", mutant)
    add("--knockouts", action="store_true", help="leave out the over-expressions")
    add_reachable_from(parser)
    add_chances(parser)
    add("--output", metavar="FILE", type=Path, help="write here, not to standard output")
    add_figure(parser, "--heatmap", "also draw a heat map")


def _run_screen(options: Namespace) -> int:
    network = load_network(options)
    listed: list[Fix] = [
        {},
        *(mutant_settings(network, text, "--mutant") for text in options.mutant),
    ]
    if options.variables or options.double or not options.mutant:
        variables = split_names(network, options.variables) or None
        values = (0,) if options.knockouts else (0, 1)
        listed += mutants(network, variables, double=options.double, values=values)
    passed = keywords(options, *SAMPLING, "engine", "start", "reachable_from")
    with ExitStack() as stack:

        @cache
        def output() -> TextIO:
            """It is opened once the arguments are known to be good, so that an old file is kept."""
            path = options.output
            return (
                stack.enter_context(path.open("w", encoding="utf-8", newline=""))
                if path
                else sys.stdout
            )

        def write(rows: list[list[Any]]) -> None:
            if options.progress and output().isatty() and sys.stderr.isatty():
                sys.stderr.write("\x1b[K")  # Wipe the line of progress, which rows would run into.
                sys.stderr.flush()
            print(csv_lines(rows), end="", file=output(), flush=True)

        stack.callback(row_listener.reset, row_listener.set(write))
        executor = stack.enter_context(start_pool(options.jobs))
        table = screen(network, listed, markers_given(network, options), executor, **passed)
    if options.figure:
        save_figure(heatmap(table), options)
    return int(any(table.iloc[:, find_columns(table.columns).values["status"]] != OK))


def add_interventions_command(add_parser: AddParser) -> None:
    summary = "list the minimal sets of knockouts and over-expressions that force a target"
    parser = add_command(add_parser, "interventions", summary, _run_interventions)
    add = parser.add_argument
    add("--target", metavar="FORMULA", required=True, help="what must hold, such as 'p53 & !ERK'")
    add_number(parser, "--max-size", 2, "the most variables to hold at once")
    add_repeated(parser, "--variables", "NAME,...", "hold only these (default: all)")
    add_repeated(parser, "--exclude", "NAME,...", "never hold these")
    values = "0 is knockouts only, 1 is over-expression only (default: both)"
    add("--values", metavar="0|1|0,1", choices=VALUES, default="0,1", help=values)
    add_format(parser, INTERVENTION_WRITERS)
    add_jobs(parser)


def _run_interventions(options: Namespace) -> None:
    if options.engine != "native":
        raise ValueError("interventions need the native engine: leave out --engine")
    network = load_network(options)
    with start_pool(options.jobs) as executor:
        found = interventions(
            network,
            options.target,
            variables=split_names(network, options.variables) or None,
            exclude=split_names(network, options.exclude),
            values=VALUES[options.values],
            executor=executor,
            **keywords(options, "max_size"),
        )
    print(INTERVENTION_WRITERS[options.format](unwrap(found)))


def add_check_command(add_parser: AddParser) -> None:
    summary = "test a model against experiments, and exit with 1 if one fails; --timeout is per row"
    parser = add_command(add_parser, "check", summary, _run_check)
    columns = "a CSV, TSV or .xlsx file with the columns fix, expect and perhaps start"
    parser.add_argument("table", metavar="TABLE", type=Path, help=columns)
    formats = "a table with the failures first (the default), or CSV in the file's order"
    parser.add_argument("--format", choices=["table", "csv"], default="table", help=formats)
    add_jobs(parser)


def _run_check(options: Namespace) -> int:
    network = load_network(options)
    with start_pool(options.jobs) as executor, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no answer for")  # The table has each error.
        try:
            table = check(network, options.table, executor=executor, **keywords(options, "engine"))
        except KeyboardInterrupt as error:
            if "finished" in vars(error):
                _print_check(vars(error)["finished"], options)
            raise
    if not any(unwrap(table).outcomes):  # A model's CI must not pass because nothing was tested.
        raise ModelError(
            "no row expects anything, so there is nothing to check", str(options.table)
        )
    _print_check(table, options)
    return int(table["failed"].any())


def _print_check(table: Any, options: Namespace) -> None:
    from colomoto_modules.display.tables import checks

    report = unwrap(table)
    if options.format == "csv":
        print(csv_text(report.titles, report.rows), flush=True)
        for line in *report.notes, checks.score(report):
            say(printable(line))
    else:
        print(checks.as_text(report), flush=True)
