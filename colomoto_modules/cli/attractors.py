"""The subcommands that show a network, its modules and its attractors, or convert or check it."""

from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_figure,
    add_format,
    add_markers,
    add_number,
    add_reading_command,
    add_repeated,
    add_selection,
    keywords,
    load_network,
    markers_given,
    save_figure,
    say,
    settings_text,
    solved,
    split_names,
    within_timeout,
)
from colomoto_modules.display.plots.picture import Picture
from colomoto_modules.display.tables.frames import as_csv, as_json, csv_text, frame_rows
from colomoto_modules.display.tables.terminal import (
    attractors_table,
    modules_table,
    phenotypes_table,
)
from colomoto_modules.public.cross_validation import DEFAULT_SLICES, DEFAULT_TIMEOUT, cross_validate
from colomoto_modules.public.decomposition import decompose
from colomoto_modules.public.network import read_network
from colomoto_modules.public.screening import heatmap
from colomoto_modules.questions.attractors.listing import Listing, list_attractors
from colomoto_modules.validation.tools import TOOLS
from colomoto_modules.wording import counted, digits
from colomoto_modules.wrappers import unwrap

WRITERS = {"table": attractors_table, "json": as_json, "csv": as_csv}
TABLE_LIMIT = 20
"""So many attractors fit across a terminal in a block or two."""


def add_attractors_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "attractors", "list the attractors", _run_attractors)
    add_selection(parser)
    add_format(parser, WRITERS)
    add = parser.add_argument
    limit = f"list the first N; 0 lists all (default: {TABLE_LIMIT} in a table, otherwise all)"
    add_number(parser, "--limit", None, limit)
    add("--levels", action="store_true", help="in JSON and CSV too, give levels, not bits")
    sizes = "leave out the number of states, which is slow for a very large oscillation"
    add("--no-sizes", dest="sizes", action="store_false", help=sizes)


def _run_attractors(options: Namespace) -> None:
    is_table = options.format == "table"
    limit = TABLE_LIMIT if options.limit is None and is_table else options.limit
    levels = options.levels or is_table

    def work() -> tuple[Listing, str]:
        listing = list_attractors(
            unwrap(solved(options)), limit or 0, sizes=options.sizes, levels=levels
        )
        return listing, WRITERS[options.format](listing)

    listing, text = within_timeout(options, work)
    print(text)
    if not is_table and len(listing.rows) < listing.selection.count:
        total = counted(listing.selection.count, "attractor")
        say(f"listed the first {len(listing.rows):,} of {total}")


def add_count_command(add_parser: AddParser) -> None:
    add_selection(add_command(add_parser, "count", "print the number of attractors", _run_count))


def _run_count(options: Namespace) -> None:
    print(digits(within_timeout(options, lambda: solved(options).count())))


def add_phenotypes_command(add_parser: AddParser) -> None:
    parser = add_command(
        add_parser, "phenotypes", "count the attractors of each phenotype", _run_phenotypes
    )
    add_selection(parser)
    add_markers(parser)
    add_format(parser)
    split = "split the counts by these variables, such as the inputs"
    add_repeated(parser, "--by", "NAME,...", split)
    add_figure(parser, "--heatmap", "also draw a heat map, with a row for each value of --by")


def _run_phenotypes(options: Namespace) -> None:
    def work() -> tuple[Any, str]:
        result = solved(options)
        model = unwrap(result).problem.model
        table = result.phenotypes(markers_given(model, options), by=split_names(model, options.by))
        write = csv_text if options.format == "csv" else partial(phenotypes_table, unwrap(result))
        return table, write(*frame_rows(table))

    table, text = within_timeout(options, work)
    print(text)
    if options.figure:
        save_figure(heatmap(table), options)


def add_validate_command(add_parser: AddParser) -> None:
    parser = add_command(
        add_parser, "validate", "compare the attractors with other tools'", _run_validate
    )
    parser.set_defaults(timeout=DEFAULT_TIMEOUT)
    parser.epilog = (
        f"--timeout is for each tool, and is {DEFAULT_TIMEOUT:g} by default. The exit status is 0 "
        "only if a tool agrees and none disagrees."
    )
    tools, purpose = [tool.name for tool in TOOLS], "compare with this tool (default: all)"
    add_repeated(
        parser, "--tool", "{" + ",".join(tools) + "}", purpose, type=str.lower, choices=tools
    )
    slices = "check N random valuations of the inputs where a tool cannot take the whole result"
    add_number(parser, "--slices", DEFAULT_SLICES, slices)
    add_number(parser, "--seed", 0, "chooses those valuations")


def _run_validate(options: Namespace) -> int:
    network = within_timeout(options, lambda: load_network(options))
    report = cross_validate(
        network, options.tool or None, **keywords(options, "slices", "seed", "engine")
    )
    print(report)
    return 0 if report.ok else 1


def add_modules_command(add_parser: AddParser) -> None:
    add_command(add_parser, "modules", "list the strong modules in topological order", _run_modules)


def _run_modules(options: Namespace) -> None:
    def work() -> str:
        network = load_network(options)
        parts = decompose(network, settings_text(options.fix), max_memory=options.max_memory)
        return modules_table(network, parts.modules, parts.graph.pred)

    print(within_timeout(options, work))


def add_draw_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "draw", "save a picture as SVG, PDF or PNG", _run_draw)
    add = parser.add_argument
    pictures = (
        "the condensation with each module's role; the same with nothing solved; "
        "the dependent sum; the state graph of a controlled module"
    )
    add("picture", choices=["modules", "wiring", "sum", "states"], help=pictures)
    add_figure(parser, "--output", "where to save it", required=True)
    add_markers(parser, required=False)
    add("--module", metavar="NAME", help="for states: a variable of the module to draw")
    which = "for states: the attractor that controls it, counted from 1 (default: 1)"
    add_number(parser, "--attractor", None, which)


def _run_draw(options: Namespace) -> None:
    if options.picture == "states" and options.module is None:
        raise ValueError("a state graph needs --module NAME")
    if options.picture != "states" and (options.module, options.attractor) != (None, None):
        raise ValueError("--module and --attractor go with the states picture")
    if options.picture != "sum" and (options.markers or options.phenotype):
        raise ValueError("--markers and --phenotype go with the sum picture")
    save_figure(within_timeout(options, lambda: _picture(options)), options)


def _picture(options: Namespace) -> Picture:
    if options.picture == "wiring":
        return decompose(
            load_network(options), settings_text(options.fix), max_memory=options.max_memory
        ).draw()
    result = solved(options)
    if options.picture == "modules":
        return result.draw_modules()
    if options.picture == "sum":
        return result.draw_sum(markers_given(unwrap(result).problem.model, options))
    number = 1 if options.attractor is None else options.attractor
    if not 1 <= number <= result.count():
        total = counted(result.count(), "attractor")
        raise ValueError(f"--attractor counts from 1, and the model has {total}")
    return result[number - 1].explain()[options.module].draw()


def add_convert_command(add_parser: AddParser) -> None:
    summary = "write the model in another format"
    add = add_reading_command(add_parser, "convert", summary, _run_convert).add_argument
    add("output", metavar="FILE", type=Path, help="a .sbml, .zginml, .bnd, .mnet or .bnet file")
    add("--format", metavar="NAME", help="the format to write (default: from the extension)")


def _run_convert(options: Namespace) -> None:
    load_network(options, read_network).export(options.output, options.format)
