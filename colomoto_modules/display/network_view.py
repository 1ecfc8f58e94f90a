"""Chooses what a picture of a network shows, and what it folds so as to fit a page."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from colomoto_modules.errors import LimitError
from colomoto_modules.logic.graph import Module, downstream_of, strong_components
from colomoto_modules.questions.influence import Influences

# With more, the names are too small to read on a page, and Graphviz needs seconds or minutes.
MOST_VARIABLES = 130
MOST_EDGES = 400
# Edges cannot be followed if there are more than so many in all, and so many for each variable.
FEW_EDGES, EDGES_PER_VARIABLE = 200, 4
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

Edge = tuple[int, int]

Group = int | str
"""A module with feedback, by its position, or one of the headings above."""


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
        self.signs = {
            (self.number[regulator], self.number[target]): signs
            for target, own in influences.items()
            for regulator, signs in own.items()
        }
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

    def edges_with(self, v: int, others: set[int]) -> set[Edge]:
        """The edges between a variable and some others, and its own loop."""
        ends = others | {v}
        return {(u, v) for u in self.regulators[v] & ends} | {
            (v, u) for u in self.targets[v] & ends
        }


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
    edges: Collection[Edge]
    folds: Mapping[Group, Sequence[int]] = {}
    links: Collection[tuple[int | tuple[Group], int | tuple[Group]]] = ()
    left_out: int = 0


def _fits(variables: int, edges: int) -> bool:
    most_edges = min(max(FEW_EDGES, EDGES_PER_VARIABLE * variables), MOST_EDGES)
    return variables <= MOST_VARIABLES and edges <= most_edges


def whole_view(wiring: Wiring) -> View:
    """All of a small network. Of a large one, the most connected part of its largest modules."""
    if _fits(len(wiring.names), len(wiring.signs)):
        return View(range(len(wiring.names)), wiring.signs)
    largest = wiring.modules[:MOST_KEPT_MODULES]
    kept = [own for own in largest if len(own) >= LEAST_KEPT_SHARE * len(largest[0])]
    shown, edges = _most_connected(wiring, kept)
    above = downstream_of(wiring.regulators, chain(*kept) if kept else shown)
    below = downstream_of(wiring.targets, chain(*kept) if kept else shown)

    def group_of(v: int) -> Group:
        if wiring.module_of.get(v, len(kept)) < len(kept):
            return wiring.module_of[v]
        if v in wiring.inputs:
            return INPUTS
        if v in above:
            return BETWEEN if v in below and kept else UPSTREAM
        return DOWNSTREAM if v in below else ELSEWHERE

    groups = list(map(group_of, range(len(wiring.names))))
    folds: dict[Group, list[int]] = {}
    for v in sorted(wiring.targets.keys() - shown, key=lambda v: (-wiring.degree(v), v)):
        folds.setdefault(groups[v], []).append(v)
    ends = [v if v in shown and isinstance(own, str) else (own,) for v, own in enumerate(groups)]
    links = dict.fromkeys(
        (ends[u], ends[v]) for u, v in wiring.signs if (u, v) not in edges and ends[u] != ends[v]
    )
    return View(sorted(shown), sorted(edges), folds, links)


def _most_connected(wiring: Wiring, kept: Sequence[Module]) -> tuple[set[int], set[Edge]]:
    """Start with the hub of each module, and add the neighbour of highest degree while it fits."""
    candidates = set(chain(*kept)) if kept else set(wiring.targets)
    shown: set[int] = set()
    edges: set[Edge] = set()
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
    folds: dict[Group, list[int]] = {}
    links: dict[tuple[int | tuple[Group], int | tuple[Group]], None] = {}
    for v in sorted(regulators | targets, key=lambda v: (-wiring.degree(v), v)):
        own = wiring.edges_with(v, named) - {(v, v)}
        has_room = len(shown) < len(named) + VARIABLES_OF_A_PART
        if has_room and _fits(len(shown) + 1, len(edges) + len(own)):
            shown.add(v)
            edges |= own
            continue
        group = TARGETS if v not in regulators else BOTH if v in targets else REGULATORS
        folds.setdefault(group, []).append(v)
        for tail, head in sorted(own):
            links[((group,), head) if tail == v else (tail, (group,))] = None
    every = {(u, v) for u, v in wiring.signs if u in shown and v in shown}
    if len(every) <= EDGES_OF_A_PART:
        edges = every
    return View(sorted(shown), sorted(edges), folds, links, len(every) - len(edges))
