"""Fates and basins as tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from colomoto_modules.display.export import csv_text, inert
from colomoto_modules.display.frames import count_column, unused, value_frame
from colomoto_modules.display.text import aligned
from colomoto_modules.display.words import printable
from colomoto_modules.questions.fates.asking import Chance, Fates
from colomoto_modules.questions.fates.basins import Basins

if TYPE_CHECKING:
    import pandas as pd


class Fate(NamedTuple):
    """A row of a table of fates, with the markers' values as text."""

    values: tuple[str, ...]
    probability: float
    low: float
    high: float


def fates_frame(names: Sequence[str], fates: Fates) -> "pd.DataFrame":
    frame = value_frame(names, list(fates.chances))
    for k, label in enumerate(Chance._fields):
        frame[unused(label, names)] = [chance[k] for chance in fates.chances.values()]
    frame[unused("method", names)] = fates.method
    return frame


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
