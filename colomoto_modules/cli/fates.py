"""``colomoto-modules fates``."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress

from colomoto_modules.cli.batches import add_jobs, pool_of
from colomoto_modules.cli.figures import add_figure, save_figure
from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    fix_of,
    natural,
    network_of,
    single_valued,
)
from colomoto_modules.cli.phenotypes import add_markers, markers_given
from colomoto_modules.display.fates_table import fates_csv, fates_text
from colomoto_modules.public.fates import barchart, fates
from colomoto_modules.questions.fates.asking import MAX_STEPS, METHODS, RUNS


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "fates", "give the probability of each phenotype", run)
    add_markers(parser)
    add_chances(parser)
    add = parser.add_argument
    add(
        "--max-steps",
        metavar="N",
        type=natural,
        default=MAX_STEPS,
        help=f"leave a run undecided after this many (default: {MAX_STEPS})",
    )
    add_jobs(parser)
    add("--format", choices=["table", "csv"], default="table", help="default: table")
    add_figure(parser, "--barchart", "also draw a bar chart")


def add_chances(parser: ArgumentParser) -> None:
    """The options that say where the cell begins, and how its fates are found."""
    add = parser.add_argument
    add(
        "--start",
        metavar="NAME=VALUE",
        type=_setting,
        action="append",
        default=[],
        help="a value, a level, a range or a chance of being on; may be repeated; "
        "a variable that is left out starts at random, unless '*=0' turns all others off",
    )
    add("--method", choices=METHODS, default="auto", help="default: exact where that is quick")
    add("--runs", metavar="N", type=natural, default=RUNS, help=f"to sample (default: {RUNS})")
    add("--seed", metavar="N", type=natural, default=0, help="default: 0")


def run(options: Namespace) -> None:
    network = network_of(options)
    passed = "method", "runs", "seed", "max_steps", "timeout", "engine", "progress", "max_memory"
    with pool_of(options.jobs) as executor:
        table = fates(
            network,
            single_valued(options.start, "--start"),
            markers_given(network, options),
            fix=fix_of(options),
            executor=executor,
            **{name: getattr(options, name) for name in passed},
        )
    print(fates_csv(table) if options.format == "csv" else fates_text(table))
    if options.figure:
        save_figure(barchart(table), options)


def _setting(text: str) -> tuple[str, int | float | str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not name or not value:
        raise ArgumentTypeError(f"expected NAME=VALUE, such as p53=1 or p53=0.2, not {text!r}")
    with suppress(ValueError):
        return name, int(value) if value.isdecimal() else float(value)
    return name, value
