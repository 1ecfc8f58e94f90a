"""``colomoto-modules phenotypes``."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from colomoto_modules.cli.batches import split_names
from colomoto_modules.cli.figures import add_figure, save_figure
from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_selection,
    selection_of,
    single_valued,
    within_timeout,
)
from colomoto_modules.display.export import phenotypes_csv
from colomoto_modules.display.frames import phenotype_frame
from colomoto_modules.display.phenotype_picture import draw_phenotypes
from colomoto_modules.display.table_notes import noted
from colomoto_modules.display.text import phenotypes_table
from colomoto_modules.display.words import settings
from colomoto_modules.network.model import Model
from colomoto_modules.questions.markers import MarkersLike, markers_of, split_by
from colomoto_modules.questions.phenotypes import Phenotypes, count_phenotypes
from colomoto_modules.questions.selection import Selection


def register(add_parser: AddParser) -> None:
    parser = add_command(add_parser, "phenotypes", "count the attractors of each phenotype", run)
    add_selection(parser)
    add_markers(parser)
    parser.add_argument(
        "--format", choices=["table", "csv"], default="table", help="default: table"
    )
    split = "split the counts by these variables, such as the inputs"
    parser.add_argument("--by", metavar="NAME,...", action="append", default=[], help=split)
    add_figure(parser, "--heatmap", "also draw a heat map, with a row for each value of --by")


def run(options: Namespace) -> None:
    def work() -> tuple[Selection, list[str], list[str], Phenotypes]:
        selection = selection_of(options)
        model = selection.problem.model
        given = markers_of(model, markers_given(model, options))
        markers, leading = split_by(model, given, split_names(model, options.by))
        return selection, markers.columns, leading, count_phenotypes(selection, markers)

    selection, columns, leading, counts = within_timeout(options, work)
    if options.format == "csv":
        print(phenotypes_csv(columns, counts))
    else:
        print(within_timeout(options, lambda: phenotypes_table(selection, columns, counts)))
    if options.figure:
        table = noted(phenotype_frame(columns, counts, leading), settings(selection))
        save_figure(draw_phenotypes(table), options)


def add_markers(parser: ArgumentParser, required: bool = True) -> None:
    either = parser.add_mutually_exclusive_group(required=required).add_argument
    either(
        "--markers", metavar="NAME,...", action="append", help="the variables that make a phenotype"
    )
    either(
        "--phenotype",
        metavar="NAME=FORMULA",
        type=_named_formula,
        action="append",
        help='a named phenotype, such as "death=Apoptosis & !Proliferation"; may be repeated',
    )


def markers_given(model: Model, options: Namespace) -> MarkersLike:
    if options.markers:
        return split_names(model, options.markers)
    return single_valued(options.phenotype or [], "--phenotype")


def _named_formula(text: str) -> tuple[str, str]:
    name, _, formula = (part.strip() for part in text.partition("="))
    if not name or not formula or formula.startswith("=") or name.endswith(("<", ">", "!")):
        raise ArgumentTypeError(f"expected a name, '=' and a formula, not {text!r}")
    return name, formula
