"""The header of a .bnet table, and the columns that it names."""

import re
from collections import Counter

from colomoto_modules.adapters.formats.lines import cells, unexpected
from colomoto_modules.adapters.formats.parser import LOGIC, quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import blocks

_NAME_TITLE = re.compile(r"(target|node|gene|name|variable|component|specie)s?")
_RULE_TITLE = re.compile(r"(factor|function|rule|expression|formula|logic)s?")
_CHANCE_TITLE = re.compile(r"prob|weight|^p$")
_NUMBER = re.compile(r"[\d.]+(e-?\d+)?%?")
_SEARCHED = 10_000  # The characters at the start of a file in which a header is sought.


class Table:
    """Where a table keeps its names and rules. With no header, in its only two columns.

    Attributes:
        header_line: The number of the header's line, or 0.
        titles: The header's cells, in lower case.
    """

    def __init__(self, text: str) -> None:
        """Find the header of a text that has no comments."""
        self.header_line = 0
        self.titles: list[str] = []
        self._name, self._rule, self._border = 0, 1, ""
        self._uses: Counter[str] = Counter()
        for number, line in enumerate(text[:_SEARCHED].split("\n"), 1):
            if _RULE_TITLE.search(line.lower()) and self._take_as_header(line, text):
                self.header_line = number
                break
        self._chances = [i for i, title in enumerate(self.titles) if _CHANCE_TITLE.search(title)]
        if any("delay" in title for title in self.titles):
            cause = "time delays are not supported: remove that column"
            raise ModelError(cause, line=self.header_line)

    def rule_in(self, line: str, number: int) -> tuple[str, str] | None:
        """The name and rule in a line, or None if it is empty or repeats the header."""
        row = cells(line, self._border)
        if not row or _is_usual(row) or (number == 1 and row == ["sep="]):
            return None
        last = max(self._name, self._rule)
        if len(row) <= last:
            if len(row) > self._name and LOGIC.is_name(row[self._name]):
                cause = f"{quote(row[self._name])} has no rule after it"
                raise ModelError(f"{cause}: write one, or remove the line", line=number)
            raise unexpected(line.strip(), "'name, rule'", number)
        name, rule = row[self._name], row[self._rule]
        if rule.count("(") > rule.count(")"):  # The parser explains it.
            return name, ",".join(row[self._rule :])
        for column, cell in enumerate(row):
            if not cell or column in (self._name, self._rule):
                continue
            if column in self._chances and re.fullmatch(r"1(\.0*)?", cell):
                continue
            titled = column < len(self.titles) and self.titles[column]
            if column in self._chances or (
                not titled and column > last and _NUMBER.fullmatch(cell)
            ):
                cause = "probabilistic networks are not supported"
                raise ModelError(f"{cause}: keep one rule a name, and no probability", line=number)
            if not titled:
                cause = f"expected 'name, rule', but {quote(cell)} is in a column with no title"
                raise ModelError(f"{cause}: give it one, or start a remark with #", line=number)
        return name, rule

    def _take_as_header(self, line: str, text: str) -> bool:
        border = next((sign for sign in ";,\t" if sign in line), "")
        titles = cells(line.lower(), border) if border else []
        names = [i for i, title in enumerate(titles) if _NAME_TITLE.fullmatch(title)]
        rules = [i for i, title in enumerate(titles) if _RULE_TITLE.fullmatch(title)]
        if "targets" in titles and "factors" in titles:
            names, rules = [titles.index("targets")], [titles.index("factors")]
        elif len(names) != 1 or len(rules) != 1:
            return False
        else:
            # These may be the names of variables, which other rules would then mention.
            words = cells(line, border)
            self._uses = self._uses or Counter(
                word for block in blocks(text) for word in re.findall(r"\w+", block)
            )
            if self._uses[words[names[0]]] + self._uses[words[rules[0]]] > 2:
                return False
        self.titles, self._name, self._rule = titles, names[0], rules[0]
        self._border = border if len(titles) > 2 else ""  # Remarks may hold the other borders.
        return True


def _is_usual(row: list[str]) -> bool:
    return [cell.lower() for cell in row[:2]] == ["targets", "factors"]
