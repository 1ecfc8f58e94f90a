"""A time course as a line chart."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...table_reader import table_notes
from ...wording import clipped
from ..tables.probabilities import COLUMNS, ENDS, MOST_LABELS, SCHEDULE, Ends, curve_ends
from .chart import SMALL_SIZE, percent_tick
from .page import FAINT
from .picture import Picture, chart

COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"
"""Okabe and Ito's, which colour-blind readers can tell apart."""

LINES = "-", "--", ":"

MOST_CURVES = len(COLOURS) * len(LINES)

FAR = 0.05
"""A curve is far from its end if its interval misses it by more than this."""


class Point(NamedTuple):
    time: float
    probability: float
    low: float
    high: float


def draw_course(table: Any) -> Picture:
    curves = _read_curves(table)
    by_change = sorted(curves, key=lambda name: -_span(curves[name]))
    shown = {name: curves[name] for name in curves if name in by_change[:MOST_CURVES]}
    notes = table_notes(table)
    if len(shown) < len(curves):
        notes.append(f"Not shown: {len(curves) - len(shown):,} markers that change less.")
    ends = {name: end for name, end in curve_ends(table).items() if name in shown}
    if ends:
        notes += _end_notes(shown, ends)
    elif ENDS in table.attrs:
        notes.append("Where the curves end is not known, so they may not have settled.")
    times = [point.time for points in shown.values() for point in points]
    events = [(t, w) for t, w in table.attrs.get(SCHEDULE, []) if min(times) <= t <= max(times)]
    return chart(partial(plot_curves, shown, ends, events), "Probability over time", notes)


def _read_curves(table: Any) -> dict[str, list[Point]]:
    """The points of each marker. The table may have been through a CSV file."""
    if not set(COLUMNS) <= set(getattr(table, "columns", ())) or not len(table):
        raise ValueError("expected the table that timecourse() returns, or one or more of its rows")
    curves: dict[str, list[Point]] = {}
    for time, marker, *chances in table[list(COLUMNS)].itertuples(index=False, name=None):
        point = Point(*map(float, (time, *chances)))
        if not (0 <= point.time < float("inf") and all(0 <= x <= 1 for x in point[1:])):
            raise ValueError(f"a row of {marker} has no time, or a probability outside 0 to 1")
        curves.setdefault(str(marker), []).append(point)
    for marker, points in curves.items():
        points.sort()
        if len({point.time for point in points}) < len(points):
            raise ValueError(
                f"{marker} has two rows for one time. To draw several courses together, give "
                "their markers different names first"
            )
    return curves


def _span(points: Sequence[Point]) -> float:
    return max(p.probability for p in points) - min(p.probability for p in points)


def _end_notes(curves: Mapping[str, Sequence[Point]], ends: Ends) -> list[str]:
    far = []
    for name, (least, most) in ends.items():
        last = curves[name][-1]
        if last.high < least - FAR or last.low > most + FAR:
            end = " to ".join(dict.fromkeys(f"{x:.0%}" for x in (least, most)))
            far.append(f"{clipped(name)} is at {last.probability:.0%} and ends at {end}")
    notes = ["The marks at the right edge show where each curve must end."]
    if any(most - least > 2 * FAR for least, most in ends.values()):
        notes.append("A long mark is of a marker that oscillates, or whose fate is undecided.")
    return [*notes, f"Not settled: {'; '.join(far)}."] if far else notes


def plot_curves(
    curves: Mapping[str, Sequence[Point]],
    ends: Ends,
    events: Sequence[tuple[float, str]],
    figure: Any,
) -> tuple[float, float]:
    axes = figure.add_subplot()
    edge = axes.get_yaxis_transform()  # Across in widths of the chart, and up in probability
    handles, spacing = [], min(0.025, 0.2 / len(curves))
    for k, (name, points) in enumerate(curves.items()):
        colour, line = COLOURS[k % len(COLOURS)], LINES[k // len(COLOURS)]
        times, chances, low, high = zip(*points, strict=True)
        look = {"color": colour, "clip_on": False}
        dot = "o" if len(points) == 1 else ""
        handles += axes.plot(times, chances, linestyle=line, marker=dot, linewidth=1.4, **look)
        if low != high:
            axes.fill_between(times, low, high, color=colour, alpha=0.25, linewidth=0)
        if name in ends:
            across = [1.04 + k * spacing] * 2
            axes.plot(across, ends[name], marker="_", markersize=7, transform=edge, **look)
    beyond = 1.04 + len(curves) * spacing if ends else 1.04
    if ends:
        axes.text(1.03, 1.04, "In the end", transform=axes.transAxes, size=SMALL_SIZE)
    for time, words in events:
        axes.axvline(time, color=FAINT, linestyle=":", linewidth=0.8)
        if len(events) <= MOST_LABELS:
            above = {"transform": axes.get_xaxis_transform(), "rotation": 30, "color": FAINT}
            axes.text(time, 1.02, clipped(words, 28), size=SMALL_SIZE, **above)
    axes.margins(x=0)
    axes.set_ylim(0, 1)
    axes.yaxis.set_major_formatter(percent_tick)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines["bottom"].set_position(("outward", 3))
    is_exact = all(p.low == p.high for points in curves.values() for p in points)
    axes.set_ylabel("Probability" if is_exact else "Probability, with 95% interval")
    axes.set_xlabel("Time")
    legend = axes.legend(handles, ["."] * len(handles), loc="upper left", frameon=False)
    legend.set_bbox_to_anchor((beyond, 1))
    for text, name in zip(legend.get_texts(), curves, strict=True):
        text.set_text(clipped(name))  # As a label, a name that starts with "_" would be dropped.
    return 4.4, 2.6
