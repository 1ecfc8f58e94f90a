"""The phenotypes that head the columns of a heat map."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from colomoto_modules.display.chart import chart
from colomoto_modules.display.heat_grid import Grid, Heading, Row, Scale, plot_grid
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.words import clipped, some
from colomoto_modules.questions.fates.asking import UNDECIDED
from colomoto_modules.questions.markers import BOTH, NAMED_COLUMN, NO_NAME
from colomoto_modules.questions.numbers import counted

MOST_ROWS = 64
MOST_COLUMNS = 24
SHARES = Scale("Share of attractors", ("#dde4e9", "#37474f"), ("0", "1/2", "all"))
CHANCES = Scale("Probability", ("#e1f2e2", "#1b5e20"), ("0%", "50%", "100%"))

Values = tuple[str, ...]


class Columns:
    """The phenotypes that weigh most in some rows, and one column for any others."""

    def __init__(self, markers: Sequence[str], rows: Sequence[Mapping[Values, float]]) -> None:
        weights: Counter[Values] = Counter()
        for row in rows:
            weights.update(row)
        kept = dict(weights.most_common(MOST_COLUMNS))
        self._is_named = are_names(markers, list(weights))
        self._markers = [] if self._is_named else markers
        rank = _name_rank if self._is_named else _value_rank
        self._shown = sorted((phenotype for phenotype in weights if phenotype in kept), key=rank)
        self._others = len(weights) - len(kept)

    def spread(self, row: Mapping[Values, float]) -> list[float | None]:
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
    shown: Iterable[Mapping[Values, float]],
    hidden: Iterable[Mapping[Values, float]],
) -> str:
    """A sentence on the phenotypes that no row of the picture has, the weightiest first."""
    seen = {phenotype for row in shown for phenotype in row}
    weights: Counter[Values] = Counter()
    for row in hidden:
        weights.update(row)
    missing = [phenotype for phenotype, _ in weights.most_common() if phenotype not in seen]
    if not missing:
        return "They have no other phenotype."
    is_named = are_names(markers, missing)
    labels = [p[0] if is_named else ", ".join(map("{}={}".format, markers, p)) for p in missing]
    return f"Only they have {counted(len(missing), 'phenotype')}: {'; '.join(some(labels, 8))}."


def are_names(markers: Sequence[str], phenotypes: Sequence[Values]) -> bool:
    """Whether these are named phenotypes, and not the values of a variable called "phenotype"."""
    return [marker.rstrip("_") for marker in markers] == [NAMED_COLUMN] and not all(
        re.fullmatch(r"[*.\d]+", name) for [name] in phenotypes
    )


def _name_rank(values: Values) -> tuple[bool, bool, int]:
    return values[0] == UNDECIDED, values[0] == NO_NAME, values[0].count(BOTH)


def _value_rank(values: Values) -> list[tuple[bool, int, str]]:
    return [(not value.isdecimal(), len(value), value) for value in values]
