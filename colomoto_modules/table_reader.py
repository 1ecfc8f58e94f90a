"""Reads back our own tables, whatever users have done to them in pandas or in a CSV file.

Only this file decides which columns are the mutants, the markers and the values. The mutants come
first, then the markers, and then the values. Titles and cells decide, since ``attrs`` do not
survive a CSV file. Where they leave a doubt, the table is refused.
"""

import re
import sys
from collections.abc import Container, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

MUTANT, SETTINGS, PHENOTYPE, SIZE = "mutant", "mutant_settings", "phenotype", "size"
"""Titles: of a screen's mutants, of what named mutants hold, of named phenotypes, and of the first
column of interventions."""

OK = "ok"
"""The status of a mutant that was solved."""

NOTES, FIXED = "notes", "Fixed: "
"""The key of a table's notes in its ``attrs``, and how the note on its ``fix`` begins."""

ROUNDING = 1e-4
"""What the sum of all probabilities may lack, in a table that was written with six digits."""

_ROW_NUMBERS = re.compile(r"index|level_\d+|Unnamed: \d+")
"""The titles that pandas gives to row numbers, in ``reset_index`` and in ``read_csv``."""

_MARKER_VALUE = re.compile(r"[*?]|\d+(\.\.\d+)?")
_SETTLE = "Say which columns are the markers, as in markers=['p53', 'ERK']"


def unused_title(title: str, names: Container[str]) -> str:
    """The title of one of our own columns, with a "_" added for as long as a variable has it."""
    while title in names:
        title += "_"
    return title


def is_titled(title: object, word: str) -> bool:
    """Whether :func:`unused_title` may have made this title of a word."""
    return isinstance(title, str) and title.rstrip("_") == word


def is_frame(thing: object) -> bool:
    """Whether this is a DataFrame. It does not import pandas."""
    return isinstance(thing, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_empty(cell: object) -> bool:
    """Whether a cell is None, blank text, or one of pandas' missing values."""
    if isinstance(cell, str):
        return not cell.strip()
    pandas = sys.modules.get("pandas")
    if pandas is not None and (cell is pandas.NA or cell is pandas.NaT):
        return True
    return cell is None or (isinstance(cell, float) and cell != cell)


def table_notes(table: object) -> list[str]:
    """The notes of a DataFrame, or of one of its rows."""
    notes = getattr(table, "attrs", {}).get(NOTES, [])
    return list(map(str, notes if isinstance(notes, list | tuple) else [notes]))


def fixed_note(table: object) -> str | None:
    """The note on the ``fix`` that all rows of a table had."""
    return next((note for note in table_notes(table) if note.startswith(FIXED)), None)


class Columns(NamedTuple):
    """The places of a table's columns.

    Attributes:
        mutant: Only a screen has one.
        markers: All that stands between the mutants and the values.
        values: The columns after the markers, by their titles without any added "_".
    """

    mutant: int | None
    markers: range
    values: dict[str, int]


def find_columns(titles: Sequence[object], first_value: str = "count") -> Columns:
    """A marker may have the title of the first value too, so the last such column counts."""
    places = [at for at, title in enumerate(titles) if is_titled(title, first_value)]
    end = places[-1] if places else len(titles)
    values = {str(titles[at]).rstrip("_"): at for at in reversed(range(end, len(titles)))}
    mutants = [at for at in range(end) if is_titled(titles[at], MUTANT) and "share" in values]
    mutant = mutants[0] if mutants else None
    return Columns(mutant, range(0 if mutant is None else mutant + 1, end), values)


def screen_markers(titles: Sequence[object]) -> range:
    """The places of the markers, if these are the titles of a screen."""
    columns = find_columns(titles)
    return range(0) if columns.mutant is None else columns.markers


class PhenotypeRow(NamedTuple):
    """A row of a table of phenotypes, of fates or of a screen.

    Attributes:
        key: Its mutant, or the values by which ``phenotypes`` has split its counts.
        phenotype: The values of the markers, as text.
        values: The cells after the markers, by title.
    """

    key: tuple[str, ...]
    phenotype: tuple[str, ...]
    values: dict[str, Any]

    @property
    def is_solved(self) -> bool:
        return bool(self.values.get("status", OK) == OK)


class PhenotypeTable(NamedTuple):
    """The titles of the rows' keys and of the markers, and one row or more.

    If it ``is_named``, its one marker is the column of named phenotypes.
    """

    row_keys: list[str]
    markers: list[str]
    rows: list[PhenotypeRow]
    is_screen: bool
    is_named: bool


def read_phenotypes(
    table: Any, needed: Sequence[str], markers: Iterable[str] | None, source: str
) -> PhenotypeTable:
    """Read a DataFrame that has the ``needed`` values. ``source`` names the calls that make one."""
    columns = _named_columns(table) if is_frame(table) else []
    titles = [column.name for column in columns]
    mutant, places, values = find_columns(titles, needed[0])
    if lacking := [title for title in needed if title not in values]:
        cause = f"expected the table that {source} returns"
        raise ValueError(f"{cause}, or some of its rows. This one has no {lacking[0]!r} column")
    # What phenotypes() has split its counts by is in the index, unless the user has reset that.
    is_split = mutant is None and needed[0] == "count"
    in_index = range(len(columns) - len(table.columns))
    row_keys = [*in_index] if is_split else [] if mutant is None else [mutant]
    others = [at for at in places if at not in row_keys]
    if mutant is not None:  # It may be both in the index and a column.
        others = [at for at in others if titles[at] != titles[mutant]]
    if markers is not None:
        names = [markers] if isinstance(markers, str) else markers
        chosen = [_place(titles, name) for name in names]
    else:
        if is_split:
            row_keys += [at for at in others[:-1] if _names_mutants(columns[at])]
        chosen = _markers(columns, [at for at in others if at not in row_keys], in_index)
        if is_split and not in_index and chosen and _names_phenotypes(columns[chosen[-1]]):
            row_keys, chosen = [*row_keys, *chosen[:-1]], chosen[-1:]
    if not chosen or table.empty:
        raise ValueError("there is nothing to draw: the table has no marker or no row")
    texts = {at: _as_text(columns[at]) for at in (*row_keys, *chosen)}
    rows = []
    for k, cells in enumerate(zip(*(columns[at].tolist() for at in values.values()), strict=True)):
        key = tuple([texts[at][k] for at in row_keys])
        phenotype = tuple([texts[at][k] for at in chosen])
        rows.append(PhenotypeRow(key, phenotype, dict(zip(values, cells, strict=True))))
    if any(row.is_solved and "" in row.phenotype for row in rows):
        raise ValueError(f"a marker has an empty cell, as after joining unlike tables. {_SETTLE}")
    leading, named = ([str(titles[at]) for at in part] for part in (row_keys, chosen))
    is_named = len(chosen) == 1 and _names_phenotypes(columns[chosen[0]])
    return PhenotypeTable(leading, named, rows, mutant is not None, is_named)


def _named_columns(table: Any) -> list[Any]:
    """The levels of the index that have a name, and then the columns."""
    levels = (table.index.get_level_values(k) for k in range(table.index.nlevels))
    return [*(level for level in levels if level.name), *(column for _, column in table.items())]


def _place(titles: list[Any], name: str) -> int:
    if titles.count(name) != 1:
        raise ValueError(f"markers: {name!r} must be one of the table's columns, {titles}")
    return titles.index(name)


def _as_text(column: Any) -> list[str]:
    """Pandas reads 0 and 1 as floats if an empty cell is among them. Names such as "v1.0" stay."""
    texts = ["" if is_empty(cell) else str(cell) for cell in column.tolist()]
    if is_titled(column.name, PHENOTYPE) and column.dtype.kind != "f":
        return texts
    return [re.sub(r"\A(\d+)\.0\Z", r"\1", text) for text in texts]


def _has_levels(column: Any) -> bool:
    """Whether a column holds only what a variable can do in an attractor."""
    return all(_MARKER_VALUE.fullmatch(text) for text in set(_as_text(column)) - {""})


def _names_mutants(column: Any) -> bool:
    return is_titled(column.name, MUTANT) and not _has_levels(column)


def _names_phenotypes(column: Any) -> bool:
    """A variable may be called "phenotype" too."""
    return is_titled(column.name, PHENOTYPE) and not _has_levels(column)


def _markers(columns: list[Any], places: list[int], in_index: range) -> list[int]:
    """Those of the places that are markers: all but row numbers."""
    # Our markers are columns of objects, unless they were read from a file. Row numbers never are.
    of_objects = (columns[at] for at in places if columns[at].dtype == object)
    has_our_types = any(int in map(type, column) for column in of_objects)
    kept = []
    for at in places:
        column, title = columns[at], str(columns[at].name)
        if column.dtype.kind != "i" or not (at in in_index or _ROW_NUMBERS.fullmatch(title)):
            kept.append(at)
        elif len(places) == 1:
            return places
        elif not (
            has_our_types
            or title.startswith("Unnamed")
            or _names_phenotypes(columns[places[-1]])
            or (column.is_unique and column.max() > 1)
        ):
            raise ValueError(f"the column {title!r} may be a marker, or row numbers. {_SETTLE}")
    return kept


def distinct_rows(table: PhenotypeTable, weight: str) -> list[PhenotypeRow]:
    """The solved rows, of which those of one key must be parts of one whole.

    ``weight`` is the title of their shares or probabilities. A whole that is there twice, as the
    wild type is when two screens are joined, counts once. A marker that has no levels, such as the
    name of a drug, is one that the user has chosen in order to tell several wholes apart.
    """
    solved = [row for row in table.rows if row.is_solved]
    columns = enumerate(zip(*(row.phenotype for row in solved), strict=True))
    chosen = [k for k, texts in columns if not all(map(_MARKER_VALUE.fullmatch, set(texts)))]
    groups: dict[tuple[str, ...], list[PhenotypeRow]] = {}
    for row in solved:
        telling = [row.phenotype[k] for k in chosen if not table.is_named]
        groups.setdefault((*row.key, *telling), []).append(row)
    kept: list[PhenotypeRow] = []
    for group in groups.values():
        name = "".join(group[0].key) or "the table"
        titles = weight, "low", "high"
        cells = [row.values[title] for row in group for title in titles if title in row.values]
        if not all(isinstance(cell, Real) and 0 <= float(cell) <= 1 for cell in cells):
            cause = "has a share or a probability that is not a number from 0 to 1"
            raise ValueError(f"a row of {name} {cause}")
        once = {row.phenotype: row for row in group}
        total = sum(row.values[weight] for row in once.values())
        differ = any(row.values[weight] != once[row.phenotype].values[weight] for row in group)
        is_unclear = len(once) < len(group) and (differ or total < 1 - ROUNDING)
        # The user may have rounded each weight, to as little as one digit.
        if is_unclear or total > 1 + min(0.05 * len(once), 0.5):
            raise ValueError(
                f"the rows of {name} repeat a phenotype, or add up to more than 1. If tables were "
                "joined, give their mutants different names, or draw them apart. If a marker is "
                "missing, name all of them in markers=. If rows are there twice, drop_duplicates()"
            )
        kept += once.values()
    return kept
