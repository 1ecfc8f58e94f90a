"""Charts as figures and files, by matplotlib.

The user's style and backend are neither read nor changed.
"""

import io
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .page import FAINT, INK, Page

# Type sizes in points, legible when a figure is printed one column wide; then its spacing.
FONT_SIZE, SMALL_SIZE, TITLE_SIZE = 9.5, 8.5, 11
LINE_SPACING = 1.35
PADDING = 0.1
STYLE = {
    "font.size": FONT_SIZE,
    "font.sans-serif": ["Arial", "Liberation Sans", "DejaVu Sans"],
    "text.color": INK,
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "pdf.fonttype": 42,  # TrueType, as publishers ask.
    "svg.fonttype": "none",  # Text stays text, which can be edited.
    "svg.hashsalt": "colomoto_modules",
}
UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}

Plot = Callable[[Any], tuple[float, float]]
"""Adds a chart's subplots to an empty figure, and gives the inches that they need across and down.
Labels are outside that size."""


def paint_chart(plot: Plot, page: Page) -> bytes:
    with _own_style():
        return _with_caption(_bare_figure(plot), page)


def paint_figure(figure: Any, page: Page) -> bytes:
    """Paint a figure that the user holds, or the whole of which it is a panel."""
    whole = figure.figure
    with _own_style():
        whole.draw_without_rendering()
        engine = whole.get_layout_engine()
        whole.set_layout_engine("none")  # The axes must not move once the caption is above them.
        try:
            return _with_caption(whole, page)
        finally:
            whole.set_layout_engine(engine)


def fitted_figure(plot: Plot) -> Any:
    """A figure with room for the labels, whose layout makes room for new ones too."""
    from .chart_layout import GrowingLayout

    with _own_style():
        figure = _bare_figure(plot)
        figure.set_layout_engine(GrowingLayout(figure, PADDING))
        figure.get_layout_engine().execute(figure)
        _allow_formulas(figure)
    return figure


def fill_panel(plot: Plot, panel: Any) -> None:
    from matplotlib.figure import FigureBase

    if not isinstance(panel, FigureBase):
        raise TypeError(
            f"a chart's figure must be a matplotlib figure or subfigure, not {type(panel).__name__}"
            ". For panels, write left, right = plt.figure().subfigures(1, 2)"
        )
    if panel.axes:
        raise ValueError("this figure has axes already: give the chart an empty subfigure")
    with _own_style():
        plot(panel)
        whole: Any = panel.figure
        if whole.get_layout_engine() is None:  # The labels would be cut off.
            whole.set_layout_engine("constrained")
        _allow_formulas(panel)


def has_title(figure: Any) -> bool:
    sides = "left", "center", "right"
    titles = (axes.get_title(side) for axes in figure.axes for side in sides)
    return bool(figure.get_suptitle() or any(titles))


def percent_tick(chance: float, _: object) -> str:
    """The label of a tick. A figure with a lambda in its place could not be pickled."""
    return f"{100 * chance:g}%"


@contextmanager
def _own_style() -> Iterator[None]:
    """Embedding a font logs a hundred lines, which show in any session that imported pyboolnet."""
    from matplotlib import style

    logger = logging.getLogger("fontTools")
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        with style.context(["default", STYLE]):
            yield
    finally:
        logger.setLevel(level)


def _bare_figure(plot: Plot) -> Any:
    """The subplots fill this figure, and their labels lie beyond its edges."""
    from matplotlib.figure import Figure

    figure = Figure()
    figure.subplots_adjust(0, 0, 1, 1, wspace=0)
    figure.set_size_inches(plot(figure))
    return figure


def _allow_formulas(figure: Any) -> None:
    """A user's new label may hold a formula between dollar signs. A model's names stay text."""
    from matplotlib.text import Text

    for text in figure.findobj(Text):
        text.set_parse_math("$" not in text.get_text())


def _with_caption(figure: Any, page: Page) -> bytes:
    box = figure.get_tightbbox()
    top = box.y1 + 1.5 * PADDING
    looks: tuple[tuple[list[str], float, dict[str, Any]], ...] = (
        (page.note_lines, SMALL_SIZE, {"color": FAINT}),
        (page.title_lines, TITLE_SIZE, {"weight": "bold"}),
    )
    width, height = figure.get_size_inches()
    caption, file = [], io.BytesIO()
    try:
        for lines, size, look in looks:
            for line in reversed(lines):
                caption.append(figure.text(box.x0 / width, top / height, line, size=size, **look))
                top += LINE_SPACING * size / 72
        page.check_size(box.width, top - box.y0)
        cropped = {"bbox_inches": "tight", "pad_inches": PADDING}
        metadata = UNDATED[page.format]
        figure.savefig(file, format=page.format, dpi=page.dpi, metadata=metadata, **cropped)
    finally:
        for text in caption:
            text.remove()
    return file.getvalue()
