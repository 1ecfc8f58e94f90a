"""Time courses and activities as tables, and a course as a line chart."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil
from typing import TYPE_CHECKING, Any, NamedTuple

from colomoto_modules.display.chart import SMALL_SIZE, percent_tick
from colomoto_modules.display.notes import precise_percent
from colomoto_modules.display.picture import FAINT, Picture, chart
from colomoto_modules.display.tables import notes_of
from colomoto_modules.display.words import SETTINGS_NAMED, assignments, clipped, listed
from colomoto_modules.network.levels import by_level
from colomoto_modules.network.model import Model
from colomoto_modules.questions.courses.schedule import Event
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.supervision import checkpoint, interruptible

if TYPE_CHECKING:
    import pandas as pd

    from colomoto_modules.questions.courses.activity import Activities
    from colomoto_modules.questions.courses.course import Curves

COLUMNS = "time", "marker", "probability", "low", "high"
SCHEDULE, ENDS = "schedule", "ends"
"""In a table's ``attrs``: each time of its schedule with its words, and where its curves end."""

ROWS_AT_ONCE = 1 << 17
"""A table is built in blocks of about so many rows, between which a timeout can stop it."""

COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"
"""Okabe and Ito's, which colour-blind readers can tell apart."""

LINES = "-", "--", ":"
MOST_CURVES = len(COLOURS) * len(LINES)

MOST_LABELS = 12
"""So many times of a schedule can be named above a chart. More are only marked."""

FAR = 0.05
"""A curve is far from its end if its interval misses it by more than this."""

UNSETTLED = (
    "The runs had not settled when they reached max_steps, so the activities may lie outside their "
    "intervals. Raise max_steps."
)

Ends = dict[str, list[float]]
"""For each marker, the least and the most that its chance can be in the long run."""


class PendingEnds(dict[str, list[float]]):
    """Ends that are found when a chart or a file first asks for them, since that takes time."""

    def __init__(self, find: Callable[[], Ends]) -> None:
        super().__init__()
        self._find: Callable[[], Ends] | None = find

    def found(self) -> Ends:
        if self._find is not None:
            self.update(self._find())
            self._find = None
        return dict(self)

    def __eq__(self, other: object) -> bool:
        """Pandas keeps the ``attrs`` of joined tables if they are equal, as no two of these are."""
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __deepcopy__(self, memo: object) -> "PendingEnds":
        return self

    def __reduce__(self) -> tuple[type[dict[str, list[float]]], tuple[Ends]]:
        return dict, (dict(self),)


def ends_in(table: "pd.DataFrame") -> Ends:
    ends = table.attrs.get(ENDS, {})
    return ends.found() if isinstance(ends, PendingEnds) else dict(ends)


def course_frame(
    times: Sequence[float], markers: Sequence[str], curves: "Curves"
) -> "pd.DataFrame":
    import numpy as np
    import pandas as pd

    *chances, method = curves
    blocks, step = [], ceil(ROWS_AT_ONCE / len(markers))
    for first in range(0, len(times), step):
        checkpoint()
        block = times[first : first + step]
        cells = [np.repeat(block, len(markers)), list(markers) * len(block)]
        cells += [column[first : first + step].ravel() for column in chances]
        blocks.append(pd.DataFrame({**dict(zip(COLUMNS, cells, strict=True)), "method": method}))
    return pd.concat(blocks, ignore_index=True)


def activity_frame(activities: "Activities") -> "pd.DataFrame":
    import pandas as pd

    index = pd.Index(list(activities.averages), name="variable")
    return pd.DataFrame(list(activities.averages.values()), index)


def activity_notes(activities: "Activities", method: Method) -> list[str]:
    notes = []
    if any(average.method != "exact" for average in activities.averages.values()):
        seed = method.seed
        notes.append(f'A row marked "sample" is an estimate from independent runs, seed {seed}.')
    return [*notes, *activity_doubts(activities)]


def activity_doubts(activities: "Activities") -> list[str]:
    """The notes that are given as warnings too."""
    notes = [] if activities.is_settled else [UNSETTLED]
    if activities.rare:
        causes = dict.fromkeys(cause for causes in activities.rare.values() for cause in causes)
        notes.append(
            f"The runs saw few switches, or none, of {listed(causes, SETTINGS_NAMED)}. So the "
            f"activity of {listed(activities.rare, SETTINGS_NAMED)} may lie far outside its "
            'interval. Raise runs, or try method="exact".'
        )
    return notes


def schedule_labels(model: Model, events: Sequence[Event]) -> list[list[Any]]:
    """Each time of a schedule, with what happens then."""
    labels: list[list[Any]] = []
    for time, drawn, held in interruptible(events):
        if held or not drawn or set(drawn.values()) <= {0, 1}:
            values = by_level(model, {name: int(bit) for name, bit in drawn.items()})
            words = listed(assignments(values), SETTINGS_NAMED) or "let go"
        else:
            chances = [f"{name} on in {precise_percent(chance)}" for name, chance in drawn.items()]
            words = listed(chances, SETTINGS_NAMED)
        labels.append([time, words])
    return labels


def schedule_note(labels: Sequence[Sequence[Any]]) -> str:
    entries = [f"at {time:g}, {words}" for time, words in labels[:MOST_LABELS]]
    entries += [f"and {len(labels) - MOST_LABELS:,} more"] * (len(labels) > MOST_LABELS)
    return f"Schedule: {'; '.join(entries)}" if entries else ""


class Point(NamedTuple):
    time: float
    probability: float
    low: float
    high: float


def draw_course(table: "pd.DataFrame") -> Picture:
    curves = _read_curves(table)
    by_change = sorted(curves, key=lambda name: -_span(curves[name]))
    shown = {name: curves[name] for name in curves if name in by_change[:MOST_CURVES]}
    notes = notes_of(table)
    if len(shown) < len(curves):
        notes.append(f"Not shown: {len(curves) - len(shown):,} markers that change less.")
    ends = {name: end for name, end in ends_in(table).items() if name in shown}
    if ends:
        notes += _end_notes(shown, ends)
    elif ENDS in table.attrs:
        notes.append("Where the curves end is not known, so they may not have settled.")
    times = [point.time for points in shown.values() for point in points]
    events = [(t, w) for t, w in table.attrs.get(SCHEDULE, []) if min(times) <= t <= max(times)]
    return chart(partial(plot_curves, shown, ends, events), "Probability over time", notes)


def _read_curves(table: "pd.DataFrame") -> dict[str, list[Point]]:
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
    return notes + [f"Not settled: {'; '.join(far)}."] * bool(far)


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
    beyond = 1.04 + len(curves) * spacing * bool(ends)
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
