"""``colomoto-modules attractors``."""

import sys
from argparse import Namespace

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_selection,
    natural,
    selection_of,
    within_timeout,
)
from colomoto_modules.display.export import as_csv, as_json
from colomoto_modules.display.text import attractors_table
from colomoto_modules.questions.listing import Listing, listing_of
from colomoto_modules.questions.numbers import counted

WRITERS = {"table": attractors_table, "json": as_json, "csv": as_csv}
TABLE_LIMIT = 20


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "attractors", "list the attractors", run)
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


def run(options: Namespace) -> None:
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
