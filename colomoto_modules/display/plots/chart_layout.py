"""Keeps a chart's labels inside its figure. This file imports matplotlib, so it is imported late.

matplotlib's own layouts make room by shrinking the axes, until the numbers of a heat map no longer
fit their cells. This one grows the figure.
"""

from typing import Any

from matplotlib.layout_engine import LayoutEngine
from matplotlib.transforms import Bbox

SMALLEST_SIDE = 0.2
"""The inches that are left to the subplots, in a figure that the user has made too small."""

ROUNDS = 3
"""Some labels move with the size of the axes. After so many fits they are within a pixel or two."""


class GrowingLayout(LayoutEngine):
    """Runs before each drawing. Once the user sets the figure's size, the subplots give way."""

    _adjust_compatible = True
    _colorbar_gridspec = True

    def __init__(self, figure: Any, padding: float) -> None:
        super().__init__()
        self._padding = padding
        self._size = tuple(figure.get_size_inches())
        self._is_size_kept = False

    def execute(self, figure: Any) -> None:
        self._is_size_kept |= tuple(figure.get_size_inches()) != self._size
        for _ in range(ROUNDS if self._is_size_kept else 1):
            self._fit(figure)
        self._size = tuple(figure.get_size_inches())

    def _fit(self, figure: Any) -> None:
        """All lengths are in inches."""
        boxes = [axes.get_tightbbox() for axes in figure.axes if axes.get_visible()]
        if not boxes:
            return
        inches, edges = figure.dpi_scale_trans.inverted(), figure.subplotpars
        outer = Bbox.union(boxes).transformed(inches).padded(self._padding)
        inner = Bbox.from_extents(edges.left, edges.bottom, edges.right, edges.top)
        inner = inner.transformed(figure.transFigure + inches)
        left, bottom = inner.x0 - outer.x0, inner.y0 - outer.y0
        right, top = outer.x1 - inner.x1, outer.y1 - inner.y1
        titles = [text for text in figure.texts if text.get_text() == figure.get_suptitle()]
        for title in titles:
            room = title.get_window_extent().transformed(inches).padded(self._padding)
            spare = 0 if self._is_size_kept else max(room.width - outer.width, 0) / 2
            left, right, top = left + spare, right + spare, top + room.height - self._padding
        if not self._is_size_kept:
            figure.set_size_inches(left + inner.width + right, bottom + inner.height + top)
        width, height = figure.get_size_inches()
        x1 = max(width - right, left + SMALLEST_SIDE)
        y1 = max(height - top, bottom + SMALLEST_SIDE)
        figure.subplots_adjust(left / width, bottom / height, x1 / width, y1 / height)
        for title in titles:
            title.set_y(1 - self._padding / height)
