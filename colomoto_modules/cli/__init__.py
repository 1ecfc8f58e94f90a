"""The ``colomoto-modules`` command."""

import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import NoReturn

from ..errors import LimitError, UnreadableSettings
from ..supervision import STILL_RUNNING, stop_all
from ..version import __version__
from . import attractors, fates, mutants
from .options import Options, Parser, say

COMMANDS: dict[str, tuple[Callable[[Options], int | None], Callable[[Parser], None] | None]] = {
    "attractors": (attractors.run_attractors, attractors.attractors_options),
    "count": (attractors.run_count, Parser.add_selection),
    "phenotypes": (attractors.run_phenotypes, attractors.phenotypes_options),
    "modules": (attractors.run_modules, None),
    "draw": (attractors.run_draw, attractors.draw_options),
    "validate": (attractors.run_validate, attractors.validate_options),
    "convert": (attractors.run_convert, attractors.convert_options),
    "fates": (fates.run_fates, fates.fates_options),
    "timecourse": (fates.run_timecourse, fates.timecourse_options),
    "screen": (mutants.run_screen, mutants.screen_options),
    "check": (mutants.run_check, mutants.check_options),
    "interventions": (mutants.run_interventions, mutants.interventions_options),
}
"""What runs each subcommand, and what adds its options. The help shows the former's docstring."""


def run() -> NoReturn:
    """The program: it does not wait for work that has timed out or been interrupted."""
    status = main()
    if not stop_all(0.2):
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = Parser(
        prog="colomoto-modules",
        description="Exact asynchronous attractors of Boolean networks, by strong modules.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (run_command, add_options) in COMMANDS.items():
        summary = run_command.__doc__
        command = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.add_model()
        if name != "convert":
            command.add_solver_settings()
        if add_options:
            add_options(command)
    options = parser.parse_args(arguments, Options())
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*invalid escape sequence")  # In pyboolnet's source.
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status = COMMANDS[options.command][0](options) or 0
            sys.stdout.flush()
            return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, LimitError, OSError) as error:
        say(f"error: {error}".replace(STILL_RUNNING, ""))  # All work ends with the command.
        return 2 if isinstance(error, UnreadableSettings) else 1
    except KeyboardInterrupt:
        say("interrupted")
        return 130
