"""The subcommands that show a network, its modules and its attractors, or convert or check it."""

from functools import partial
from pathlib import Path
from typing import Any

from ..adapters.formats.registry import writable_endings
from ..display.plots.picture import Picture
from ..display.tables.frames import as_csv, as_json, csv_text, frame_rows
from ..display.tables.terminal import attractors_table, modules_table, phenotypes_table
from ..public.cross_validation import DEFAULT_SLICES, DEFAULT_TIMEOUT, cross_validate
from ..public.decomposition import decompose
from ..public.network import read_network
from ..public.screening import heatmap
from ..questions.attractors.listing import Listing, list_attractors
from ..validation.tools import TOOLS
from ..wording import counted, digits
from ..wrappers import unwrap
from .options import Options, Parser, say, settings_text, split_names

WRITERS = {"table": attractors_table, "json": as_json, "csv": as_csv}
TABLE_LIMIT = 20
"""So many attractors fit across a terminal in a block or two."""


def attractors_options(parser: Parser) -> None:
    parser.add_selection()
    parser.add_format(WRITERS)
    add = parser.add_argument
    limit = f"list the first N; 0 lists all (default: {TABLE_LIMIT} in a table, otherwise all)"
    parser.add_number("--limit", None, limit)
    add("--levels", action="store_true", help="in JSON and CSV too, give levels, not bits")
    sizes = "leave out the number of states, which is slow for a very large oscillation"
    add("--no-sizes", dest="sizes", action="store_false", help=sizes)


def run_attractors(options: Options) -> None:
    """List the attractors."""
    is_table = options.format == "table"
    limit = TABLE_LIMIT if options.limit is None and is_table else options.limit
    levels = options.levels or is_table

    def work() -> tuple[Listing, str]:
        listing = list_attractors(
            unwrap(options.solved()), limit or 0, sizes=options.sizes, levels=levels
        )
        return listing, WRITERS[options.format](listing)

    listing, text = options.within_timeout(work)
    print(text)
    if not is_table and len(listing.rows) < listing.selection.count:
        total = counted(listing.selection.count, "attractor")
        say(f"listed the first {len(listing.rows):,} of {total}")


def run_count(options: Options) -> None:
    """Print the number of attractors."""
    print(digits(options.within_timeout(lambda: options.solved().count())))


def phenotypes_options(parser: Parser) -> None:
    parser.add_selection()
    parser.add_markers()
    parser.add_format()
    split = "split the counts by these variables, such as the inputs"
    parser.add_repeated("--by", "NAME,...", split)
    parser.add_figure("--heatmap", "also draw a heat map, with a row for each value of --by")


def run_phenotypes(options: Options) -> None:
    """Count the attractors of each phenotype."""

    def work() -> tuple[Any, str]:
        result = options.solved()
        model = unwrap(result).problem.model
        table = result.phenotypes(options.markers_given(model), by=split_names(model, options.by))
        write = csv_text if options.format == "csv" else partial(phenotypes_table, unwrap(result))
        return table, write(*frame_rows(table))

    table, text = options.within_timeout(work)
    print(text)
    if options.figure:
        options.save_figure(heatmap(table))


def validate_options(parser: Parser) -> None:
    parser.set_defaults(timeout=DEFAULT_TIMEOUT)
    parser.epilog = (
        f"--timeout is for each tool, and is {DEFAULT_TIMEOUT:g} by default. The exit status is 0 "
        "only if a tool agrees and none disagrees."
    )
    tools, purpose = [tool.name for tool in TOOLS], "compare with this tool (default: all)"
    parser.add_repeated(
        "--tool", "{" + ",".join(tools) + "}", purpose, type=str.lower, choices=tools
    )
    slices = "check N random valuations of the inputs where a tool cannot take the whole result"
    parser.add_number("--slices", DEFAULT_SLICES, slices)
    parser.add_number("--seed", 0, "chooses those valuations")


def run_validate(options: Options) -> int:
    """Compare the attractors with other tools'."""
    network = options.within_timeout(options.load_network)
    report = cross_validate(
        network, options.tool or None, **options.keywords("slices", "seed", "engine")
    )
    print(report)
    return 0 if report.ok else 1


def run_modules(options: Options) -> None:
    """List the strong modules in topological order."""

    def work() -> str:
        network = options.load_network()
        parts = decompose(network, settings_text(options.fix), max_memory=options.max_memory)
        return modules_table(network, parts.modules, parts.graph.pred)

    print(options.within_timeout(work))


def draw_options(parser: Parser) -> None:
    add = parser.add_argument
    pictures = (
        "the condensation with each module's role; the same with nothing solved; "
        "the dependent sum; the state graph of a controlled module"
    )
    add("picture", choices=["modules", "wiring", "sum", "states"], help=pictures)
    parser.add_figure("--output", "where to save it", required=True)
    parser.add_markers(required=False)
    add("--module", metavar="NAME", help="for states: a variable of the module to draw")
    which = "for states: the attractor that controls it, counted from 1 (default: 1)"
    parser.add_number("--attractor", None, which)


def run_draw(options: Options) -> None:
    """Save a picture as SVG, PDF or PNG."""
    if options.picture == "states" and options.module is None:
        raise ValueError("a state graph needs --module NAME")
    if options.picture != "states" and (options.module, options.attractor) != (None, None):
        raise ValueError("--module and --attractor go with the states picture")
    if options.picture != "sum" and (options.markers or options.phenotype):
        raise ValueError("--markers and --phenotype go with the sum picture")
    options.save_figure(options.within_timeout(lambda: _picture(options)))


def _picture(options: Options) -> Picture:
    if options.picture == "wiring":
        return decompose(
            options.load_network(), settings_text(options.fix), max_memory=options.max_memory
        ).draw()
    result = options.solved()
    if options.picture == "modules":
        return result.draw_modules()
    if options.picture == "sum":
        return result.draw_sum(options.markers_given(unwrap(result).problem.model))
    number = 1 if options.attractor is None else options.attractor
    if not 1 <= number <= result.count():
        total = counted(result.count(), "attractor")
        raise ValueError(f"--attractor counts from 1, and the model has {total}")
    return result[number - 1].explain()[options.module].draw()


def convert_options(parser: Parser) -> None:
    add = parser.add_argument
    add("output", metavar="FILE", type=Path, help=f"it ends in one of {writable_endings()}")
    add("--format", metavar="NAME", help="the format to write (default: from the extension)")


def run_convert(options: Options) -> None:
    """Write the model in another format."""
    options.load_network(read_network).export(options.output, options.format)
