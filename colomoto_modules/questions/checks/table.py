"""A table of experiments: the titles that have a meaning in it, and what a row expects."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...errors import ModelError, quote
from ...network.levels import equals
from ...network.model import Model, all_names
from ...network.spelling import MISSING, Spelling, key_text, with_levels
from ...table_reader import MUTANT, SIZE, is_titled
from ..conditions import Condition, read_condition

FIX, EXPECT, START = TITLES = "fix", "expect", "start"

MIDAS = re.compile(r"(TR|DA|DV):")
"""How the titles of CellNOpt's tables begin."""


_PLAIN_NAME = re.compile(r"[\w.+-]+")
_ON_OR_OFF = re.compile(r"(?<![!<>=])==?\s*(on|off)\b", re.IGNORECASE)


class Row(NamedTuple):
    """A cell for each title, which is None where it is empty.

    Attributes:
        label: Its line in a file, or its label in a DataFrame, or its position in a list.
        fault: Why its cells cannot be trusted, if so.
    """

    label: Any
    cells: list[Any]
    fault: str = ""


class Table(NamedTuple):
    """The titles that have a meaning are in lower case, and all others as they were.

    Attributes:
        is_file: Whether the cells are text from a file, and the rows' labels are its lines.
        notes: What of the file was not read.
        index_titles: The names of the levels of a DataFrame's index.
        row_word: What a row is called in messages: "line" in a text file, and else "row".
    """

    titles: list[Any]
    rows: list[Row]
    is_file: bool = False
    source: str | None = None
    notes: Sequence[str] = ()
    index_titles: Sequence[object] = ()
    row_word: str = "row"

    def cell(self, row: Row, title: str) -> Any:
        return row.cells[self.titles.index(title)] if title in self.titles else None

    def place(self, row: Row) -> str:
        return f"{self.row_word} {row.label}"

    def row_error(self, row: Row, cause: str) -> str:
        return f"{', '.join(filter(None, [self.source, self.place(row)]))}: {cause}"


def is_filled(cell: object) -> bool:
    return cell is not None and not equals(cell, MISSING)


def folded_title(title: object) -> object:
    folded = title.strip().casefold() if isinstance(title, str) else None
    return folded if folded in TITLES else title


def stand_in_for_fix(titles: Sequence[object]) -> int | None:
    """The place of a screen's "mutant" column, or else of the "size" column of interventions."""
    folded = [str(title).strip().casefold() for title in titles]
    places = (at for word in (MUTANT, SIZE) for at, t in enumerate(folded) if is_titled(t, word))
    return next(places, None)


def refuse_midas(cells: Iterable[object], source: str | None) -> None:
    kinds = {found[1] for cell in cells if (found := MIDAS.match(str(cell)))}
    if kinds >= {"TR", "DV"}:
        raise ModelError(
            "this is a MIDAS table. It is not read, since only you can say which measurements mean "
            "on, and which time shows the lasting state. For each row of that time, add a 'fix' "
            "from the TR: columns (TR:EGF and TR:RASi at 1 are 'EGF=1, RAS=0') and an 'expect' "
            "from the DV: columns (such as '!ERK')",
            source,
        )


def read_expectation(model: Model, cell: Any) -> Condition | None:
    """A formula, a dict, or a dict as text, such as "Closure=1, Ca2c=*". None expects nothing."""
    if isinstance(cell, str):
        if cell.strip() == MISSING and MISSING not in model:
            return None
        cell = _values_or_formula(model, cell)
    elif cell is not None and not hasattr(cell, "items"):
        raise ModelError(f"{EXPECT} must be text or a dict, not {type(cell).__name__}")
    elif cell is None or not (cell := with_levels(model, cell.items(), EXPECT, is_condition=True)):
        return None
    condition = read_condition(model, cell, EXPECT)
    if not condition.names:  # A cell with just 1 or TRUE would pass under any model.
        raise ModelError(f"{EXPECT}: {quote(condition.text)} names no variable")
    return condition


def _values_or_formula(model: Model, text: str) -> str | dict[str, Any]:
    # A "+" separates nothing here, since many write it for "or".
    if text.strip() not in model and (pairs := Spelling(model).settings(text, separators=",;&")):
        # In a formula such as "a=1 | b=1", what stands before an "=" is more than a name.
        are_plain = all(_PLAIN_NAME.fullmatch(key_text(name)) for name, _ in pairs)
        if all(name in model for name, _ in pairs) or (are_plain and text.count("=") == len(pairs)):
            return with_levels(model, pairs, EXPECT, is_condition=True)
    if any(_ON_OR_OFF.search(name) for name in all_names(model) if name in text):
        return text
    return _ON_OR_OFF.sub(lambda found: "!=0" if found[1].casefold() == "on" else "=0", text)
