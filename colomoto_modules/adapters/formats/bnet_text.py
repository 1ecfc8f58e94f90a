"""Writing .bnet text in the dialect that minibn, pyboolnet and AEON have in common."""

from colomoto_modules.adapters.formats import conditions
from colomoto_modules.adapters.formats.conditions import Condition, both, either, negation
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import AND, NOT, OR, TRUE, XOR, Expression
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.network.multivalued import MAX_SIZE
from colomoto_modules.network.renaming import is_plain


def write(model: Model) -> str:
    """The .bnet text of a model. An input's rule is itself."""
    rules = {}
    room = MAX_SIZE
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
        room -= rules[name].size - len(rule)
        if room < 0:
            raise ModelError(
                f"the rule of {quote(name)} cannot be written as .bnet: without XOR, the rules "
                f"grow by more than the limit of {MAX_SIZE:,} names and operators",
                model.source,
            )
    lines = (f"{name}, {conditions.infix(rule)}\n" for name, rule in rules.items())
    return "targets, factors\n" + "".join(lines)


def without_xor(rule: Expression) -> Condition:
    stack: list[list[Condition]] = []  # Each entry stands for the XOR of its members.
    for token in rule:
        if isinstance(token, str):
            stack.append([conditions.variable(token)])
        elif token == NOT:
            stack[-1][-1] = negation(stack[-1][-1])
        elif token == XOR:
            shorter, longer = sorted([stack.pop(), stack.pop()], key=len)
            longer += shorter
            stack.append(longer)
        elif token in (AND, OR):
            right, left = _parity(stack.pop()), _parity(stack.pop())
            stack.append([both(left, right) if token == AND else either(left, right)])
        else:
            stack.append([conditions.YES if token == TRUE else conditions.NO])
    return _parity(stack.pop())


def _parity(members: list[Condition]) -> Condition:
    """The XOR of conditions. Pairing them off makes its size quadratic, not exponential."""
    while len(members) > 1:
        pairs = zip(members[::2], members[1::2], strict=False)
        odd_one = members[-1:] if len(members) % 2 else []
        members = [either(both(a, negation(b)), both(negation(a), b)) for a, b in pairs] + odd_one
    return members[0]
