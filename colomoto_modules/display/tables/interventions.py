"""Interventions as text, HTML, a DataFrame, CSV and JSON."""

import json
from collections import Counter
from collections.abc import Iterator

from ...lazy import pd
from ...questions.interventions.answer import Answer
from ...table_reader import FIXED, SIZE, unused_title
from ...wording import SETTINGS_NAMED, clipped, counted, listed, printable
from ..words import assignments, value_word
from . import markup
from .frames import csv_text, noted

# What fits on one screen, in rows and in characters.
ROWS_SHOWN = 30
LONGEST_TARGET = 120
_KINDS = {(0,): "knocked out", (1,): "over-expressed", (0, 1): "knocked out or over-expressed"}


def what_is_known(answer: Answer) -> str:
    """A sentence for the error that stopped a search."""
    found = counted(len(answer.found), "intervention")
    return f"The search is complete up to size {answer.max_size}, with {found}."


def as_text(answer: Answer, most: int | None = None) -> str:
    lines = [_summary(answer), *_notes(answer)]
    if any(answer.found):
        lines += ["", "size  intervention"]
        for held in answer.found[:most]:
            lines.append(f"{len(held):4}  {', '.join(map(printable, assignments(dict(held))))}")
        if most is not None and len(answer.found) > most:
            lines.append(_rest(answer, most))
    return "\n".join(lines)


def as_html(answer: Answer) -> str:
    parts = list(map(markup.note, _notes(answer)))
    if any(answer.found):
        rows = []
        for held in answer.found[:ROWS_SHOWN]:
            chips = (markup.chip(f"{clipped(n)}={level}", value_word(level)) for n, level in held)
            rows.append([markup.text_cell(len(held)), markup.cell(" ".join(chips))])
        parts.append(markup.table([markup.heading("size"), markup.heading("intervention")], rows))
        if len(answer.found) > ROWS_SHOWN:
            parts.append(markup.note(_rest(answer, ROWS_SHOWN)))
    return markup.block(_summary(answer), *parts)


def as_frame(answer: Answer) -> "pd.DataFrame":
    columns, rows = _grid(answer)
    frame = pd.DataFrame(rows, columns=columns, dtype="Int64")
    # With this note, a row that is used as a fix can warn that it lacks the search's own.
    return noted(frame, _fixed_note(answer))


def as_csv(answer: Answer) -> str:
    return csv_text(*_grid(answer))


def as_json(answer: Answer) -> str:
    """One object, with an intervention on each line."""
    lines = [f'  "{key}": {json.dumps(value)},' for key, value in answer.question().items()]
    rows = ",".join(f"\n    {json.dumps(dict(held))}" for held in answer.found)
    return "\n".join(["{", *lines, f'  "interventions": [{rows}', "  ]", "}"])


def _grid(answer: Answer) -> tuple[list[str], list[list[int | None]]]:
    used = {name for held in answer.found for name, _ in held}
    names = [name for name in answer.candidates if name in used]
    rows: list[list[int | None]] = [[len(h), *map(dict(h).get, names)] for h in answer.found]
    return [unused_title(SIZE, names), *names], rows


def _summary(answer: Answer) -> str:
    target = clipped(answer.target, LONGEST_TARGET) or "the target"
    if answer.found == ((),):
        return f"No intervention is needed: every attractor already has {target}"
    if not answer.found:
        return f"No intervention of size {answer.max_size} or less forces {target}"
    found = counted(len(answer.found), "minimal intervention")
    verb = "forces" if len(answer.found) == 1 else "force"
    return f"{found} of size {answer.max_size} or less {verb} {target}"


def _fixed_note(answer: Answer) -> Iterator[str]:
    if answer.fixed:
        yield f"{FIXED}{listed(assignments(answer.fixed), SETTINGS_NAMED)}"


def _notes(answer: Answer) -> Iterator[str]:
    yield from _fixed_note(answer)
    if answer.found != ((),):
        yield f"Candidates: {counted(len(answer.candidates), 'variable')}, {_KINDS[answer.values]}"
    if len(sizes := Counter(map(len, answer.found))) > 1:
        yield "Found: " + ", ".join(f"{count:,} of size {size}" for size, count in sizes.items())


def _rest(answer: Answer, shown: int) -> str:
    return f"and {len(answer.found) - shown:,} more: to_dataframe() has them all"
