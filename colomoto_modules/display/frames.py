"""Results as pandas DataFrames, with counts that stay exact."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from colomoto_modules.questions.listing import Listing
from colomoto_modules.questions.numbers import Count
from colomoto_modules.questions.phenotypes import Phenotypes

if TYPE_CHECKING:
    import pandas as pd

MACHINE_TOTAL = 1 << 53
"""Up to this total, any sum of a column's counts is exact in int64 and in a float."""


def unused(label: str, names: Collection[str]) -> str:
    """A column label that no variable has."""
    while label in names:
        label += "_"
    return label


def count_column(counts: Sequence[int | None]) -> "pd.Series":
    """Machine integers where they are safe, and Python's own beyond. None is a missing value."""
    import pandas as pd

    if sum(filter(None, counts)) <= MACHINE_TOTAL:
        return pd.Series(counts, dtype="Int64" if None in counts else "int64")
    return pd.Series([None if count is None else Count(count) for count in counts], dtype=object)


def value_frame(names: Sequence[str], rows: Sequence[Sequence[object]]) -> "pd.DataFrame":
    """Columns that keep 0 and 1 as integers, whether or not "*" is beside them."""
    import pandas as pd

    return pd.DataFrame(list(rows), index=range(len(rows)), columns=list(names), dtype=object)


def phenotype_frame(
    names: Sequence[str], phenotypes: Phenotypes, by: Sequence[str] = ()
) -> "pd.DataFrame":
    frame = value_frame(names, list(phenotypes))
    frame[unused("count", names)] = count_column(list(phenotypes.values()))
    return frame.set_index(list(by)) if by else frame


def attractor_frame(listing: Listing, sizes: bool) -> "pd.DataFrame":
    _, names, rows = listing
    frame = value_frame(names, [list(row.pattern.values()) for row in rows])
    if sizes:
        frame.insert(0, unused("size", names), count_column([row.size for row in rows]))
    return frame.rename_axis(unused("attractor", names))
