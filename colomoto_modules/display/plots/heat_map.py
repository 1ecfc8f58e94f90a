"""Heat maps: a column for each phenotype, and a row for each environment or group of mutants."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice
from math import ceil, isclose
from operator import itemgetter
from typing import Any, NamedTuple

from ...lazy import np
from ...network.spelling import WILD_TYPE
from ...questions.fates.question import UNDECIDED
from ...questions.markers import BOTH, NO_NAME
from ...table_reader import (
    OK,
    SETTINGS,
    PhenotypeRow,
    PhenotypeTable,
    distinct_rows,
    read_phenotypes,
    table_notes,
)
from ...wording import clipped, counted, listed, short
from ..words import bracketed, mutant_list, percent
from .heat_grid import Cell, Grid, GridRow, Heading, Scale, plot_grid
from .picture import Picture, chart

# What stays legible on one page. There are enough rows for the wild type, some failures, and the
# highest and the lowest value of every column.
MOST_ROWS = 64
MOST_COLUMNS = 24
FAILURE_ROWS = 4
WILD_TYPE_COLUMNS = 8
"""So many of the wild type's phenotypes keep a column, whatever the mutants have."""

SHARES = Scale("Share of attractors", ("#dde4e9", "#37474f"), ("0", "1/2", "all"))
CHANCES = Scale("Probability", ("#e1f2e2", "#1b5e20"), ("0%", "50%", "100%"))

MEANING = "Numbers of attractors, shaded by share of the row: not probabilities."
NARROW = "To see all, split by fewer variables, or use where() or fix."
MERGED = "Mutants with the same values share a row, which is named after the simplest."

# What a note can list, and the characters in the label of a row.
ALIKE_NAMED = 15
PHENOTYPES_NAMED = 3
MARKERS_NAMED = 8
LINE_WIDTH = 44
FINEST = 99
"""The largest denominator of a fraction that fits in a cell."""

DIGITS = 8
"""Exact probabilities are right to so many places, so later ones do not keep two rows apart."""


PhenotypeText = tuple[str, ...]
RowWeights = Mapping[PhenotypeText, float]
"""One row of a heat map: the share or the probability of each phenotype that it has."""

ABSENT = -1.0
"""Below any weight, since a tiny share of a huge count is 0 as a float."""


def by_peak(rows: Iterable[RowWeights]) -> dict[PhenotypeText, float]:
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


class HeatColumns:
    """The phenotypes that there is room for, and one column for any others."""

    def __init__(
        self, table: PhenotypeTable, rows: Sequence[RowWeights], sort: bool, wild_type: RowWeights
    ) -> None:
        peaks = by_peak(rows)
        self._is_named = table.is_named
        self._markers = [] if self._is_named else table.markers
        first = [phenotype for phenotype in peaks if set(phenotype) == {UNDECIDED}]
        first += islice(by_peak([wild_type]), WILD_TYPE_COLUMNS)
        kept = columns_kept(peaks, first, self._traits, MOST_COLUMNS)
        self._shown = list(dict.fromkeys(p for row in rows for p in row if p in kept))
        if sort:
            self._shown.sort(key=_name_rank if self._is_named else _value_rank)
        self._others = {p: peak for p, peak in peaks.items() if p not in kept}

    def spread(self, row: RowWeights) -> list[float | None]:
        """A weight for each column, or None where the row has no such phenotype."""
        rest = dict(row)
        weights = [rest.pop(phenotype, None) for phenotype in self._shown]
        return [*weights, sum(rest.values()) if rest else None] if self._others else weights

    def rows_kept(self, rows: Sequence[RowWeights], first: Iterable[int], most: int) -> list[int]:
        """Those with the extremes of each column, of each trait, and of the other phenotypes."""
        traits = dict.fromkeys(t for phenotype in self._shown for t in self._traits(phenotype))
        others = list(islice(self._others, most))

        def values(row: RowWeights) -> list[float | None]:
            sums: dict[Hashable, float] = {}
            for phenotype, weight in row.items():
                for trait in self._traits(phenotype):
                    sums[trait] = sums.get(trait, 0) + weight
            return [*self.spread(row), *map(sums.get, traits), *map(row.get, others)]

        return rows_kept(list(map(values, rows)), first, most)

    def note(self, spelt: Callable[[float], str]) -> str:
        """What the last column holds, if it is for several phenotypes."""
        if not self._others:
            return ""
        highest = islice(self._others.items(), PHENOTYPES_NAMED)
        named = "; ".join(f"{self._label(p)} reaches {spelt(peak)}" for p, peak in highest)
        rest = "; no other is higher" if len(self._others) > PHENOTYPES_NAMED else ""
        return f"The last column is for {counted(len(self._others), 'phenotype')}: {named}{rest}."

    def picture(
        self,
        variables: Sequence[str],
        rows: Sequence[GridRow],
        scale: Scale,
        title: str,
        *notes: str,
    ) -> Picture:
        headings = [Heading(tuple(map(clipped, values))) for values in self._shown]
        if self._is_named:
            names = ("undecided" if name == UNDECIDED else name for [name] in self._shown)
            headings = [Heading(name=clipped(name)) for name in names]
        if self._others:
            headings.append(Heading(name=f"{len(self._others):,} more"))
        grid = Grid(variables, rows, self._markers, headings, scale)
        return chart(partial(plot_grid, grid), title, notes)

    def _traits(self, phenotype: PhenotypeText) -> Iterable[Hashable]:
        return phenotype[0].split(BOTH) if self._is_named else enumerate(phenotype)

    def _label(self, phenotype: PhenotypeText) -> str:
        if self._is_named:
            return clipped(phenotype[0])
        on = [f"{n}={v}" for n, v in zip(self._markers, phenotype, strict=True) if v != "0"]
        off = ", others 0" if len(on) < len(phenotype) else ""
        return f"({listed(on, MARKERS_NAMED)}{off})" if on else "(all 0)"


def _name_rank(values: PhenotypeText) -> tuple[bool, bool, int]:
    return values[0] == UNDECIDED, values[0] == NO_NAME, values[0].count(BOTH)


def _value_rank(values: PhenotypeText) -> list[tuple[bool, int, str]]:
    return [(not value.isdecimal(), len(value), value) for value in values]


def draw_table(table: Any, markers: Iterable[str] | None, merge: bool, sort: bool) -> Picture:
    """The heat map of a screen, or of the phenotypes of a result."""
    read = read_phenotypes(table, ["count"], markers, "screen() or phenotypes()")
    if read.is_screen:
        return _draw_screen(read, table_notes(table), merge, sort)
    return _draw_phenotypes(read, table_notes(table), sort)


def _draw_phenotypes(table: PhenotypeTable, notes: list[str], sort: bool) -> Picture:
    counts: dict[PhenotypeText, Counter[PhenotypeText]] = {}
    for key, phenotype, values in table.rows:
        if count := int(values["count"]):
            counts.setdefault(key, Counter())[phenotype] += count
    keys, totals = list(counts), [row.total() for row in counts.values()]
    shares = [{p: n / totals[k] for p, n in counts[key].items()} for k, key in enumerate(keys)]
    columns = HeatColumns(table, shares, sort, wild_type={})
    shown = columns.rows_kept(shares, [], MOST_ROWS)
    rows = []
    for k in shown:
        numbers = columns.spread(counts[keys[k]])
        cells = [Cell(n / totals[k], short(int(n))) if n else None for n in numbers]
        rows.append(GridRow(Heading(keys[k]), cells))
    total = sum(totals)
    title = f"Phenotypes of {counted(total, 'attractor', short)}"
    notes = [*notes, MEANING, columns.note(_fraction)]
    if len(shown) < len(keys):
        more = f"Not shown: {counted(len(keys) - len(shown), 'more row')}"
        rows.append(GridRow(Heading(name=more)))
        drawn = sum(totals[k] for k in shown)
        share = percent(min((total - drawn) / total, 0.999))
        title = f"Phenotypes of {short(drawn)} of {short(total)} attractors ({share} not shown)"
        notes += [f"{more}, with {share} of the attractors. {_extremes(SHARES)}", NARROW]
    return columns.picture(table.row_keys, rows, SHARES, title, *notes)


class MutantGroup(NamedTuple):
    """The mutants of one row, the simplest first. Unless ``status`` is OK, it has no weights.

    Attributes:
        sizes: The number of mutations of each mutant, or -1 for the wild type.
    """

    sizes: dict[str, int]
    weights: RowWeights
    status: str

    @property
    def size(self) -> int:
        return next(iter(self.sizes.values()))


def _draw_screen(table: PhenotypeTable, notes: list[str], merge: bool, sort: bool) -> Picture:
    has_start = "probability" in table.rows[0].values
    solved = distinct_rows(table, "probability" if has_start else "share")
    groups = _group_mutants(table.rows, solved, has_start, merge)
    scale, spelt = (CHANCES, percent) if has_start else (SHARES, _fraction)
    wild = next((group.weights for group in groups if group.size < 0), {})
    weights = [group.weights for group in groups for _ in group.sizes if group.status == OK]
    columns = HeatColumns(table, weights, sort, wild)
    shown = _groups_kept(groups, columns)
    if sort:
        shown.sort(key=lambda group: (group.status != OK, group.size >= 0, -_distance(group, wild)))
    rows = []
    notes += [_meaning(solved, has_start), columns.note(spelt)]
    for group in shown:
        cells = [None if w is None else Cell(w, spelt(w)) for w in columns.spread(group.weights)]
        heading = Heading(name=_label(group.sizes), is_bold=group.size < 0)
        is_solved = group.status == OK
        rows.append(GridRow(heading, cells) if is_solved else GridRow(heading, status=group.status))
        if group.size < 0 and group.status == OK and (alike := list(group.sizes)[1:]):
            notes.append(f"Like the wild type: {mutant_list(alike, ALIKE_NAMED)}")
    if any(group.size >= 0 and len(_named(group.sizes)) < len(group.sizes) for group in shown):
        notes.append(MERGED)
    sizes = [size for group in groups for size in group.sizes.values()]
    mutated = counted(sum(size >= 0 for size in sizes), "mutant")
    whose = f"the wild type and {mutated}" if min(sizes) < 0 else mutated
    title = f"{'Fates' if has_start else 'Phenotypes'} of {whose}"
    if hidden := len(sizes) - sum(len(group.sizes) for group in shown):
        more = f"Not shown: {counted(hidden, 'more mutant')}"
        rows.append(GridRow(Heading(name=more)))
        title += f" ({hidden:,} not shown)"
        notes.append(f"{more}. {_extremes(scale)} To see others, draw some of the table's rows.")
    return columns.picture([], rows, scale, title, *notes)


def _group_mutants(
    rows: list[PhenotypeRow], solved: list[PhenotypeRow], has_start: bool, merge: bool
) -> list[MutantGroup]:
    """The rows of the figure in the table's order, before any is left out."""
    weights: dict[str, dict[PhenotypeText, float]] = {row.key[0]: {} for row in solved}
    for [name], phenotype, values in solved:
        if not has_start or values["probability"]:
            weights[name][phenotype] = values["probability" if has_start else "share"]
    groups: dict[Hashable, MutantGroup] = {}
    for name, values in {row.key[0]: row.values for row in rows}.items():
        # A mutant that failed in one screen and was solved in another counts as solved.
        weight, status = weights.get(name, {}), OK if name in weights else values["status"]
        rounded = {p: round(w, DIGITS) for p, w in weight.items()} if has_start else weight
        key = (status, frozenset(rounded.items())) if merge else name
        label = values[SETTINGS] if isinstance(values.get(SETTINGS), str) else name
        size = -1 if label == WILD_TYPE else label.count("=")
        groups.setdefault(key, MutantGroup({}, weight, status)).sizes[name] = size
    return [
        group._replace(sizes=dict(sorted(group.sizes.items(), key=itemgetter(1))))
        for group in groups.values()
    ]


def _meaning(solved: list[PhenotypeRow], has_start: bool) -> str:
    if not has_start:
        return "Shares of each mutant's attractors. These are not probabilities."
    rows = (row.values for row in solved)
    ends = "low", "high"
    gaps = (abs(row[end] - row["probability"]) for row in rows for end in ends if end in row)
    points = ceil(1000 * max(gaps, default=0)) / 10
    return f"The 95% intervals are within {points} points." if points else ""


def _groups_kept(groups: list[MutantGroup], columns: HeatColumns) -> list[MutantGroup]:
    """Those that there is room for, in the same order. Of equal ones, the simplest is kept."""
    simplest = sorted(groups, key=lambda group: group.size)
    solved = [group for group in simplest if group.status == OK]
    failed = [group for group in simplest if group.status != OK]
    kept = failed[: max(FAILURE_ROWS, MOST_ROWS - len(solved))]
    wild = [k for k, group in enumerate(solved) if group.size < 0]
    room = MOST_ROWS - len(kept)
    kept += [solved[k] for k in columns.rows_kept([g.weights for g in solved], wild, room)]
    return [group for group in groups if any(group is other for other in kept)]


def _extremes(scale: Scale) -> str:
    return f"The rows shown have each column's highest and lowest {scale.label.lower()}."


def _distance(group: MutantGroup, wild: RowWeights) -> float:
    """How far a row is from the wild type. Without a wild type, the rows keep their order."""
    weights, phenotypes = group.weights, sorted({*group.weights, *wild}) if wild else []
    return round(sum(abs(weights.get(p, 0) - wild.get(p, 0)) for p in phenotypes), DIGITS)


def _named(sizes: dict[str, int]) -> list[str]:
    """All the mutants if they fit in a label, and else some that have the fewest mutations."""
    mutants = list(sizes)
    if len(" or ".join(mutants)) <= LINE_WIDTH:
        return mutants
    named = mutants[:1]
    for mutant in mutants[1:]:
        line = " or ".join([*named, mutant]) + " and 99 more"
        if sizes[mutant] > sizes[named[0]] or len(line) > LINE_WIDTH:
            break
        named.append(mutant)
    return named


def _label(sizes: dict[str, int]) -> str:
    """The name of a row.

    >>> _label({"a=0": 1, "a=0, b=1": 2}), _label({"a=0": 1} | {f"a=0, {x}=1": 2 for x in "bcdef"})
    ('a=0 or (a=0, b=1)', 'a=0 and 5 more')
    """
    first, *alike = sizes
    if not alike:
        return clipped(first, 2 * LINE_WIDTH)
    if sizes[first] < 0:
        return f"{clipped(first)} and {counted(len(alike), 'mutant')} like it"
    named = [clipped(mutant, 2 * LINE_WIDTH) for mutant in _named(sizes)]
    more = f" and {len(sizes) - len(named):,} more" if len(named) < len(sizes) else ""
    return " or ".join(map(bracketed, named)) + more


def _fraction(share: float) -> str:
    """A share is never a percentage, which would read as a probability.

    >>> [_fraction(share) for share in (1, 1 / 3, 0.3334, 0.001, 0.999)]
    ['all', '1/3', '~1/3', '<1/99', '>98/99']
    """
    if share >= 1:
        return "all"
    if not 1 / FINEST <= share <= (FINEST - 1) / FINEST:
        return f"<1/{FINEST}" if share < 0.5 else f">{FINEST - 1}/{FINEST}"
    near = Fraction(share).limit_denominator(FINEST)
    return str(near) if isclose(near, share) else f"~{near}"
