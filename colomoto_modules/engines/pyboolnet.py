"""pyboolnet as the engine: its state transition graph and its Tarjan search, with no NuSMV."""

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..logic.diagram import Diagram, columns, everything
from ..supervision import checkpoint
from .cases import Flips

_import_lock = threading.RLock()


@contextmanager
def logging_untouched() -> Iterator[None]:
    """Import pyboolnet inside this: it would send the root logger's INFO to standard output."""
    guard = logging.NullHandler()  # basicConfig does nothing if the root logger has a handler.
    with _import_lock:
        logging.root.addHandler(guard)
        try:
            yield
        finally:
            logging.root.removeHandler(guard)


class PyboolnetEngine:
    """Builds the whole state graph of each controlled module, so modules must be small."""

    name = "pyboolnet"
    max_variables = 15

    def attractors(self, names: Sequence[str], flips: Flips) -> list[int]:
        with logging_untouched():
            from pyboolnet.attractors import compute_attractors_tarjan
            from pyboolnet.state_transition_graphs import primes2stg

        # pyboolnet spells a state in the sorted order of the names, so they are numbered. Its
        # state graph only tests implicants, so a cover of each rule serves as well as the primes.
        width = len(flips)
        numbered = [f"v{position:02}" for position in range(width)]
        implicants = {}
        for name, flip, column in zip(numbered, flips, columns(width), strict=True):
            sides = (flip ^ column ^ everything(width), flip ^ column)
            covers = (Diagram.from_bits(width, side).cubes() for side in sides)
            implicants[name] = [
                [{numbered[at]: value for at, value in cube.items()} for cube in cover]
                for cover in covers
            ]
        graph = primes2stg(implicants, "asynchronous")
        checkpoint()
        steady, cyclic = compute_attractors_tarjan(graph)
        attractors = [*([state] for state in steady), *cyclic]
        return [sum(1 << int(state, 2) for state in attractor) for attractor in attractors]
