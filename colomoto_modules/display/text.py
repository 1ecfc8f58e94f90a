"""Tables for a terminal."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence

from colomoto_modules.display.words import assignments, totals
from colomoto_modules.display.words import printable as printable
from colomoto_modules.questions.listing import Listing
from colomoto_modules.questions.numbers import counted, readable

WIDTH = 100


def attractors_table(listing: Listing) -> str:
    """The counts, then a column an attractor and a row a variable."""
    selection, names, rows = listing
    problem = selection.problem
    count = selection.count
    lines = [totals(count, selection.fixed_points)]
    if inputs := [name for name in problem.model.inputs if name not in problem.fixed]:
        lines.append(_wrapped("Free inputs", inputs))
    if problem.fixed:
        lines.append(_wrapped("Fixed", assignments(problem.fixed)))
    if len(rows) < count:
        lines.append(f"Showing the first {len(rows):,}; --limit changes that.")
    sized = any(row.size for row in rows)
    labels = ["attractor", *(["states"] if sized else []), *map(printable, names)]
    columns = [
        [str(i), *([readable(row.size)] if row.size else []), *map(str, row.pattern.values())]
        for i, row in enumerate(rows, 1)
    ]
    for block in _blocks(columns, WIDTH - max(map(len, labels))):
        table = _aligned([labels, *block])
        table.insert(1 + sized, "-" * len(table[0]))
        lines += ["", *table]
    if any("*" in column for column in columns):
        lines += ["", "* changes within the attractor"]
    return "\n".join(lines)


def modules_table(modules: Sequence[Sequence[str]], parents_of: Mapping[int, Iterable[int]]) -> str:
    """A row a module, with the modules that regulate it."""
    variables = counted(sum(map(len, modules)), "variable")
    rows = [("module", "size", "variables")]
    for i, module in enumerate(modules):
        parents = ", ".join(str(parent + 1) for parent in sorted(parents_of[i]))
        names = ", ".join(map(printable, module))
        rows.append((str(i + 1), str(len(module)), f"{names}  <- {parents}" if parents else names))
    lines = [f"{number:>6}  {size:>4}  {names}" for number, size, names in rows]
    return "\n".join([f"{counted(len(modules), 'strong module')} of {variables}", "", *lines])


def _wrapped(title: str, items: Iterable[str]) -> str:
    text = f"{title}: {', '.join(map(printable, items))}"
    return textwrap.fill(
        text, WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def _blocks(columns: list[list[str]], room: int) -> list[list[list[str]]]:
    """The columns, in groups that fit side by side."""
    blocks: list[list[list[str]]] = []
    left = 0
    for column in columns:
        width = max(map(len, column)) + 2
        if width > left:
            blocks.append([])
            left = max(room, WIDTH // 2)
        blocks[-1].append(column)
        left -= width
    return blocks


def _aligned(columns: Sequence[Sequence[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in columns)
    return [
        "  ".join([label.ljust(first), *map(str.rjust, cells, widths)])
        for label, *cells in zip(*columns, strict=True)
    ]
