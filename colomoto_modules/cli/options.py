"""The options that all subcommands share."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from colomoto_modules.display.progress import reporter_for
from colomoto_modules.network.assignment import range_in
from colomoto_modules.network.multivalued import MAX_LEVEL
from colomoto_modules.public.network import Network, load
from colomoto_modules.public.solving import MAX_MEMORY, select
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import supervised

Result = TypeVar("Result")
Value = TypeVar("Value")
AddParser = Callable[..., argparse.ArgumentParser]


def add_command(
    add_parser: AddParser, name: str, summary: str, run: Callable[[argparse.Namespace], int | None]
) -> argparse.ArgumentParser:
    """A subcommand that takes a model and the solver's settings."""
    parser = add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run, reachable_from=[], only_fixed_points=False)
    add = parser.add_argument
    add("model", metavar="MODEL", help="a model file or an http(s) URL")
    add("--model-format", metavar="NAME", help="the file's format (default: detected)")
    add(
        "--fix",
        metavar="NAME=0|1",
        type=assignment,
        action="append",
        default=[],
        help="make a variable constant; may be repeated; a multi-valued one takes a level, "
        "or a range such as 1..2",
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


def add_start(parser: argparse.ArgumentParser, aliases: Sequence[str] = ("--start",)) -> None:
    parser.add_argument(
        "--reachable-from",
        *aliases,
        metavar="NAME=0|1",
        type=lambda text: assignment(text, star=True),
        action="append",
        help="keep the attractors that this initial state can reach; may be repeated; "
        "a variable that is left out, or is given *, may start at any value",
    )


def add_selection(parser: argparse.ArgumentParser) -> None:
    """The options that say which attractors are meant."""
    add_start(parser)
    parser.add_argument(
        "--only-fixed-points", action="store_true", help="look for no cyclic attractor"
    )


def network_of(options: argparse.Namespace) -> Network:
    is_url = options.model.lower().startswith(("http://", "https://"))
    return load(options.model if is_url else Path(options.model), options.model_format)


def fix_of(options: argparse.Namespace) -> dict[str, int | str]:
    return single_valued(options.fix, "--fix")


def single_valued(pairs: list[tuple[str, Value]], option: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise ValueError(f"{option} gives {name} two values")
    return values


def selection_of(options: argparse.Namespace) -> Selection:
    return select(
        network_of(options),
        options.engine,
        fix_of(options),
        reachable_from=single_valued(options.reachable_from, "--reachable-from"),
        only_fixed_points=options.only_fixed_points,
        max_memory=options.max_memory,
    )


def within_timeout(options: argparse.Namespace, work: Callable[[], Result]) -> Result:
    """Run the whole of a command's work under its one timeout."""
    return supervised(work, options.timeout, reporter_for(options.progress))


def natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _mebibytes(text: str) -> int:
    return max(natural(text), 1) << 20


def assignment(text: str, star: bool = False) -> tuple[str, int | str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if name and (range_in(value, MAX_LEVEL) or (star and value == "*")):
        return name, value
    if not name or not value.isdecimal():
        raise argparse.ArgumentTypeError(f"expected NAME=0 or NAME=1, not {text!r}")
    return name, int(value)
