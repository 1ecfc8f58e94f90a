"""The ``colomoto-modules`` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from colomoto_modules.cli import attractors, fates, mutants
from colomoto_modules.cli.options import say
from colomoto_modules.errors import LimitError, UnreadableSettings
from colomoto_modules.supervision import STILL_RUNNING, stop_all
from colomoto_modules.version import __version__

COMMANDS = (
    attractors.add_attractors_command,
    attractors.add_count_command,
    attractors.add_phenotypes_command,
    fates.add_fates_command,
    fates.add_timecourse_command,
    attractors.add_modules_command,
    attractors.add_draw_command,
    mutants.add_screen_command,
    mutants.add_check_command,
    mutants.add_interventions_command,
    attractors.add_validate_command,
    attractors.add_convert_command,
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
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status: int = options.run(options) or 0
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
