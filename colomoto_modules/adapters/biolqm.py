"""bioLQM and GINsim models, through their own export. Importing either tool would start Java."""

import os
import sys
from tempfile import TemporaryDirectory
from typing import Any

from colomoto_modules.adapters.formats import mnet
from colomoto_modules.adapters.formats.parser import Grammar, quote
from colomoto_modules.adapters.formats.sources import open_path
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, evaluate, names_in
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import MultivaluedNetwork, Term

# The export uses no word of logic, so a node may be named `true` or `Not`.
_EXPORT = Grammar(
    [{"|": (OR,)}, {"&": (AND,)}],
    {"!": (NOT,)},
    {"0": (FALSE,), "1": (TRUE,)},
    name=r"[^\s&|!()]+",
    numbers=True,
)


def from_java(source: Any) -> Model | None:
    """The model in a bioLQM or GINsim object, or None for any other Java object."""
    biolqm, ginsim = sys.modules.get("biolqm"), sys.modules.get("ginsim")
    if ginsim is not None and ginsim.is_ginsim_object(source):
        source = ginsim.to_biolqm(source)
    if biolqm is None or not biolqm.is_biolqm_object(source):
        return None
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
