"""Fates, basins, time courses and activities as DataFrames, with their notes."""

from collections.abc import Callable, Iterator, Sequence
from math import ceil
from typing import Any

from ...lazy import np, pd
from ...network.model import Model
from ...questions.courses.activity import Activities
from ...questions.courses.course import Curves
from ...questions.courses.schedule import Event
from ...questions.fates.basins import Basins
from ...questions.fates.question import Fates
from ...questions.method import Chance, Method
from ...supervision import checkpoint, interruptible
from ...table_reader import unused_title
from ...wording import SETTINGS_NAMED, listed
from ..words import assignments, none_note, precise_percent, sampling_note, undecided_note
from .frames import count_column, value_frame

COLUMNS = "time", "marker", "probability", "low", "high"
SCHEDULE, ENDS = "schedule", "ends"
"""In a table's ``attrs``: each time of its schedule with its words, and where its curves end."""

ROWS_AT_ONCE = 1 << 17
"""A table is built in blocks of about so many rows, between which a timeout can stop it."""


MOST_LABELS = 12
"""So many times of a schedule can be named above a chart. More are only marked."""


UNSETTLED = (
    "The runs had not settled when they reached max_steps, so the activities may lie outside their "
    "intervals. Raise max_steps."
)

Ends = dict[str, list[float]]
"""For each marker, the least and the most that its chance can be in the long run."""


def fates_frame(names: Sequence[str], fates: Fates) -> "pd.DataFrame":
    chances = fates.chances
    frame = value_frame(names, list(chances))
    for k, label in enumerate(Chance._fields):
        frame[unused_title(label, names)] = [chance[k] for chance in chances.values()]
    frame[unused_title("method", names)] = fates.method
    return frame


def fates_notes(fates: Fates, method: Method) -> Iterator[str]:
    if fates.method != "exact":
        yield sampling_note(method)
    if fates.undecided:
        yield undecided_note(method)
    if chance := fates.oscillating_none:
        yield none_note(f"attractors, with a probability of {precise_percent(chance)},")


def basins_frame(names: Sequence[str], basins: Basins) -> "pd.DataFrame":
    frame = value_frame(names, list(basins.sizes))
    kinds = dict(zip(("weak", "strong"), zip(*basins.sizes.values(), strict=True), strict=True))
    for label, sizes in kinds.items():
        frame[unused_title(label, names)] = count_column(sizes)
    for label, sizes in kinds.items():
        frame[unused_title(f"{label}_share", names)] = [size / basins.total for size in sizes]
    return frame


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


def curve_ends(table: "pd.DataFrame") -> Ends:
    ends = table.attrs.get(ENDS, {})
    return ends.found() if isinstance(ends, PendingEnds) else dict(ends)


def course_frame(times: Sequence[float], markers: Sequence[str], curves: Curves) -> "pd.DataFrame":
    *chances, method = curves
    blocks, step = [], ceil(ROWS_AT_ONCE / len(markers))
    for first in range(0, len(times), step):
        checkpoint()
        block = times[first : first + step]
        cells = [np.repeat(block, len(markers)), list(markers) * len(block)]
        cells += [column[first : first + step].ravel() for column in chances]
        blocks.append(pd.DataFrame({**dict(zip(COLUMNS, cells, strict=True)), "method": method}))
    return pd.concat(blocks, ignore_index=True)


def activity_frame(activities: Activities) -> "pd.DataFrame":
    index = pd.Index(list(activities.averages), name="variable")
    return pd.DataFrame(list(activities.averages.values()), index)


def activity_notes(activities: Activities, method: Method) -> list[str]:
    notes = []
    if any(average.method != "exact" for average in activities.averages.values()):
        seed = method.seed
        notes.append(f'A row marked "sample" is an estimate from independent runs, seed {seed}.')
    return [*notes, *activity_doubts(activities)]


def activity_doubts(activities: Activities) -> list[str]:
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
            values = model.levels.by_level({name: int(bit) for name, bit in drawn.items()})
            words = listed(assignments(values), SETTINGS_NAMED) or "let go"
        else:
            chances = [f"{name} on in {precise_percent(chance)}" for name, chance in drawn.items()]
            words = listed(chances, SETTINGS_NAMED)
        labels.append([time, words])
    return labels


def schedule_note(labels: Sequence[Sequence[Any]]) -> str:
    entries = [f"at {time:g}, {words}" for time, words in labels[:MOST_LABELS]]
    if len(labels) > MOST_LABELS:
        entries.append(f"and {len(labels) - MOST_LABELS:,} more")
    return f"Schedule: {'; '.join(entries)}" if entries else ""
