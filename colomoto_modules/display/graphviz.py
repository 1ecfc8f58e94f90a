"""Graphs as files. Graphviz comes inside pygraphviz's wheels."""

import os
import re
import struct
import zlib
from collections.abc import Callable, Sequence
from functools import cache, partial
from html import escape, unescape

from colomoto_modules.display.page import FAINT, Page
from colomoto_modules.display.words import printable

POINTS_PER_INCH = 72
INCHES_PER_METRE = 1 / 0.0254
_PNG_HEADER = 33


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
