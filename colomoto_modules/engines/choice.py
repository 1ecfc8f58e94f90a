"""Starts the engines that a call has chosen."""

from typing import NamedTuple

from .cases import CaseByCase, Search
from .native.engine import NativeEngine
from .native.tuning import Tuning
from .protocol import CompleteEngine, ModuleEngine

EngineSpec = Tuning | Search
"""The native engine's tuning, or another tool's search. It holds no results, and can be pickled."""


class Engines(NamedTuple):
    """The chosen engine, and the native one, which alone finds fixed points and follows paths."""

    chosen: ModuleEngine
    native: CompleteEngine

    def for_task(self, fixed_only: bool) -> ModuleEngine:
        return self.native if fixed_only else self.chosen


def start_engines(choice: EngineSpec) -> Engines:
    if isinstance(choice, Tuning):
        native = NativeEngine(choice)
        return Engines(native, native)
    return Engines(CaseByCase(choice), NativeEngine(Tuning()))
