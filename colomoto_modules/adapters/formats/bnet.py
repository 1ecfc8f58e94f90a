"""The .bnet format: a table of ``name, rule``, as tools, editors and spreadsheets save it.

It is written in the dialect that minibn, pyboolnet and AEON have in common.
"""

import re
from collections import Counter
from itertools import islice
from pathlib import Path

from ...errors import ModelError, quote, warn
from ...network.model import Model, rule_of
from ...network.multivalued import MAX_SIZE
from ...network.renaming import is_plain, plain_names, renamed
from ...supervision import text_blocks
from ..rules import gates
from ..rules.gates import without_xor
from ..rules.parser import LOGIC, Parser
from . import casq
from .lines import (
    RuleList,
    cells,
    numbered,
    uncommented,
    unexpected,
    unwrapped,
    with_calls_whole,
    with_quoted_cells_whole,
)
from .losses import Output, changed_names, dropped_extras, dropped_remarks, levels_as_bits
from .sources import Document

_NAME_TITLE = re.compile(r"(target|node|gene|name|variable|component|specie)s?")
_RULE_TITLE = re.compile(r"(factor|function|rule|expression|formula|logic)s?")
_CHANCE_TITLE = re.compile(r"prob|weight|^p$")
_NUMBER = re.compile(r"[\d.]+(e-?\d+)?%?")
_SEARCHED = 10_000  # The characters at the start of a file in which a header is sought.

_HELD_SEMICOLON = "\N{MODIFIER LETTER TRIANGULAR COLON}"  # A letter, so it divides no cells.


_FORMAT = ".bnet"


class Header:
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

    def parse_row(self, line: str, number: int) -> tuple[str, str] | None:
        """The name and rule in a line, or None if it is empty or repeats the header."""
        row = cells(line, self._border)
        if not row or _is_usual(row) or (number == 1 and row == ["sep="]):
            return None
        if len(row) > 2 and row[0].isdecimal():  # The number of the row, as R and pandas write it
            row = row[1:] if 0 in (self._name, self._rule) else ["", *row[1:]]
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
            if titled == "level" and cell.isdecimal() and cell != "1":
                cause = f"the rule of {quote(name)} is for level {cell}, and .bnet has no levels"
                raise ModelError(f"{cause}: write the model as .mnet", line=number)
            is_extra_number = not titled and column > last and _NUMBER.fullmatch(cell)
            if column in self._chances or is_extra_number:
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
                word for block in text_blocks(text) for word in re.findall(r"\w+", block)
            )
            if self._uses[words[names[0]]] + self._uses[words[rules[0]]] > 2:
                return False
        self.titles, self._name, self._rule = titles, names[0], rules[0]
        self._border = border if len(titles) > 2 else ""  # Remarks may hold the other borders.
        return True


def _is_usual(row: list[str]) -> bool:
    return [cell.lower() for cell in row[:2]] == ["targets", "factors"]


def read(document: Document) -> Model:
    """The model of a .bnet file. CaSQ's dialect is tried only if the usual one does not fit."""
    text = casq.with_inputs_mended(document.text)
    try:
        return _read_table(text, document.name)
    except ModelError:
        if model := casq.read(text, document.name) or _with_semicolons(text, document.name):
            return model
        raise


def _with_semicolons(text: str, source: str | None) -> Model | None:
    """The model, if the table reads once a semicolon inside a word is part of a name."""
    if _HELD_SEMICOLON in text or not re.search(r"\b;\b", text):
        return None
    try:
        model = _read_table(re.sub(r"\b;\b", _HELD_SEMICOLON, text), source)
    except ModelError:
        return None
    if any(re.search(rf"{_HELD_SEMICOLON}\d*\.\d", name) for name in model.inputs):
        return None  # That is a column of probabilities.
    return renamed(model, {n: n.replace(_HELD_SEMICOLON, ";") for n in model.variables})


def _read_table(text: str, source: str | None) -> Model:
    text = with_calls_whole(uncommented(with_quoted_cells_whole(text)), LOGIC)
    lines = numbered(text)
    table = Header(text)
    start = table.header_line
    if start:
        *title, header = (line for _, line in islice(lines, start))
        _check_title(title)
        if "targets" not in table.titles:
            warn(f"{quote(header.strip())} is taken as a header, not as a rule", source, start)
    # Most files have two columns, commas between them and one header: their lines split quickly.
    has_usual_header = table.titles in ([], ["targets", "factors"])
    has_odd_signs = any(sign in text for sign in (";", "<-", "'", "\t"))
    plain = has_usual_header and not has_odd_signs and text.lower().count("factors") == bool(start)
    rules = RuleList(LOGIC)
    # Where a line may end in a remark, its end does not show whether the rule is whole.
    for number, line in lines if len(table.titles) > 2 else unwrapped(lines, LOGIC, "[,;]|<-"):
        name, _, rule = line.partition(",")
        if plain and rule and "," not in rule and (name := name.strip()):
            rules.add(name, rule, number)
        elif row := table.parse_row(line, number):
            rules.add(*row, number)
    model = Model(rules.expressions, source=source)
    for name in model.inputs:
        variable, _, level = name.rpartition(":")
        if level.isdigit() and variable in rules.lines:
            cause = f"{quote(name)} has no rule, and looks like a level of {quote(variable)}"
            line_number = rules.line_that_mentions(name)
            raise ModelError(f"{cause}: multi-valued rules need format='mnet'", line=line_number)
    return model


def _check_title(lines: list[str]) -> None:
    """Lines above the header are a title, unless they may be rules."""
    for number, line in enumerate(lines, 1):
        row = [cell for cell in cells(line) if cell]
        if len(row) < 2 or not LOGIC.is_name(row[0]):
            continue
        try:
            Parser(LOGIC).parse(row[1])
        except ModelError:
            if not any(sign in row[1] for sign in "&|!"):
                continue
        cause = "this looks like a rule, but is above the header: move it, or start it with #"
        raise ModelError(cause, line=number)


def to_text(model: Model) -> str:
    """The .bnet text of a model. An input's rule is itself."""
    rules = {}
    size_left = MAX_SIZE
    for name in model.variables:
        if not is_plain(name):
            raise ModelError(
                f"{quote(name)} cannot be written as .bnet: other tools need names of ASCII "
                "letters, digits and underscores that are not numbers or keywords. "
                "Pass rename=True",
                model.source,
            )
        rule = rule_of(model, name)
        rules[name] = without_xor(rule)
        size_left -= rules[name].size - len(rule)
        if size_left < 0:
            raise ModelError(
                f"the rule of {quote(name)} cannot be written as .bnet: without XOR, the rules "
                f"grow by more than the limit of {MAX_SIZE:,} names and operators",
                model.source,
            )
    lines = (f"{name}, {gates.infix(rule)}\n" for name, rule in rules.items())
    return "targets, factors\n" + "".join(lines)


def to_renamed_text(model: Model, renaming: dict[str, str]) -> str:
    """The .bnet text of a model with some names replaced. Comments at the end list them."""
    notes = (f"# {new} stands for {old!a}\n" for old, new in renaming.items())
    return to_text(renamed(model, renaming)) + "".join(notes)


def write(model: Model, path: Path) -> Output:
    renaming = plain_names(model)
    losses = [*changed_names(_FORMAT, renaming), *levels_as_bits(_FORMAT, model, renaming)]
    losses += [*dropped_extras(_FORMAT, model), *dropped_remarks(model.extras.curation)]
    return Output({path: to_renamed_text(model, renaming).encode()}, losses)
