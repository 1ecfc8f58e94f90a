"""A table of phenotypes as a heat map: a row an environment, a column a phenotype."""

from collections import Counter
from typing import TYPE_CHECKING

from colomoto_modules.display.heat_columns import (
    MOST_ROWS,
    SHARES,
    Columns,
    Values,
    are_names,
    only_hidden,
)
from colomoto_modules.display.heat_grid import Cell, Heading, Row
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.table_notes import notes_of
from colomoto_modules.display.words import percent
from colomoto_modules.questions.numbers import counted, short

if TYPE_CHECKING:
    import pandas as pd

MEANING = "Numbers of attractors, shaded by share of the row: not probabilities."
NARROW = "To see all, split by fewer variables, or use where() or fix."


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


def _read(table: "pd.DataFrame") -> tuple[list[str], list[str], dict[Values, Counter[Values]]]:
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
    counts: dict[Values, Counter[Values]] = {}
    for values, count in lines:
        if count:
            counts.setdefault(values[:width], Counter())[values[width:]] += count
    return labels[:width], labels[width:], counts
