"""A picture that shows in a notebook and saves as SVG, PDF or PNG, and how graphs are painted.

It holds the colours that all pictures share. Graphviz comes inside pygraphviz's wheels.
"""

import os
import re
import struct
import textwrap
import zlib
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from html import escape, unescape
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from colomoto_modules.display.words import OFF, ON, OSCILLATING, printable
from colomoto_modules.errors import LimitError
from colomoto_modules.files import write_whole

INK, FAINT, WHITE, GREY = "#212121", "#616161", "#ffffff", "#eeeeee"
BLUE, ORANGE, GREEN, PURPLE, RED = "#bbdefb", "#ffd699", "#c8e6c9", "#e1bee7", "#ffcdd2"
FILLS = {OFF: GREY, ON: BLUE, OSCILLATING: ORANGE}
CAPTION_WIDTH = 76
"""Characters to a line, for a figure as wide as a page."""

LONGEST_SIDE = 32_000
"""Cairo, which Graphviz paints with, takes no side over 32,767 pixels."""

MOST_PIXELS = 200_000_000
"""At four bytes each, so many fill most of a gigabyte."""


FORMATS = ("svg", "pdf", "png")
DPI = 300
"""What journals ask for."""

DPI_RANGE = 10, 2400
"""From a thumbnail to the finest print."""


class Page(NamedTuple):
    """How a picture is to be written."""

    format: str
    dpi: float
    title: str
    notes: tuple[str, ...]

    @property
    def title_lines(self) -> list[str]:
        return [line for part in self.title.splitlines() for line in _wrapped(part)]

    @property
    def note_lines(self) -> list[str]:
        return [line for note in self.notes for line in _wrapped(note)]

    def check_size(self, width: float, height: float) -> None:
        """Refuse a PNG of so many inches if it is too large to make."""
        across, down = round(width * self.dpi), round(height * self.dpi)
        if self.format == "png" and (
            max(across, down) > LONGEST_SIDE or across * down > MOST_PIXELS
        ):
            raise LimitError(
                f"this PNG would have {across:,} by {down:,} pixels. Lower dpi, or save a PDF."
            )


def _wrapped(words: str) -> list[str]:
    return textwrap.wrap(printable(words), CAPTION_WIDTH)


class Picture:
    """A figure. It displays as the last line of a notebook cell, and :meth:`save` writes it."""

    def __init__(self, paint: Callable[[Page], bytes], title: str, notes: Iterable[str]) -> None:
        self._paint = paint
        self._title = title
        self._notes = tuple(filter(None, notes))
        self._svg = paint(Page("svg", DPI, title, self._notes)).decode()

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
        words = self._title if title is True else title or ""
        page = Page(format_of(path), checked_dpi(dpi), words, self._notes if notes else ())
        write_whole(Path(path), [self._paint(page)])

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
        return self._svg[self._svg.index("<svg") :]


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise ValueError(
            f"a picture's file must end in .svg, .pdf or .png, and {str(path)!r} does not"
        )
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


def paint_graph(statements: Sequence[str], page: Page) -> bytes:
    """Lay out some lines of DOT, under the page's caption."""
    import pygraphviz

    _load_fonts()
    source = "\n".join(["digraph picture {", _caption(page), *statements, "}"])
    svg: bytes = pygraphviz.AGraph(string=source).draw(format="svg", prog="dot")
    if page.format == "svg":
        return svg
    graph = pygraphviz.AGraph(string=source)
    if page.format == "png":
        size = re.findall(rb'<svg width="(\d+)pt" height="(\d+)pt"', svg)[0]
        page.check_size(*(int(side) / POINTS_PER_INCH for side in size))
        graph.graph_attr["dpi"] = page.dpi
    graph.graph_attr["margin"] = 0
    image: bytes = graph.draw(format=page.format, prog="dot")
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
