"""Which rows and columns a heat map keeps, when it has no room for all."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence

PhenotypeText = tuple[str, ...]
Weights = Mapping[PhenotypeText, float]
"""One row of a heat map: the share or the probability of each phenotype that it has."""

ABSENT = -1.0
"""Below any weight, since a tiny share of a huge count is 0 as a float."""


def by_peak(rows: Iterable[Weights]) -> dict[PhenotypeText, float]:
    """The highest weight of each phenotype in any row, from the highest down. Totals break ties."""
    peaks: dict[PhenotypeText, float] = {}
    totals: Counter[PhenotypeText] = Counter()
    for row in rows:
        totals.update(row)
        for phenotype, weight in row.items():
            peaks[phenotype] = max(weight, peaks.get(phenotype, 0))
    return {p: peaks[p] for p in sorted(peaks, key=lambda p: (-peaks[p], -totals[p]))}


def columns_kept(
    ranked: Collection[PhenotypeText],
    first: Iterable[PhenotypeText],
    traits_of: Callable[[PhenotypeText], Iterable[Hashable]],
    most: int,
) -> set[PhenotypeText]:
    """The ``first`` phenotypes, then the best ranked with each trait, then the next in rank.

    A trait is a marker's value, such as Apoptosis=1, or one name of a phenotype.
    """
    kept = dict.fromkeys(first)
    seen = {trait for phenotype in kept for trait in traits_of(phenotype)}
    for phenotype in ranked:
        if not seen.issuperset(traits_of(phenotype)):
            seen.update(traits_of(phenotype))
            kept[phenotype] = None
    return set(list(kept | dict.fromkeys(ranked))[:most])


def rows_kept(rows: Sequence[Sequence[float | None]], first: Iterable[int], most: int) -> list[int]:
    """The positions of the rows to show, in order. None is an empty cell.

    They are the ``first`` rows; for each column from the left, a row with its highest value and one
    with its lowest; and then, one at a time, the row that is least like any kept so far. Of equal
    rows the earliest wins.

    >>> rows_kept([[0.5], [0.4], [1.0], [0.7], [None], [1.0]], first=[0], most=4)
    [0, 2, 3, 4]
    """
    import numpy as np

    if len(rows) <= most:
        return list(range(len(rows)))
    values = np.nan_to_num(np.array(rows, dtype=float), nan=ABSENT)
    kept = list(first)
    for column in values.T:
        for extreme in (column.argmax(), column.argmin()):
            if len(kept) < most and column[extreme] not in column[kept]:
                kept.append(int(extreme))
    values = values.clip(0)
    distances = np.full(len(rows), np.inf)
    for k in range(most):
        if k == len(kept):
            kept.append(int(distances.argmax()))
        distances = np.minimum(distances, abs(values - values[kept[k]]).sum(axis=1))
        distances[kept[k]] = -1
    return sorted(kept)
