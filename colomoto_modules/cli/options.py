"""The options that several subcommands share."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.plots.picture import DPI, Picture, checked_dpi, picture_format
from colomoto_modules.network.model import Model
from colomoto_modules.public.network import Network, load
from colomoto_modules.public.results import AttractorSet
from colomoto_modules.public.solving import run_settings, solve
from colomoto_modules.questions.markers import MarkersLike
from colomoto_modules.questions.method import EQUAL, MAX_STEPS, METHODS, MODEL, RUNS, RatesLike

Result = TypeVar("Result")
Value = TypeVar("Value")
AddParser = Callable[..., ArgumentParser]

_SETTINGS = "fix", "start", "reachable_from"

SAMPLING = "method", "runs", "seed", "max_steps", "rates"
"""The options of :func:`add_chances` that say how probabilities are found."""


def add_repeated(parser: Any, flag: str, metavar: str, purpose: str, **more: Any) -> None:
    """An option that may be given several times. Its value is a list."""
    text = f"{purpose}; may be repeated"
    parser.add_argument(
        *flag.split(), metavar=metavar, action="append", default=[], help=text, **more
    )


def add_number(parser: ArgumentParser, flag: str, default: int | None, purpose: str) -> None:
    text = purpose if default is None else f"{purpose} (default: {default})"
    parser.add_argument(flag, metavar="N", type=natural, default=default, help=text)


def add_command(
    add_parser: AddParser, name: str, summary: str, run: Callable[[Namespace], int | None]
) -> ArgumentParser:
    """A subcommand that takes a model and the solver's settings."""
    parser = add_reading_command(add_parser, name, summary, run)
    parser.set_defaults(reachable_from=[], only_fixed_points=False)
    fix = (
        "make a variable constant, or name a mutant of the file; a multi-valued variable takes a "
        "level, or a range such as 1..2; 'A->B=0' makes only B see A at 0"
    )
    add_repeated(parser, "--fix", "NAME=0|1", fix)
    add = parser.add_argument
    add("--engine", choices=["native", "pyboolnet"], default="native", help="default: native")
    add("--timeout", metavar="SECONDS", type=float, help="give up after this long")
    memory = f"memory for the solver (default: {MAX_MEMORY >> 20})"
    add("--max-memory", metavar="MIB", type=_mebibytes, default=MAX_MEMORY, help=memory)
    add("--no-progress", dest="progress", action="store_false", help="show no progress")
    return parser


def add_reading_command(
    add_parser: AddParser, name: str, summary: str, run: Callable[[Namespace], int | None]
) -> ArgumentParser:
    """A subcommand that takes a model."""
    parser = add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("model", metavar="MODEL", help="a model file or an http(s) URL")
    add("--model-format", metavar="NAME", help="the file's format (default: detected)")
    settings = "the settings of a MaBoSS model (default: the .cfg file beside it)"
    add_repeated(parser, "--cfg", "FILE", settings)
    return parser


def add_reachable_from(parser: ArgumentParser, flags: str = "--reachable-from") -> None:
    purpose = (
        "keep the attractors that this initial state, or the file's of this name, can reach; "
        "a variable that is left out, or is given *, may start at any value"
    )
    add_repeated(parser, flags, "NAME=0|1", purpose)


def add_selection(parser: ArgumentParser) -> None:
    """The options that say which attractors are meant."""
    add_reachable_from(parser, "--reachable-from --start")
    parser.add_argument("--only-fixed-points", action="store_true", help="look for no oscillation")


def load_network(options: Namespace, read: Callable[..., Network] = load) -> Network:
    is_url = options.model.lower().startswith(("http://", "https://", "cellcollective://"))
    source = options.model if is_url else Path(options.model)
    return read(source, options.model_format, cfg=options.cfg)


def settings_text(texts: Sequence[str] | None) -> str | None:
    """The values of a repeated option such as ``--fix``, as the one text that a call takes."""
    return ", ".join(texts) if texts else None


def keywords(options: Namespace, *names: str) -> dict[str, Any]:
    """The arguments that nearly every call takes, and others whose options have these names."""
    shared = {
        name: getattr(options, name)
        for name in ("fix", "timeout", "progress", "max_memory", *names)
    }
    if "rates" in names:
        shared["rates"] = _rates_given(options)
    return {
        name: settings_text(value) if name in _SETTINGS else value for name, value in shared.items()
    }


def solved(options: Namespace) -> AttractorSet:
    passed = keywords(options, "engine", "reachable_from", "only_fixed_points")
    return solve(load_network(options), **passed)


def add_format(parser: ArgumentParser, formats: Iterable[str] = ("table", "csv")) -> None:
    parser.add_argument("--format", choices=list(formats), default="table", help="default: table")


def single_valued(pairs: list[tuple[str, Value]], option: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise ValueError(f"{option} gives {name} two values")
    return values


def within_timeout(options: Namespace, work: Callable[[], Result]) -> Result:
    """Run the whole of a command's work under its one timeout."""
    return run_settings(timeout=options.timeout, progress=options.progress).supervise(work)


def natural(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _mebibytes(text: str) -> int:
    return max(natural(text), 1) << 20


def add_markers(parser: ArgumentParser, required: bool = True) -> None:
    either = parser.add_mutually_exclusive_group(required=required)
    add_repeated(either, "--markers", "NAME,...", "the variables that make a phenotype")
    named = 'a named phenotype, such as "death=Apoptosis & !Proliferation"'
    add_repeated(either, "--phenotype", "NAME=FORMULA", named, type=_named_formula)


def markers_given(model: Model, options: Namespace) -> MarkersLike:
    if options.markers:
        return split_names(model, options.markers)
    return single_valued(options.phenotype, "--phenotype")


def _named_formula(text: str) -> tuple[str, str]:
    name, _, formula = (part.strip() for part in text.partition("="))
    if not name or not formula or formula.startswith("=") or name.endswith(("<", ">", "!")):
        raise ArgumentTypeError(f"expected a name, '=' and a formula, not {text!r}")
    return name, formula


def add_jobs(parser: ArgumentParser) -> None:
    add_number(parser, "--jobs", 1, "how many processes to use; 0 is one for each core")


def add_chances(parser: ArgumentParser, max_steps: int = MAX_STEPS) -> None:
    """The options that say where the cell begins, and how its fates are found."""
    start = (
        "a value, a level, a range or a chance of being on, or the name of an initial state of the "
        "file; a variable that is left out starts at random, unless '*=0' turns all others off"
    )
    add_repeated(parser, "--start", "NAME=VALUE", start)
    rates = (
        "the rates of a MaBoSS file, or equal ones; or a variable's own in place of the model's: "
        "NAME=2, or NAME=2:0.5 for up and down"
    )
    add_repeated(parser, "--rates", "model|equal|NAME=RATE", rates)
    method = "default: exact where that is quick"
    parser.add_argument("--method", choices=METHODS, default="auto", help=method)
    add_number(parser, "--runs", RUNS, "how many runs to sample")
    add_number(parser, "--seed", 0, "the same seed gives the same runs")
    add_number(parser, "--max-steps", max_steps, "the most steps of a run")
    add_jobs(parser)


def _rates_given(options: Namespace) -> RatesLike | None:
    words = list(dict.fromkeys(options.rates))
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


def split_names(network: Model, arguments: Iterable[str]) -> list[str]:
    """Names between commas. An argument that is itself a name may hold a comma."""
    return [
        name
        for argument in arguments
        for name in ([argument] if argument in network else map(str.strip, argument.split(",")))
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
        picture_format(text)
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


def say(message: str) -> None:
    print(f"colomoto-modules: {message}", file=sys.stderr)
