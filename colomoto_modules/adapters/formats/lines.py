"""The lines of a text format: comments, spreadsheet cells, wrapped rules, and one rule a name."""

import re
from collections.abc import Iterable, Iterator

from ...errors import ModelError, quote
from ...network.expression import Expression
from ...supervision import interruptible, text_blocks
from ..rules.parser import HELD_COMMA, Grammar, Parser, bad_name

_QUOTES = '"\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}'

_COMMENT = re.compile(r"#.*")
_LOOKALIKES = str.maketrans(",;\t", HELD_COMMA + "\N{FULLWIDTH SEMICOLON} ")
_CELL_BORDER = re.compile(r"[,;]|<-")

_EMPTY = ",; \t"
_BARE_NAME = re.compile(r"(?!sep=)[^,;=<&|!()\t]*\t*(?:[,;=:]|<-)")
_NAME_AND_EMPTY_CELLS = re.compile(r"[^,;&|!()]+[,;][,;\s]*")
_END_LENGTH = 80
"""Enough of a line's start or end to hold its first or last operator."""


def uncommented(text: str) -> str:
    """Text with no ``#`` comment and no double quote, and the same line numbers."""
    if "#" in text:
        text = "".join([_COMMENT.sub("", block) for block in text_blocks(text)])
    for mark in _QUOTES:
        text = text.replace(mark, " ")
    return text


def with_quoted_cells_whole(text: str) -> str:
    """Text in which the borders inside quoted cells are look-alikes that divide nothing."""
    if '"' not in text:
        return text
    lines = text.split("\n")
    for index, line in enumerate(interruptible(lines)):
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
    lines = (line for block in text_blocks(text) for line in block.removesuffix("\n").split("\n"))
    return enumerate(interruptible(lines), 1)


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


def unwrapped(
    lines: Iterable[tuple[int, str]], grammar: Grammar, mark: str
) -> Iterator[tuple[int, str]]:
    """Whole statements, each with the number of its first line.

    A line continues the one before if that one cannot end a rule, or if it cannot start one
    itself. A line that matches ``mark``, the pattern between a name and its rule, never does.

    >>> from colomoto_modules.adapters.rules.parser import LOGIC
    >>> list(unwrapped(enumerate(["a, b &", " c", " | d", "b, c"], 1), LOGIC, ","))
    [(1, 'a, b & c | d'), (4, 'b, c')]
    """
    is_statement = re.compile(mark).search
    start, depth = 0, 0
    parts: list[str] = []
    for number, line in lines:
        if not (content := line.strip().strip(_EMPTY)):
            continue
        # Two names in a row, each with nothing after its comma, are two empty rules.
        may_continue = parts and not is_statement(content)
        if may_continue and not (_awaits_rule(parts) and _NAME_AND_EMPTY_CELLS.fullmatch(line)):
            depth += parts[-1].count("(") - parts[-1].count(")")
            first = grammar.token.findall(content[:_END_LENGTH])[:1]
            if depth > 0 or _is_cut_short(parts, grammar) or grammar.binary.keys() & first:
                if not _awaits_rule(parts):
                    parts[-1] = parts[-1].rstrip(_EMPTY)
                parts[-1] = parts[-1].rstrip().removesuffix("\\")
                parts.append(content.replace("\t", " "))
                continue
        if parts:
            yield start, " ".join(parts)
        start, depth, parts = number, 0, [line]
    if parts:
        yield start, " ".join(parts)


def _is_cut_short(parts: list[str], grammar: Grammar) -> bool:
    end = parts[-1].rstrip().rstrip(_EMPTY)
    last = grammar.token.findall(end[-_END_LENGTH:])[-1:]
    ends_in_operator = any(token in grammar.binary or token in grammar.openers for token in last)
    return end.endswith("\\") or _awaits_rule(parts) or ends_in_operator


def _awaits_rule(parts: list[str]) -> bool:
    """Whether there is nothing yet but a name and the sign after it."""
    return len(parts) == 1 and bool(_BARE_NAME.fullmatch(parts[0].strip()))


def with_calls_whole(text: str, grammar: Grammar) -> str:
    """Text in which the commas between a function's arguments divide no cells."""
    pieces: list[str] = []
    done = 0
    lowered = (block.lower() for block in text_blocks(text))
    if not any(name in block for block in lowered for name in grammar.functions):
        return text
    # Line ends match too, so that no single search is long.
    signs = rf"\b(?:{'|'.join(grammar.functions)})[ \t]*\(|[()\n]"
    opened: list[int] = []  # The places of the open brackets, from the outermost call inwards.
    for found in interruptible(re.finditer(signs, text, re.IGNORECASE)):
        if found[0] == ")" and opened:
            start = opened.pop()
            if not opened:
                pieces += text[done:start], text[start : found.end()].replace(",", HELD_COMMA)
                done = found.end()
        elif found[0][-1] == "(" and (opened or len(found[0]) > 1):
            opened.append(found.start())
    return "".join(pieces) + text[done:]


class RuleList:
    """The rules of a file so far, and the line of each."""

    def __init__(self, grammar: Grammar) -> None:
        self.expressions: dict[str, Expression] = {}
        self.lines: dict[str, int | None] = {}
        self._is_name = grammar.is_name
        self._parse = Parser(grammar).parse

    def add(self, name: str, text: str, line: int | None) -> None:
        """Parse a variable's rule, which must be its only one."""
        self.put(name, self.parse(name, text, line), line)

    def parse(self, name: str, text: str, line: int | None) -> Expression:
        """Check a name, and parse its rule."""
        if not self._is_name(name):
            cause = bad_name(name) if name else "a name is missing: write it before the rule"
            raise ModelError(cause, line=line)
        return self._parse(text, line)

    def put(self, name: str, rule: Expression, line: int | None) -> None:
        """Record a variable's rule, which must be its only one."""
        if name in self.lines:
            raise two_rules(name, self.lines[name], line)
        self.expressions[name], self.lines[name] = rule, line

    def line_that_mentions(self, name: str) -> int | None:
        """The line of the first rule with this name in it."""
        return next(self.lines[key] for key, rule in self.expressions.items() if name in rule)


def two_rules(name: str, first: int | None, second: int | None) -> ModelError:
    """The error for a variable that a file defines twice."""
    cause = f"{quote(name)} has two rules, on lines {first} and {second}"
    return ModelError(f"{cause}: remove one, or join them into one", line=second)
