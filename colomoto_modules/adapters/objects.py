"""Recognises the models of other tools. An object can exist only if its tool is imported."""

import sys
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from colomoto_modules.network.model import Model


def from_object(source: Any) -> Model | None:
    """The model in another tool's object, or None if ``source`` is no such object."""
    if isinstance(source, (str, PurePath)):
        return None
    if is_instance(source, "colomoto.minibn", "BaseNetwork"):
        from colomoto_modules.adapters.minibn import from_minibn

        return from_minibn(source)
    if is_primes(source):
        from colomoto_modules.adapters.formats.primes import from_primes

        return from_primes(source)
    if is_instance(source, "biodivine_aeon", "BooleanNetwork"):
        from colomoto_modules.adapters.aeon import from_aeon

        return from_aeon(source)
    if is_instance(source, "py4j.java_gateway", "JavaObject"):
        from colomoto_modules.adapters.biolqm import from_java

        return from_java(source)
    return None


def is_instance(source: object, module: str, name: str) -> bool:
    """``isinstance``, without importing the class's module."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def is_primes(source: object) -> bool:
    """Whether this is meant as pyboolnet's primes, rather than as a dict of rules."""
    return (
        isinstance(source, Mapping)
        and not is_instance(source, "colomoto.minibn", "BaseNetwork")
        and isinstance(next(iter(source.values()), None), list | tuple)
    )
