"""The options that several subcommands share."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ..budget import MAX_MEMORY
from ..display.plots.picture import DPI, Picture, checked_dpi, picture_format
from ..network.model import Model
from ..public.network import Network, load
from ..public.results import AttractorSet
from ..public.solving import run_settings, solve
from ..questions.markers import MarkersLike
from ..questions.method import EQUAL, MAX_STEPS, METHODS, MODEL, RUNS, RatesLike

Result = TypeVar("Result")
Value = TypeVar("Value")

_SETTINGS = "fix", "start", "reachable_from"

SAMPLING = "method", "runs", "seed", "max_steps", "rates"
"""The options of ``add_chances`` that say how probabilities are found."""


class Parser(ArgumentParser):
    """A parser that can add the options which several subcommands take."""

    def add_model(self) -> None:
        add = self.add_argument
        add("model", metavar="MODEL", help="a model file or an http(s) URL")
        add("--model-format", metavar="NAME", help="the file's format (default: detected)")
        settings = "the settings of a MaBoSS model (default: the .cfg file beside it)"
        self.add_repeated("--cfg", "FILE", settings)

    def add_solver_settings(self) -> None:
        self.set_defaults(reachable_from=[], only_fixed_points=False)
        fix = (
            "make a variable constant, or name a mutant of the file; a multi-valued variable takes "
            "a level, or a range such as 1..2; 'A->B=0' makes only B see A at 0"
        )
        self.add_repeated("--fix", "NAME=0|1", fix, type=_not_empty)
        add = self.add_argument
        add("--engine", choices=["native", "pyboolnet"], default="native", help="default: native")
        add("--timeout", metavar="SECONDS", type=float, help="give up after this long")
        memory = f"memory for the solver (default: {MAX_MEMORY >> 20})"
        add("--max-memory", metavar="MIB", type=_mebibytes, default=MAX_MEMORY, help=memory)
        add("--no-progress", dest="progress", action="store_false", help="show no progress")

    def add_repeated(
        self, flag: str, metavar: str, purpose: str, group: Any = None, **more: Any
    ) -> None:
        """An option that may be given several times. Its value is a list."""
        more |= {"metavar": metavar, "help": f"{purpose}; may be repeated"}
        (group or self).add_argument(*flag.split(), action="append", default=[], **more)

    def add_number(self, flag: str, default: int | None, purpose: str) -> None:
        text = purpose if default is None else f"{purpose} (default: {default})"
        self.add_argument(flag, metavar="N", type=natural, default=default, help=text)

    def add_reachable_from(self, flags: str = "--reachable-from") -> None:
        purpose = (
            "keep the attractors that this initial state, or the file's of this name, can reach; "
            "a variable that is left out, or is given *, may start at any value"
        )
        self.add_repeated(flags, "NAME=0|1", purpose, type=_not_empty)

    def add_selection(self) -> None:
        """The options that say which attractors are meant."""
        self.add_reachable_from("--reachable-from --start")
        purpose = "look for no oscillation"
        self.add_argument("--only-fixed-points", action="store_true", help=purpose)

    def add_format(self, formats: Iterable[str] = ("table", "csv")) -> None:
        self.add_argument("--format", choices=list(formats), default="table", help="default: table")

    def add_markers(self, required: bool = True) -> None:
        either = self.add_mutually_exclusive_group(required=required)
        self.add_repeated("--markers", "NAME,...", "the variables that make a phenotype", either)
        named = 'a named phenotype, such as "death=Apoptosis & !Proliferation"'
        self.add_repeated("--phenotype", "NAME=FORMULA", named, either, type=_named_formula)

    def add_jobs(self) -> None:
        self.add_number("--jobs", 1, "how many processes to use; 0 is one for each core")

    def add_chances(self, max_steps: int = MAX_STEPS) -> None:
        """The options that say where the cell begins, and how its fates are found."""
        start = (
            "a value, a level, a range or a chance of being on, or the name of an initial state of "
            "the file; a variable that is left out starts at random, unless '*=0' is given"
        )
        self.add_repeated("--start", "NAME=VALUE", start, type=_not_empty)
        rates = (
            "the rates of a MaBoSS file, or equal ones; or a variable's own in place of the "
            "model's: NAME=2, or NAME=2:0.5 for up and down"
        )
        self.add_repeated("--rates", "model|equal|NAME=RATE", rates)
        method = "default: exact where that is quick"
        self.add_argument("--method", choices=METHODS, default="auto", help=method)
        self.add_number("--runs", RUNS, "how many runs to sample")
        self.add_number("--seed", 0, "the same seed gives the same runs")
        self.add_number("--max-steps", max_steps, "the most steps of a run")
        self.add_jobs()

    def add_figure(self, flag: str, purpose: str, required: bool = False) -> None:
        add = self.add_argument_group("picture").add_argument
        endings = f"{purpose}: a .svg, .pdf or .png file"
        add(flag, dest="figure", metavar="FILE", type=_path, required=required, help=endings)
        add("--title", metavar="TEXT", default=True, help="in place of its own; '' for none")
        add("--no-notes", dest="notes", action="store_false", help="leave out the lines under it")
        add("--dpi", metavar="N", type=_dpi, default=DPI, help=f"of a PNG (default: {DPI})")


class Options(Namespace):
    """The values of a subcommand's options, and what they stand for in a public call."""

    def load_network(self, read: Callable[..., Network] = load) -> Network:
        is_url = self.model.lower().startswith(("http://", "https://", "cellcollective://"))
        source = self.model if is_url else Path(self.model)
        return read(source, self.model_format, cfg=self.cfg)

    def keywords(self, *names: str) -> dict[str, Any]:
        """The arguments that nearly every call takes, and others whose options have these names."""
        passed = {n: getattr(self, n) for n in ("fix", "timeout", "progress", "max_memory", *names)}
        passed |= {name: settings_text(passed[name]) for name in _SETTINGS if name in passed}
        return passed | {"rates": self._rates_given()} if "rates" in names else passed

    def solved(self) -> AttractorSet:
        passed = self.keywords("engine", "reachable_from", "only_fixed_points")
        return solve(self.load_network(), **passed)

    def within_timeout(self, work: Callable[[], Result]) -> Result:
        """Run the whole of a command's work under its one timeout."""
        return run_settings(self.timeout, self.progress).supervise(work)

    def _rates_given(self) -> RatesLike | None:
        words = list(dict.fromkeys(self.rates))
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
                forms = "model, equal alone, NAME=2 or NAME=2:0.5"
                raise ValueError(f"--rates takes {forms}, not {text!r}")
            pairs.append((name, pair if colon else pair[0]))
        return single_valued(pairs, "--rates")

    def markers_given(self, model: Model) -> MarkersLike:
        if self.markers:
            return split_names(model, self.markers)
        return single_valued(self.phenotype, "--phenotype")

    def save_figure(self, picture: Picture) -> None:
        picture.save(self.figure, title=self.title, notes=self.notes, dpi=self.dpi)


def settings_text(texts: Sequence[str] | None) -> str | None:
    """The values of a repeated option such as ``--fix``, as the one text that a call takes."""
    return ", ".join(texts) if texts else None


def single_valued(pairs: list[tuple[str, Value]], option: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise ValueError(f"{option} gives {name} two values")
    return values


def natural(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _not_empty(text: str) -> str:
    """A shell variable that was never set must not pass for the wild type, or a random start."""
    if not text.strip():
        raise ArgumentTypeError("expected NAME=VALUE, and found nothing")
    return text


def _mebibytes(text: str) -> int:
    return max(natural(text), 1) << 20


def _named_formula(text: str) -> tuple[str, str]:
    name, _, formula = (part.strip() for part in text.partition("="))
    if not name or not formula or formula.startswith("=") or name.endswith(("<", ">", "!")):
        raise ArgumentTypeError(f"expected a name, '=' and a formula, not {text!r}")
    return name, formula


def split_names(network: Model, arguments: Iterable[str]) -> list[str]:
    """Names between commas. An argument that is itself a name may hold a comma."""
    return [
        name
        for argument in arguments
        for name in ([argument] if argument in network else map(str.strip, argument.split(",")))
    ]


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
