"""Charts as files, by matplotlib. The user's style and backend are neither read nor changed."""

import io
import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from colomoto_modules.display.picture import FAINT, INK, Page, Picture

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


def chart(plot: Callable[[Any], None], title: str, notes: Iterable[str] = ()) -> Picture:
    """``plot`` sizes and fills an empty figure, and may draw beyond its edges."""
    return Picture(partial(_paint, plot), title, notes)


@contextmanager
def _fonts_quiet() -> Iterator[None]:
    """Embedding a font logs a hundred lines, which show in any session that imported pyboolnet."""
    logger = logging.getLogger("fontTools")
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        yield
    finally:
        logger.setLevel(level)


def _paint(plot: Callable[[Any], None], page: Page) -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", STYLE]), _fonts_quiet():
        figure = Figure()
        plot(figure)
        box = figure.get_tightbbox()
        top = box.y1 + 1.5 * PADDING
        width, height = figure.get_size_inches()
        looks: tuple[tuple[list[str], float, dict[str, Any]], ...] = (
            (page.note_lines, SMALL_SIZE, {"color": FAINT}),
            (page.title_lines, TITLE_SIZE, {"weight": "bold"}),
        )
        for lines, size, look in looks:
            for line in reversed(lines):
                figure.text(box.x0 / width, top / height, line, size=size, **look)
                top += LINE_SPACING * size / 72
        page.check_size(box.width, top - box.y0)
        file = io.BytesIO()
        figure.savefig(
            file,
            format=page.format,
            dpi=page.dpi,
            bbox_inches="tight",
            pad_inches=PADDING,
            metadata=UNDATED[page.format],
        )
    return file.getvalue()
