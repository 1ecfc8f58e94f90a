"""A table of experiments, and the titles that have a meaning in it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from colomoto_modules.errors import ModelError
from colomoto_modules.network.table_rows import MUTANT, SIZE, is_titled

FIX, EXPECT, START = TITLES = "fix", "expect", "start"

MIDAS = re.compile(r"(TR|DA|DV):")
"""How the titles of CellNOpt's tables begin."""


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

    def error_in(self, row: Row, cause: str) -> str:
        return f"{', '.join(filter(None, [self.source, self.place(row)]))}: {cause}"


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
