"""The Java objects of bioLQM and GINsim, and states as GINsim shows them.

Importing either tool would start Java, so neither is imported. Their models are read through
their own exports.
"""

import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..errors import ModelError, quote, warn
from ..network.expression import AND, FALSE, TRUE, Expression, evaluate, join, names_in
from ..network.model import NO_EXTRAS, Extras, Model, Presets
from ..network.multivalued import MultivaluedNetwork, SizeLimit, Term
from ..network.renaming import new_names
from .formats import ginml, mnet
from .formats.ginml_writer import node_id
from .formats.sources import open_path

_Path = tuple[int, dict[str, int]]
"""Where a path through a decision diagram ends, and the level of each node that it tests."""

CHANGING = -1
"""The level that GINsim draws for a variable that changes."""

_EXPORT = ginml.function_grammar({"0": (FALSE,), "1": (TRUE,)})


def from_java(source: Any) -> Model | None:
    """The model in a bioLQM or GINsim object, or None for any other Java object."""
    biolqm, ginsim = sys.modules.get("biolqm"), sys.modules.get("ginsim")
    graph = None
    if ginsim is not None and ginsim.is_ginsim_object(source):
        graph, source = source, ginsim.to_biolqm(source)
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
    outputs = _read_outputs(source, nodes)
    maxima = {name: max(int(node.getMax()), 1) for name, node in nodes.items()}
    network = MultivaluedNetwork(maxima | {name: top for name, (top, _) in outputs.items()})
    with TemporaryDirectory() as folder:
        path = str(Path(folder, "model.mnet"))
        biolqm.save(source, path, "mnet")
        terms = mnet.build_terms(mnet.parse_assignments(open_path(path).text, _EXPORT), network)
        extras = NO_EXTRAS if graph is None else _saved_extras(graph, folder, network.maxima)
    for name, node in nodes.items():
        # A perturbed input is still marked as one, but its rule holds the perturbation.
        if not node.isInput() or (name in terms and not _keeps_level(network, name, terms[name])):
            network.define(name, terms.get(name, []))
    for name, (_, paths) in outputs.items():
        network.define(name, [(level, _condition(network, path)) for level, path in paths])
    return network.booleanize(extras=extras)


def _java_errors() -> tuple[type[Exception], ...]:
    """What a call raises if Java refuses it, or if this version of the tool works otherwise."""
    refusal = getattr(sys.modules.get("py4j.protocol"), "Py4JError", OSError)
    return AttributeError, KeyError, OSError, refusal


def _saved_extras(graph: Any, folder: str, maxima: Mapping[str, int]) -> Extras:
    """A graph gives its initial states, mutants and comments only by saving them."""
    copy = Path(folder, "copy.zginml")
    try:
        graph.save(str(copy))
        return ginml.read_extras(copy.read_bytes(), maxima)
    except _java_errors() as error:
        why = Presets({}, {"all": f"GINsim did not save the graph ({error}). Load its file"})
        return Extras(why, why)


def _read_outputs(model: Any, nodes: Mapping[str, Any]) -> dict[str, tuple[int, list[_Path]]]:
    """The highest level and the rule of each output that a reduction has set apart.

    The mnet export has none of these, and the SBML export only every other one. So their decision
    diagrams are read.
    """
    extra = list(model.getExtraComponents()) if hasattr(model, "getExtraComponents") else []
    if not extra:
        return {}
    try:
        manager = model.getMDDManager()
        variables = {name: manager.getVariableForKey(node) for name, node in nodes.items()}
        names = {manager.getVariableIndex(variable): name for name, variable in variables.items()}
        return {
            str(node.getNodeID()): (max(int(node.getMax()), 1), list(_paths(manager, root, names)))
            for node, root in zip(extra, model.getExtraLogicalFunctions(), strict=True)
        }
    except _java_errors():
        lost = ", ".join(quote(str(node.getNodeID())) for node in extra)
        warn(f"the outputs {lost} are left out: load the model as it was before reduce")
        return {}


def _paths(manager: Any, root: int, names: Mapping[int, str]) -> Iterator[_Path]:
    """Each path of a decision diagram that ends above level 0. A leaf is its own level."""
    size_limit = SizeLimit()

    @cache  # Each call into Java is slow.
    def branches(node: int) -> tuple[str, list[int]] | None:
        if manager.isleaf(node):
            return None
        variable = manager.getVariableIndex(manager.getNodeVariable(node))
        return names[variable], list(manager.getChildren(node))

    pending: list[_Path] = [(root, {})]
    while pending:
        node, levels = pending.pop()
        size_limit.spend(len(levels))
        if tested := branches(node):
            name, children = tested
            pending += [(child, levels | {name: k}) for k, child in enumerate(children)]
        elif node:
            yield node, levels


def _condition(network: MultivaluedNetwork, levels: Mapping[str, int]) -> Expression:
    return join(AND, [network.between(name, level, level) for name, level in levels.items()])


def _keeps_level(network: MultivaluedNetwork, name: str, terms: list[Term]) -> bool:
    """Whether a node's target is always its own level."""
    bits = network.levels.bits(name)
    if not {bit for _, condition in terms for bit in names_in(condition)} <= set(bits):
        return False
    for level in range(len(bits) + 1):
        state = {bit: int(k < level) for k, bit in enumerate(bits)}
        if next((k for k, condition in terms if evaluate(condition, state, 0, 1)), 0) != level:
            return False
    return True


def ginsim_state(model: Model, pattern: Mapping[str, int | str]) -> dict[str, int]:
    """A pattern of levels, under GINsim's ids."""
    exported = new_names({name: model.levels.top(name) for name in pattern}, node_id)
    shown: dict[str, int] = {}
    for name, level in pattern.items():
        # A name outside ASCII can reach GINsim only in a file that we wrote.
        node = node_id(name) if name.isascii() else exported[name]
        if node in shown:
            cause = f"GINsim calls two variables {quote(node)}: rename {quote(name)}"
            raise ModelError(cause, model.source)
        shown[node] = CHANGING if isinstance(level, str) else level
    return shown
