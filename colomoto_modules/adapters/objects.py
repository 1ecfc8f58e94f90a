"""The models of other tools: minibn, pyboolnet, AEON, bioLQM and GINsim.

An object can exist only if its tool is imported, so no tool is imported to recognise one. Importing
bioLQM or GINsim would start Java; their models are read through their own export.
"""

import os
import sys
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NoReturn

from colomoto_modules.adapters.formats.parser import EQUALS, IMPLIES, Grammar, quote
from colomoto_modules.adapters.formats.sources import open_path
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import (
    AND,
    FALSE,
    NOT,
    OR,
    TRUE,
    XOR,
    Expression,
    evaluate,
    names_in,
)
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import MultivaluedNetwork, Term
from colomoto_modules.supervision import checkpoint

_OPERATORS = {"and": (AND,), "or": (OR,), "xor": (XOR,), "imp": IMPLIES, "iff": EQUALS}

# The export uses no word of logic, so a node may be named `true` or `Not`.
_EXPORT = Grammar(
    [{"|": (OR,)}, {"&": (AND,)}],
    {"!": (NOT,)},
    {"0": (FALSE,), "1": (TRUE,)},
    name=r"[^\s&|!()]+",
    numbers=True,
)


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
        return from_aeon(source)
    if is_instance(source, "py4j.java_gateway", "JavaObject"):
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


def from_java(source: Any) -> Model | None:
    """The model in a bioLQM or GINsim object, or None for any other Java object."""
    biolqm, ginsim = sys.modules.get("biolqm"), sys.modules.get("ginsim")
    if ginsim is not None and ginsim.is_ginsim_object(source):
        source = ginsim.to_biolqm(source)
    if biolqm is None or not biolqm.is_biolqm_object(source):
        return None
    from tempfile import TemporaryDirectory

    from colomoto_modules.adapters.formats import mnet

    # The export does not say how many levels a node has, nor whether it is an input.
    nodes = {str(node.getNodeID()): node for node in source.getComponents()}
    if not nodes:
        raise ModelError("the model holds no rule: it has no component")
    for name in nodes:
        if not _EXPORT.is_name(name) or any(sign in name for sign in (":", "#", '"', "<-")):
            cause = f"bioLQM's export cannot tell the name {quote(name)} from a part of a rule"
            raise ModelError(f"{cause}: rename the node with setNodeID")
    with TemporaryDirectory() as folder:
        path = os.path.join(folder, "model.mnet")
        biolqm.save(source, path, "mnet")
        assignments = mnet.assignments_in(open_path(path).text, _EXPORT)
    network = MultivaluedNetwork({name: max(int(n.getMax()), 1) for name, n in nodes.items()})
    terms = mnet.terms_of(assignments, network)
    for name, node in nodes.items():
        # A perturbed input is still marked as one, but its rule holds the perturbation.
        if not node.isInput() or (name in terms and not _keeps_level(network, name, terms[name])):
            network.define(name, terms.get(name, []))
    return network.booleanize()


def _keeps_level(network: MultivaluedNetwork, name: str, terms: list[Term]) -> bool:
    """Whether a node's target is always its own level."""
    bits = names_in(network.between(name, network.maxima[name]))
    if not {bit for _, condition in terms for bit in names_in(condition)} <= set(bits):
        return False
    for level in range(len(bits) + 1):
        state = {bit: int(k < level) for k, bit in enumerate(bits)}
        if next((k for k, condition in terms if evaluate(condition, state, 0, 1)), 0) != level:
            return False
    return True
