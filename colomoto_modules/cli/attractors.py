"""The subcommands that give or check the attractors: attractors, count, phenotypes and validate."""

import sys
from argparse import Namespace

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_figure,
    add_markers,
    add_selection,
    fix_of,
    markers_given,
    natural,
    network_of,
    save_figure,
    selection_of,
    split_names,
    within_timeout,
)
from colomoto_modules.display.heat_map import draw_phenotypes
from colomoto_modules.display.tables import (
    as_csv,
    as_json,
    noted,
    noted_phenotypes,
    phenotype_frame,
    phenotypes_csv,
)
from colomoto_modules.display.text import attractors_table, phenotypes_table
from colomoto_modules.public.cross_validation import DEFAULT_SLICES, DEFAULT_TIMEOUT, cross_validate
from colomoto_modules.questions.listing import Listing, listing_of
from colomoto_modules.questions.markers import markers_of, split_by
from colomoto_modules.questions.numbers import counted, digits
from colomoto_modules.questions.phenotypes import Phenotypes
from colomoto_modules.questions.selection import Selection
from colomoto_modules.validation.tools import TOOLS

WRITERS = {"table": attractors_table, "json": as_json, "csv": as_csv}
TABLE_LIMIT = 20
"""So many attractors fit across a terminal in a block or two."""


def add_attractors_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "attractors", "list the attractors", _run_attractors)
    add_selection(parser)
    add = parser.add_argument
    add("--format", choices=WRITERS, default="table", help="default: table")
    add(
        "--limit",
        metavar="N",
        type=natural,
        help=f"list the first N; 0 lists all (default: {TABLE_LIMIT} in a table, otherwise all)",
    )
    add("--levels", action="store_true", help="in JSON and CSV too, give levels, not bits")
    add(
        "--no-sizes",
        dest="sizes",
        action="store_false",
        help="leave out the number of states, which is slow for a very large oscillation",
    )


def _run_attractors(options: Namespace) -> None:
    is_table = options.format == "table"
    limit = TABLE_LIMIT if options.limit is None and is_table else options.limit
    levels = options.levels or is_table

    def work() -> tuple[Listing, str]:
        selection = selection_of(options)
        listing = listing_of(selection, limit or 0, sizes=options.sizes, levels=levels)
        return listing, WRITERS[options.format](listing)

    listing, text = within_timeout(options, work)
    print(text)
    if not is_table and len(listing.rows) < listing.selection.count:
        total = counted(listing.selection.count, "attractor")
        print(
            f"colomoto-modules: listed the first {len(listing.rows):,} of {total}", file=sys.stderr
        )


def add_count_command(add_parser: AddParser) -> None:
    add_selection(add_command(add_parser, "count", "print the number of attractors", _run_count))


def _run_count(options: Namespace) -> None:
    print(digits(within_timeout(options, lambda: selection_of(options).count)))


def add_phenotypes_command(add_parser: AddParser) -> None:
    parser = add_command(
        add_parser, "phenotypes", "count the attractors of each phenotype", _run_phenotypes
    )
    add_selection(parser)
    add_markers(parser)
    parser.add_argument(
        "--format", choices=["table", "csv"], default="table", help="default: table"
    )
    split = "split the counts by these variables, such as the inputs"
    parser.add_argument("--by", metavar="NAME,...", action="append", default=[], help=split)
    add_figure(parser, "--heatmap", "also draw a heat map, with a row for each value of --by")


def _run_phenotypes(options: Namespace) -> None:
    def work() -> tuple[Selection, list[str], list[str], Phenotypes, list[str]]:
        selection = selection_of(options)
        model = selection.problem.model
        given = markers_of(model, markers_given(model, options))
        markers, leading = split_by(model, given, split_names(model, options.by))
        return selection, markers.columns, leading, *noted_phenotypes(selection, markers)

    selection, columns, leading, counts, notes = within_timeout(options, work)
    if options.format == "csv":
        print(phenotypes_csv(columns, counts))
    else:
        print(within_timeout(options, lambda: phenotypes_table(selection, columns, counts)))
    if options.figure:
        table = noted(phenotype_frame(columns, counts, leading), notes)
        save_figure(draw_phenotypes(table), options)


def add_validate_command(add_parser: AddParser) -> None:
    parser = add_command(
        add_parser, "validate", "compare the attractors with other tools'", _run_validate
    )
    parser.set_defaults(timeout=DEFAULT_TIMEOUT)
    parser.epilog = (
        f"--timeout is for each tool, and is {DEFAULT_TIMEOUT:g} by default. The exit status is 0 "
        "only if a tool agrees and none disagrees."
    )
    parser.add_argument(
        "--tool",
        dest="tools",
        type=str.lower,
        choices=[tool.name for tool in TOOLS],
        action="append",
        help="compare with this tool; may be repeated (default: all)",
    )
    parser.add_argument(
        "--slices",
        metavar="N",
        type=natural,
        default=DEFAULT_SLICES,
        help="check N random valuations of the inputs where a tool cannot take the whole result "
        f"(default: {DEFAULT_SLICES})",
    )
    parser.add_argument("--seed", metavar="N", type=natural, default=0, help="chooses those")


def _run_validate(options: Namespace) -> int:
    report = cross_validate(
        within_timeout(options, lambda: network_of(options)),
        options.tools,
        options.timeout,
        slices=options.slices,
        seed=options.seed,
        engine=options.engine,
        fix=fix_of(options),
        progress=options.progress,
        max_memory=options.max_memory,
    )
    print(report)
    return 0 if report.ok else 1
