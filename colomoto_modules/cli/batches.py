"""What the subcommands that try many mutants share: lists of names, and ``--jobs``."""

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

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


@contextmanager
def pool_of(jobs: int) -> Iterator[Executor | None]:
    """The processes for ``--jobs``, or None for one.

    The pool cancels its own tasks: before Python 3.12, one that loses its workers to Ctrl-C prints
    a traceback for any task that was cancelled from outside.
    """
    if jobs == 1:
        yield None
        return
    import signal
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Ctrl-C reaches the workers too: they end at once, and the command alone reports it.
    ending = (signal.SIGINT, signal.SIG_DFL)
    pool = ProcessPoolExecutor(jobs or None, get_context("spawn"), signal.signal, ending)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
