"""The options that several subcommands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.picture import DPI, Picture, checked_dpi, format_of
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.network.assignment import range_in
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import MAX_LEVEL
from colomoto_modules.public.network import Network, load
from colomoto_modules.public.solving import solve_all
from colomoto_modules.questions.fates.question import METHODS, RUNS
from colomoto_modules.questions.markers import MarkersLike
from colomoto_modules.questions.rates import EQUAL, MODEL, RatesLike
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import supervised

Result = TypeVar("Result")
Value = TypeVar("Value")
AddParser = Callable[..., ArgumentParser]


def add_command(
    add_parser: AddParser, name: str, summary: str, run: Callable[[Namespace], int | None]
) -> ArgumentParser:
    """A subcommand that takes a model and the solver's settings."""
    parser = add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run, reachable_from=[], only_fixed_points=False)
    add = parser.add_argument
    add_model(parser)
    add(
        "--fix",
        metavar="NAME=0|1",
        type=assignment,
        action="append",
        default=[],
        help="make a variable constant; may be repeated; a multi-valued one takes a level, "
        "or a range such as 1..2; 'A->B=0' makes only B see A at 0",
    )
    add("--engine", choices=["native", "pyboolnet"], default="native", help="default: native")
    add("--timeout", metavar="SECONDS", type=float, help="give up after this long")
    add(
        "--max-memory",
        metavar="MIB",
        type=_mebibytes,
        default=MAX_MEMORY,
        help=f"memory for the solver (default: {MAX_MEMORY >> 20})",
    )
    add("--no-progress", dest="progress", action="store_false", help="show no progress")
    return parser


def add_model(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="a model file or an http(s) URL")
    add("--model-format", metavar="NAME", help="the file's format (default: detected)")
    add(
        "--cfg",
        metavar="FILE",
        action="append",
        help="the settings of a MaBoSS model (default: the .cfg file beside it); may be repeated",
    )


def add_start(parser: ArgumentParser, aliases: Sequence[str] = ("--start",)) -> None:
    parser.add_argument(
        "--reachable-from",
        *aliases,
        metavar="NAME=0|1",
        type=lambda text: assignment(text, star=True),
        action="append",
        help="keep the attractors that this initial state can reach; may be repeated; "
        "a variable that is left out, or is given *, may start at any value",
    )


def add_selection(parser: ArgumentParser) -> None:
    """The options that say which attractors are meant."""
    add_start(parser)
    parser.add_argument(
        "--only-fixed-points", action="store_true", help="look for no cyclic attractor"
    )


def network_of(options: Namespace, read: Callable[..., Network] = load) -> Network:
    is_url = options.model.lower().startswith(("http://", "https://", "cellcollective://"))
    source = options.model if is_url else Path(options.model)
    return read(source, options.model_format, cfg=options.cfg)


def fix_of(options: Namespace) -> dict[str, int | str]:
    return single_valued(options.fix, "--fix")


def single_valued(pairs: list[tuple[str, Value]], option: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise ValueError(f"{option} gives {name} two values")
    return values


def selection_of(options: Namespace) -> Selection:
    return solve_all(
        network_of(options),
        options.engine,
        fix_of(options),
        reachable_from=single_valued(options.reachable_from, "--reachable-from"),
        only_fixed_points=options.only_fixed_points,
        max_memory=options.max_memory,
    )


def within_timeout(options: Namespace, work: Callable[[], Result]) -> Result:
    """Run the whole of a command's work under its one timeout."""
    return supervised(work, options.timeout, reporter_for(options.progress))


def natural(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _mebibytes(text: str) -> int:
    return max(natural(text), 1) << 20


def assignment(text: str, star: bool = False) -> tuple[str, int | str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if name and (range_in(value, MAX_LEVEL) or (star and value == "*")):
        return name, value
    if not name or not value.isdecimal():
        raise ArgumentTypeError(f"expected NAME=0 or NAME=1, not {text!r}")
    return name, int(value)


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
    add(
        "--rates",
        metavar="model|equal|NAME=RATE",
        action="append",
        help="the rates of a MaBoSS file, or equal ones; or, repeated, a variable's own in place "
        "of the model's: NAME=2, or NAME=2:0.5 for up and down",
    )
    add("--method", choices=METHODS, default="auto", help="default: exact where that is quick")
    add("--runs", metavar="N", type=natural, default=RUNS, help=f"to sample (default: {RUNS})")
    add("--seed", metavar="N", type=natural, default=0, help="default: 0")


def rates_given(options: Namespace) -> RatesLike | None:
    words = list(dict.fromkeys(options.rates or []))
    if words in ([], [MODEL], [EQUAL]):
        return words[0] if words else None
    pairs: list[tuple[str, float | tuple[float, float]]] = []
    for text in (word for word in words if word != MODEL):
        name, _, value = (part.strip() for part in text.rpartition("="))
        up, colon, down = value.partition(":")
        try:
            pair = float(up), float(down if colon else up)
        except ValueError:
            name = ""
        if not name:
            raise ValueError(
                f"--rates takes model, equal alone, NAME=2 or NAME=2:0.5, not {text!r}"
            )
        pairs.append((name, pair if colon else pair[0]))
    return single_valued(pairs, "--rates")


def _setting(text: str) -> tuple[str, int | float | str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not name or not value:
        raise ArgumentTypeError(f"expected NAME=VALUE, such as p53=1 or p53=0.2, not {text!r}")
    with suppress(ValueError):
        return name, int(value) if value.isdecimal() else float(value)
    return name, value


def split_names(network: Model, arguments: Iterable[str]) -> list[str]:
    """Names between commas. An argument that is itself a name may hold a comma."""
    known = {*network.variables, *network.levels}
    return [
        name
        for argument in arguments
        for name in ([argument] if argument in known else map(str.strip, argument.split(",")))
    ]


def add_figure(parser: ArgumentParser, flag: str, purpose: str, required: bool = False) -> None:
    add = parser.add_argument_group("picture").add_argument
    endings = f"{purpose}: a .svg, .pdf or .png file"
    add(flag, dest="figure", metavar="FILE", type=_path, required=required, help=endings)
    add("--title", metavar="TEXT", default=True, help="in place of its own; '' for none")
    add("--no-notes", dest="notes", action="store_false", help="leave out the lines under it")
    add("--dpi", metavar="N", type=_dpi, default=DPI, help=f"of a PNG (default: {DPI})")


def save_figure(picture: Picture, options: Namespace) -> None:
    picture.save(options.figure, title=options.title, notes=options.notes, dpi=options.dpi)


def _path(text: str) -> Path:
    """Checked before the work, which may be long."""
    try:
        format_of(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    if not Path(text).parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {str(Path(text).parent)!r}")
    return Path(text)


def _dpi(text: str) -> float:
    try:
        return checked_dpi(int(text) if text.isdecimal() else text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
