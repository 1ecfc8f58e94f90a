"""What the subcommands that try many mutants share: lists of names, and ``--jobs``."""

from argparse import ArgumentParser
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext

from colomoto_modules.cli.options import natural
from colomoto_modules.network.model import Model


def split_names(network: Model, arguments: Iterable[str]) -> list[str]:
    """Names between commas. An argument that is itself a name may hold a comma."""
    return [
        name
        for argument in arguments
        for name in (
            [argument] if argument in network.variables else map(str.strip, argument.split(","))
        )
    ]


def add_jobs(parser: ArgumentParser) -> None:
    summary = "processes; 0 is one a core (default: 1)"
    parser.add_argument("--jobs", metavar="N", type=natural, default=1, help=summary)


def pool_of(jobs: int) -> AbstractContextManager[Executor | None]:
    """The processes for ``--jobs``, or None for one."""
    if jobs == 1:
        return nullcontext()
    from colomoto_modules.cli.workers import Workers

    return Workers(jobs)
