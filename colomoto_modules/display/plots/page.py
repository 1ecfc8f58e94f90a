"""What the painters of graphs and of charts share: the format, the caption and its inks."""

import textwrap
from typing import NamedTuple

from ...errors import LimitError
from ...wording import printable

INK, FAINT = "#212121", "#616161"
CAPTION_WIDTH = 76
"""Characters to a line, for a figure as wide as a page."""

LONGEST_SIDE = 32_000
"""Cairo, which Graphviz paints with, takes no side over 32,767 pixels."""

MOST_PIXELS = 200_000_000
"""At four bytes each, so many fill most of a gigabyte."""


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
        is_too_large = max(across, down) > LONGEST_SIDE or across * down > MOST_PIXELS
        if self.format == "png" and is_too_large:
            raise LimitError(
                f"this PNG would have {across:,} by {down:,} pixels. Lower dpi, or save a PDF."
            )


def _wrapped(words: str) -> list[str]:
    return textwrap.wrap(printable(words), CAPTION_WIDTH)
