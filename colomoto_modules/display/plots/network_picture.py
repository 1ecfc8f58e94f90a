"""A network as a picture: its signed edges, its modules with feedback, and a state as colours.

Nothing is told by hue alone. Edges differ in their heads, and values in darkness or in text.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...errors import ModelError
from ...logic.influence import find_influences
from ...network.assignment import known_names
from ...network.model import Model
from ...network.start import common_pattern, is_chance, read_states
from ...wording import clipped, counted, listed, some
from ..words import OFF, ON, OSCILLATING, value_word
from . import dot, picture
from .network_view import (
    FoldKey,
    View,
    Wiring,
    candidate_orders,
    clearest,
    leaf_layers,
    stacked_pairs,
    view_around,
    whole_view,
)
from .page import FAINT, INK
from .picture import ORANGE, WHITE, Picture

Look = dict[str, object]

ACTIVATES, INHIBITS, DUAL, FOLDED = "activates", "inhibits", "does both", "folded edges"
EDGES: dict[str, Look] = {
    ACTIVATES: {"color": "#37474f", "arrowhead": "normal", "penwidth": 0.8},
    INHIBITS: {"color": "#d55e00", "arrowhead": "tee", "arrowsize": 0.8},
    DUAL: {"color": "#0072b2", "arrowhead": "odiamond", "arrowsize": 0.8, "style": "dashed"},
    FOLDED: {"color": "#b8b8b8", "arrowhead": "normal", "penwidth": 2.5},
}
PARTLY_ON, NOT_GIVEN = "below its top level", "not given"
DARK_BLUE, MID_BLUE = "#1565c0", "#7fb3ea"
FILLS = {ON: DARK_BLUE, PARTLY_ON: MID_BLUE, OSCILLATING: ORANGE, OFF: "#dddddd", NOT_GIVEN: WHITE}
MODULE_FILL, MODULE_LINE = "#f7f5ee", "#a8a28c"
BARE: Look = {"style": "", "penwidth": 0, "margin": 0.025}
"""A node that is only its label. The margin keeps the bar of an inhibition clear of the outline."""

NAME_WIDTH = 15  # Characters to a line of a name
LINE_WIDTH = 26  # Characters to a line of a fold
NAMES_LISTED = 3  # In a fold or a title
KEY_GAP = 12  # Points between two keys of the legend
KEY_LETTER = 5.6  # Points for a letter of a key
KEY_ARROW = 28  # Points for the arrow of a key
KEY_ROW = 26  # Points for a row of keys
NARROWEST_LEGEND = 380
"""In points, the width of a caption. The keys under a narrower graph may take that much."""


def draw_network(model: Model, state: Any, around: str | Iterable[str] | None) -> Picture:
    values = None if state is None else _shown_values(model, state)
    named = [] if around is None else _checked_names(model, around)
    wiring = Wiring(find_influences(model), model.sources)
    centre = {wiring.number[name] for name in named}
    view = view_around(wiring, centre) if named else whole_view(wiring)
    painter = _NetworkPainter(model, wiring, view, values, centre, _word_for_change(state))
    size = f"{counted(len(wiring.names), 'variable')} and {counted(len(wiring.signs), 'edge')}"
    title = f"Regulators and targets of {listed(named, NAMES_LISTED)}" if named else None
    notes = _notes(view, size, bool(named))
    return painter.drawing().picture(title or f"Network of {size}", *notes)


def _checked_names(model: Model, around: str | Iterable[str]) -> list[str]:
    """A bit stands for its multi-valued variable."""
    if not (names := known_names(model, around, "around")):
        raise ModelError("around names no variable. Leave it out to draw the whole network")
    return model.levels.owners(names)


def _shown_values(model: Model, state: Any) -> dict[str, int | float | str]:
    """A level, a range, "*" or a chance for each variable that the state gives a value."""
    states = read_states(model, state)
    missing = {bit for cube in states for bit in cube.unnamed_bits()}
    given = {bit: value for bit, value in common_pattern(states).items() if bit not in missing}
    named = states[0].named if len(states) == 1 else {}
    chances = {name: float(value) for name, value in named.items() if is_chance(value)}
    return {**model.levels.by_level(given), **chances}


def _word_for_change(state: Any) -> str:
    """Only of an attractor is it known that "*" oscillates. In a start it stands for any value."""
    if hasattr(state, "pattern"):
        return OSCILLATING
    return "varies" if type(state) is list else "oscillating or free"


def _notes(view: View, size: str, is_around: bool) -> Iterator[str]:
    if is_around:
        yield f"Part of a network of {size}."
    if view.left_out:
        yield f"Not shown: {counted(view.left_out, 'edge')} among the regulators and targets."
    if view.folds:
        folded = counted(sum(map(len, view.folds.values())), "variable")
        yield f"Dashed boxes fold {folded}. Their edges are not drawn one by one."
        yield 'To see more, use draw(around="name") or influence_graph().'


def _name_lines(name: str) -> list[str]:
    """A long name is broken after the ends of its parts.

    >>> _name_lines("EGFR_stimulus"), _name_lines("TLR9_MYD88_TRAF6_IRF5")
    (['EGFR_stimulus'], ['TLR9_MYD88_', 'TRAF6_IRF5'])
    """
    lines = [""]
    for part in re.split(r"(?<=[_ /:])", clipped(name)):
        if len(lines[-1]) >= NAME_WIDTH // 3 and len(lines[-1] + part) > NAME_WIDTH:
            lines.append("")
        lines[-1] += part
    return lines


def _labelled(
    lines: Sequence[str], fill: str = WHITE, *, is_input: bool = False, is_bold: bool = False
) -> str:
    """A name in its outline, which has square corners for an input."""
    label = dot.stacked(map(picture.text, lines))
    label = f"<b>{label}</b>" if is_bold else label
    label = f'<font color="{WHITE if fill == DARK_BLUE else INK}">{label}</font>'
    look: Look = {"border": 1 + is_bold, "color": INK if is_input or is_bold else FAINT}
    look |= {} if is_input else {"style": "rounded"}
    look |= {"cellborder": 0, "cellpadding": 2 + is_input, "bgcolor": fill}
    return dot.table([[dot.cell(label)]], **look)


class _NetworkPainter:
    def __init__(
        self,
        model: Model,
        wiring: Wiring,
        view: View,
        values: Mapping[str, int | float | str] | None,
        centre: set[int],
        changing: str,
    ) -> None:
        self._levels = model.levels
        self._wiring, self._view, self._values, self._centre = wiring, view, values, centre
        self._words = {kind: kind for kind in FILLS} | {OSCILLATING: changing}
        self._boxes: dict[FoldKey, list[int]] = {}
        for v in view.shown:
            if v in wiring.module_of:
                self._boxes.setdefault(wiring.module_of[v], []).append(v)

    def drawing(self) -> dot.Drawing:
        drawings = [self._graph(order) for order in candidate_orders(self._view)]
        drawing, layout = clearest(drawings, len(self._view.edges))
        drawing.keep(layout)
        self._add_legend(drawing, max(layout.width, NARROWEST_LEGEND))
        return drawing

    def _graph(self, order: Sequence[int]) -> dot.Drawing:
        """In a module, a variable stands below those of its neighbours that come before it."""
        drawing = dot.Drawing(compound="true", newrank="true", nodesep=0.12)
        module_of, place = self._wiring.module_of, {v: i for i, v in enumerate(order)}
        for v in order:
            if v not in module_of:
                self._add_variable(drawing, v)
        for group in self._view.folds:
            if group not in self._boxes:
                self._add_fold(drawing, group)
        for group, members in self._boxes.items():
            self._add_module(drawing, group, sorted(members, key=place.__getitem__))
        layers = leaf_layers(self._view)
        for u, v in self._view.edges:
            look = EDGES[self._kind_of_edge((u, v))] | {"minlen": layers.get((u, v), 1)}
            if place[u] > place[v] and module_of.get(u, -1) == module_of.get(v):
                drawing.edge(v, u, dir="back", arrowtail=look["arrowhead"], **look)
            else:
                drawing.edge(u, v, **look)
        for edge in stacked_pairs(self._view):
            drawing.edge(*edge, style="invis")
        self._add_links(drawing)
        return drawing

    def _kind_of_edge(self, edge: tuple[int, int]) -> str:
        signs = self._wiring.signs[edge]
        return DUAL if len(signs) > 1 else ACTIVATES if 1 in signs else INHIBITS

    def _kind_of_value(self, v: int) -> str:
        name = self._wiring.names[v]
        value = (self._values or {}).get(name)
        if value is None:
            return NOT_GIVEN
        is_partly = isinstance(value, int) and 0 < value < len(self._levels.get(name, ()))
        return PARTLY_ON if is_partly else value_word(value)

    def _add_variable(self, drawing: dot.Drawing, v: int) -> None:
        name = self._wiring.names[v]
        lines, value = _name_lines(name), (self._values or {}).get(name)
        if isinstance(value, float):
            lines[-1] += f" = {100 * value:g}%"
        elif value == "*":
            lines[-1] += " *"
        elif value is not None and name in self._levels:
            lines[-1] += f" = {value}"
        fill, is_input = FILLS[self._kind_of_value(v)], v in self._wiring.inputs
        label = _labelled(lines, fill, is_input=is_input, is_bold=v in self._centre)
        drawing.node(v, label, **BARE)

    def _add_module(self, drawing: dot.Drawing, group: FoldKey, shown: Sequence[int]) -> None:
        size = len(self._wiring.modules[self._wiring.module_of[shown[0]]])
        label = picture.small(f"{len(shown):,} of {size:,} variables") if len(shown) < size else ""
        look = {"style": "rounded,filled", "fillcolor": MODULE_FILL, "color": MODULE_LINE}
        with drawing.box(("module", group), label, margin=6, labeljust="l", labelloc="t", **look):
            for v in shown:
                self._add_variable(drawing, v)
            if group in self._view.folds:
                self._add_fold(drawing, group)

    def _add_fold(self, drawing: dot.Drawing, group: FoldKey) -> None:
        members = self._view.folds[group]
        heading = group if isinstance(group, str) else "Rest of the module"
        names = some([clipped(self._wiring.names[v], LINE_WIDTH) for v in members], NAMES_LISTED)
        below = []
        if isinstance(group, str):
            modules = {self._wiring.module_of[v] for v in members if v in self._wiring.module_of}
            below += [f"with feedback in {counted(len(modules), 'module')}"] if modules else []
        if self._values is not None:
            number = Counter(map(self._kind_of_value, members))
            tally = [f"{number[kind]:,} {self._words[kind]}" for kind in FILLS if number[kind]]
            below += dot.lines(tally, LINE_WIDTH)
        label = [f"<b>{picture.text(f'{heading}: {len(members):,}')}</b>"]
        label += [*map(picture.text, dot.lines(names, LINE_WIDTH)), *map(picture.small, below)]
        drawing.node((group,), dot.spaced(label), style="rounded,filled,dashed")

    def _add_links(self, drawing: dot.Drawing) -> None:
        """An arrow to a module ends at its box, though Graphviz needs a node in it to aim at."""
        for link in self._view.links:
            ends, look = [], dict(EDGES[FOLDED])
            for end, side in zip(link, ("ltail", "lhead"), strict=True):
                if isinstance(end, tuple) and end[0] in self._boxes:
                    look[side] = drawing.box_name(("module", end[0]))
                    end = end if end[0] in self._view.folds else self._boxes[end[0]][0]
                ends.append(end)
            drawing.edge(*ends, **look)

    def _add_legend(self, drawing: dot.Drawing, width: float) -> None:
        """Rows of keys under the graph, for just what is in it."""
        kinds = set(map(self._kind_of_edge, self._view.edges))
        kinds |= {FOLDED} if self._view.links else set()
        keys = {kind: dot.spaced([picture.text(kind)]) for kind in EDGES if kind in kinds}
        if self._boxes:
            keys["strong module"] = _labelled(["strong module"], MODULE_FILL)
        if not self._wiring.inputs.isdisjoint(self._view.shown):
            keys["input"] = _labelled(["input"], is_input=True)
        if self._values is not None:
            used = set(map(self._kind_of_value, self._view.shown))
            for kind in filter(used.__contains__, FILLS):
                words = f"{self._words[kind]} *" if kind == OSCILLATING else self._words[kind]
                keys[words] = _labelled([words], FILLS[kind])
        x, y = 0.0, -KEY_ROW
        for words, label in keys.items():
            arrow, room = KEY_ARROW if words in EDGES else 0, KEY_LETTER * len(words) + KEY_GAP
            if x + arrow + room > width:
                x, y = 0, y - KEY_ROW
            drawing.node(("key", words), label, pos=f"{x + arrow + room / 2},{y}", **BARE)
            if arrow:
                drawing.node(("tail", words), " ", pos=f"{x},{y}", shape="point", style="invis")
                drawing.edge(("tail", words), ("key", words), **EDGES[words])
            x += arrow + room + KEY_GAP
