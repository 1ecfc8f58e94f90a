"""Starts the engines that a call has chosen."""

from colomoto_modules.engines.cases import CaseByCase, Search
from colomoto_modules.engines.native.engine import NativeEngine
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.protocol import CompleteEngine, Engine

Choice = Tuning | Search
"""The native engine's tuning, or another tool's search. It holds no results, and can be pickled."""


def start_engines(choice: Choice, max_memory: int) -> tuple[Engine, CompleteEngine]:
    """The chosen engine and the native one, which may be the same."""
    if isinstance(choice, Tuning):
        native = NativeEngine(choice, max_memory)
        return native, native
    return CaseByCase(choice), NativeEngine(Tuning(), max_memory)
