"""What was asked, in lines that a table carries in its ``attrs`` for its picture to show."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from colomoto_modules.display.words import SETTINGS_NAMED, assignments, listed
from colomoto_modules.network.model import Model
from colomoto_modules.questions.fates.start import OTHERS

if TYPE_CHECKING:
    import pandas as pd

NOTES = "notes"


def noted(table: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    if lines := list(notes):
        table.attrs[NOTES] = lines
    return table


def notes_of(table: "pd.DataFrame") -> list[str]:
    notes = table.attrs.get(NOTES, [])
    return list(map(str, notes if isinstance(notes, list | tuple) else [notes]))


def start_notes(
    model: Model, fixed: Mapping[str, int], start: Mapping[str, object]
) -> Iterator[str]:
    """A start that has been checked. What is fixed starts at its value, so it is left out."""
    named = dict(start.items())
    others = "*" if OTHERS in model.variables else named.pop(OTHERS, "*")
    owners = {bit: name for name, bits in model.levels.items() for bit in bits}
    values: dict[str, object] = {}
    for bit in model.variables:
        if bit not in fixed:
            name = owners.get(bit, bit)
            given = [n for n in (name, *model.levels.get(name, ())) if n in named]
            values |= {n: named[n] for n in given} or {name: others}
    drawn = [name for name, value in values.items() if value == "*"]
    raised = {name: value for name, value in values.items() if value not in ("*", 0)}
    parts = [listed(assignments(raised), SETTINGS_NAMED)] if raised else []
    if off := len(values) - len(drawn) - len(raised):
        parts.append(f"{off:,} at 0" if drawn else "all others at 0" if raised else "all at 0")
    if drawn:
        parts.append(f"{len(drawn):,} drawn at random" if parts else "all drawn at random")
    if parts:
        yield f"Start{', unless fixed' if fixed else ''}: {'; '.join(parts)}"
    sources = {owners.get(name, name) for name in model.sources}
    if inputs := [name for name in drawn if name in sources]:
        yield f"Free inputs drawn at random: {listed(inputs, SETTINGS_NAMED)}"
