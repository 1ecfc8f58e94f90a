"""Fates and basins as tables, and fates as a bar chart."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from colomoto_modules.display.chart import percent_tick
from colomoto_modules.display.notes import (
    none_note,
    precise_percent,
    sampling_note,
    undecided_note,
)
from colomoto_modules.display.picture import INK, Picture, chart
from colomoto_modules.display.tables import (
    count_column,
    csv_text,
    inert,
    notes_of,
    unused,
    value_frame,
)
from colomoto_modules.display.text import aligned
from colomoto_modules.display.words import clipped, printable
from colomoto_modules.questions.fates.basins import Basins
from colomoto_modules.questions.fates.question import UNDECIDED, Chance, Fates, Method
from colomoto_modules.questions.markers import NAMED_COLUMN
from colomoto_modules.questions.none_row import joined_chances, oscillating

if TYPE_CHECKING:
    import pandas as pd

# What fits on a page: bars down it, and markers in the label of one.
MOST_BARS = 30
MOST_MARKERS = 6
BAR_GREEN, BAR_GREY = "#66bb6a", "#b0bec5"
ROUNDING = 1e-4
"""What the sum of all probabilities may lack, in a table that was written with six digits."""


class Fate(NamedTuple):
    """A row of a table of fates, with the markers' values as text."""

    values: tuple[str, ...]
    probability: float
    low: float
    high: float


def fates_frame(names: Sequence[str], fates: Fates, method: Method) -> "pd.DataFrame":
    chances = joined_chances(fates.chances, method.runs, fates.undecided)
    frame = value_frame(names, list(chances))
    for k, label in enumerate(Chance._fields):
        frame[unused(label, names)] = [chance[k] for chance in chances.values()]
    frame[unused("method", names)] = fates.method
    return frame


def fates_notes(fates: Fates, method: Method) -> Iterator[str]:
    if fates.method != "exact":
        yield sampling_note(method)
    if fates.undecided:
        yield undecided_note(method)
    for chance in oscillating(fates.chances):
        yield none_note(f"attractors, with a probability of {precise_percent(chance.probability)},")


def read_fates(table: "pd.DataFrame") -> tuple[list[str], list[Fate]]:
    """The markers and the rows of a table of fates, which may have been through a CSV file."""
    labels = [str(label) for label in getattr(table, "columns", ())]
    bare = [label.rstrip("_") for label in labels]
    own = [*Chance._fields, "method"]
    width = next((k for k in range(len(bare), 0, -1) if bare[k : k + len(own)] == own), 0)
    if not width or not len(table):
        raise ValueError("expected the table that fates() returns, or one or more of its rows")
    rows = table.itertuples(index=False, name=None)
    return labels[:width], [
        Fate(tuple(map(str, row[:width])), *map(float, row[width : width + 3])) for row in rows
    ]


def basins_frame(names: Sequence[str], basins: Basins) -> "pd.DataFrame":
    frame = value_frame(names, list(basins.sizes))
    kinds = dict(zip(("weak", "strong"), zip(*basins.sizes.values(), strict=True), strict=True))
    for label, sizes in kinds.items():
        frame[unused(label, names)] = count_column(sizes)
    for label, sizes in kinds.items():
        frame[unused(f"{label}_share", names)] = [size / basins.total for size in sizes]
    return frame


def fates_text(table: "pd.DataFrame") -> str:
    """The table for a terminal."""
    rows = [list(table.columns), *table.itertuples(index=False, name=None)]
    cells = [[f"{v:.6g}" if isinstance(v, float) else printable(str(v)) for v in r] for r in rows]
    return "\n".join(aligned(list(zip(*cells, strict=True))))


def fates_csv(table: "pd.DataFrame") -> str:
    rows = table.itertuples(index=False, name=None)
    return csv_text(table.columns, ([inert(str(value)) for value in row] for row in rows))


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
        axis += f"\nNot shown: {len(others):,} more, with {precise_percent(rest)} in all"
    total = sum(fate.probability for fate in fates)
    notes = [
        *notes_of(table),
        f"The table's rows add up to only {precise_percent(total)}." * (total < 1 - ROUNDING),
        "Markers that never differ are left out." * (len(places) < len(markers)),
        "Markers that are off are left out." * (len(places) > MOST_MARKERS),
    ]
    return chart(partial(plot_bars, shown, labels, axis), "Probability of each phenotype", notes)


def plot_bars(
    shown: Sequence[Fate], labels: Sequence[str], axis: str, figure: Any
) -> tuple[float, float]:
    axes = figure.add_subplot()
    for row, fate in enumerate(shown):
        axes.barh(
            row, fate.probability, height=0.7, color=BAR_GREY if _is_undecided(fate) else BAR_GREEN
        )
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
    if list(values) == [NAMED_COLUMN]:
        return clipped(values[NAMED_COLUMN], 60)
    if len(values) > MOST_MARKERS:
        on = [clipped(n) + (f"={v}" if v != "1" else "") for n, v in values.items() if v != "0"]
        return clipped(", ".join(on), 100) or "all off"
    return ", ".join(f"{clipped(name)}={value}" for name, value in values.items())
