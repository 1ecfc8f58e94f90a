"""The models of other tools: minibn, pyboolnet, AEON, MaBoSS, Cell Collective, bioLQM and GINsim.

An object can exist only if its tool is imported, so no tool is imported to recognise one.
"""

import sys
from collections.abc import Mapping
from io import StringIO
from pathlib import Path, PurePath
from typing import Any, NoReturn

from ..errors import ModelError, quote
from ..network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression
from ..network.model import Model
from ..supervision import checkpoint
from .colomoto_objects import from_minibn
from .formats import registry
from .rules.parser import EQUALS, IMPLIES

_OPERATORS = {"and": (AND,), "or": (OR,), "xor": (XOR,), "imp": IMPLIES, "iff": EQUALS}


def from_object(source: Any) -> Model | None:
    """The model in another tool's object, or None if ``source`` is no such object."""
    if isinstance(source, (str, PurePath)):
        return None
    if is_instance(source, "colomoto.minibn", "BaseNetwork"):
        return from_minibn(source)
    if is_primes(source):
        from .formats.primes import from_primes

        return from_primes(source)
    if is_instance(source, "biodivine_aeon", "BooleanNetwork"):
        return from_aeon(source)
    if is_instance(source, "py4j.java_gateway", "JavaObject"):
        from .ginsim import from_java

        return from_java(source)
    if is_instance(source, "cellcollective", "CellCollectiveSBMLModel"):
        return registry.read(Path(source.localfile), "sbml")
    if is_instance(source, "cellcollective", "CellCollectiveConnector"):
        return registry.read(f"cellcollective://{source.id}:{source.version}")
    return from_maboss(source)


def from_maboss(simulation: Any) -> Model | None:
    """The model of a simulation of pyMaBoSS or cMaBoSS, as it would write its two files."""
    if hasattr(simulation, "print_bnd") and hasattr(simulation, "print_cfg"):
        network, settings = StringIO(), StringIO()
        simulation.print_bnd(network)
        simulation.print_cfg(settings)
        texts = network.getvalue(), settings.getvalue()
    elif hasattr(simulation, "str_bnd") and hasattr(simulation, "str_cfg"):
        texts = simulation.str_bnd(), simulation.str_cfg()
    else:
        return None
    return registry.read(StringIO(texts[0]), "maboss", [StringIO(texts[1])])


def is_instance(source: object, module: str, name: str) -> bool:
    """``isinstance``, without importing the class's module."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def is_primes(source: object) -> bool:
    """Whether this is meant as pyboolnet's primes, rather than as a dict of rules."""
    if not isinstance(source, Mapping) or is_instance(source, "colomoto.minibn", "BaseNetwork"):
        return False
    return isinstance(next(iter(source.values()), None), list | tuple)


def from_aeon(network: Any) -> Model:
    """The model of a network. A variable with no regulator and no function is a free input."""
    names = network.variable_names()
    if not names:
        raise ModelError("the network has no variable")
    rules = {}
    for name in names:
        checkpoint()
        if (function := network.get_update_function(name)) is not None:
            rules[name] = _expression(network, function)
        elif network.predecessors(name):
            _refuse(f"{quote(name)} is regulated, but its function is unknown")
    return Model(rules, order=names)


def _expression(network: Any, function: Any) -> Expression:
    backwards: list[str | int] = []
    stack = [function]
    while stack:
        node = stack.pop()
        if (variable := node.as_var()) is not None:
            backwards.append(network.get_variable_name(variable))
        elif (binary := node.as_binary()) is not None:
            operator, *operands = binary
            backwards += reversed(_OPERATORS[operator])
            stack += operands
        elif (operand := node.as_not()) is not None:
            backwards.append(NOT)
            stack.append(operand)
        elif (value := node.as_const()) is not None:
            backwards.append(TRUE if value else FALSE)
        else:
            _refuse(f"{quote(str(node))} is a parameter")
    return tuple(reversed(backwards))


def _refuse(cause: str) -> NoReturn:
    raise ModelError(f"{cause}, so this is a family of networks, not one")
