"""A grid of shaded cells, with a strip of values or names along its top and its left."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...wording import clipped
from ..words import value_word
from .chart import FONT_SIZE, SMALL_SIZE
from .page import INK
from .picture import FILLS, RED, WHITE

HEIGHT = 0.22
"""Of a cell. All lengths are in inches."""
# Lengths in inches, chosen for the type sizes of ``chart``.
GAP = 0.06
LETTER = 0.066
BAR_WIDTH, BAR_HEIGHTS = 0.12, (0.9, 1.8)
WIDEST_COLUMN = 1.1
DARK = 0.52
"""On a cell darker than this, white text has the better contrast."""

EMPTY = "#f7f7f7"


class Scale(NamedTuple):
    """The colour bar: what it means, its colours at 0 and 1, and evenly spaced ticks."""

    label: str
    colours: tuple[str, str]
    ticks: tuple[str, ...]


class Cell(NamedTuple):
    weight: float
    words: str


class Heading(NamedTuple):
    """Of a row or a column: a value for each variable of its strip, or a name, or both."""

    values: tuple[str, ...] = ()
    name: str = ""
    is_bold: bool = False


class GridRow(NamedTuple):
    """``cells`` has None for an empty cell. A row that has no answer has a ``status`` instead."""

    heading: Heading
    cells: Sequence[Cell | None] = ()
    status: str = ""


class Grid(NamedTuple):
    row_variables: Sequence[str]
    rows: Sequence[GridRow]
    column_variables: Sequence[str]
    columns: Sequence[Heading]
    scale: Scale


def plot_grid(grid: Grid, figure: Any) -> tuple[float, float]:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LinearSegmentedColormap

    words = [cell.words for row in grid.rows for cell in row.cells if cell]
    words += [value for column in grid.columns for value in column.values]
    width = _room_for(words)
    named = _room_for(column.name for column in grid.columns)
    is_upright = named <= WIDEST_COLUMN and not grid.column_variables
    width = max(width, named) if is_upright else width
    across = max(width * len(grid.columns), _room_for(row.status for row in grid.rows))
    down = HEIGHT * len(grid.rows)

    strip_width = _room_for(value for row in grid.rows for value in row.heading.values)
    left = -GAP - strip_width * len(grid.row_variables)
    top = -GAP - HEIGHT * len(grid.column_variables)
    tall = min(max(down - 2 * GAP, BAR_HEIGHTS[0]), BAR_HEIGHTS[1])
    right, bottom = across + 3 * GAP, max(down, tall + GAP)
    axes, bar_axes = figure.subplots(1, 2, width_ratios=[right - left, BAR_WIDTH])
    axes.set(xlim=(left, right), ylim=(bottom, top))
    painter = _GridPainter(axes, across, down)
    shades = LinearSegmentedColormap.from_list("", grid.scale.colours)
    painter.top_strip(grid, top, width, is_upright)
    painter.left_strip(grid, left, strip_width)
    for i, row in enumerate(grid.rows):
        if row.status:
            painter.cell(0, i * HEIGHT, across, RED, row.status)
        for k, cell in enumerate(row.cells):
            weight, label = cell or (0, "")
            fill = shades(float(weight)) if cell else EMPTY
            ink = WHITE if cell and shades(float(weight))[1] < DARK else INK  # Green is brightest.
            painter.cell(k * width, i * HEIGHT, width, fill, label, ink)
    painter.fill()

    bar = figure.colorbar(ScalarMappable(cmap=shades), cax=bar_axes)
    bar_axes.set_box_aspect(tall / BAR_WIDTH)
    bar_axes.set_anchor((0, (bottom - tall - GAP) / (bottom - tall - top)))  # Beside the first row
    ticks = grid.scale.ticks
    bar.set_ticks([k / (len(ticks) - 1) for k in range(len(ticks))], labels=ticks, size=SMALL_SIZE)
    bar.set_label(grid.scale.label, size=SMALL_SIZE)
    bar.solids.set(rasterized=False, edgecolor="face")
    return right - left + BAR_WIDTH, bottom - top


class _GridPainter:
    """Measures in inches from the top left corner of the cells.

    The names of rows and columns are the labels of ticks, so that a user can change them as in any
    other chart. The names of the strips' variables are those of minor ticks.
    """

    def __init__(self, axes: Any, across: float, down: float) -> None:
        self.axes = axes
        self.boxes: list[list[tuple[float, float]]] = []
        self.fills: list[object] = []
        axes.patch.set_visible(False)
        axes.spines[:].set_color("none")
        for side, place in ("top", -GAP), ("left", -GAP), ("right", across + GAP), ("bottom", down):
            axes.spines[side].set_position(("data", place))
        axes.xaxis.tick_top()
        axes.tick_params(which="both", length=0, pad=0, labelsize=FONT_SIZE, labelcolor=INK)

    def top_strip(self, grid: Grid, top: float, width: float, is_upright: bool) -> None:
        middles = [top + (i + 0.5) * HEIGHT for i in range(len(grid.column_variables))]
        self.axes.set_yticks(middles, list(map(clipped, grid.column_variables)), minor=True)
        if grid.row_variables:  # Their names fill the corner.
            self.axes.tick_params("y", which="minor", labelleft=False, labelright=True)
        for k, column in enumerate(grid.columns):
            for i, value in enumerate(column.values):
                self.value(k * width, top + i * HEIGHT, width, value)
        slant = {"rotation": 90 if grid.column_variables else 45, "rotation_mode": "anchor"}
        look = {} if is_upright else {"ha": "left", "va": "center_baseline", **slant}
        names = [column.name for column in grid.columns]
        self.axes.set_xticks([(k + 0.5) * width for k in range(len(names))], names, **look)

    def left_strip(self, grid: Grid, left: float, width: float) -> None:
        middles = [left + (k + 0.5) * width for k in range(len(grid.row_variables))]
        names = list(map(clipped, grid.row_variables))
        self.axes.set_xticks(middles, names, minor=True, rotation=90)
        headings = [row.heading for row in grid.rows]
        for i, heading in enumerate(headings):
            for k, value in enumerate(heading.values):
                self.value(left + k * width, i * HEIGHT, width, value)
        middles = [(i + 0.5) * HEIGHT for i in range(len(headings))]
        self.axes.set_yticks(middles, [heading.name for heading in headings])
        self.axes.spines["left"].set_position(("data", left))
        for label, heading in zip(self.axes.get_yticklabels(), headings, strict=True):
            side = "left" if grid.row_variables else "right"
            label.set(ha=side, weight="bold" if heading.is_bold else "normal")

    def value(self, x: float, y: float, width: float, value: str) -> None:
        fill = FILLS[value_word(value)] if re.fullmatch(r"[*.\d]+", value) else WHITE
        self.cell(x, y, width, fill, value)

    def cell(
        self, x: float, y: float, width: float, fill: object, words: str, ink: str = INK
    ) -> None:
        self.boxes.append([(x, y), (x + width, y), (x + width, y + HEIGHT), (x, y + HEIGHT)])
        self.fills.append(fill)
        if words:
            look = {"ha": "center", "va": "center_baseline", "size": SMALL_SIZE, "color": ink}
            self.axes.text(x + width / 2, y + HEIGHT / 2, words, in_layout=False, **look)

    def fill(self) -> None:
        from matplotlib.collections import PolyCollection

        cells = PolyCollection(self.boxes, facecolors=self.fills, edgecolors=WHITE, clip_on=False)
        self.axes.add_collection(cells, autolim=False)


def _room_for(words: Iterable[str]) -> float:
    return max(HEIGHT, 0.12 + LETTER * max(map(len, words), default=0))
