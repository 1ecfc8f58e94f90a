"""The condensation as a picture. A large one folds around the modules that matter most."""

from collections import Counter
from collections.abc import Mapping

from ...lazy import nx
from ...logic.function import Rules
from ...logic.graph import Module, parent_modules, reached_from, strong_modules
from ...network.model import Model
from ...questions.attractors.selection import Selection
from ...questions.explanations.roles import (
    CONSTANT,
    FEEDBACK,
    FOLLOWER,
    INPUT,
    Behaviour,
    find_behaviour,
    module_kind,
    rules_behind,
)
from ...wording import counted, some
from ..words import Naming, selection_notes
from . import dot, picture
from .picture import Picture

# What stays legible at the width of a notebook, in boxes, and in names or characters to a box.
MOST_UNFOLDED = 30
MOST_SIDE_BY_SIDE = 7
MOST_KEPT = 10
MOST_LAYERS = 5
MOST_EXAMINED = 60
"""Each module that is classified costs a solve, so only the largest are."""

NAMES_OF_A_MODULE = 20
NAMES_OF_A_FOLD = 6
LINE_WIDTH = 34

MULTISTABLE, OSCILLATING, BOTH = "multistable", "oscillating", "multistable, oscillating"
SETTLES = "feedback, monostable"
FILLS = {
    INPUT: picture.GREEN,
    CONSTANT: picture.GREY,
    FOLLOWER: picture.WHITE,
    FEEDBACK: picture.BLUE,
    SETTLES: picture.WHITE,
    MULTISTABLE: picture.PURPLE,
    OSCILLATING: picture.ORANGE,
    BOTH: f"{picture.PURPLE}:{picture.ORANGE}",
}


def draw_wiring(model: Model, rules: Rules, modules: list[Module]) -> Picture:
    return _Condensation(model, rules, modules).draw({})


def draw_roles(selection: Selection) -> Picture:
    problem, rules = selection.problem, rules_behind(selection)

    def work() -> tuple[_Condensation, dict[int, Behaviour]]:
        parts = _Condensation(problem.model, rules, strong_modules(rules))
        examined = {i: parts.modules[i] for i in parts.examined()}
        return parts, {i: find_behaviour(problem, rules, module) for i, module in examined.items()}

    parts, behaviours = problem.run(work)
    return parts.draw(behaviours, *selection_notes(selection))


class _Condensation:
    def __init__(self, model: Model, rules: Rules, modules: list[Module]) -> None:
        self.names = model.variables
        self.naming = Naming(model)
        self.modules = modules
        self.kinds = [module_kind(rules, module) for module in modules]
        self.parents = parent_modules(rules, modules)
        self.is_folded = len(modules) > MOST_UNFOLDED
        with_feedback = (i for i, kind in enumerate(self.kinds) if kind == FEEDBACK)
        self.feedback = sorted(with_feedback, key=lambda i: -len(modules[i]))

    def examined(self) -> list[int]:
        """The modules whose behaviour the picture states."""
        if self.is_folded:
            return self.feedback[:MOST_EXAMINED]
        return [i for i, kind in enumerate(self.kinds) if kind in (FEEDBACK, FOLLOWER)]

    def draw(self, behaviours: Mapping[int, Behaviour], *remarks: str) -> Picture:
        roles = [_role(kind, behaviours.get(i)) for i, kind in enumerate(self.kinds)]
        boxes = self._folds(roles) if self.is_folded else [[i] for i in range(len(roles))]
        box_of = {i: box for box, members in enumerate(boxes) for i in members}
        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(boxes)))
        links = ((box_of[u], box_of[i]) for i, parents in enumerate(self.parents) for u in parents)
        graph.add_edges_from((tail, head) for tail, head in links if tail != head)
        widest = max(map(len, nx.topological_generations(graph)))
        drawing = dot.Drawing(rankdir="LR" if widest > MOST_SIDE_BY_SIDE else "TB")
        for box, members in enumerate(boxes):
            self._add_box(drawing, box, members, roles)
        for edge in sorted((nx.transitive_reduction(graph) if self.is_folded else graph).edges):
            drawing.edge(*edge)
        variables = counted(len(self.names), self.naming.total())
        title = f"{counted(len(roles), 'strong module')} of {variables}"
        return drawing.picture(title, *remarks, *self._remarks(roles, bool(behaviours)))

    def _folds(self, roles: list[str]) -> list[list[int]]:
        """A box for each kept module, and one for the others between two layers of kept ones.

        Layers only grow along an edge, so the boxes form no cycle.
        """
        rank = {BOTH: 0, MULTISTABLE: 0, OSCILLATING: 1}
        kept = sorted(
            self.feedback, key=lambda i: (len(self.modules[i]) < 10, rank.get(roles[i], 2))
        )
        kept = kept[:MOST_KEPT]
        while max(layers := self._layers(set(kept))) > MOST_LAYERS:
            kept.pop()
        upstream = reached_from(dict(enumerate(self.parents)), kept)
        boxes: dict[object, list[int]] = {}
        for i, kind in enumerate(self.kinds):
            fold = kind if kind in (INPUT, CONSTANT) else layers[i] if i in upstream else "last"
            boxes.setdefault((i,) if i in kept else fold, []).append(i)
        return list(boxes.values())

    def _layers(self, kept: set[int]) -> list[int]:
        """For each module, the most kept modules on a path down to it."""
        layers: list[int] = []
        for parents in self.parents:
            layers.append(max((layers[p] + (p in kept) for p in parents), default=0))
        return layers

    def _add_box(
        self, drawing: dot.Drawing, box: int, members: list[int], roles: list[str]
    ) -> None:
        names = self.naming.names(self.names[v] for i in members for v in self.modules[i])
        role = roles[members[0]]
        if len(members) == 1:
            shown = some(names, NAMES_OF_A_MODULE)
            below = [] if role == FOLLOWER else [role]
            style = "rounded,filled"
        else:
            shown = some(names, NAMES_OF_A_FOLD)
            number = Counter(roles[i] for i in members)
            if role in (INPUT, CONSTANT):
                below = [counted(len(members), role)]
            else:
                below = [counted(len(members), "module")]
                below += [f"{n:,} {_tallied(r)}" for r, n in number.items() if r != FOLLOWER]
                role = FOLLOWER
            style = "rounded,filled,dashed"
        label = [*map(picture.text, dot.lines(shown, LINE_WIDTH)), *map(picture.small, below)]
        drawing.node(box, dot.spaced(label), fillcolor=FILLS[role], style=style)

    def _remarks(self, roles: list[str], is_solved: bool) -> list[str]:
        remarks = []
        if not {MULTISTABLE, OSCILLATING, BOTH}.isdisjoint(roles):
            remarks.append(
                "Multistable: some upstream attractor leaves the module several attractors. "
                "Oscillating: keeps changing in at least one attractor."
            )
        if self.is_folded:
            remarks.append(
                "A dashed box folds several modules, and its arrows concern some of them. "
                "Arrows that a longer path implies are left out."
            )
        if self.is_folded and is_solved:
            which = f"the {MOST_EXAMINED} largest " if FEEDBACK in roles else ""
            remarks.append(f"Only {which}modules with feedback are classified.")
        return remarks


def _role(kind: str, behaviour: Behaviour | None) -> str:
    if behaviour is None:
        return kind
    if behaviour.multistable:
        return BOTH if behaviour.oscillating else MULTISTABLE
    return OSCILLATING if behaviour.oscillating else SETTLES if kind == FEEDBACK else kind


def _tallied(role: str) -> str:
    return {FEEDBACK: "with feedback", SETTLES: "with monostable feedback"}.get(role, role)
