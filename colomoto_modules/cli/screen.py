"""``colomoto-modules screen``."""

import csv
import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import ExitStack, closing
from pathlib import Path

from colomoto_modules.cli.batches import add_jobs, pool_of, split_names
from colomoto_modules.cli.fates import add_chances
from colomoto_modules.cli.figures import add_figure, save_figure
from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_start,
    assignment,
    fix_of,
    network_of,
    single_valued,
)
from colomoto_modules.cli.phenotypes import add_markers, markers_given
from colomoto_modules.display.export import inert
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.screen_table import Complaints, Row, columns_of, frame_of, rows_of
from colomoto_modules.display.words import printable
from colomoto_modules.public.fates import warn_of_rates
from colomoto_modules.public.screening import heatmap, mutants, plan_screen
from colomoto_modules.questions.fates.asking import Method
from colomoto_modules.questions.numbers import digits
from colomoto_modules.questions.screening.running import outcomes


def register(add_parser: AddParser) -> None:
    summary = "write the phenotypes of the wild type and of mutants as CSV; --timeout is per mutant"
    parser = add_command(add_parser, "screen", summary, run)
    add_markers(parser)
    add = parser.add_argument
    only = "knock out and over-express only these (default: all)"
    add("--variables", metavar="NAME,...", action="append", help=only)
    add("--double", action="store_true", help="add every pair of mutations")
    add(
        "--mutant",
        metavar="NAME=0|1,...",
        type=lambda text: [assignment(part) for part in text.split(",")],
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


def run(options: Namespace) -> int:
    network = network_of(options)
    listed: list[Mapping[str, int | str]] = [
        {},
        *(single_valued(pairs, "--mutant") for pairs in options.mutant),
    ]
    if options.variables or options.double or not options.mutant:
        variables = options.variables and split_names(network, options.variables)
        values = (0,) if options.knockouts else (0, 1)
        listed += mutants(network, variables, double=options.double, values=values)
    settings = options.engine, fix_of(options), options.timeout, options.max_memory
    origin = (
        single_valued(options.reachable_from, "--reachable-from") or None,
        single_valued(options.start, "--start") or None,
        Method(options.method, options.runs, options.seed),
    )
    markers = markers_given(network, options)
    plan = plan_screen(network, listed, markers, *settings, options.progress, *origin)
    if options.start:
        warn_of_rates(network)
    kept: list[Row] = []
    complaints = Complaints()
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


def _cells(row: Row) -> list[object]:
    count = None if row.number is None else digits(row.number)
    values = (inert(value) if isinstance(value, str) else value for value in row.values)
    return [inert(row.mutant), *values, count, row.share, *row.chance, row.status, inert(row.error)]
