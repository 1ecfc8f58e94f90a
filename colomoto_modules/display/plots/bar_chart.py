"""Fates as a bar chart."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...questions.fates.question import UNDECIDED
from ...questions.method import Chance
from ...table_reader import PHENOTYPE, ROUNDING, distinct_rows, read_phenotypes, table_notes
from ...wording import clipped
from ..words import precise_percent
from .chart import percent_tick
from .page import INK
from .picture import Picture, chart

# What fits on a page: bars down it, and markers in the label of one.
MOST_BARS = 30

MOST_MARKERS = 6

BAR_GREEN, BAR_GREY = "#66bb6a", "#b0bec5"


class Fate(NamedTuple):
    """A row of a table of fates, with the markers' values as text."""

    values: tuple[str, ...]
    probability: float
    low: float
    high: float


def draw_fates(table: Any, chosen: Iterable[str] | None) -> Picture:
    read = read_phenotypes(table, [*Chance._fields, "method"], chosen, "fates()")
    markers, rows = read.markers, distinct_rows(read, "probability")
    fates = [Fate(row.phenotype, *(row.values[key] for key in Chance._fields)) for row in rows]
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
        axis += f"\nNot shown: {len(others):,} more, with {precise_percent(rest)} in all"
    total = sum(fate.probability for fate in fates)
    notes = table_notes(table)
    if total < 1 - ROUNDING:
        notes.append(f"The table's rows add up to only {precise_percent(total)}.")
    if len(places) < len(markers):
        notes.append("Markers that never differ are left out.")
    if len(places) > MOST_MARKERS:
        notes.append("Markers that are off are left out.")
    return chart(partial(plot_bars, shown, labels, axis), "Probability of each phenotype", notes)


def plot_bars(
    shown: Sequence[Fate], labels: Sequence[str], axis: str, figure: Any
) -> tuple[float, float]:
    axes = figure.add_subplot()
    for row, fate in enumerate(shown):
        colour = BAR_GREY if _is_undecided(fate) else BAR_GREEN
        axes.barh(row, fate.probability, height=0.7, color=colour)
        if fate.low < fate.high:
            axes.plot([fate.low, fate.high], [row, row], color=INK, marker="|", linewidth=1)
        share = precise_percent(fate.probability)
        axes.annotate(share, (fate.high, row), (5, 0), textcoords="offset points", va="center")
    axes.set_yticks(range(len(shown)), labels)
    axes.set_ylim(len(shown) - 0.4, -0.6)
    axes.set_xlim(0, min(1, 1.15 * max(fate.high for fate in shown)) or 1)
    axes.xaxis.set_major_formatter(percent_tick)
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel(axis)
    return 3.6, 0.26 * len(shown) + 0.1


def _is_undecided(fate: Fate) -> bool:
    return set(fate.values) == {UNDECIDED}


def _label(values: dict[str, str]) -> str:
    if set(values.values()) == {UNDECIDED}:
        return "undecided"
    if list(values) == [PHENOTYPE]:
        return clipped(values[PHENOTYPE], 60)
    if len(values) > MOST_MARKERS:
        on = [clipped(n) + (f"={v}" if v != "1" else "") for n, v in values.items() if v != "0"]
        return clipped(", ".join(on), 100) or "all off"
    return ", ".join(f"{clipped(name)}={value}" for name, value in values.items())
