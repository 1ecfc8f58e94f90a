"""Rules as papers and Cell Collective print them: ``A = B AND NOT C``."""

from ...errors import ModelError
from ...network.model import Model
from ..rules.parser import PLAIN_LOGIC
from .lines import RuleList, statements, unexpected, unwrapped
from .sources import Document


def read(document: Document) -> Model:
    """The model of a list of equations. Unlike in BooleanNet, ``A = True`` is a constant."""
    rules = RuleList(PLAIN_LOGIC)
    for number, line in unwrapped(statements(document.text), PLAIN_LOGIC, "="):
        name, sign, rule = line.partition("=")
        if not sign:
            raise unexpected(line, "'name = rule'", number)
        if rule.strip() == "Random":
            cause = "Random is an initial value of BooleanNet, whose rules are 'name* = rule'"
            raise ModelError(f"{cause}: add the stars, or remove this line", line=number)
        rules.add(name.strip(), rule, number)
    return Model(rules.expressions, source=document.name)
