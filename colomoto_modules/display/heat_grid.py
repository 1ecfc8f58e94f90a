"""A grid of shaded cells, with a strip of values or names along its top and its left."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from colomoto_modules.display.chart import FONT_SIZE, SMALL_SIZE
from colomoto_modules.display.picture import FILLS, INK, RED, WHITE
from colomoto_modules.display.words import clipped, state_of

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


class Row(NamedTuple):
    """``cells`` has None for an empty cell. A row that has no answer has a ``status`` instead."""

    heading: Heading
    cells: Sequence[Cell | None] = ()
    status: str = ""


class Grid(NamedTuple):
    row_variables: Sequence[str]
    rows: Sequence[Row]
    column_variables: Sequence[str]
    columns: Sequence[Heading]
    scale: Scale


def plot_grid(grid: Grid, figure: Any) -> None:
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

    figure.set_size_inches(across, down)
    sheet = _Sheet(figure, across, down)
    shades = LinearSegmentedColormap.from_list("", grid.scale.colours)
    sheet.top_strip(grid, width, is_upright)
    sheet.left_strip(grid)
    for i, row in enumerate(grid.rows):
        if row.status:
            sheet.cell(0, i * HEIGHT, across, RED, row.status)
        for k, cell in enumerate(row.cells):
            weight, label = cell or (0, "")
            fill = shades(float(weight)) if cell else EMPTY
            ink = WHITE if cell and shades(float(weight))[1] < DARK else INK  # Green is brightest.
            sheet.cell(k * width, i * HEIGHT, width, fill, label, ink)
    sheet.fill()

    tall = min(max(down - 2 * GAP, BAR_HEIGHTS[0]), BAR_HEIGHTS[1])
    place = (1 + 3 * GAP / across, 1 - (tall + GAP) / down, BAR_WIDTH / across, tall / down)
    bar = figure.colorbar(ScalarMappable(cmap=shades), cax=figure.add_axes(place))
    ticks = grid.scale.ticks
    bar.set_ticks([k / (len(ticks) - 1) for k in range(len(ticks))], labels=ticks, size=SMALL_SIZE)
    bar.set_label(grid.scale.label, size=SMALL_SIZE)
    bar.solids.set(rasterized=False, edgecolor="face")


class _Sheet:
    """Measures in inches from the top left corner of the cells."""

    def __init__(self, figure: Any, across: float, down: float) -> None:
        self.axes = figure.add_axes((0, 0, 1, 1), xlim=(0, across), ylim=(down, 0))
        self.axes.set_axis_off()
        self.boxes: list[list[tuple[float, float]]] = []
        self.fills: list[object] = []

    def top_strip(self, grid: Grid, width: float, is_upright: bool) -> None:
        top = -GAP - HEIGHT * len(grid.column_variables)
        for i, name in enumerate(grid.column_variables):
            middle = top + (i + 0.5) * HEIGHT
            if grid.row_variables:  # Their names fill the corner.
                self.write(width * len(grid.columns) + GAP, middle, clipped(name), ha="left")
            else:
                self.write(-GAP, middle, clipped(name), ha="right")
        for k, (values, name, _) in enumerate(grid.columns):
            for i, value in enumerate(values):
                self.value(k * width, top + i * HEIGHT, width, value)
            slant = {"rotation": 90 if grid.column_variables else 45, "rotation_mode": "anchor"}
            look = {"va": "bottom"} if is_upright else {"ha": "left", **slant}
            self.write((k + 0.5) * width, -GAP, name, **look)

    def left_strip(self, grid: Grid) -> None:
        width = _room_for(value for row in grid.rows for value in row.heading.values)
        left = -GAP - width * len(grid.row_variables)
        for k, name in enumerate(grid.row_variables):
            self.write(left + (k + 0.5) * width, -GAP, clipped(name), va="bottom", rotation=90)
        for i, row in enumerate(grid.rows):
            values, name, is_bold = row.heading
            for k, value in enumerate(values):
                self.value(left + k * width, i * HEIGHT, width, value)
            weight = "bold" if is_bold else "normal"
            x, side = (left, "left") if grid.row_variables else (-GAP, "right")
            self.write(x, (i + 0.5) * HEIGHT, name, ha=side, weight=weight)

    def value(self, x: float, y: float, width: float, value: str) -> None:
        fill = FILLS[state_of(value)] if re.fullmatch(r"[*.\d]+", value) else WHITE
        self.cell(x, y, width, fill, value)

    def cell(
        self, x: float, y: float, width: float, fill: object, words: str, ink: str = INK
    ) -> None:
        self.boxes.append([(x, y), (x + width, y), (x + width, y + HEIGHT), (x, y + HEIGHT)])
        self.fills.append(fill)
        self.write(x + width / 2, y + HEIGHT / 2, words, size=SMALL_SIZE, color=ink)

    def write(self, x: float, y: float, words: str, **look: object) -> None:
        if words:
            centred = {"ha": "center", "va": "center_baseline", "size": FONT_SIZE}
            self.axes.text(x, y, words, **centred | look)

    def fill(self) -> None:
        from matplotlib.collections import PolyCollection

        cells = PolyCollection(self.boxes, facecolors=self.fills, edgecolors=WHITE, clip_on=False)
        self.axes.add_collection(cells, autolim=False)
        # A collection has no extent of its own, so a line of no width claims the room.
        corners = [corner for box in self.boxes for corner in box]
        xs, ys = ([min(side), max(side)] for side in zip(*corners, strict=True))
        self.axes.plot(xs, ys, linewidth=0, clip_on=False, scalex=False, scaley=False)


def _room_for(words: Iterable[str]) -> float:
    return max(HEIGHT, 0.12 + LETTER * max(map(len, words), default=0))
