"""Lets any object with an ``attractors`` method solve the small controlled modules."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from ..adapters.rules.writer import write_expression
from ..engines.cases import Flips
from ..engines.choice import EngineSpec
from ..engines.native.tuning import Tuning
from ..engines.pyboolnet import PyboolnetEngine
from ..logic.diagram import Diagram, columns
from ..network.assignment import whole_state
from .network import Network

DEFAULT_MAX_VARIABLES = 12
"""An engine that lists states in Python handles 4,096 of them in a moment."""

MOST_VARIABLES = 20
"""A controlled module is held as truth tables, which double with each variable."""


class Engine(Protocol):
    """Computes the exact asynchronous attractors of a small network.

    An engine may set ``max_variables``, the largest module that it takes: 12 by default, and at
    most 20.
    """

    def attractors(self, module: Network) -> Iterable[Iterable[Mapping[str, int]]]:
        """Find the attractors of one small network. You write this method; the solver calls it.

        Args:
            module: A controlled module, as a :class:`Network`. Its ``successors`` gives the
                transitions.

        Returns:
            Each attractor, as all of its states. A state is a dict of name -> 0 or 1.

        Examples:
            >>> import colomoto_modules as cm
            >>> class ByNative:
            ...     def attractors(self, module):
            ...         return [attractor.states() for attractor in cm.solve(module)]
            >>> cm.solve("a, a\\nb, a & !b", engine=ByNative()).count()
            2
        """


def resolve(engine: "str | Engine | Tuning") -> EngineSpec:
    """The engine that a name or an object stands for."""
    if isinstance(engine, Tuning):
        return engine
    if engine == "native":
        return Tuning()
    if engine == "pyboolnet":
        return PyboolnetEngine()
    if isinstance(engine, str | type) or not hasattr(engine, "attractors"):
        kinds = "'native', 'pyboolnet' or an object with an attractors(module) method"
        raise ValueError(f"engine must be {kinds}, not {engine!r}")
    return _UserEngine(engine)


def as_module(names: Sequence[str], flips: Flips) -> Network:
    """A small controlled module as an ordinary network: ``f_v = flip_v XOR v``."""
    tables = (flip ^ column for flip, column in zip(flips, columns(len(names)), strict=True))
    diagrams = (Diagram.from_bits(len(names), table) for table in tables)
    return Network({n: write_expression(d, names) for n, d in zip(names, diagrams, strict=True)})


class _UserEngine:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self.name = type(engine).__name__
        wish = getattr(engine, "max_variables", DEFAULT_MAX_VARIABLES)
        self.max_variables: int = min(wish, MOST_VARIABLES)

    def attractors(self, names: Sequence[str], flips: Flips) -> list[int]:
        module = as_module(names, flips)
        found, taken = [], 0
        for attractor in self._engine.attractors(module):
            bits = 0
            for state in attractor:
                bits |= 1 << int("".join(map(str, whole_state(module, state))), 2)
            if not bits or bits & taken:
                fault = "attractors that overlap" if bits else "an attractor with no state"
                raise ValueError(f"the {self.name} engine gave {fault} for {', '.join(names)}")
            found.append(bits)
            taken |= bits
        return found
