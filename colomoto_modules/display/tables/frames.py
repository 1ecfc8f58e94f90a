"""Results as pandas DataFrames, CSV and JSON, with counts that stay exact.

A DataFrame carries what was asked in its ``attrs``, as lines for its picture to show.
"""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ...lazy import pd
from ...network.mutant import fixed_bits
from ...questions.attractors.listing import Listing
from ...questions.attractors.phenotypes import count_phenotypes
from ...questions.attractors.selection import Selection
from ...questions.markers import Markers, join_none
from ...table_reader import NOTES, SIZE, unused_title
from ...wording import Count, digits
from ..words import counted_none_note, selection_notes

MACHINE_TOTAL = 1 << 53
"""Up to this total, any sum of a column's counts is exact in int64 and in a float."""


NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")
"""Text that can become a number. "007" cannot, nor one with more digits than a float keeps."""


def count_column(counts: Sequence[int | None]) -> "pd.Series":
    """Machine integers where they are safe, and Python's own beyond. None is a missing value."""
    if sum(filter(None, counts)) <= MACHINE_TOTAL:
        return pd.Series(counts, dtype="Int64" if None in counts else "int64")
    return pd.Series([None if count is None else Count(count) for count in counts], dtype=object)


def value_frame(names: Sequence[str], rows: Sequence[Sequence[object]]) -> "pd.DataFrame":
    """Columns that keep 0 and 1 as integers, whether or not "*" is beside them."""
    return pd.DataFrame(list(rows), index=range(len(rows)), columns=list(names), dtype=object)


def phenotype_frame(selection: Selection, markers: Markers, by: Sequence[str]) -> "pd.DataFrame":
    """The number of attractors that have each phenotype. The markers in ``by`` are the index."""
    counts, oscillating = join_none(count_phenotypes(selection, markers.split_none()))
    frame = value_frame(markers.columns, list(counts))
    frame[unused_title("count", markers.columns)] = count_column(list(counts.values()))
    notes = [*selection_notes(selection), counted_none_note(oscillating)]
    return noted(frame.set_index(list(by)) if by else frame, notes)


def attractor_frame(listing: Listing, sizes: bool) -> "pd.DataFrame":
    _, names, rows = listing
    frame = value_frame(names, [list(row.pattern.values()) for row in rows])
    if sizes:
        frame.insert(0, unused_title(SIZE, names), count_column([row.size for row in rows]))
    return frame.rename_axis(unused_title("attractor", names))


def noted(table: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    if lines := list(filter(None, notes)):
        table.attrs[NOTES] = lines
    return table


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
    titles = [unused_title("attractor", names), unused_title(SIZE, names), *names]
    return csv_text(titles, ([i, r.size, *r.pattern.values()] for i, r in enumerate(rows, 1)))


def frame_rows(table: "pd.DataFrame") -> tuple[list[str], list[tuple[Any, ...]]]:
    """The titles and the rows of a table. An index that has a name comes first."""
    flat = table.reset_index() if table.index.names[0] else table
    return list(flat.columns), list(flat.itertuples(index=False, name=None))


def csv_text(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    return csv_lines([header, *rows]).removesuffix("\n")


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()


def _csv_cell(cell: object) -> object:
    """Every digit of a count, and no text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and not NUMBER.fullmatch(cell):
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    return digits(cell) if isinstance(cell, int) and not isinstance(cell, bool) else cell
