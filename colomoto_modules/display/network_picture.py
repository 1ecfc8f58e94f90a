"""A network as a picture: its signed edges, its modules with feedback, and a state as colours.

Nothing is told by hue alone. Edges differ in their heads, and values in darkness or in text.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

from colomoto_modules.display import dot
from colomoto_modules.display.network_layout import clearest, leaf_layers, orders_of, stacked_pairs
from colomoto_modules.display.network_view import Group, View, Wiring, view_around, whole_view
from colomoto_modules.display.picture import FAINT, INK, ORANGE, WHITE, Picture
from colomoto_modules.display.words import OFF, ON, OSCILLATING, clipped, listed, some, state_of
from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import equals, unknown_name
from colomoto_modules.network.levels import by_level
from colomoto_modules.network.model import Model
from colomoto_modules.network.start import split_start, whole_pattern
from colomoto_modules.questions.influence import influences_in
from colomoto_modules.questions.numbers import counted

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

# Characters to a line of a name and of a fold, and the names that a fold or a title lists
NAME_WIDTH, LINE_WIDTH, NAMES_LISTED = 15, 26, 3

# Points: the gap between two keys of the legend, a letter of a key, its arrow, and a row of keys
KEY_GAP, KEY_LETTER, KEY_ARROW, KEY_ROW = 12, 5.6, 28, 26
NARROWEST_LEGEND = 380
"""In points, the width of a caption. The keys under a narrower graph may take that much."""


def draw_network(model: Model, state: Any, around: str | Iterable[str] | None) -> Picture:
    values = None if state is None else _values_in(model, state)
    named = [] if around is None else _names_in(model, around)
    wiring = Wiring(influences_in(model), model.sources)
    centre = {wiring.number[name] for name in named}
    view = view_around(wiring, centre) if named else whole_view(wiring)
    sheet = _Sheet(model, wiring, view, values, centre, _word_for_change(state))
    size = f"{counted(len(wiring.names), 'variable')} and {counted(len(wiring.signs), 'edge')}"
    title = f"Regulators and targets of {listed(named, NAMES_LISTED)}" if named else None
    return sheet.drawing().picture(title or f"Network of {size}", *_notes(view, size, bool(named)))


def _names_in(model: Model, around: str | Iterable[str]) -> list[str]:
    """A bit stands for its multi-valued variable."""
    if not isinstance(around, Iterable):
        raise TypeError(f"around must be a name or a list of names, not {type(around).__name__}")
    names = [around] if isinstance(around, str) else list(around)
    if not names:
        raise ModelError("around names no variable. Leave it out to draw the whole network")
    known = {*model.variables, *model.levels}
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise unknown_name(model, name, "around")
    return list(by_level(model, {model.levels.get(name, (name,))[0]: 0 for name in names}))


def _values_in(model: Model, state: Any) -> dict[str, int | float | str]:
    """A level, a range, "*" or a chance for each variable that the state gives a value."""
    cubes = state if isinstance(state, list) else [getattr(state, "pattern", state)]
    if not cubes:
        raise ModelError("the state is an empty list", model.source)
    whole, missing = [], set()
    for cube in cubes:
        named, others = split_start(model, cube, "the state")
        covered = {bit for name in named for bit in model.levels.get(name, (name,))}
        if equals(others, "*"):
            free = [name for name in model.variables if name not in covered]
            missing.update(free)
            cube = dict.fromkeys(free, "*") | named
        whole.append(cube)
    pattern = whole_pattern(model, whole)
    given = by_level(model, {name: pattern[name] for name in pattern if name not in missing})
    chances = {
        name: float(value)
        for name, value in named.items()
        if len(cubes) == 1 and isinstance(value, Real) and 0 < float(value) < 1
    }
    return {**given, **chances}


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
    label = dot.stacked(map(dot.text, lines))
    label = f"<b>{label}</b>" if is_bold else label
    label = f'<font color="{WHITE if fill == DARK_BLUE else INK}">{label}</font>'
    look: Look = {"border": 1 + is_bold, "color": INK if is_input or is_bold else FAINT}
    look |= {} if is_input else {"style": "rounded"}
    return dot.table(
        [[dot.cell(label)]], cellborder=0, cellpadding=2 + is_input, bgcolor=fill, **look
    )


class _Sheet:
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
        self._boxes: dict[Group, list[int]] = {}
        for v in view.shown:
            if v in wiring.module_of:
                self._boxes.setdefault(wiring.module_of[v], []).append(v)

    def drawing(self) -> dot.Drawing:
        drawings = [self._graph(order) for order in orders_of(self._view)]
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
        return PARTLY_ON if is_partly else state_of(value)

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

    def _add_module(self, drawing: dot.Drawing, group: Group, shown: Sequence[int]) -> None:
        size = len(self._wiring.modules[self._wiring.module_of[shown[0]]])
        label = dot.small(f"{len(shown):,} of {size:,} variables") if len(shown) < size else ""
        look = {"style": "rounded,filled", "fillcolor": MODULE_FILL, "color": MODULE_LINE}
        with drawing.box(("module", group), label, margin=6, labeljust="l", labelloc="t", **look):
            for v in shown:
                self._add_variable(drawing, v)
            if group in self._view.folds:
                self._add_fold(drawing, group)

    def _add_fold(self, drawing: dot.Drawing, group: Group) -> None:
        members = self._view.folds[group]
        heading = group if isinstance(group, str) else "Rest of the module"
        names = some([clipped(self._wiring.names[v], LINE_WIDTH) for v in members], NAMES_LISTED)
        below = []
        if isinstance(group, str):
            modules = {self._wiring.module_of[v] for v in members if v in self._wiring.module_of}
            below += [f"with feedback in {counted(len(modules), 'module')}"] * bool(modules)
        if self._values is not None:
            number = Counter(map(self._kind_of_value, members))
            tally = [f"{number[kind]:,} {self._words[kind]}" for kind in FILLS if number[kind]]
            below += dot.lines(tally, LINE_WIDTH)
        label = [
            f"<b>{dot.text(f'{heading}: {len(members):,}')}</b>",
            *map(dot.text, dot.lines(names, LINE_WIDTH)),
            *map(dot.small, below),
        ]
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
        kinds = {*map(self._kind_of_edge, self._view.edges), *[FOLDED] * bool(self._view.links)}
        keys = {kind: dot.spaced([dot.text(kind)]) for kind in EDGES if kind in kinds}
        if self._boxes:
            keys["strong module"] = _labelled(["strong module"], MODULE_FILL)
        if not self._wiring.inputs.isdisjoint(self._view.shown):
            keys["input"] = _labelled(["input"], is_input=True)
        if self._values is not None:
            used = set(map(self._kind_of_value, self._view.shown))
            for kind in filter(used.__contains__, FILLS):
                words = self._words[kind] + " *" * (kind == OSCILLATING)
                keys[words] = _labelled([words], FILLS[kind])
        x, y = 0.0, -KEY_ROW
        for words, label in keys.items():
            arrow, room = KEY_ARROW * (words in EDGES), KEY_LETTER * len(words) + KEY_GAP
            if x + arrow + room > width:
                x, y = 0, y - KEY_ROW
            drawing.node(("key", words), label, pos=f"{x + arrow + room / 2},{y}", **BARE)
            if arrow:
                drawing.node(("tail", words), " ", pos=f"{x},{y}", shape="point", style="invis")
                drawing.edge(("tail", words), ("key", words), **EDGES[words])
            x += arrow + room + KEY_GAP
