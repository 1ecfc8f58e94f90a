"""Heat maps: a column for each phenotype, and a row for each environment or group of mutants."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import ceil, isclose
from typing import TYPE_CHECKING

from colomoto_modules.display.chart import chart
from colomoto_modules.display.heat_grid import Cell, Grid, Heading, Row, Scale, plot_grid
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.screen_table import read_profiles
from colomoto_modules.display.tables import notes_of
from colomoto_modules.display.words import clipped, percent, some
from colomoto_modules.questions.fates.question import UNDECIDED
from colomoto_modules.questions.markers import BOTH, NAMED_COLUMN, NO_NAME
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.screening.mutant_solver import OK
from colomoto_modules.questions.screening.mutants import WILD_TYPE

if TYPE_CHECKING:
    import pandas as pd

# What stays legible on one page, in rows, columns, and names or characters to a label.
MOST_ROWS = 64
MOST_COLUMNS = 24
SHARES = Scale("Share of attractors", ("#dde4e9", "#37474f"), ("0", "1/2", "all"))
CHANCES = Scale("Probability", ("#e1f2e2", "#1b5e20"), ("0%", "50%", "100%"))

PhenotypeText = tuple[str, ...]

MEANING = "Numbers of attractors, shaded by share of the row: not probabilities."
NARROW = "To see all, split by fewer variables, or use where() or fix."

MUTANTS_NAMED = 4
ALIKE_NAMED = 30
LINE_WIDTH = 56
FINEST = 99
"""The largest denominator of a fraction that fits in a cell."""


Profile = frozenset[tuple[PhenotypeText, float]]


class Columns:
    """The phenotypes that weigh most in some rows, and one column for any others."""

    def __init__(
        self, markers: Sequence[str], rows: Sequence[Mapping[PhenotypeText, float]]
    ) -> None:
        weights: Counter[PhenotypeText] = Counter()
        for row in rows:
            weights.update(row)
        kept = dict(weights.most_common(MOST_COLUMNS))
        self._is_named = are_names(markers, list(weights))
        self._markers = [] if self._is_named else markers
        rank = _name_rank if self._is_named else _value_rank
        self._shown = sorted((phenotype for phenotype in weights if phenotype in kept), key=rank)
        self._others = len(weights) - len(kept)

    def spread(self, row: Mapping[PhenotypeText, float]) -> list[float | None]:
        """A weight for each column, or None where the row has no such phenotype."""
        rest = dict(row)
        weights = [rest.pop(phenotype, None) for phenotype in self._shown]
        return [*weights, sum(rest.values()) if rest else None] if self._others else weights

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
            headings.append(Heading(name=f"{self._others:,} more"))
        grid = Grid(variables, rows, self._markers, headings, scale)
        return chart(partial(plot_grid, grid), title, notes)


def only_hidden(
    markers: Sequence[str],
    shown: Iterable[Mapping[PhenotypeText, float]],
    hidden: Iterable[Mapping[PhenotypeText, float]],
) -> str:
    """A sentence on the phenotypes that no row of the picture has, the weightiest first."""
    seen = {phenotype for row in shown for phenotype in row}
    weights: Counter[PhenotypeText] = Counter()
    for row in hidden:
        weights.update(row)
    missing = [phenotype for phenotype, _ in weights.most_common() if phenotype not in seen]
    if not missing:
        return "They have no other phenotype."
    is_named = are_names(markers, missing)
    labels = [p[0] if is_named else ", ".join(map("{}={}".format, markers, p)) for p in missing]
    return f"Only they have {counted(len(missing), 'phenotype')}: {'; '.join(some(labels, 8))}."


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


def draw_phenotypes(table: "pd.DataFrame") -> Picture:
    inputs, markers, counts = _read(table)
    shown = list(counts)[:MOST_ROWS]
    shares = [{p: n / counts[key].total() for p, n in counts[key].items()} for key in shown]
    columns = Columns(markers, shares)
    rows = []
    for key in shown:
        total = counts[key].total()
        cells = [Cell(n / total, short(int(n))) if n else None for n in columns.spread(counts[key])]
        rows.append(Row(Heading(key), cells))
    total = sum(own.total() for own in counts.values())
    title = f"Phenotypes of {counted(total, 'attractor', short)}"
    notes = [*notes_of(table), MEANING]
    if hidden := list(counts.values())[MOST_ROWS:]:
        more = counted(len(hidden), "more row")
        rows.append(Row(Heading(name=f"Not shown: {more}")))
        lost = sum(own.total() for own in hidden)
        share = percent(min(lost / total, 0.999))
        title = f"Phenotypes of {short(total - lost)} of {short(total)} attractors"
        title += f" ({share} not shown)"
        missing = only_hidden(markers, shares, hidden)
        notes += [f"Not shown: {more}, with {share} of the attractors.", missing, NARROW]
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


def draw_screen(table: "pd.DataFrame") -> Picture:
    markers, shares, statuses, margin = read_profiles(table)
    is_share = margin is None
    groups: dict[Profile, list[str]] = {}
    for mutant, own in shares.items():
        groups.setdefault(frozenset(own.items()), []).append(mutant)
    profiles = list(groups)
    if wild := shares.get(WILD_TYPE):
        groups[frozenset(wild.items())].sort(key=lambda mutant: mutant != WILD_TYPE)
        profiles.sort(key=lambda p: (WILD_TYPE not in groups[p], -_distance(dict(p), wild)))
    shown = [groups[profile] for profile in profiles[:MOST_ROWS]]
    columns = Columns(markers, [shares[mutants[0]] for mutants in shown])
    spelt = _fraction if is_share else percent
    rows = []
    for mutants in shown:
        weights = columns.spread(shares[mutants[0]])
        cells = [None if weight is None else Cell(weight, spelt(weight)) for weight in weights]
        rows.append(Row(_heading(mutants), cells))
    for status in sorted(set(statuses.values()) - {OK}):
        rows.append(Row(_heading([m for m in statuses if statuses[m] == status]), status=status))
    notes = [*notes_of(table), _meaning(margin)]
    if wild and (alike := shown[0][1:]):
        notes.append(f"Like the wild type: {'; '.join(some(alike, ALIKE_NAMED))}")
    mutated = counted(len(statuses.keys() - {WILD_TYPE}), "mutant")
    whose = f"the wild type and {mutated}" if WILD_TYPE in statuses else mutated
    title = f"{'Phenotypes' if is_share else 'Fates'} of {whose}"
    if hidden := sum(len(groups[profile]) for profile in profiles[MOST_ROWS:]):
        more = f"Not shown: {counted(hidden, 'more mutant')}"
        rows.append(Row(Heading(name=more)))
        title += f" ({hidden:,} not shown)"
        weighed = list(map(dict, profiles))
        missing = only_hidden(markers, weighed[:MOST_ROWS], weighed[MOST_ROWS:])
        notes.append(f"{more}. {missing} To see them, draw some of the table's rows.")
    return columns.picture([], rows, SHARES if is_share else CHANCES, title, *notes)


def _meaning(margin: float | None) -> str:
    if margin is None:
        return "Shares of each mutant's attractors. These are not probabilities."
    return f"The 95% intervals are within {ceil(1000 * margin) / 10} points." if margin else ""


def _distance(ours: dict[PhenotypeText, float], theirs: dict[PhenotypeText, float]) -> float:
    return sum(abs(ours.get(p, 0) - theirs.get(p, 0)) for p in sorted({*ours, *theirs}))


def _heading(mutants: list[str]) -> Heading:
    if mutants[0] == WILD_TYPE:
        alike = f" and {counted(len(mutants) - 1, 'mutant')} like it" if mutants[1:] else ""
        return Heading(name=WILD_TYPE + alike, is_bold=True)
    names = [clipped(mutant, LINE_WIDTH) for mutant in mutants[:MUTANTS_NAMED]]
    while len(names) > 1 and len(" or ".join(names)) > LINE_WIDTH - 12:
        names.pop()
    more = f" and {len(mutants) - len(names):,} more" if len(names) < len(mutants) else ""
    return Heading(name=" or ".join(names) + more)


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
