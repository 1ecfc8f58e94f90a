"""The times of a course, and what its schedule does at some of them."""

import sys
from collections.abc import Iterable, Mapping
from itertools import groupby, islice
from numbers import Real
from typing import Any, NamedTuple

from ...errors import ModelError
from ...network.model import Model
from ...network.mutant import Fix, read_mutant
from ...supervision import checkpoint, interruptible

ScheduleLike = Mapping[float, Fix]
"""A schedule as a user writes it."""

MAX_TIMES = 10_000_000
"""The table of a course with so many times takes about a gigabyte for each marker."""


class Event(NamedTuple):
    """What happens at one time of a schedule.

    Attributes:
        drawn: The Boolean variables that are set then, each with its chance of being on.
        held: The values that are held from then until the next event.
    """

    time: float
    drawn: dict[str, float]
    held: dict[str, int]


def read_times(given: Any, argument: str) -> list[float]:
    """A user's times, checked, ascending and without repeats. A number is one time."""
    given = given.tolist() if hasattr(given, "tolist") else given  # Of NumPy or pandas
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    times = []
    for time in interruptible(islice(given, MAX_TIMES + 1)):
        if isinstance(time, bool) or not (_is_real(time) and 0 <= time <= sys.float_info.max):
            raise ValueError(f"{argument} must be finite numbers from 0 up, not {time!r}")
        times.append(float(time))
    if not times:
        raise ValueError(f"{argument} must hold at least one time, as range(51) does")
    if len(times) > MAX_TIMES:
        raise ValueError(f"{argument} must hold at most {MAX_TIMES:,} times")
    return [time for time, _ in interruptible(groupby(sorted(times)))]


def _is_real(value: object) -> bool:
    return isinstance(value, (float, int, Real))  # The test for Real is far slower.


def read_schedule(
    model: Model, fixed: Mapping[str, int], given: ScheduleLike | None
) -> list[Event]:
    """A user's schedule, or else that of the model's file, in order of time.

    What is ``fixed``, by the user or by the file's mutations, ignores the file's schedule. A user's
    schedule overrides it for a while, after which it is set back at once.
    """
    if given is None:
        drawn: dict[float, dict[str, float]] = {}
        for name, chances in model.extras.schedule.items():
            for time, chance in interruptible(chances.items()) if name not in fixed else ():
                drawn.setdefault(time, {})[name] = chance
        return [Event(time, drawn[time], {}) for time in interruptible(sorted(drawn))]
    if not hasattr(given, "items"):
        form = "a dict of time -> values, such as {20: {'TNF': 0}, 40: {}}"
        raise TypeError(f"schedule must be {form}, not {type(given).__name__}")
    entries = {read_times([t], "the keys of schedule")[0]: entry for t, entry in given.items()}
    events: list[Event] = []
    for time in sorted(entries):
        checkpoint()
        argument = f"schedule at time {time:g}"
        entry = read_mutant(model, entries[time], argument)
        if entry.edges:
            raise ModelError(f"{argument}: only variables can be set, not edges", model.source)
        entry.check_replaces(model, fixed, argument)
        released = events[-1].held if events else {}
        set_back, held = {name: fixed[name] for name in released if name in fixed}, entry.bits
        events.append(Event(time, {**set_back, **held}, held))
    return events
