"""The tidy table that holds the outcomes of a screen."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from colomoto_modules.display.frames import count_column, unused, value_frame
from colomoto_modules.questions.screening.outcome import OK, Outcome, label_of

if TYPE_CHECKING:
    import pandas as pd

_BELOW_ONE = 1 - 2**-53


class Row(NamedTuple):
    mutant: str
    values: Sequence[int | str | None]
    number: int | None
    share: float | None
    status: str
    error: str


def columns_of(markers: Sequence[str]) -> list[str]:
    first, *last = (unused(c, markers) for c in ("mutant", "count", "share", "status", "error"))
    return [first, *markers, *last]


def rows_of(mutant: Mapping[str, object], outcome: Outcome, width: int) -> Iterator[Row]:
    """A row a phenotype, or one marked row."""
    label, total = label_of(mutant), sum(outcome.phenotypes.values())
    if outcome.status != OK:
        yield Row(label, [None] * width, None, None, outcome.status, outcome.error)
    for values, count in outcome.phenotypes.items():
        # A share of 1 says "every attractor", so rounding must not reach it.
        share = 1.0 if count == total else min(count / total, _BELOW_ONE)
        yield Row(label, values, count, share, OK, "")


def complaint(marked: list[Row], total: int) -> str:
    """What to say of the mutants that were not solved."""
    return (
        f"no answer for {len(marked):,} of {total:,} mutants; the status column marks them. "
        f"The first is {marked[0].mutant}: {marked[0].error}"
    )


def frame_of(markers: Sequence[str], rows: Iterable[Row]) -> "pd.DataFrame":
    import pandas as pd

    rows = list(rows)
    mutant, *_, count, share, status, error = columns_of(markers)
    frame = value_frame(markers, [row.values for row in rows])
    frame.insert(0, mutant, [row.mutant for row in rows])
    frame[count] = count_column([row.number for row in rows])
    frame[share] = pd.Series([row.share for row in rows], dtype=float)
    frame[status] = [row.status for row in rows]
    frame[error] = [row.error for row in rows]
    return frame


def read_shares(
    table: "pd.DataFrame",
) -> tuple[list[str], dict[str, dict[tuple[str, ...], float]], dict[str, str]]:
    """From a screen's table: the markers, each solved mutant's shares, and each one's status."""
    labels = list(map(str, getattr(table, "columns", ())))

    def places(label: str) -> list[int]:
        if found := [i for i, name in enumerate(labels) if re.fullmatch(f"{label}_*", name)]:
            return found
        raise ValueError(f"expected the table that screen() returns, with its {label!r} column")

    mutant = places("mutant")[0]
    count, share, status = (places(label)[-1] for label in ("count", "share", "status"))
    if mutant + 1 >= count or table.empty:
        raise ValueError("there is nothing to draw: the table has no marker or no row")
    shares: dict[str, dict[tuple[str, ...], float]] = {}
    statuses = {}
    for row in table.itertuples(index=False, name=None):
        statuses[row[mutant]] = row[status]
        if row[status] == OK:
            # pandas reads 0 and 1 from a CSV file as floats if a failed row is beside them.
            values = tuple(str(value).removesuffix(".0") for value in row[mutant + 1 : count])
            shares.setdefault(row[mutant], {})[values] = row[share]
    return labels[mutant + 1 : count], shares, statuses
