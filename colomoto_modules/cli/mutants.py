"""The subcommands that try many mutants: screen, check and interventions."""

import sys
import warnings
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, TextIO

from ..display.tables.frames import csv_lines, csv_text
from ..display.tables.interventions import as_csv, as_json, as_text
from ..errors import ModelError
from ..network.mutant import Fix
from ..network.spelling import mutant_settings
from ..public.checks import check
from ..public.interventions import interventions
from ..public.screening import heatmap, mutants, row_listener, screen
from ..table_reader import OK, find_columns
from ..wording import printable
from ..wrappers import unwrap
from .jobs import start_pool
from .options import SAMPLING, Options, Parser, say, split_names

INTERVENTION_WRITERS = {"table": as_text, "json": as_json, "csv": as_csv}
VALUES = {"0": (0,), "1": (1,), "0,1": (0, 1)}


def screen_options(parser: Parser) -> None:
    parser.add_markers()
    add = parser.add_argument
    only = "knock out and over-express only these (default: all)"
    parser.add_repeated("--variables", "NAME,...", only)
    add("--double", action="store_true", help="add every pair of mutations")
    mutant = "screen this mutant, or the file's of this name, in place of all single ones"
    parser.add_repeated("--mutant", "NAME=0|1,...", mutant)
    add("--knockouts", action="store_true", help="leave out the over-expressions")
    parser.add_reachable_from()
    parser.add_chances()
    add("--output", metavar="FILE", type=Path, help="write here, not to standard output")
    parser.add_figure("--heatmap", "also draw a heat map")


def run_screen(options: Options) -> int:
    """Write the phenotypes of the wild type and of mutants as CSV; --timeout is per mutant."""
    network = options.load_network()
    listed: list[Fix] = [{}]
    listed += [mutant_settings(network, text, "--mutant") for text in options.mutant]
    if options.variables or options.double or not options.mutant:
        variables = split_names(network, options.variables) or None
        values = (0,) if options.knockouts else (0, 1)
        listed += mutants(network, variables, double=options.double, values=values)
    passed = options.keywords(*SAMPLING, "engine", "start", "reachable_from")
    with ExitStack() as stack:

        @cache
        def output() -> TextIO:
            """It is opened once the arguments are known to be good, so that an old file is kept."""
            if options.output is None:
                return sys.stdout
            return stack.enter_context(open(options.output, "w", encoding="utf-8", newline=""))

        def write(rows: list[list[Any]]) -> None:
            if options.progress and output().isatty() and sys.stderr.isatty():
                sys.stderr.write("\x1b[K")  # Wipe the line of progress, which rows would run into.
                sys.stderr.flush()
            print(csv_lines(rows), end="", file=output(), flush=True)

        stack.callback(row_listener.reset, row_listener.set(write))
        executor = stack.enter_context(start_pool(options.jobs))
        table = screen(network, listed, options.markers_given(network), executor, **passed)
    if options.figure:
        options.save_figure(heatmap(table))
    return int(any(table.iloc[:, find_columns(table.columns).values["status"]] != OK))


def interventions_options(parser: Parser) -> None:
    add = parser.add_argument
    add("--target", metavar="FORMULA", required=True, help="what must hold, such as 'p53 & !ERK'")
    parser.add_number("--max-size", 2, "the most variables to hold at once")
    parser.add_repeated("--variables", "NAME,...", "hold only these (default: all)")
    parser.add_repeated("--exclude", "NAME,...", "never hold these")
    values = "0 is knockouts only, 1 is over-expression only (default: both)"
    add("--values", metavar="0|1|0,1", choices=VALUES, default="0,1", help=values)
    parser.add_format(INTERVENTION_WRITERS)
    parser.add_jobs()


def run_interventions(options: Options) -> None:
    """List the minimal sets of knockouts and over-expressions that force a target."""
    if options.engine != "native":
        raise ValueError("interventions need the native engine: leave out --engine")
    network = options.load_network()
    passed = options.keywords("max_size")
    passed["values"] = VALUES[options.values]
    passed["variables"] = split_names(network, options.variables) or None
    passed["exclude"] = split_names(network, options.exclude)
    with start_pool(options.jobs) as executor:
        found = interventions(network, options.target, executor=executor, **passed)
    print(INTERVENTION_WRITERS[options.format](unwrap(found)))


def check_options(parser: Parser) -> None:
    columns = "a CSV, TSV or .xlsx file with the columns fix, expect and perhaps start"
    parser.add_argument("table", metavar="TABLE", type=Path, help=columns)
    formats = "a table with the failures first (the default), or CSV in the file's order"
    parser.add_argument("--format", choices=["table", "csv"], default="table", help=formats)
    parser.add_jobs()


def run_check(options: Options) -> int:
    """Test a model against experiments, and exit with 1 if one fails; --timeout is per row."""
    network = options.load_network()
    with start_pool(options.jobs) as executor, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no answer for")  # The table has each error.
        try:
            table = check(network, options.table, executor=executor, **options.keywords("engine"))
        except KeyboardInterrupt as error:
            if "finished" in vars(error):
                _print_check(vars(error)["finished"], options)
            raise
    if not any(unwrap(table).outcomes):  # A model's CI must not pass because nothing was tested.
        cause = "no row expects anything, so there is nothing to check"
        raise ModelError(cause, str(options.table))
    _print_check(table, options)
    return int(table["failed"].any())


def _print_check(table: Any, options: Options) -> None:
    from ..display.tables import checks

    report = unwrap(table)
    if options.format == "csv":
        print(csv_text(report.titles, report.rows), flush=True)
        for line in *report.notes, checks.score(report):
            say(printable(line))
    else:
        print(checks.as_text(report), flush=True)
