"""Reads the mutant in a row of our own tables: those of screens and of interventions."""

import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import equals
from colomoto_modules.network.model import Model

MUTANT, SIZE = "mutant", "size"
"""The first column of a screen, and that of a table of interventions."""

WILD_TYPE = "wild type"

QUOTED_KEY = re.compile(r'"((?:[^"]|"")+)"(?:->"((?:[^"]|"")+)")?')
"""A variable, or both ends of an edge, in double quotes. A quote within a name is doubled."""

LABEL_VALUE = r"=(?:(\d+)(?:\.0)?|(True|False)|( *\d+ *\.\. *\d+ *))"
_SETTING = re.compile(rf"({QUOTED_KEY.pattern}|.+?){LABEL_VALUE}(?:, |\Z)", re.DOTALL)

_REMEDY = "Add that to the dict from cm.mutant_of(row), or to the intervention itself"


def settings_in_label(label: str) -> list[tuple[str, int | str]] | None:
    """The keys, still as text, and the values in a screen's label. None if it is no label.

    >>> settings_in_label("a,b=0, X=1..2")
    [('a,b', 0), ('X', '1..2')]
    """
    pairs = []
    at = len(label) if label == WILD_TYPE else 0
    while at < len(label) or not label:
        if not (found := _SETTING.match(label, at)):
            return None
        key, *_, level, truth, span = found.groups()
        pairs.append((key, span or int(level or truth == "True")))
        at = found.end()
    return pairs


def fix_in_row(model: Model, row: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """The mutant of a screen's row, or what a row of interventions holds. Any other fix is kept."""
    fix = _held_by(model, row)
    if fix is not row and (note := fixed_note(row)):
        warnings.warn(f"the row lacks what its whole table had. {note}. {_REMEDY}", stacklevel=2)
    return fix


def _held_by(model: Model, row: Mapping[Any, Any]) -> Mapping[Any, Any]:
    for title, cell in row.items():
        is_label = isinstance(cell, str) and is_titled(title, MUTANT)
        if is_label and (pairs := settings_in_label(cell)) is not None:
            _refuse_added_settings(model, [title for title, _ in row.items()])
            return dict(pairs)
    size_titles = [title for title, _ in row.items() if is_titled(title, SIZE)]
    return _intervention(model, row, size_titles[0]) if size_titles else row


def marker_places(titles: Sequence[object]) -> range:
    """Where a screen has its markers: from its mutants to its counts. Other tables have none."""
    starts = [at + 1 for at, title in enumerate(titles) if is_titled(title, MUTANT)]
    ends = [
        at
        for at, (title, following) in enumerate(pairwise(titles))
        if is_titled(title, "count") and is_titled(following, "share")
    ]
    return range(starts[0], ends[-1]) if starts and ends else range(0)


def _refuse_added_settings(model: Model, titles: list[Any]) -> None:
    """Only the label of a screen's row is read, so a setting beside it would be lost."""
    known, markers = {*model.variables, *model.levels}, marker_places(titles)
    for at, title in enumerate(titles):
        if at not in markers and (title in known or isinstance(title, tuple)):
            raise ModelError(
                f"this is a row of a screen, but it also has {title!r}. To add settings to its "
                "mutant, write cm.mutant_of(row) | {...}",
                model.source,
            )


def _intervention(model: Model, row: Mapping[Any, Any], size_title: str) -> Mapping[Any, Any]:
    """What a row of interventions holds, or the row itself if it may be an ordinary fix."""
    known = {*model.variables, *model.levels}
    filled = {title: cell for title, cell in row.items() if not is_empty(cell)}
    size = filled.pop(size_title, None)
    # Columns of text, such as expectations, may have been added to the table.
    held = {title: cell for title, cell in filled.items() if title in known or _is_level(cell)}
    if not equals(size, len(held)):
        return row
    if isinstance(row, Mapping):
        return row if size_title in map(str.casefold, known) else held
    if size_title in known and len(filled) + 1 == len(row):
        cause = f"{size_title!r} is a variable, and is held. If this is a row of interventions"
        warnings.warn(f"{cause}, write row.drop({size_title!r})", stacklevel=2)
        return row
    return held


def _is_level(cell: object) -> bool:
    return not isinstance(cell, str) or ".." in cell


def fixed_note(table: object) -> str | None:
    """The note of a DataFrame, or of one of its rows, on the ``fix`` that all its rows had."""
    notes = getattr(table, "attrs", {}).get("notes")
    lines = map(str, notes if isinstance(notes, list | tuple) else [notes])
    return next((line for line in lines if line.startswith("Fixed: ")), None)


def is_titled(title: object, word: str) -> bool:
    """Our tables add a "_" to a title for as long as a variable has it."""
    return isinstance(title, str) and title.rstrip("_") == word


def is_empty(cell: object) -> bool:
    """Whether a cell is None, blank text, or one of pandas' missing values."""
    if isinstance(cell, str):
        return not cell.strip()
    pandas = sys.modules.get("pandas")
    if pandas is not None and (cell is pandas.NA or cell is pandas.NaT):
        return True
    return cell is None or (isinstance(cell, float) and cell != cell)
