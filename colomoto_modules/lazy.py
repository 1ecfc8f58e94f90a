"""Work that is put off until it is needed: importing a large library, and computing a property."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, TypeVar

__all__ = ["cached_property", "np", "nx", "pd"]

Value = TypeVar("Value")


class _Library(ModuleType):
    """Stands for a library, and imports it at its first use. So importing this package is quick."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # Tools that inspect every object do not count as a use.
            raise AttributeError(name)
        return vars(self).setdefault(name, getattr(import_module(self.__name__), name))


if TYPE_CHECKING:
    import networkx as nx
    import numpy as np
    import pandas as pd
else:
    np, nx, pd = _Library("numpy"), _Library("networkx"), _Library("pandas")


class cached_property(Generic[Value]):
    """Computes once, and stores the value on the instance. Threads that race get the same one.

    It takes no lock. Before Python 3.12, the standard one holds a single lock for all instances, so
    one slow attractor would block every other thread, and could deadlock with a solver's own lock.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value: Value = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value
