"""Fates as a bar chart."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from colomoto_modules.display.chart import chart
from colomoto_modules.display.fates_table import Fate, read_fates
from colomoto_modules.display.page import INK
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.table_notes import notes_of
from colomoto_modules.display.words import clipped
from colomoto_modules.questions.fates.asking import UNDECIDED
from colomoto_modules.questions.markers import NAMED_COLUMN

if TYPE_CHECKING:
    import pandas as pd

MOST_BARS = 30
MOST_MARKERS = 6
GREEN, GREY = "#66bb6a", "#b0bec5"


def draw_fates(table: "pd.DataFrame") -> Picture:
    markers, fates = read_fates(table)
    undecided = [fate for fate in fates if _is_undecided(fate)]
    ranked = sorted((f for f in fates if not _is_undecided(f)), key=lambda f: -f.probability)
    shown, others = ranked[:MOST_BARS] + undecided, ranked[MOST_BARS:]
    places = list(range(len(markers)))
    if len(markers) > MOST_MARKERS:
        places = [i for i in places if len({f.values[i] for f in ranked}) > 1] or places
    labels = [_label({markers[i]: fate.values[i] for i in places}) for fate in shown]
    is_exact = all(fate.low == fate.high for fate in shown)
    axis = "Probability" if is_exact else "Probability, with 95% interval"
    if others:
        rest = sum(fate.probability for fate in others)
        axis += f"\nNot shown: {len(others):,} more, with {100 * rest:.3g}% in all"
    notes = [
        *notes_of(table),
        "Markers that never differ are left out." * (len(places) < len(markers)),
        "Markers that are off are left out." * (len(places) > MOST_MARKERS),
    ]
    return chart(partial(_plot, shown, labels, axis), "Probability of each phenotype", notes)


def _plot(shown: Sequence[Fate], labels: Sequence[str], axis: str, figure: Any) -> None:
    figure.set_size_inches(3.6, 0.26 * len(shown) + 0.1)
    axes = figure.add_axes((0, 0, 1, 1))
    for row, fate in enumerate(shown):
        axes.barh(row, fate.probability, height=0.7, color=GREY if _is_undecided(fate) else GREEN)
        if fate.low < fate.high:
            axes.plot([fate.low, fate.high], [row, row], color=INK, marker="|", linewidth=1)
        share = f"{100 * fate.probability:.3g}%"
        axes.annotate(share, (fate.high, row), (5, 0), textcoords="offset points", va="center")
    axes.set_yticks(range(len(shown)), labels)
    axes.set_ylim(len(shown) - 0.4, -0.6)
    axes.set_xlim(0, min(1, 1.15 * max(fate.high for fate in shown)) or 1)
    axes.xaxis.set_major_formatter(lambda chance, _: f"{100 * chance:g}%")
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel(axis)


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
