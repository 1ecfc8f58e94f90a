"""A picture that shows in a notebook, and saves as SVG, PDF or PNG."""

import os
from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from numbers import Real
from pathlib import Path
from typing import Any

from colomoto_modules.display.graphviz import released_graph
from colomoto_modules.display.page import Page

FORMATS = ("svg", "pdf", "png")
DPI = 300
DPI_RANGE = 10, 2400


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
        """Write the picture to a file whose name ends in ``.svg``, ``.pdf`` or ``.png``.

        Args:
            title: Text in place of the picture's own title, or None for no title.
            notes: Whether to keep the small lines under the title, which say how to read it.
            dpi: Dots per inch of a PNG. The other formats are sharp at any size.
        """
        if not isinstance(title, str | bool | None):
            raise TypeError(f"title must be text or None, not {title!r}")
        words = self._title if title is True else title or ""
        page = Page(format_of(path), checked_dpi(dpi), words, self._notes if notes else ())
        Path(path).write_bytes(self._paint(page))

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
