"""bioLQM's list of Boolean functions: ``A: B & !C``."""

from ...errors import quote, warn
from ...network.expression import OR, Expression, join
from ...network.model import Model
from ..rules.parser import PLAIN_LOGIC
from .lines import RuleList, statements, unexpected, unwrapped
from .sources import Document


def read(document: Document) -> Model:
    """The model of a .boolfunctions file. As in bioLQM, the rules of a name are joined by OR."""
    parse = RuleList(PLAIN_LOGIC).parse
    rules: dict[str, list[Expression]] = {}
    for number, line in unwrapped(statements(document.text), PLAIN_LOGIC, ":"):
        name, sign, rule = (part.strip() for part in line.partition(":"))
        if not sign:
            raise unexpected(line, "'name: rule'", number)
        rules.setdefault(name, []).append(parse(name, rule, number))
        if len(rules[name]) == 2:
            cause = f"{quote(name)} has several rules: as in bioLQM, they are joined by OR"
            warn(cause, document.name, number)
    joined = {name: join(OR, parts) if parts[1:] else parts[0] for name, parts in rules.items()}
    return Model(joined, source=document.name)
