"""The .bnet files of CaSQ, whose names hold commas, brackets, spaces and much else.

A comma and a space divide a name from its rule, and the only operators are ``! & |``. Every
species has a line, which tells the brackets and commas of a name from those of a rule.
"""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import product

from ...errors import ModelError, quote, warn
from ...network.expression import Expression
from ...network.model import Model
from ...supervision import interruptible
from ..rules.parser import LOGIC, PLAIN_LOGIC, Parser
from .lines import RuleList, numbered

_SIGNATURE = re.compile(r"\W*Created with CaSQ")
_HEADER = re.compile(r"(?i)\s*targets\s*,\s*factors\s*$", re.MULTILINE)
_HEAD = re.compile(r"[^!&|]{0,1000}")
_OPERATOR = re.compile(r"([&|])")
_BRACKETS_AROUND_A_NAME = 3
"""A name may hold brackets of its own, so this many on each side are tried as part of it."""


def with_inputs_mended(text: str) -> str:
    """With ``--names``, CaSQ gives an input its former name as a rule: ``H_ion, H+_ion``."""
    if not _SIGNATURE.match(text):
        return text
    lines = []
    for _, line in numbered(text):
        name, _, rule = line.strip().partition(", ")
        is_former = _HEAD.fullmatch(rule) and re.sub(r"\W", "", rule.replace(" ", "_")) == name
        lines.append(f"{name}, {name}" if name and is_former else line)
    return "\n".join(lines)


def read(text: str, source: str | None) -> Model | None:
    """The model, or None if the text is not CaSQ's.

    Without CaSQ's first line, only a header and a line for every name show that it is.
    """
    if _SIGNATURE.match(text):
        model = _model(text, source)
        if odd := [name for name in model.inputs if not LOGIC.is_name(name)]:
            warn(f"{quote(odd[0])} has no rule, and is read as the name of one free input", source)
        return model
    with suppress(ModelError):
        if _HEADER.match(text) and not (model := _model(text, source)).inputs:
            return model if LOGIC.reserved.isdisjoint(model.variables) else None
    return None


def _model(text: str, source: str | None) -> Model:
    lines = ((number, raw.strip()) for number, raw in numbered(text))
    stated = ((number, line) for number, line in lines if line and line[0] != "#")
    rows = {number: _divisions(line, number) for number, line in stated if not _HEADER.match(line)}
    known = {name for divisions in interruptible(rows.values()) for name, _ in divisions}
    rules, parser = RuleList(PLAIN_LOGIC), Parser(PLAIN_LOGIC)
    for number, divisions in interruptible(rows.items()):
        if len(divisions) > 1:
            divisions = [
                (name, rule)
                for name, rule in divisions
                if all(word in known or word in ("0", "1") for _, word, _ in _operands(rule, known))
            ]
        if len(divisions) != 1:
            cause = "it is not clear which comma ends the name: remove the space after the others"
            raise ModelError(cause, line=number)
        [(name, rule)] = divisions
        rules.put(name, _parse(rule, known, parser, number), number)
    model = Model(rules.expressions, source=source)
    for name in model.inputs:
        if name in known or any(word in known for word in name.split()):
            cause = f"{quote(name)} has no rule, or an operator is missing in it: add one of them"
            raise ModelError(cause, line=rules.line_that_mentions(name))
    return model


def _divisions(line: str, number: int) -> list[tuple[str, str]]:
    """Each way to cut a line into a name and a rule."""
    head = _HEAD.findall(line[:1001])[0]
    cuts = [found for found in re.finditer(r",\s", head) if found.start()]
    if not cuts:
        cause = f"expected 'name, rule', but found {quote(line)}"
        raise ModelError(f"{cause}: in CaSQ's files a space follows that comma", line=number)
    return [(line[: cut.start()].strip(), line[cut.end() :]) for cut in cuts]


def _operands(rule: str, known: Collection[str]) -> list[tuple[str, str, str]]:
    """For each name in a rule: the signs before it, the name, and the signs after it."""
    pieces = _OPERATOR.split(rule)
    operands = []
    for piece, operator in interruptible(zip(pieces[::2], [*pieces[1::2], ""], strict=True)):
        start, end = _find_name(piece, known)
        operands.append((piece[:start], piece[start:end], piece[end:] + operator))
    return operands


def _find_name(piece: str, known: Collection[str]) -> tuple[int, int]:
    """The span of the longest known name, or else of what the brackets and NOT signs enclose."""
    start = len(piece) - len(piece.lstrip("(! \t"))
    end = max(start, len(piece.rstrip(") \t")))
    reach = range(_BRACKETS_AROUND_A_NAME, -1, -1)
    for left, right in product(reach, reach):
        low, high = max(start - left, 0), min(end + right, len(piece))
        if piece[low:high] in known:
            return low, high
    unclosed = piece.count("(", start, end) - piece.count(")", start, end)
    return start, end + max(unclosed, 0)


def _parse(rule: str, known: Collection[str], parser: Parser, number: int) -> Expression:
    """The parser sees a plain stand-in for each name."""
    stand_ins = {"": "", "0": "0", "1": "1"}
    words: list[str] = []
    for before, name, after in _operands(rule, known):
        if "!" in name:
            raise ModelError(f"an operator is missing in {quote(name)}: add & or |", line=number)
        words += before, stand_ins.setdefault(name, f"name{len(stand_ins)}"), after
    expression = parser.parse("".join(words), number)
    names = {stand_in: name for name, stand_in in stand_ins.items()}
    return tuple([names[token] if isinstance(token, str) else token for token in expression])
