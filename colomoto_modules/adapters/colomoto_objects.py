"""CoLoMoTo's own objects: the networks of minibn and mpbn, and the attractors of its types."""

import copyreg
import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from ..errors import LimitError, ModelError, located, quote
from ..lazy import pd
from ..network.expression import AND, NOT, OR, TRUE, Expression
from ..network.model import Model, rule_of
from ..network.multivalued import MAX_SIZE
from ..supervision import checkpoint
from .rules.gates import postfix, without_xor


def from_minibn(network: Any) -> Model:
    """The model of a Boolean or multi-valued network. A name with no rule is a free input."""
    from .formats.mnet import expression_from_minibn, from_multivalued

    if isinstance(network, _minibn().MultiValuedNetwork):
        return from_multivalued(network)
    if not network:
        raise ModelError("the network holds no rule")
    rules = {}
    for name, rule in network.items():
        checkpoint()
        with located(prefix=f"in the rule of {quote(str(name))}: "):
            rules[str(name)] = expression_from_minibn(rule, network.ba)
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
        kind, members = stack.pop()
        return members if kind in (None, operator) else [kind(*members)]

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


def to_colomoto(covers: Iterable[Sequence[Mapping[str, int | str]]]) -> list[Any]:
    """A State, a Hypercube or a collection of them for each attractor, given as disjoint cubes."""
    from colomoto.types import Hypercube, HypercubeCollection, State

    # Its extend() differs from a list's, so pickle and copy would silently lose its cubes.
    copyreg.pickle(HypercubeCollection, lambda cover: (HypercubeCollection, (list(cover),)))

    def convert(cover: Sequence[Mapping[str, int | str]]) -> Any:
        if len(cover) > 1:
            return HypercubeCollection([Hypercube(cube) for cube in cover])
        return Hypercube(cover[0]) if "*" in cover[0].values() else State(cover[0])

    return list(map(convert, covers))


@contextmanager
def notebook_untouched() -> Iterator[None]:
    """In IPython, colomoto_jupyter's first import changes an option of pandas for good.

    It also warns in red that ipylab is missing, which only its menus need.
    """

    def is_wanted(record: logging.LogRecord) -> bool:
        return "ipylab" not in record.getMessage()

    logger = logging.getLogger("colomoto_jupyter")
    logger.addFilter(is_wanted)
    try:
        with pd.option_context("display.max_columns", pd.get_option("display.max_columns")):
            yield
    finally:
        logger.removeFilter(is_wanted)
