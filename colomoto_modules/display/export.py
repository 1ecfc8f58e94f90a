"""Attractors and phenotypes as JSON and CSV."""

import csv
import io
import json
from collections.abc import Iterable, Sequence

from colomoto_modules.display.frames import unused
from colomoto_modules.questions.listing import Listing
from colomoto_modules.questions.numbers import digits
from colomoto_modules.questions.phenotypes import Phenotypes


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
        "fix": json.dumps(selection.problem.fixed),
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
