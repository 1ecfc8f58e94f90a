"""bioLQM's list of Boolean functions: ``A: B & !C``."""

from colomoto_modules.adapters.formats.lines import statements, unexpected, unwrapped
from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.adapters.formats.parser import PLAIN_LOGIC, quote
from colomoto_modules.adapters.formats.rules import RuleList
from colomoto_modules.adapters.formats.sources import Document
from colomoto_modules.network.expression import OR, Expression
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import join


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
    joined = {name: own[0] if len(own) == 1 else join(OR, own) for name, own in rules.items()}
    return Model(joined, source=document.name)
