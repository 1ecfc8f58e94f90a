"""Results as pandas DataFrames, CSV and JSON, with counts that stay exact.

A DataFrame carries what was asked in its ``attrs``, as lines for its picture to show.
"""

import csv
import io
import json
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from colomoto_modules.display.notes import counted_none_note
from colomoto_modules.display.words import settings
from colomoto_modules.network.edges import fixed_bits
from colomoto_modules.questions.listing import Listing
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.none_row import joined_counts, split_none
from colomoto_modules.questions.numbers import Count, digits
from colomoto_modules.questions.phenotypes import Phenotypes, count_phenotypes
from colomoto_modules.questions.selection import Selection

if TYPE_CHECKING:
    import pandas as pd

MACHINE_TOTAL = 1 << 53
"""Up to this total, any sum of a column's counts is exact in int64 and in a float."""

NOTES = "notes"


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


def noted_phenotypes(selection: Selection, markers: Markers) -> tuple[Phenotypes, list[str]]:
    """The number of attractors that have each phenotype, and the notes for their table."""
    counts = count_phenotypes(selection, split_none(markers))
    return joined_counts(counts), [*settings(selection), counted_none_note(counts)]


def attractor_frame(listing: Listing, sizes: bool) -> "pd.DataFrame":
    _, names, rows = listing
    frame = value_frame(names, [list(row.pattern.values()) for row in rows])
    if sizes:
        frame.insert(0, unused("size", names), count_column([row.size for row in rows]))
    return frame.rename_axis(unused("attractor", names))


def noted(table: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    if lines := list(filter(None, notes)):
        table.attrs[NOTES] = lines
    return table


def notes_of(table: "pd.DataFrame") -> list[str]:
    notes = table.attrs.get(NOTES, [])
    return list(map(str, notes if isinstance(notes, list | tuple) else [notes]))


def as_json(listing: Listing) -> str:
    """One object. It is put together here because ``json`` refuses very long integers."""
    selection, names, rows = listing
    entries = ",\n".join(
        f'    {{"is_fixed_point": {json.dumps(row.is_fixed_point)}, '
        f'"size": {digits(row.size) if row.size else "null"}, '
        f'"pattern": {json.dumps(row.pattern)}}}'
        for row in rows
    )
    fields = {
        "count": digits(selection.count),
        "fixed_points": digits(selection.fixed_points),
        "listed": len(rows),
        "variables": json.dumps(names),
        "inputs": json.dumps(selection.problem.model.inputs),
        "fix": json.dumps(fixed_bits(selection.problem.model, selection.problem.fixed)),
        "attractors": f"[\n{entries}\n  ]",
    }
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}"


def as_csv(listing: Listing) -> str:
    """A row an attractor: its number, its size, and its pattern."""
    _, names, rows = listing
    return csv_text(
        [unused("attractor", names), unused("size", names), *names],
        ([i, digits(r.size) if r.size else "", *r.pattern.values()] for i, r in enumerate(rows, 1)),
    )


def phenotypes_csv(names: Sequence[str], counts: Phenotypes) -> str:
    """A row a phenotype, with its number of attractors."""
    rows = ([*(inert(str(v)) for v in row), digits(count)] for row, count in counts.items())
    return csv_text([*names, unused("count", names)], rows)


def csv_text(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(inert, header))
    writer.writerows(rows)
    return text.getvalue().removesuffix("\n")


def inert(text: str) -> str:
    """Text for a CSV cell that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
