"""The subcommand that tests a model against a table of experiments."""

import sys
from argparse import Namespace
from pathlib import Path

from colomoto_modules.cli.jobs import add_jobs, pool_of
from colomoto_modules.cli.options import AddParser, add_command, fix_of, network_of
from colomoto_modules.display.checks import FAILED, Report, as_csv, as_text, score
from colomoto_modules.display.words import printable
from colomoto_modules.errors import ModelError
from colomoto_modules.public.checks import run_checks
from colomoto_modules.questions.checks.reading import table_of


def add_check_command(add_parser: AddParser) -> None:
    summary = "test a model against experiments, and exit with 1 if one fails; --timeout is per row"
    parser = add_command(add_parser, "check", summary, _run_check)
    columns = "a CSV, TSV or .xlsx file with the columns fix, expect and perhaps start"
    parser.add_argument("table", metavar="TABLE", type=Path, help=columns)
    formats = "a table with the failures first (the default), or CSV in the file's order"
    parser.add_argument("--format", choices=["table", "csv"], default="table", help=formats)
    add_jobs(parser)


def _run_check(options: Namespace) -> int:
    network, table = network_of(options), table_of(options.table)
    settings = options.engine, options.progress, options.max_memory
    fix = fix_of(options)
    with pool_of(options.jobs) as executor:
        try:
            report = run_checks(network, table, fix, options.timeout, executor, *settings)
        except KeyboardInterrupt as error:
            if "finished" in vars(error):
                _print(vars(error)["finished"], options)
            raise
    if not any(report.outcomes):  # A model's CI must not pass because nothing was tested.
        raise ModelError("no row expects anything, so there is nothing to check", table.source)
    _print(report, options)
    return int(any(report.column(FAILED)))


def _print(report: Report, options: Namespace) -> None:
    if options.format == "csv":
        print(as_csv(report), flush=True)
        for line in *report.notes, score(report):
            print(f"colomoto-modules: {printable(line)}", file=sys.stderr)
    else:
        print(as_text(report), flush=True)
