"""``colomoto-modules count``."""

from argparse import Namespace

from colomoto_modules.cli.options import (
    AddParser,
    add_command,
    add_selection,
    selection_of,
    within_timeout,
)
from colomoto_modules.questions.numbers import digits


def register(add_parser: AddParser) -> None:
    add_selection(add_command(add_parser, "count", "print the number of attractors", run))


def run(options: Namespace) -> None:
    print(digits(within_timeout(options, lambda: selection_of(options).count)))
