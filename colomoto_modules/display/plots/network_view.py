"""Fits a network to a page: what is shown, what is folded, and in which order it is laid out.

Graphviz puts nodes in layers. Left to itself, it breaks cycles depth first, which makes a module
tall and hollow. So it is given several orders of the variables, and the clearest result is kept.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, product
from typing import Any, NamedTuple

from ...errors import LimitError
from ...lazy import nx
from ...logic.graph import Module, layers_from, reached_from, strong_components
from ...logic.influence import Influences
from .dot import Drawing, Layout

# With more, the names are too small to read on a page, and Graphviz needs seconds or minutes.
MOST_VARIABLES = 130
MOST_EDGES = 400
FEW_EDGES = 200  # So many edges can be followed in any network
EDGES_PER_VARIABLE = 4  # More edges can be followed only up to so many for each variable
# A part of a network has the most connected variables, so it is crowded much sooner.
VARIABLES_OF_A_PART = 40
EDGES_OF_A_PART = 90
MOST_KEPT_MODULES = 4
"""So many modules of a folded network keep a box, which leaves each a few variables."""

LEAST_KEPT_SHARE = 0.2
"""Of the largest module's size. A smaller module would have a box for a single variable."""

INPUTS, UPSTREAM, DOWNSTREAM = "Inputs", "Upstream", "Downstream"
BETWEEN, ELSEWHERE = "Between modules", "Elsewhere"
REGULATORS, TARGETS, BOTH = "Regulators", "Targets", "Regulators and targets"

NumberedEdge = tuple[int, int]

FoldKey = int | str
"""A module with feedback, by its position, or one of the headings above."""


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


class Wiring:
    """The influence graph over numbered variables.

    Attributes:
        modules: The strong modules with feedback, from the largest down.
        module_of: The position of the module of each variable that is in one of those.
    """

    def __init__(self, influences: Influences, inputs: Iterable[str]) -> None:
        self.names = list(influences)
        self.number = {name: v for v, name in enumerate(self.names)}
        self.inputs = {self.number[name] for name in inputs}
        edges = ((u, v, signs) for v in influences for u, signs in influences[v].items())
        self.signs = {(self.number[u], self.number[v]): signs for u, v, signs in edges}
        self.regulators: dict[int, set[int]] = {v: set() for v in self.number.values()}
        self.targets: dict[int, set[int]] = {v: set() for v in self.number.values()}
        for u, v in self.signs:
            self.regulators[v].add(u)
            self.targets[u].add(v)
        parts = strong_components(self.regulators)
        with_feedback = (part for part in parts if len(part) > 1 or part * 2 in self.signs)
        self.modules: list[Module] = sorted(with_feedback, key=len, reverse=True)
        self.module_of = {v: i for i, module in enumerate(self.modules) for v in module}

    def degree(self, v: int) -> int:
        return len(self.regulators[v]) + len(self.targets[v])

    def edges_with(self, v: int, others: set[int]) -> set[NumberedEdge]:
        """The edges between a variable and some others, and its own loop."""
        ends = others | {v}
        incoming = {(u, v) for u in self.regulators[v] & ends}
        return incoming | {(v, u) for u in self.targets[v] & ends}


class View(NamedTuple):
    """What is drawn.

    Attributes:
        shown: The variables that have a node of their own.
        edges: The edges that are drawn with their signs.
        folds: The variables of each dashed box.
        links: The arrows that stand for edges of folded variables. An end is a variable's number,
            or a group in a tuple.
        left_out: How many edges between shown variables are not drawn.
    """

    shown: Collection[int]
    edges: Collection[NumberedEdge]
    folds: Mapping[FoldKey, Sequence[int]] = {}
    links: Collection[tuple[int | tuple[FoldKey], int | tuple[FoldKey]]] = ()
    left_out: int = 0


def _fits(variables: int, edges: int) -> bool:
    most_edges = min(max(FEW_EDGES, EDGES_PER_VARIABLE * variables), MOST_EDGES)
    return variables <= MOST_VARIABLES and edges <= most_edges


def whole_view(wiring: Wiring) -> View:
    """All of a small network. Of a large one, the most connected part of its largest modules."""
    if _fits(len(wiring.names), len(wiring.signs)):
        return View(range(len(wiring.names)), wiring.signs)
    largest = wiring.modules[:MOST_KEPT_MODULES]
    kept = [module for module in largest if len(module) >= LEAST_KEPT_SHARE * len(largest[0])]
    shown, edges = _most_connected(wiring, kept)
    above = reached_from(wiring.regulators, chain(*kept) if kept else shown)
    below = reached_from(wiring.targets, chain(*kept) if kept else shown)

    def group_of(v: int) -> FoldKey:
        if wiring.module_of.get(v, len(kept)) < len(kept):
            return wiring.module_of[v]
        if v in wiring.inputs:
            return INPUTS
        if v in above:
            return BETWEEN if v in below and kept else UPSTREAM
        return DOWNSTREAM if v in below else ELSEWHERE

    groups = list(map(group_of, range(len(wiring.names))))
    folds: dict[FoldKey, list[int]] = {}
    for v in sorted(wiring.targets.keys() - shown, key=lambda v: (-wiring.degree(v), v)):
        folds.setdefault(groups[v], []).append(v)
    ends = [v if v in shown and isinstance(key, str) else (key,) for v, key in enumerate(groups)]
    links = dict.fromkeys(
        (ends[u], ends[v]) for u, v in wiring.signs if (u, v) not in edges and ends[u] != ends[v]
    )
    return View(sorted(shown), sorted(edges), folds, links)


def _most_connected(wiring: Wiring, kept: Sequence[Module]) -> tuple[set[int], set[NumberedEdge]]:
    """Start with the hub of each module, and add the neighbour of highest degree while it fits."""
    candidates = set(chain(*kept)) if kept else set(wiring.targets)
    shown: set[int] = set()
    edges: set[NumberedEdge] = set()
    neighbours: set[int] = set()
    hubs = [max(module, key=wiring.degree) for module in kept]
    while candidates and len(shown) < VARIABLES_OF_A_PART:
        choices = [hubs.pop()] if hubs else sorted(neighbours & candidates or candidates)
        v = max(choices, key=wiring.degree)
        added = wiring.edges_with(v, shown)
        if len(edges) + len(added) > EDGES_OF_A_PART:
            break
        shown.add(v)
        candidates.remove(v)
        edges |= added
        neighbours |= wiring.regulators[v] | wiring.targets[v]
    return shown, edges


def view_around(wiring: Wiring, named: set[int]) -> View:
    """Some variables with their regulators and targets, of which the least connected may fold."""
    edges = {(u, v) for u, v in wiring.signs if u in named and v in named}
    if not _fits(len(named), len(edges)):
        raise LimitError(
            f"around names {len(named):,} variables with {len(edges):,} edges between them, which "
            "is more than a page can show. Name fewer."
        )
    regulators = {u for v in named for u in wiring.regulators[v]} - named
    targets = {u for v in named for u in wiring.targets[v]} - named
    shown = set(named)
    folds: dict[FoldKey, list[int]] = {}
    links: dict[tuple[int | tuple[FoldKey], int | tuple[FoldKey]], None] = {}
    for v in sorted(regulators | targets, key=lambda v: (-wiring.degree(v), v)):
        its_edges = wiring.edges_with(v, named) - {(v, v)}
        has_room = len(shown) < len(named) + VARIABLES_OF_A_PART
        if has_room and _fits(len(shown) + 1, len(edges) + len(its_edges)):
            shown.add(v)
            edges |= its_edges
            continue
        group = TARGETS if v not in regulators else BOTH if v in targets else REGULATORS
        folds.setdefault(group, []).append(v)
        for tail, head in sorted(its_edges):
            links[((group,), head) if tail == v else (tail, (group,))] = None
    every = {(u, v) for u, v in wiring.signs if u in shown and v in shown}
    if len(every) <= EDGES_OF_A_PART:
        edges = every
    return View(sorted(shown), sorted(edges), folds, links, len(every) - len(edges))


def candidate_orders(view: View) -> list[tuple[int, ...]]:
    """Orders of the variables from the first layer to the last. None suits every network."""
    graph = nx.DiGraph()
    graph.add_nodes_from(view.shown)
    graph.add_edges_from((u, v) for u, v in view.edges if u != v)
    hubs = sorted(graph, key=lambda v: -graph.out_degree(v))
    starts = [[v for v in graph if not graph.in_degree(v)], *([v] for v in hubs)]
    walks = (layers_from(starts, walked.adj) for walked in (graph, graph.to_undirected()))
    orders = [tuple(v for _, layer in layers for v in layer) for layers in walks]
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


def leaf_layers(view: View) -> dict[NumberedEdge, int]:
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


def stacked_pairs(view: View) -> list[NumberedEdge]:
    """Unseen edges that spread the variables with no neighbours over several layers."""
    joined = {end for edge in (*view.edges, *view.links) if edge[0] != edge[1] for end in edge}
    alone = [v for v in view.shown if v not in joined]
    return list(zip(alone, alone[LEAVES_PER_LAYER:], strict=False))


def clearest(drawings: Sequence[Drawing], edges: int) -> tuple[Drawing, Layout]:
    """The layout with the best balance of large names on the page and short edges."""
    choices = product(drawings, LAYER_GAPS.items())
    tries = [(d, way, d.layout(rankdir=way, ranksep=gap, **EFFORT)) for d, (way, gap) in choices]
    drawing, way, layout = min(tries, key=lambda tried: _cost(tried[2]))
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
