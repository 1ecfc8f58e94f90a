"""A picture that shows in a notebook and saves as SVG, PDF or PNG, and how graphs are painted.

It holds the colours that all pictures share. Graphviz comes inside pygraphviz's wheels.
"""

import os
import re
import struct
import zlib
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from html import escape, unescape
from numbers import Real
from pathlib import Path
from typing import Any

from ...files import write_whole
from ...wording import printable
from ..words import OFF, ON, OSCILLATING
from .chart import Plot, fill_panel, fitted_figure, has_title, paint_chart, paint_figure
from .page import FAINT, Page

WHITE, GREY = "#ffffff", "#eeeeee"
BLUE, ORANGE, GREEN, PURPLE, RED = "#bbdefb", "#ffd699", "#c8e6c9", "#e1bee7", "#ffcdd2"
FILLS = {OFF: GREY, ON: BLUE, OSCILLATING: ORANGE}

FORMATS = ("svg", "pdf", "png")
DPI = 300
"""What journals ask for."""

DPI_RANGE = 10, 2400
"""From a thumbnail to the finest print."""


class Picture:
    """A figure. It displays as the last line of a notebook cell, and :meth:`save` writes it."""

    _figure: Any = None
    """The matplotlib figure, once the user holds it. It is painted from then on, with its edits."""

    def __init__(self, paint: Callable[[Page], bytes], title: str, notes: Iterable[str]) -> None:
        self._paint = paint
        self._title = title
        self._notes = tuple(filter(None, notes))
        self._svg = paint(Page("svg", DPI, title, self._notes)).decode()

    @property
    def figure(self) -> Any:
        """The matplotlib ``Figure`` of a bar chart, a heat map or a line chart.

        Edit it, and :meth:`save` and the notebook show your edits. It holds the chart alone: they
        add the title and the notes. To make the chart a panel of a larger figure, assign one of
        that figure's ``subfigures``. The chart is drawn afresh there, so edit it afterwards.

        Raises:
            AttributeError: The picture is a graph, which Graphviz draws.
            TypeError: What is assigned is not a figure or a subfigure.
            ValueError: What is assigned has axes already.

        Examples:
            >>> import colomoto_modules as cm
            >>> from matplotlib.figure import Figure
            >>> picture = cm.barchart(cm.fates("a, a", {}, ["a"]))
            >>> _ = picture.figure.axes[0].set_xlabel("Share of cells")
            >>> left, right = Figure(figsize=(8, 3)).subfigures(1, 2)
            >>> picture.figure = left
        """
        if self._figure is None:
            self._figure = fitted_figure(self._plot())
        return self._figure

    @figure.setter
    def figure(self, panel: Any) -> None:
        fill_panel(self._plot(), panel)
        self._figure = panel

    def _plot(self) -> Plot:
        if not (isinstance(self._paint, partial) and self._paint.func is paint_chart):
            raise AttributeError(
                "this picture is drawn by Graphviz, so it has no matplotlib figure. To edit it or "
                "put it in a panel, save it as .svg or .pdf and open that in a drawing program"
            )
        plot: Plot = self._paint.args[0]
        return plot

    def _painted(self, page: Page) -> bytes:
        return self._paint(page) if self._figure is None else paint_figure(self._figure, page)

    def _own_title(self) -> str:
        """A title that the user has given to the figure replaces the picture's."""
        return "" if self._figure is not None and has_title(self._figure) else self._title

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        title: str | bool | None = True,
        notes: bool = True,
        dpi: float = DPI,
    ) -> None:
        """Write the picture to a file.

        Args:
            path: A file whose name ends in ``.svg``, ``.pdf`` or ``.png``.
            title: Text in place of the picture's own title, or None for no title.
            notes: Whether to keep the small lines under the title, which say how to read it.
            dpi: Dots per inch of a PNG. The other formats are sharp at any size.

        Raises:
            ValueError: The file has another ending, or ``dpi`` is out of range.
            TypeError: ``title`` is not text.
            LimitError: A PNG would be too large to make.
            OSError: The file cannot be written.

        Examples:
            >>> import colomoto_modules as cm
            >>> import tempfile
            >>> picture = cm.decompose("a, a\\nb, a & !b").draw()
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     picture.save(f"{folder}/modules.svg", title="Two modules")
        """
        if not isinstance(title, str | bool | None):
            raise TypeError(f"title must be text or None, not {title!r}")
        words = self._own_title() if title is True else title or ""
        page = Page(picture_format(path), checked_dpi(dpi), words, self._notes if notes else ())
        write_whole(Path(path), [self._painted(page)])

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of version 0.1.0 hold a graph with the caption written in."""
        vars(self).update(state)
        if "_dot" in state:
            self._paint, self._notes = released_graph(vars(self).pop("_dot"))

    def __repr__(self) -> str:
        return f"<Picture: {self._title}>"

    def _repr_html_(self) -> str:
        """JupyterLab hides bare SVG in a notebook that is not trusted yet, and never shrinks it."""
        source = f"data:image/svg+xml;base64,{b64encode(self._repr_svg_().encode()).decode()}"
        return f'<img src="{source}" alt="{escape(self._title)}" style="max-width:100%">'

    def _repr_svg_(self) -> str:
        svg = self._svg
        if self._figure is not None:
            svg = self._painted(Page("svg", DPI, self._own_title(), self._notes)).decode()
        return svg[svg.index("<svg") :]


def chart(plot: Plot, title: str, notes: Iterable[str] = ()) -> Picture:
    return Picture(partial(paint_chart, plot), title, notes)


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        cause = "a picture's file must end in .svg, .pdf or .png"
        raise ValueError(f"{cause}, and {str(path)!r} does not")
    return ending


def checked_dpi(dpi: object) -> float:
    least, most = DPI_RANGE
    if not isinstance(dpi, Real) or not least <= float(dpi) <= most:
        raise ValueError(f"dpi must be a number from {least} to {most}, not {dpi!r}")
    return float(dpi)


POINTS_PER_INCH = 72
INCHES_PER_METRE = 1 / 0.0254
_PNG_HEADER = 33
"""The bytes of a PNG's signature and first chunk."""


def text(words: object) -> str:
    """Text for a label. Graphviz would expand ``\\N`` and its kin."""
    return escape(printable(str(words))).replace("\\", "\\\\") or " "


def small(words: str) -> str:
    return f'<font point-size="9" color="{FAINT}">{text(words)}</font>'


def rendered(statements: Sequence[str], format: str) -> bytes:
    """What Graphviz makes of some lines of DOT."""
    import pygraphviz

    _load_fonts()
    source = "\n".join(["digraph picture {", *statements, "}"])
    image: bytes = pygraphviz.AGraph(string=source).draw(format=format, prog="dot")
    return image


def paint_graph(statements: Sequence[str], page: Page) -> bytes:
    """Lay out some lines of DOT, under the page's caption."""
    statements = [_caption(page), *statements]
    svg = rendered(statements, "svg")
    if page.format == "svg":
        return svg
    if page.format == "png":
        size = re.findall(rb'<svg width="(\d+)pt" height="(\d+)pt"', svg)[0]
        page.check_size(*(int(side) / POINTS_PER_INCH for side in size))
        statements.append(f'graph [dpi="{page.dpi}"]')
    image = rendered([*statements, "graph [margin=0]"], page.format)
    return _with_resolution(image, page.dpi) if page.format == "png" else image


def released_graph(source: str) -> tuple[Callable[[Page], bytes], tuple[str, ...]]:
    """The painter and the notes of a graph as version 0.1.0 wrote it."""
    _, caption, *statements, _ = source.split("\n")
    notes = re.findall("<font[^>]*>(.*?)</font>", caption)
    return partial(paint_graph, statements), tuple(unescape(n).replace("\\\\", "\\") for n in notes)


def _caption(page: Page) -> str:
    lines = [*(f"<b>{text(line)}</b>" for line in page.title_lines), *map(small, page.note_lines)]
    if not lines:
        return ""
    rows = "".join(f'<tr><td align="left">{line}</td></tr>' for line in lines)
    rows += '<tr><td height="6"></td></tr>'
    label = f'<table cellspacing="0" border="0" cellpadding="1">{rows}</table>'
    return f'graph [labelloc="t" labeljust="l" label=<{label}>]'


def _with_resolution(png: bytes, dpi: float) -> bytes:
    """Add the pHYs chunk, from which a publisher reads the resolution. Graphviz writes none."""
    dots = round(dpi * INCHES_PER_METRE)
    body = struct.pack(">IIB", dots, dots, 1)
    chunk = struct.pack(">I4s9sI", len(body), b"pHYs", body, zlib.crc32(b"pHYs" + body))
    return png[:_PNG_HEADER] + chunk + png[_PNG_HEADER:]


@cache
def _load_fonts() -> None:
    """Load them once, quietly: the wheels' fontconfig warns of any newer system's settings."""
    import pygraphviz

    try:
        stderr = os.dup(2)
    except OSError:
        return
    try:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
            pygraphviz.AGraph(string="digraph { a }").draw(format="svg", prog="dot")
    finally:
        os.dup2(stderr, 2)
        os.close(stderr)
