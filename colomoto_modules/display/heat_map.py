"""Heat maps: a column for each phenotype, and a row for each environment or group of mutants."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice
from math import ceil, isclose
from typing import TYPE_CHECKING, NamedTuple

from colomoto_modules.display.extremes import (
    PhenotypeText,
    Weights,
    by_peak,
    columns_kept,
    rows_kept,
)
from colomoto_modules.display.heat_grid import Cell, Grid, Heading, Row, Scale, plot_grid
from colomoto_modules.display.notes import bracketed, mutant_list
from colomoto_modules.display.picture import Picture, chart
from colomoto_modules.display.screen_table import Profiles, read_profiles
from colomoto_modules.display.tables import notes_of
from colomoto_modules.display.words import clipped, listed, percent
from colomoto_modules.network.table_rows import WILD_TYPE
from colomoto_modules.questions.fates.question import UNDECIDED
from colomoto_modules.questions.markers import BOTH, NAMED_COLUMN, NO_NAME
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.screening.mutant_solver import OK

if TYPE_CHECKING:
    import pandas as pd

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


class Columns:
    """The phenotypes that there is room for, and one column for any others."""

    def __init__(
        self, markers: Sequence[str], rows: Sequence[Weights], sort: bool, wild_type: Weights
    ) -> None:
        peaks = by_peak(rows)
        self._is_named = are_names(markers, list(peaks))
        self._markers = [] if self._is_named else markers
        first = [phenotype for phenotype in peaks if set(phenotype) == {UNDECIDED}]
        first += islice(by_peak([wild_type]), WILD_TYPE_COLUMNS)
        kept = columns_kept(peaks, first, self._traits_of, MOST_COLUMNS)
        self._shown = list(dict.fromkeys(p for row in rows for p in row if p in kept))
        if sort:
            self._shown.sort(key=_name_rank if self._is_named else _value_rank)
        self._others = {p: peak for p, peak in peaks.items() if p not in kept}

    def spread(self, row: Weights) -> list[float | None]:
        """A weight for each column, or None where the row has no such phenotype."""
        rest = dict(row)
        weights = [rest.pop(phenotype, None) for phenotype in self._shown]
        return [*weights, sum(rest.values()) if rest else None] if self._others else weights

    def rows_kept(self, rows: Sequence[Weights], first: Iterable[int], most: int) -> list[int]:
        """Those with the extremes of each column, of each trait, and of the other phenotypes."""
        traits = dict.fromkeys(t for phenotype in self._shown for t in self._traits_of(phenotype))
        others = list(islice(self._others, most))

        def values(row: Weights) -> list[float | None]:
            sums: dict[Hashable, float] = {}
            for phenotype, weight in row.items():
                for trait in self._traits_of(phenotype):
                    sums[trait] = sums.get(trait, 0) + weight
            return [*self.spread(row), *map(sums.get, traits), *map(row.get, others)]

        return rows_kept(list(map(values, rows)), first, most)

    def note(self, spelt: Callable[[float], str]) -> str:
        """What the last column holds, if it is for several phenotypes."""
        if not self._others:
            return ""
        highest = islice(self._others.items(), PHENOTYPES_NAMED)
        named = "; ".join(f"{self._label(p)} reaches {spelt(peak)}" for p, peak in highest)
        rest = "; no other is higher" * (len(self._others) > PHENOTYPES_NAMED)
        return f"The last column is for {counted(len(self._others), 'phenotype')}: {named}{rest}."

    def picture(
        self, variables: Sequence[str], rows: Sequence[Row], scale: Scale, title: str, *notes: str
    ) -> Picture:
        headings = [
            Heading(name="undecided" if values == (UNDECIDED,) else clipped(values[0]))
            if self._is_named
            else Heading(tuple(map(clipped, values)))
            for values in self._shown
        ]
        if self._others:
            headings.append(Heading(name=f"{len(self._others):,} more"))
        grid = Grid(variables, rows, self._markers, headings, scale)
        return chart(partial(plot_grid, grid), title, notes)

    def _traits_of(self, phenotype: PhenotypeText) -> Iterable[Hashable]:
        return phenotype[0].split(BOTH) if self._is_named else enumerate(phenotype)

    def _label(self, phenotype: PhenotypeText) -> str:
        if self._is_named:
            return clipped(phenotype[0])
        on = [f"{n}={v}" for n, v in zip(self._markers, phenotype, strict=True) if v != "0"]
        off = ", others 0" * (len(on) < len(phenotype))
        return f"({listed(on, MARKERS_NAMED)}{off})" if on else "(all 0)"


def are_names(markers: Sequence[str], phenotypes: Sequence[PhenotypeText]) -> bool:
    """Whether these are named phenotypes, and not the values of a variable called "phenotype"."""
    return [marker.rstrip("_") for marker in markers] == [NAMED_COLUMN] and not all(
        re.fullmatch(r"[*.\d]+", name) for [name] in phenotypes
    )


def _name_rank(values: PhenotypeText) -> tuple[bool, bool, int]:
    return values[0] == UNDECIDED, values[0] == NO_NAME, values[0].count(BOTH)


def _value_rank(values: PhenotypeText) -> list[tuple[bool, int, str]]:
    return [(not value.isdecimal(), len(value), value) for value in values]


def is_phenotype_table(table: object) -> bool:
    """Whether it ends in its counts, as no screen does."""
    labels = list(getattr(table, "columns", ()))
    return bool(labels) and str(labels[-1]).rstrip("_") == "count"


def draw_phenotypes(table: "pd.DataFrame", sort: bool = True) -> Picture:
    inputs, markers, counts = _read(table)
    keys, totals = list(counts), [own.total() for own in counts.values()]
    shares = [{p: n / totals[k] for p, n in counts[key].items()} for k, key in enumerate(keys)]
    columns = Columns(markers, shares, sort, wild_type={})
    shown = columns.rows_kept(shares, [], MOST_ROWS)
    rows = []
    for k in shown:
        numbers = columns.spread(counts[keys[k]])
        cells = [Cell(n / totals[k], short(int(n))) if n else None for n in numbers]
        rows.append(Row(Heading(keys[k]), cells))
    total = sum(totals)
    title = f"Phenotypes of {counted(total, 'attractor', short)}"
    notes = [*notes_of(table), MEANING, columns.note(_fraction)]
    if len(shown) < len(keys):
        more = f"Not shown: {counted(len(keys) - len(shown), 'more row')}"
        rows.append(Row(Heading(name=more)))
        drawn = sum(totals[k] for k in shown)
        share = percent(min((total - drawn) / total, 0.999))
        title = f"Phenotypes of {short(drawn)} of {short(total)} attractors ({share} not shown)"
        notes += [f"{more}, with {share} of the attractors. {_extremes(SHARES)}", NARROW]
    return columns.picture(inputs, rows, SHARES, title, *notes)


def _read(
    table: "pd.DataFrame",
) -> tuple[list[str], list[str], dict[PhenotypeText, Counter[PhenotypeText]]]:
    """The variables of the rows and of the columns, and the counts of each row.

    The rows are the table's index if it has a name, and else what stands before named phenotypes.
    """
    inputs = [str(name) for name in table.index.names] if all(table.index.names) else []
    labels = [*inputs, *map(str, table.columns[:-1])]
    if len(labels) == len(inputs) or table.empty:
        raise ValueError("there is nothing to draw: the table has no marker or no row")
    keys = table.index.to_frame().itertuples(index=False, name=None)
    lines = [
        (tuple(map(str, (*key[: len(inputs)], *values))), int(count))
        for key, (*values, count) in zip(keys, table.itertuples(False, None), strict=True)
    ]
    width = len(inputs)
    if not inputs and are_names(labels[-1:], [values[-1:] for values, _ in lines]):
        width = len(labels) - 1
    counts: dict[PhenotypeText, Counter[PhenotypeText]] = {}
    for values, count in lines:
        if count:
            counts.setdefault(values[:width], Counter())[values[width:]] += count
    return labels[:width], labels[width:], counts


class Group(NamedTuple):
    """The mutants of one row, the simplest first. Unless ``status`` is OK, it has no weights."""

    mutants: list[str]
    weights: Weights
    status: str


def draw_screen(table: "pd.DataFrame", merge: bool = True, sort: bool = True) -> Picture:
    profiles = read_profiles(table)
    markers, weights, statuses, has_start, _ = profiles
    scale, spelt = (CHANCES, percent) if has_start else (SHARES, _fraction)
    wild = weights.get(WILD_TYPE, {})
    columns = Columns(markers, list(weights.values()), sort, wild)
    shown = _groups_kept(_groups(profiles, merge), columns)
    if sort:
        shown.sort(key=lambda g: (g.status != OK, _size(g.mutants[0]) >= 0, -_distance(g, wild)))
    rows = []
    for mutants, own, status in shown:
        cells = [None if w is None else Cell(w, spelt(w)) for w in columns.spread(own)]
        heading = Heading(name=_label(mutants), is_bold=mutants[0] == WILD_TYPE)
        rows.append(Row(heading, cells) if status == OK else Row(heading, status=status))
    notes = [*notes_of(table), _meaning(profiles), columns.note(spelt)]
    for (first, *alike), _, status in shown:
        if first == WILD_TYPE and alike and status == OK:
            notes.append(f"Like the wild type: {mutant_list(alike, ALIKE_NAMED)}")
    if any(g.mutants[0] != WILD_TYPE and _named(g.mutants) != g.mutants for g in shown):
        notes.append(MERGED)
    mutated = counted(len(statuses.keys() - {WILD_TYPE}), "mutant")
    whose = f"the wild type and {mutated}" if WILD_TYPE in statuses else mutated
    title = f"{'Fates' if has_start else 'Phenotypes'} of {whose}"
    if hidden := len(statuses) - sum(len(group.mutants) for group in shown):
        more = f"Not shown: {counted(hidden, 'more mutant')}"
        rows.append(Row(Heading(name=more)))
        title += f" ({hidden:,} not shown)"
        notes.append(f"{more}. {_extremes(scale)} To see others, draw some of the table's rows.")
    return columns.picture([], rows, scale, title, *notes)


def _groups(profiles: Profiles, merge: bool) -> list[Group]:
    """The rows in the table's order, before any is left out."""
    groups: dict[Hashable, Group] = {}
    for mutant, status in profiles.statuses.items():
        own = profiles.weights.get(mutant, {})
        values = {p: round(w, DIGITS) for p, w in own.items()} if profiles.has_start else own
        key = (status, frozenset(values.items())) if merge else mutant
        groups.setdefault(key, Group([], own, status)).mutants.append(mutant)
    for group in groups.values():
        group.mutants.sort(key=_size)
    return list(groups.values())


def _groups_kept(groups: list[Group], columns: Columns) -> list[Group]:
    """Those that there is room for, in the same order. Of equal ones, the simplest is kept."""
    simplest = sorted(groups, key=lambda group: _size(group.mutants[0]))
    solved = [group for group in simplest if group.status == OK]
    failed = [group for group in simplest if group.status != OK]
    kept = failed[: max(FAILURE_ROWS, MOST_ROWS - len(solved))]
    wild = [k for k, group in enumerate(solved) if group.mutants[0] == WILD_TYPE]
    room = MOST_ROWS - len(kept)
    kept += [solved[k] for k in columns.rows_kept([g.weights for g in solved], wild, room)]
    names = {group.mutants[0] for group in kept}
    return [group for group in groups if group.mutants[0] in names]


def _extremes(scale: Scale) -> str:
    return f"The rows shown have each column's highest and lowest {scale.label.lower()}."


def _meaning(profiles: Profiles) -> str:
    if not profiles.has_start:
        return "Shares of each mutant's attractors. These are not probabilities."
    points = ceil(1000 * profiles.margin) / 10
    return f"The 95% intervals are within {points} points." if points else ""


def _distance(group: Group, wild: Weights) -> float:
    """How far a row is from the wild type. Without a wild type, the rows keep their order."""
    own, phenotypes = group.weights, sorted({*group.weights, *wild}) if wild else []
    return round(sum(abs(own.get(p, 0) - wild.get(p, 0)) for p in phenotypes), DIGITS)


def _size(mutant: str) -> int:
    """Orders labels by their number of mutations, with the wild type before all."""
    return -1 if mutant == WILD_TYPE else mutant.count("=")


def _named(mutants: list[str]) -> list[str]:
    """All the mutants if they fit in a label, and else some that have the fewest mutations."""
    if len(" or ".join(mutants)) <= LINE_WIDTH:
        return mutants
    named = mutants[:1]
    for mutant in mutants[1:]:
        line = " or ".join([*named, mutant]) + " and 99 more"
        if _size(mutant) > _size(named[0]) or len(line) > LINE_WIDTH:
            break
        named.append(mutant)
    return named


def _label(mutants: list[str]) -> str:
    """The name of a row.

    >>> _label(["a=0", "a=0, b=1"]), _label(["a=0", *(f"a=0, {x}=1" for x in "bcdef")])
    ('a=0 or (a=0, b=1)', 'a=0 and 5 more')
    """
    first, *alike = mutants
    if not alike:
        return clipped(first, 2 * LINE_WIDTH)
    if first == WILD_TYPE:
        return f"{WILD_TYPE} and {counted(len(alike), 'mutant')} like it"
    named = [clipped(mutant, 2 * LINE_WIDTH) for mutant in _named(mutants)]
    more = f" and {len(mutants) - len(named):,} more" if len(named) < len(mutants) else ""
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
