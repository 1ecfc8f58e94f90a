"""The .bnet format: a table of ``name, rule``, as tools, editors and spreadsheets save it."""

from itertools import islice

from colomoto_modules.adapters.formats import casq
from colomoto_modules.adapters.formats.bnet_table import Table
from colomoto_modules.adapters.formats.bnet_text import write
from colomoto_modules.adapters.formats.doubts import warn
from colomoto_modules.adapters.formats.lines import (
    cells,
    numbered,
    uncommented,
    with_quoted_cells_whole,
)
from colomoto_modules.adapters.formats.parser import LOGIC, Parser, quote
from colomoto_modules.adapters.formats.rules import Rules
from colomoto_modules.adapters.formats.sources import Document
from colomoto_modules.adapters.formats.wrapping import unwrapped, with_calls_whole
from colomoto_modules.errors import ModelError
from colomoto_modules.network.model import Model

__all__ = ["read", "write"]


def read(document: Document) -> Model:
    """The model of a .bnet file. CaSQ's dialect is tried only if the usual one does not fit."""
    text = casq.with_inputs_mended(document.text)
    try:
        return _read_table(text, document.name)
    except ModelError:
        if model := casq.read(text, document.name):
            return model
        raise


def _read_table(text: str, source: str | None) -> Model:
    text = with_calls_whole(uncommented(with_quoted_cells_whole(text)), LOGIC)
    lines = numbered(text)
    table = Table(text)
    start = table.header_line
    if start:
        *title, header = (line for _, line in islice(lines, start))
        _check_title(title)
        if "targets" not in table.titles:
            warn(f"{quote(header.strip())} is taken as a header, not as a rule", source, start)
    # Most files have two columns, commas between them and one header: their lines split quickly.
    plain = (
        table.titles in ([], ["targets", "factors"])
        and not any(sign in text for sign in (";", "<-", "'", "\t"))
        and text.lower().count("factors") == bool(start)
    )
    rules = Rules(LOGIC)
    # Where a line may end in a remark, its end does not show whether the rule is whole.
    for number, line in lines if len(table.titles) > 2 else unwrapped(lines, LOGIC, "[,;]|<-"):
        name, _, rule = line.partition(",")
        if plain and rule and "," not in rule and (name := name.strip()):
            rules.add(name, rule, number)
        elif row := table.rule_in(line, number):
            rules.add(*row, number)
    model = Model(rules.expressions, source=source)
    for name in model.inputs:
        variable, _, level = name.rpartition(":")
        if level.isdigit() and variable in rules.lines:
            raise ModelError(
                f"{quote(name)} has no rule, and looks like a level of {quote(variable)}: "
                "multi-valued rules need format='mnet'",
                line=rules.line_that_mentions(name),
            )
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
        raise ModelError(
            "this looks like a rule, but is above the header: move it, or start it with #",
            line=number,
        )
