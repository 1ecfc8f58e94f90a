"""BooleanNet: ``A* = B and not C``. Initial values and ranks do not bear on attractors."""

import re

from ...errors import ModelError
from ...network.model import Model
from ..rules.parser import PLAIN_LOGIC
from .lines import RuleList, statements, unexpected, unwrapped
from .sources import Document

_RANK = re.compile(r"\d+\s*:")
_INITIAL_VALUE = re.compile(r"true|false|random|0|1|\([-\d.,\s]+\)", re.IGNORECASE)


def read(document: Document) -> Model:
    """The model of a BooleanNet file. A node with an initial value but no rule is a free input."""
    rules = RuleList(PLAIN_LOGIC)
    initialised: list[str] = []
    for number, line in unwrapped(statements(document.text), PLAIN_LOGIC, "="):
        rank = _RANK.match(line)
        left, _, right = line[rank.end() if rank else 0 :].partition("=")
        left = left.strip()
        if left.endswith("*"):
            name = left[:-1].rstrip()
            rules.add(name, right, number)
            if "Random" in rules.expressions[name]:
                cause = "probabilistic rules (Random) are not supported: use an input in its place"
                raise ModelError(cause, line=number)
            continue
        *names, value = (part.strip() for part in line.split("="))
        if not (names and all(map(PLAIN_LOGIC.is_name, names)) and _INITIAL_VALUE.fullmatch(value)):
            raise unexpected(line, "'name* = rule' or an initial value", number)
        initialised += names
    if not rules.expressions:
        raise ModelError("the file holds no rule, only initial values: write 'name* = rule'")
    inputs = [name for name in initialised if name not in rules.expressions]
    return Model(rules.expressions, inputs=inputs, source=document.name)
