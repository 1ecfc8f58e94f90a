"""The lines of a text format, without what editors and spreadsheets add to them."""

import re
from collections.abc import Iterator

from colomoto_modules.adapters.formats.parser import HELD_COMMA, quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import blocks, paced

_QUOTES = '"\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}'

_COMMENT = re.compile(r"#.*")
_LOOKALIKES = str.maketrans(",;\t", HELD_COMMA + "\N{FULLWIDTH SEMICOLON} ")
_CELL_BORDER = re.compile(r"[,;]|<-")


def uncommented(text: str) -> str:
    """Text with no ``#`` comment and no double quote, and the same line numbers."""
    if "#" in text:
        text = "".join([_COMMENT.sub("", block) for block in blocks(text)])
    for mark in _QUOTES:
        text = text.replace(mark, " ")
    return text


def with_quoted_cells_whole(text: str) -> str:
    """Text in which the borders inside quoted cells are look-alikes that divide nothing."""
    if '"' not in text:
        return text
    lines = text.split("\n")
    for index, line in enumerate(paced(lines)):
        parts = line.split('"')
        if len(parts) % 2 == 0 and line.partition("#")[0].count('"') % 2:
            cause = "a quotation mark is not closed on its line: keep each cell on one line"
            raise ModelError(cause, line=index + 1)
        # A spreadsheet that takes a whole line for one cell puts all of it in quotes.
        if len(parts) != 3 or (parts[0] + parts[2].partition("#")[0]).strip(",; \t"):
            parts[1::2] = [part.translate(_LOOKALIKES) for part in parts[1::2]]
            lines[index] = '"'.join(parts)
    return "\n".join(lines)


def numbered(text: str) -> Iterator[tuple[int, str]]:
    """Each line, with its number."""
    lines = (line for block in blocks(text) for line in block.removesuffix("\n").split("\n"))
    return enumerate(paced(lines), 1)


def statements(text: str) -> Iterator[tuple[int, str]]:
    """The number and content of each line that holds more than comments and empty cells."""
    for number, line in numbered(uncommented(text)):
        if statement := line.strip().strip(",; \t"):
            yield number, statement


def unexpected(line: str, form: str, number: int) -> ModelError:
    """The error for a line that does not have the form of a statement."""
    cause = f"expected {form}, but found {quote(line)}: correct it, or start a remark with #"
    return ModelError(cause, line=number)


def cells(line: str, border: str = "") -> list[str]:
    """A row's cells, up to the last that is not empty.

    ``border`` divides it, if it has one; or else commas, semicolons and arrows; or else tabs.

    >>> cells("a;'!b';;"), cells("a\\t!b")
    (['a', '!b'], ['a', '!b'])
    """
    line = line.rstrip().rstrip(",; \t")
    parts = line.split(border) if border and border in line else _CELL_BORDER.split(line)
    if len(parts) == 1:
        parts = [part for part in line.split("\t") if part.strip()]
    row = [part.strip() for part in parts]
    return [cell[1:-1].strip() if cell[:1] == cell[-1:] == "'" else cell for cell in row]
