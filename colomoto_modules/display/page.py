"""What graphs and charts share: the colours, the caption, and the kind of file."""

import textwrap
from typing import NamedTuple

from colomoto_modules.display.words import OFF, ON, OSCILLATING, printable
from colomoto_modules.errors import LimitError

INK, FAINT, WHITE, GREY = "#212121", "#616161", "#ffffff", "#eeeeee"
BLUE, ORANGE, GREEN, PURPLE, RED = "#bbdefb", "#ffd699", "#c8e6c9", "#e1bee7", "#ffcdd2"
FILLS = {OFF: GREY, ON: BLUE, OSCILLATING: ORANGE}
CAPTION_WIDTH = 76
LONGEST_SIDE = 32_000
MOST_PIXELS = 200_000_000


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
