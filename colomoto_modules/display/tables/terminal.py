"""Tables for a terminal."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from ...network.levels import Pattern
from ...network.model import Model
from ...network.mutant import fixed_by_level
from ...questions.attractors.listing import Listing
from ...questions.attractors.selection import Selection
from ...wording import clipped, counted, printable, readable, some
from ..progress import within_time_budget
from ..words import Naming, assignments, by_state, selection_notes, totals

# What fits in a terminal.
WIDTH = 100
MOST_ATTRACTORS = 20
MOST_NAMES = 40


def attractors_table(listing: Listing) -> str:
    """The counts, then a column an attractor and a row a variable. Those that differ lead."""
    selection, names, rows = listing
    lines = _heading(selection)
    differing = {name for name in names if len({row.pattern[name] for row in rows}) > 1}
    names = sorted(names, key=lambda name: name not in differing)
    if len(rows) < selection.count:
        lines.append(f"Showing the first {len(rows):,}; --limit changes that.")
    sized = any(row.size for row in rows)
    labels = ["attractor", *(["states"] if sized else []), *map(printable, names)]
    columns = [
        [str(i), *([readable(row.size)] if row.size else []), *(str(row.pattern[n]) for n in names)]
        for i, row in enumerate(rows, 1)
    ]
    for block in _blocks(columns, WIDTH - max(map(len, labels))):
        table = aligned([labels, *block])
        if 0 < len(differing) < len(names):
            table.insert(1 + sized + len(differing), "The same in all shown:")
        table.insert(1 + sized, "-" * len(table[0]))
        lines += ["", *table]
    if any("*" in column for column in columns):
        lines += ["", "* changes within the attractor"]
    return "\n".join(lines)


def phenotypes_table(selection: Selection, titles: Sequence[str], rows: Iterable[Any]) -> str:
    """The counts of the result, then a row for each phenotype. A row ends in its count."""
    header = [*map(printable, titles[:-1]), "attractors"]
    cells = [[*(printable(str(v)) for v in row), readable(count)] for *row, count in rows]
    return "\n".join([*_heading(selection), "", *aligned(list(zip(header, *cells, strict=True)))])


def probabilities_table(titles: Sequence[str], rows: Iterable[Any]) -> str:
    """Fates or a time course, with six digits of each number."""
    cells = [[f"{v:.6g}" if isinstance(v, float) else printable(str(v)) for v in r] for r in rows]
    return "\n".join(aligned(list(zip(map(printable, titles), *cells, strict=True))))


def _heading(selection: Selection) -> list[str]:
    problem = selection.problem
    model, fixed = problem.model, fixed_by_level(problem.model, problem.fixed)
    start = model.levels.by_level(problem.named_start)
    lists = {
        "Free inputs": [name for name in model.sources if name not in fixed],
        "Fixed": assignments(fixed),
        "Reachable from": assignments(start),
    }
    lines = [_wrapped(title, items) for title, items in lists.items() if items]
    return [totals(selection.count, selection.fixed_points), *lines]


def first_attractors(selection: Selection, most: int) -> tuple[str, list[Pattern]]:
    """The line with a result's counts, and its first patterns, as far as they come at once."""
    count, levels = selection.count, selection.problem.model.levels
    fixed_points = within_time_budget(lambda: [selection.fixed_points])
    summary = totals(count, *fixed_points) if fixed_points else counted(count, "attractor")
    first = islice(selection, most)
    return summary, within_time_budget(lambda: (levels.by_level(a.pattern) for a in first))


def result_text(selection: Selection) -> str:
    """What print() shows: the counts, and the first attractors, as far as they come at once."""
    count, model = selection.count, selection.problem.model
    summary, patterns = first_attractors(selection, MOST_ATTRACTORS)
    lines = [summary, *map(printable, selection_notes(selection))]
    if len(patterns) < count:
        lines.append(f"Showing the first {len(patterns)}; to_dataframe(limit=...) gives more.")
    return "\n".join([*lines, *(_differences(patterns, model) if patterns else [])])


def _differences(patterns: list[Pattern], model: Model) -> list[str]:
    """A row for each variable that tells the attractors apart, then a list of the others."""
    same = {n: value for n, value in patterns[0].items() if all(p[n] == value for p in patterns)}
    names = [name for name in patterns[0] if name not in same]
    shown, lines = names[:MOST_NAMES], []
    labels = ["attractor", *map(clipped, shown)]
    columns = [[str(i), *(str(p[name]) for name in shown)] for i, p in enumerate(patterns)]
    for block in _blocks(columns, WIDTH - max(map(len, labels))) if shown else ():
        lines += ["", *aligned([labels, *block])]
    if beyond := len(names) - len(shown):
        lines.append(f"No room for {counted(beyond, 'more variable')}; see to_dataframe().")
    where = " in all shown" if shown else ""
    groups = by_state(same.items(), model.levels).items()
    lists = [_wrapped(word.capitalize() + where, some(each, MOST_NAMES)) for word, each in groups]
    return [*lines, "", *lists] if lists else lines


def modules_table(
    model: Model, modules: Sequence[Sequence[str]], parents_of: Mapping[int, Iterable[int]]
) -> str:
    """A row a module, with the modules that regulate it."""
    naming = Naming(model)
    variables = counted(len(model.variables), naming.total())
    rows = [("module", "size", "variables")]
    for i, module in enumerate(map(naming.names, modules)):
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


def aligned(columns: Sequence[Sequence[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in columns)
    rows = zip(*columns, strict=True)
    return ["  ".join([label.ljust(first), *map(str.rjust, row, widths)]) for label, *row in rows]
