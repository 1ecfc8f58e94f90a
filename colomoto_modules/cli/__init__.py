"""The ``colomoto-modules`` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from colomoto_modules.cli.attractors import (
    add_attractors_command,
    add_count_command,
    add_phenotypes_command,
    add_validate_command,
)
from colomoto_modules.cli.checks import add_check_command
from colomoto_modules.cli.fates import add_fates_command, add_timecourse_command
from colomoto_modules.cli.mutants import add_interventions_command, add_screen_command
from colomoto_modules.cli.structure import (
    add_convert_command,
    add_draw_command,
    add_modules_command,
)
from colomoto_modules.errors import LimitError
from colomoto_modules.supervision import STILL_RUNNING, stop_all
from colomoto_modules.version import __version__

COMMANDS = (
    add_attractors_command,
    add_count_command,
    add_phenotypes_command,
    add_fates_command,
    add_timecourse_command,
    add_modules_command,
    add_draw_command,
    add_screen_command,
    add_check_command,
    add_interventions_command,
    add_validate_command,
    add_convert_command,
)


def run() -> NoReturn:
    """The program: it does not wait for work that has timed out or been interrupted."""
    status = main()
    if not stop_all(0.2):
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="colomoto-modules",
        description="Exact asynchronous attractors of Boolean networks, by strong modules.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for add_command in COMMANDS:
        add_command(subparsers.add_parser)
    options = parser.parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*invalid escape sequence")  # In pyboolnet's source.
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            status: int = options.run(options) or 0
            sys.stdout.flush()
            return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, LimitError, OSError) as error:
        _say(f"error: {error}".replace(STILL_RUNNING, ""))  # All work ends with the command.
        return 1
    except KeyboardInterrupt:
        _say("interrupted")
        return 130


def _say(message: str) -> None:
    print(f"colomoto-modules: {message}", file=sys.stderr)
