"""The networks of ``colomoto.minibn``, which include mpbn's."""

import re
from typing import Any

from colomoto_modules.adapters.colomoto_types import notebook_untouched
from colomoto_modules.adapters.formats.bnet import without_xor
from colomoto_modules.adapters.formats.gates import postfix
from colomoto_modules.adapters.formats.mnet import expression_from_minibn, from_multivalued
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.network.expression import AND, NOT, OR, TRUE, Expression
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.network.multivalued import MAX_SIZE
from colomoto_modules.supervision import checkpoint


def from_minibn(network: Any) -> Model:
    """The model of a Boolean or multi-valued network. A name with no rule is a free input."""
    if isinstance(network, _minibn().MultiValuedNetwork):
        return from_multivalued(network)
    if not network:
        raise ModelError("the network holds no rule")
    rules = {}
    for name, rule in network.items():
        checkpoint()
        try:
            rules[str(name)] = expression_from_minibn(rule, network.ba)
        except ModelError as error:
            raise ModelError(f"in the rule of {quote(str(name))}: {error.cause}") from None
    return Model(rules)


def can_save(name: str) -> bool:
    """Whether minibn reads a name back from the text that it writes."""
    words = "and", "or", "not", "true", "false", "none", "0", "1"
    return bool(re.fullmatch(r"\w[\w.:\-]*", name)) and name.lower() not in words


def to_minibn(model: Model) -> Any:
    """A ``BooleanNetwork`` with the same names. An input's rule is itself."""
    network = _minibn().BooleanNetwork()
    for name in model.variables:
        rule = without_xor(rule_of(model, name))
        if rule.size > MAX_SIZE:
            raise LimitError(
                f"minibn has no XOR, and without it the rule of {quote(name)} passes the limit of "
                f"{MAX_SIZE:,} names and operators"
            )
        network[name] = _tree(postfix(rule), network.ba)
    return network


def _tree(expression: Expression, algebra: Any) -> Any:
    """A run of one operator becomes one node, because minibn recurses on the depth of a rule."""
    stack: list[tuple[Any, list[Any]]] = []

    def operands(operator: Any) -> list[Any]:
        own, members = stack.pop()
        return members if own in (None, operator) else [own(*members)]

    for token in expression:
        if isinstance(token, str):
            stack.append((None, [algebra.Symbol(token)]))
        elif token == NOT:
            stack.append((None, [algebra.NOT(*operands(None))]))
        elif token in (AND, OR):
            operator = algebra.AND if token == AND else algebra.OR
            right, left = operands(operator), operands(operator)
            left += right
            stack.append((operator, left))
        else:
            stack.append((None, [algebra.TRUE if token == TRUE else algebra.FALSE]))
    return operands(None)[0]


def _minibn() -> Any:
    with notebook_untouched():
        from colomoto import minibn

    return minibn
