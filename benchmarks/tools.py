"""How each tool is called, from reading the file to the answer.

*identify* gives the number of attractors, and *sizes* how many there are of each size.
Neither tool lists fixed points one by one: there can be 10^11.
"""

import os
from collections import Counter
from pathlib import Path

import colomoto_modules as cm

IMPORTS = [
    "biobalm",
    "biodivine_aeon",
    "colomoto_modules",
    "networkx",
    "pyboolnet.attractors",
    "pyboolnet.file_exchange",
    "pyganak",
    "tools",
]
"""Imported before any clock starts."""


def ours_identify(path):
    return cm.solve(path, progress=False).count()


def ours_sizes(path):
    result = cm.solve(path, progress=False)
    if result.count() == result.count_fixed_points():
        return [(1, result.count())]
    return sorted(Counter(attractor.size for attractor in result).items())


def aeon_graph(path):
    """AEON's graph with constants inlined and inputs as colours, and what one colour counts for.

    AEON drops the inputs that nothing depends on. The graph is None if no variable is left.
    """
    from biodivine_aeon import AsynchronousGraph, BooleanNetwork

    network = BooleanNetwork.from_file(str(path)).infer_valid_graph()
    network = network.inline_constants(infer_constants=True, repair_graph=True)
    variables = network.variable_count()
    if variables:
        network = network.inline_inputs(infer_inputs=True, repair_graph=True)
    dropped = variables - network.variable_count() - network.explicit_parameter_count()
    if not network.variable_count():
        return None, 2**variables
    return AsynchronousGraph(network), 2**dropped


def aeon_identify(path):
    from biodivine_aeon import Attractors

    graph, weight = aeon_graph(path)
    if graph is None:
        return weight
    return weight * sum(found.colors().cardinality() for found in Attractors.attractors(graph))


def aeon_sizes(path):
    from biodivine_aeon import Attractors

    graph, weight = aeon_graph(path)
    if graph is None:
        return [(1, weight)]
    sizes = Counter()
    for found in Attractors.attractors(graph):
        if found.cardinality() == found.colors().cardinality():
            sizes[1] += found.cardinality() * weight
            continue
        while not found.is_empty():  # Fixing the inputs can turn other variables into inputs.
            one = found.intersect_colors(found.colors().pick_singleton())
            sizes[one.vertices().cardinality()] += weight
            found = found.minus(one)
    return sorted(sizes.items())


def biobalm_identify(path):
    from biobalm import SuccessionDiagram

    diagram = SuccessionDiagram.from_file(str(path))
    if not diagram.expand_block():
        raise RuntimeError("the succession diagram is incomplete")
    return sum(len(diagram.node_attractor_seeds(i, compute=True)) for i in diagram.expanded_ids())


def pyboolnet_identify(path):
    """pyboolnet finds minimal trap spaces. They count as attractors only if its checks all pass."""
    import logging

    from pyboolnet import find_command
    from pyboolnet.attractors import compute_attractors
    from pyboolnet.file_exchange import bnet2primes

    logging.disable(logging.WARNING)
    os.environ["LD_LIBRARY_PATH"] = str(Path(find_command("nusmv")).parent)
    found = compute_attractors(bnet2primes(str(path)), "asynchronous", max_output=10**9)
    univocal = all(a["min_trap_space"]["is_univocal"] == "yes" for a in found["attractors"])
    if found["is_complete"] != "yes" or not univocal:
        raise RuntimeError("its trap spaces do not match the attractors one to one")
    return len(found["attractors"])


TOOLS = {
    ("identify", "colomoto_modules"): ours_identify,
    ("identify", "AEON"): aeon_identify,
    ("identify", "biobalm"): biobalm_identify,
    ("identify", "pyboolnet"): pyboolnet_identify,
    ("sizes", "colomoto_modules"): ours_sizes,
    ("sizes", "AEON"): aeon_sizes,
}
