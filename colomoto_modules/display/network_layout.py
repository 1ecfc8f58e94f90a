"""Fits a picture of a network to a page.

Graphviz puts nodes in layers. Left to itself, it breaks cycles depth first, which makes a module
tall and hollow. So it is given several orders of the variables, and the clearest result is kept.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

from colomoto_modules.display.dot import Drawing, Layout
from colomoto_modules.display.network_view import Edge, View

PAGE_WIDTH, PAGE_HEIGHT = 504, 612
"""In points, the 7 by 8.5 inches that a journal gives a figure."""

LAYER_GAPS = {"TB": 0.28, "LR": 0.4}
"""For layers that run down the page or across it, the inches between two, where edges can part."""

CROWDED = 40
"""With more edges than this, layers move apart if the page has room to spare."""

MOST_STRETCH = 1.5
"""More would only make the edges long."""

LEAVES_PER_LAYER = 10
"""So many names fit side by side on a page."""

AVERAGING_ROUNDS = 3, 50
"""The heights are used early and once they have settled. Each is best on some published models."""

EFFORT = {"nslimit": 4, "mclimit": 0.5}
"""Caps Graphviz's search for short edges and few crossings, which is slow in a dense network."""


def orders_of(view: View) -> list[tuple[int, ...]]:
    """Orders of the variables from the first layer to the last. None suits every network."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(view.shown)
    graph.add_edges_from((u, v) for u, v in view.edges if u != v)
    hubs = sorted(graph, key=lambda v: -graph.out_degree(v))
    starts = [[v for v in graph if not graph.in_degree(v)], *([v] for v in hubs)]
    orders = []
    for walked in graph, graph.to_undirected():
        order: dict[int, None] = {}
        for start in starts:
            if start and start[0] not in order:
                order |= dict.fromkeys(chain(*nx.bfs_layers(walked, start)))
        orders.append(tuple(order))
    orders += [_by_height(graph, orders[0], rounds) for rounds in AVERAGING_ROUNDS]
    return list(dict.fromkeys(orders))


def _by_height(graph: Any, order: Sequence[int], rounds: int) -> tuple[int, ...]:
    """Each variable moves in turn to one layer after its regulators and before its targets."""
    depth = {v: place / len(order) ** 0.5 for place, v in enumerate(order)}
    for v in tuple(order) * rounds:
        wishes = [depth[u] + 1 for u in graph.pred[v]] + [depth[u] - 1 for u in graph.succ[v]]
        if wishes:
            depth[v] = sum(wishes) / len(wishes)
    return tuple(sorted(order, key=depth.__getitem__))


def leaf_layers(view: View) -> dict[Edge, int]:
    """The layers that a variable's only edge spans. The leaves of a hub fill several layers."""
    degree = Counter(chain(*view.edges))
    leaves: Counter[tuple[int, int]] = Counter()
    layers = {}
    for edge in view.edges:
        for side in 0, 1:
            if degree[edge[1 - side]] == 1:
                layers[edge] = 1 + leaves[edge[side], side] // LEAVES_PER_LAYER
                leaves[edge[side], side] += 1
    return layers


def stacked_pairs(view: View) -> list[Edge]:
    """Unseen edges that spread the variables with no neighbours over several layers."""
    joined = {end for edge in (*view.edges, *view.links) if edge[0] != edge[1] for end in edge}
    alone = [v for v in view.shown if v not in joined]
    return list(zip(alone, alone[LEAVES_PER_LAYER:], strict=False))


def clearest(drawings: Sequence[Drawing], edges: int) -> tuple[Drawing, Layout]:
    """The layout with the best balance of large names on the page and short edges."""
    tries = [
        (drawing, way, drawing.layout(rankdir=way, ranksep=gap, **EFFORT))
        for drawing in drawings
        for way, gap in LAYER_GAPS.items()
    ]
    drawing, way, layout = min(tries, key=lambda own: _cost(own[2]))
    across, down = layout.width / PAGE_WIDTH, layout.height / PAGE_HEIGHT
    stretch = min(across / down if way == "TB" else down / across, MOST_STRETCH)
    if edges > CROWDED and stretch > 1:
        # A layer's nodes take about as much room as its gap, and they do not grow.
        gap = LAYER_GAPS[way] * (2 * stretch - 1)
        layout = drawing.layout(rankdir=way, ranksep=gap, **EFFORT)
    return drawing, layout


def _cost(layout: Layout) -> float:
    shrinkage = max(layout.width / PAGE_WIDTH, layout.height / PAGE_HEIGHT, 1)
    return shrinkage * (layout.edge_length + PAGE_WIDTH)  # The shape counts even with no edges.
