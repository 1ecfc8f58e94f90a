"""Warns of carried columns that seem meant to be read. A row would pass without what they say."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

from ...errors import LimitError, quote
from ...network.levels import equals
from ...network.model import Model, all_names
from ...network.spelling import LEVEL_WORDS, Spelling, mutant_settings, parse_value, start_settings
from ...supervision import checkpoint
from ...table_reader import is_titled, screen_markers
from .table import EXPECT, FIX, MIDAS, START, TITLES, Row, Table, is_filled, read_expectation

SHORTEST_FOLDED = 3
"""From this length on, a title in another case counts as a variable's name. "n" and "id" do not."""

_NUMBERED = re.compile(rf"({'|'.join(TITLES)})[\W_]*\d+\W*", re.IGNORECASE)
_LEVEL = re.compile(rf"(?i)[-+\d.,*]+|{'|'.join(LEVEL_WORDS)}|true|false|yes|no|up|down|high|low|x")
_SETTING = re.compile(r"([\w.]+?)(?:\s*=\s*\w|\s*[-+]/-|[\s_-]?(?:KO|OE)\b)")
"""A setting within other text, such as "ras=0", "RAS-/-" or "RAS KO (weak)"."""
_WORD = re.compile(r"[^\W_]+")
_KEYWORDS = {"and", "or", "not", *map(str.casefold, LEVEL_WORDS), *"0123456789"}


def carried_warnings(table: Table, model: Model) -> Iterator[str]:
    """A cell that only repeats what its row holds or expects gives no cause."""
    cells, by_title = _Cells(table, model), []
    for title, column in _carried_columns(table):
        sound = ((row, cell) for row, cell in zip(table.rows, column, strict=True) if not row.fault)
        filled = [(row, cell) for row, cell in sound if is_filled(cell)]
        if cells.names_a_setting(str(title).strip(), [cell for _, cell in filled]):
            if not all(cells.repeats_fix(row, title, cell) for row, cell in filled):
                by_title.append(repr(title))
        elif found := next((pair for pair in filled if cells.says_more(*pair)), None):
            yield (
                f"{title!r} is only carried along, but {table.place(found[0])} has "
                f"{quote(str(found[1]))} there, which looks like settings or a readout. Move it to "
                "'fix', 'start' or 'expect'. In a CSV file, a cell that holds a comma needs double "
                "quotes, or else the cells after it shift"
            )
    if by_title:
        yield (
            f"these columns look like settings or readouts, but are only carried along: "
            f"{', '.join(by_title)}. Only 'fix', 'start' and 'expect' are read, so write all of a "
            "row's settings in one cell, such as 'ABA=1, ROS=0'"
        )


def _carried_columns(table: Table) -> Iterator[tuple[object, list[Any]]]:
    """All but our own results: a screen's markers, and what an earlier check found instead."""

    def places(word: str) -> list[int]:
        return [at for at, title in enumerate(table.titles) if is_titled(title, word)]

    results = set(places("instead") if places("verdict") else [])
    results.update(screen_markers(table.titles))
    for at, title in enumerate(table.titles):
        if title not in TITLES and at not in results:
            yield title, [row.cells[at] for row in table.rows]
    # pandas makes an index of the first cells of rows that are longer than the titles.
    for level, title in enumerate(table.index_titles):
        is_nested = len(table.index_titles) > 1
        yield title or "index", [row.label[level] if is_nested else row.label for row in table.rows]


class _Cells:
    """Compares carried cells with the names of a model, and with the cells that are read."""

    def __init__(self, table: Table, model: Model) -> None:
        self._table, self._model, self._spelling = table, model, Spelling(model)
        known = set(all_names(model))
        self._names = known | {name.casefold() for name in known if len(name) >= SHORTEST_FOLDED}
        presets = *model.extras.mutants.usable, *model.extras.initial_states.usable
        self._words = set(_WORD.findall(" ".join([*known, *presets]).casefold()))
        self._read_text = cache(partial(_read, model))

    def names_a_setting(self, title: str, cells: list[Any]) -> bool:
        """Titles such as "EGF", "fix.1" and "TR:EGF" do. "EGF (ng/ml)" does if it heads levels."""
        if self._is_name(title) or _NUMBERED.fullmatch(title) or MIDAS.match(title):
            return True
        words = [*title.split(), *re.split(r"\W", title), re.sub(r"[\W_][^\W_]*$|i$", "", title)]
        return any(map(self._is_name, words)) and all(_LEVEL.fullmatch(str(x)) for x in cells)

    def repeats_fix(self, row: Row, title: object, cell: Any) -> bool:
        level = parse_value(cell) if isinstance(cell, str) else cell
        return equals((self._read_in_row(row, FIX) or {}).get(title), level)

    def says_more(self, row: Row, cell: Any) -> bool:
        """Whether a cell holds settings or a condition that its row does not have."""
        checkpoint()
        if isinstance(cell, str) and self._sets_another_variable(row, cell):
            return True
        if not (self._may_be_read(cell) if isinstance(cell, str) else hasattr(cell, "items")):
            return False
        held, start = self._read_in_row(row, FIX) or {}, self._read_in_row(row, START) or {}
        if isinstance(cell, str) and cell in held:  # The name of the mutated gene.
            return False
        condition, expected = self._read(EXPECT, cell), self._read_in_row(row, EXPECT)
        if condition and expected and condition[1:] == expected[1:]:
            return False
        settings = self._read(FIX, cell) or self._read(START, cell) or {}
        if any(map(self._spelling.knows, settings)):
            repeats = (all(equals(r.get(k), v) for k, v in settings.items()) for r in (held, start))
            return not any(repeats)
        return condition is not None

    def _sets_another_variable(self, row: Row, text: str) -> bool:
        """Whether some text seems to set a variable that its row does not mention."""
        names = [name.casefold() for name in _SETTING.findall(text) if self._is_name(name)]
        if not names:
            return False
        expected = self._read_in_row(row, EXPECT)
        keys = [*(self._read_in_row(row, FIX) or ()), *(self._read_in_row(row, START) or ())]
        mentioned = [name for key in keys for name in (key if isinstance(key, tuple) else [key])]
        mentioned += expected.names if expected else []
        return not {str(name).casefold() for name in mentioned}.issuperset(names)

    def _may_be_read(self, text: str) -> bool:
        """A quick test that spares parsing prose: the text has the model's words, and no others."""
        words = set(_WORD.findall(text.casefold()))
        is_prose = "=" not in text and not _KEYWORDS.issuperset(words - self._words)
        return not is_prose and not words.isdisjoint(self._words)

    def _is_name(self, word: str) -> bool:
        may_be_folded = len(word) >= SHORTEST_FOLDED
        return word in self._names or (may_be_folded and word.casefold() in self._names)

    def _read_in_row(self, row: Row, title: str) -> Any:
        return self._read(title, self._table.cell(row, title))

    def _read(self, title: str, cell: Any) -> Any:
        is_text = isinstance(cell, str)
        return self._read_text(title, cell) if is_text else _read(self._model, title, cell)


def _read(model: Model, title: str, cell: Any) -> Any:
    """What a cell would mean under a title, or None if it would be an error."""
    with suppress(ValueError, TypeError, LimitError):
        if title == EXPECT:
            return read_expectation(model, cell)
        if cell is not None:
            return (mutant_settings if title == FIX else start_settings)(model, cell, title)
    return None
