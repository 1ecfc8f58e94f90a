"""``colomoto-modules fates``."""

from argparse import Namespace

from colomoto_modules.cli.jobs import add_jobs, pool_of
from colomoto_modules.cli.options import (
    AddParser,
    add_chances,
    add_command,
    add_figure,
    add_markers,
    fix_of,
    markers_given,
    natural,
    network_of,
    save_figure,
    single_valued,
)
from colomoto_modules.display.fates import fates_csv, fates_text
from colomoto_modules.public.fates import barchart, fates
from colomoto_modules.questions.fates.question import MAX_STEPS


def add_fates_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "fates", "give the probability of each phenotype", _run_fates)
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


def _run_fates(options: Namespace) -> None:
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
