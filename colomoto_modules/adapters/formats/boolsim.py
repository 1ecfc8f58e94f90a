"""boolSim: one interaction a line, ``A&^B -> C`` or ``A -| C``, where ``^`` is NOT."""

import re

from ...network.expression import AND, NEVER, NOT, OR, Expression, join, names_in
from ...network.model import Model
from ...supervision import interruptible
from ..rules.parser import CONSTANTS, Grammar, Parser
from .lines import statements, unexpected
from .slips import warn_of_slips
from .sources import Document

_GRAMMAR = Grammar([dict.fromkeys(["&", "&&"], (AND,))], {"^": (NOT,)}, CONSTANTS)
_ARROW = re.compile(r"(->|-\|)")


def read(document: Document) -> Model:
    """The model of a boolSim file.

    A node is on when some activator holds and no inhibitor does; with inhibitors alone, when none
    holds. An unregulated node goes to 0.
    """
    parser = Parser(_GRAMMAR)
    regulators: dict[str, dict[str, list[Expression]]] = {}
    mentioned: list[str] = []
    for number, line in statements(document.text):
        parts = [part.strip() for part in _ARROW.split(line)]
        if len(parts) != 3 or not _GRAMMAR.is_name(parts[2]):
            raise unexpected(line, "'A -> B' or 'A -| B'", number)
        text, arrow, target = parts
        condition = parser.parse(text, number)
        regulators.setdefault(target, {"->": [], "-|": []})[arrow].append(condition)
        mentioned += names_in(condition)
    rules = {}
    for target, by_arrow in interruptible(regulators.items()):
        activators, inhibitors = by_arrow["->"], by_arrow["-|"]
        needs = [join(OR, activators)] if activators else []
        rules[target] = join(AND, needs + [(*inhibitor, NOT) for inhibitor in inhibitors])
    unregulated = {name: NEVER for name in interruptible(mentioned) if name not in rules}
    warn_of_slips(rules, unregulated, document.text, document.name)
    return Model(rules | unregulated, source=document.name)
