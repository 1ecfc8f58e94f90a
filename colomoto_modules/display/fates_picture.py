"""Fates as a bar chart."""

import io
import os
from typing import TYPE_CHECKING, Any

from colomoto_modules.display.fates_table import Fate, read_fates
from colomoto_modules.display.picture import PNG_DPI, Picture, format_of
from colomoto_modules.display.words import clipped
from colomoto_modules.questions.fates.asking import UNDECIDED
from colomoto_modules.questions.markers import NAMED_COLUMN

if TYPE_CHECKING:
    import pandas as pd

MOST_BARS = 30
MOST_MARKERS = 6
GREEN, GREY, INK = "#66bb6a", "#b0bec5", "#263238"


class Chart(Picture):
    """A picture that matplotlib draws."""

    def __init__(self, figure: Any, title: str) -> None:
        self._figure = figure
        self._title = title
        text = io.StringIO()
        figure.savefig(text, format="svg", bbox_inches="tight", metadata={"Date": None})
        self._svg = text.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        self._figure.savefig(path, format=format_of(path), dpi=2 * PNG_DPI, bbox_inches="tight")


def draw_fates(table: "pd.DataFrame") -> Picture:
    from matplotlib.figure import Figure
    from matplotlib.ticker import PercentFormatter

    markers, fates = read_fates(table)
    undecided = [fate for fate in fates if _is_undecided(fate)]
    ranked = sorted((f for f in fates if not _is_undecided(f)), key=lambda f: -f.probability)
    shown, others = ranked[:MOST_BARS] + undecided, ranked[MOST_BARS:]
    places = list(range(len(markers)))
    if len(markers) > MOST_MARKERS:
        places = [i for i in places if len({f.values[i] for f in ranked}) > 1] or places
    figure = Figure(figsize=(5, 0.3 * len(shown) + 0.2))
    axes = figure.add_axes((0, 0, 1, 1))
    for row, fate in enumerate(shown):
        axes.barh(row, fate.probability, height=0.7, color=GREY if _is_undecided(fate) else GREEN)
        if fate.low < fate.high:
            axes.plot([fate.low, fate.high], [row, row], color=INK, marker="|", linewidth=1)
        share = f"{100 * fate.probability:.3g}%"
        axes.annotate(share, (fate.high, row), (5, 0), textcoords="offset points", va="center")
    labels = [_label({markers[i]: fate.values[i] for i in places}) for fate in shown]
    axes.set_yticks(range(len(shown)), labels, parse_math=False)
    axes.set_ylim(len(shown) - 0.4, -0.6)
    axes.set_xlim(0, min(1, 1.15 * max(fate.high for fate in shown)) or 1)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right"]].set_visible(False)
    is_exact = all(fate.low == fate.high for fate in shown)
    caption = "Probability" if is_exact else "Probability, with 95% interval"
    if len(places) < len(markers):
        caption += "\nMarkers that never differ are left out"
    if len(places) > MOST_MARKERS:
        caption += "\nMarkers that are off are left out"
    if others:
        rest = sum(fate.probability for fate in others)
        caption += f"\nNot shown: {len(others):,} more, with {100 * rest:.3g}% in all"
    axes.set_xlabel(caption)
    return Chart(figure, "the probability of each phenotype")


def _is_undecided(fate: Fate) -> bool:
    return set(fate.values) == {UNDECIDED}


def _label(values: dict[str, str]) -> str:
    if set(values.values()) == {UNDECIDED}:
        return "undecided"
    if list(values) == [NAMED_COLUMN]:
        return clipped(values[NAMED_COLUMN], 60)
    if len(values) > MOST_MARKERS:
        on = [clipped(n) + (f"={v}" if v != "1" else "") for n, v in values.items() if v != "0"]
        return clipped(", ".join(on), 100) or "all off"
    return ", ".join(f"{clipped(name)}={value}" for name, value in values.items())
