"""``colomoto-modules screen``."""

import csv
import sys
from argparse import Namespace
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    assignment,
    fix_of,
    natural,
    network_of,
    picture_path,
    single_valued,
)
from colomoto_modules.display.export import inert
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.screen_table import Row, columns_of, complaint, frame_of, rows_of
from colomoto_modules.display.words import printable
from colomoto_modules.public.network import Network
from colomoto_modules.public.screening import heatmap, mutants, plan_screen
from colomoto_modules.questions.numbers import digits
from colomoto_modules.questions.screening.outcome import OK
from colomoto_modules.questions.screening.running import outcomes


def register(add_parser: AddParser) -> None:
    summary = "write the phenotypes of the wild type and of mutants as CSV; --timeout is per mutant"
    add = add_command(add_parser, "screen", summary, run).add_argument
    names: dict[str, Any] = {"metavar": "NAME,...", "action": "append"}
    add("--markers", required=True, help="the variables that make a phenotype", **names)
    add("--variables", help="knock out and over-express only these (default: all)", **names)
    add("--double", action="store_true", help="add every pair of mutations")
    add(
        "--mutant",
        metavar="NAME=0|1,...",
        type=lambda text: [assignment(part) for part in text.split(",")],
        action="append",
        default=[],
        help="screen this mutant in place of all single ones; may be repeated",
    )
    add(
        "--jobs",
        metavar="N",
        type=natural,
        default=1,
        help="processes; 0 is one a core (default: 1)",
    )
    add("--output", metavar="FILE", type=Path, help="write here, not to standard output")
    add("--heatmap", metavar="FILE", type=picture_path, help="also draw a heat map, .svg or .png")


def run(options: Namespace) -> int:
    network = network_of(options)
    listed = [{}, *(single_valued(pairs, "--mutant") for pairs in options.mutant)]
    if options.variables or options.double or not options.mutant:
        variables = options.variables and _names(network, options.variables)
        listed += mutants(network, variables, double=options.double)
    settings = options.engine, fix_of(options), options.timeout, options.max_memory
    markers = _names(network, options.markers)
    plan = plan_screen(network, listed, markers, *settings, options.progress)
    kept: list[Row] = []
    with ExitStack() as stack:
        file = sys.stdout
        if options.output:
            file = stack.enter_context(options.output.open("w", encoding="utf-8", newline=""))
        executor = None if options.jobs == 1 else _pool(options.jobs)
        if executor is not None:
            # The pool cancels its own tasks: before Python 3.12, one that loses its workers to
            # Ctrl-C prints a traceback for any task that was cancelled from outside.
            stack.callback(executor.shutdown, cancel_futures=True)
        reporter = reporter_for(options.progress)
        stream = stack.enter_context(
            closing(outcomes(plan, listed, executor, reporter, withdraw=False))
        )
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(inert, columns_of(plan.markers.columns)))
        file.flush()
        for mutant, outcome in zip(listed, stream, strict=True):
            rows = list(rows_of(mutant, outcome, len(plan.markers.columns)))
            if reporter is not None and file.isatty():
                reporter.close()  # Wipe its line, which the rows would run into.
            writer.writerows(map(_cells, rows))
            file.flush()
            kept += rows if options.heatmap or outcome.status != OK else []
    if options.heatmap:
        heatmap(frame_of(plan.markers.columns, kept)).save(options.heatmap)
    if marked := [row for row in kept if row.status != OK]:
        print(f"colomoto-modules: {printable(complaint(marked, len(listed)))}", file=sys.stderr)
    return 1 if marked else 0


def _names(network: Network, arguments: Iterable[str]) -> list[str]:
    """Names between commas. An argument that is itself a name may hold a comma."""
    return [
        name
        for argument in arguments
        for name in (
            [argument] if argument in network.variables else map(str.strip, argument.split(","))
        )
    ]


def _pool(jobs: int) -> Executor:
    import signal
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Ctrl-C reaches the workers too: they end at once, and the command alone reports it.
    ending = (signal.SIGINT, signal.SIG_DFL)
    return ProcessPoolExecutor(jobs or None, get_context("spawn"), signal.signal, ending)


def _cells(row: Row) -> list[object]:
    count = None if row.number is None else digits(row.number)
    return [inert(row.mutant), *row.values, count, row.share, row.status, inert(row.error)]
