"""The subcommands that show how a network decomposes: modules and draw."""

from argparse import Namespace
from pathlib import Path

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_figure,
    add_markers,
    add_model,
    fix_of,
    markers_given,
    natural,
    network_of,
    save_figure,
    selection_of,
    within_timeout,
)
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.text import modules_table
from colomoto_modules.public.decomposition import decompose
from colomoto_modules.public.network import read_network
from colomoto_modules.public.results import AttractorSet
from colomoto_modules.questions.numbers import counted


def add_modules_command(add_parser: AddParser) -> None:
    add_command(add_parser, "modules", "list the strong modules in topological order", _run_modules)


def _run_modules(options: Namespace) -> None:
    def work() -> str:
        network = network_of(options)
        parts = decompose(network, fix_of(options), max_memory=options.max_memory)
        return modules_table(network, parts.modules, parts.graph.pred)

    print(within_timeout(options, work))


def add_draw_command(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "draw", "save a picture as SVG, PDF or PNG", _run_draw)
    add = parser.add_argument
    add(
        "picture",
        choices=["modules", "wiring", "sum", "states"],
        help="the condensation with each module's role; the same with nothing solved; "
        "the dependent sum; the state graph of a controlled module",
    )
    add_figure(parser, "--output", "where to save it", required=True)
    add_markers(parser, required=False)
    add("--module", metavar="NAME", help="for states: a variable of the module to draw")
    add(
        "--attractor",
        metavar="N",
        type=natural,
        help="for states: the attractor that controls it, counted from 1 (default: 1)",
    )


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
        return decompose(network_of(options), fix_of(options), max_memory=options.max_memory).draw()
    selection = selection_of(options)
    result = AttractorSet(selection)
    if options.picture == "modules":
        return result.draw_modules()
    if options.picture == "sum":
        return result.draw_sum(markers_given(selection.problem.model, options))
    number = 1 if options.attractor is None else options.attractor
    if not 1 <= number <= result.count():
        total = counted(result.count(), "attractor")
        raise ValueError(f"--attractor counts from 1, and the model has {total}")
    return result[number - 1].explain()[options.module].draw()


def add_convert_command(add_parser: AddParser) -> None:
    summary = "write the model in another format"
    parser = add_parser("convert", help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=_run_convert)
    add_model(parser)
    add = parser.add_argument
    add("output", metavar="FILE", type=Path, help="a .sbml, .zginml, .bnd, .mnet or .bnet file")
    add("--format", metavar="NAME", help="the format to write (default: from the extension)")


def _run_convert(options: Namespace) -> None:
    network_of(options, read_network).export(options.output, options.format)
