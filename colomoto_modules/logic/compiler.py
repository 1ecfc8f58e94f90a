"""From a model's expressions to functions of the variables that really matter."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache
from operator import and_, or_, xor

from colomoto_modules.errors import LimitError
from colomoto_modules.logic.bdd import Bdd, Space, within_memory
from colomoto_modules.logic.diagram import Diagram, columns, everything, trim
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.node_table import BYTES_PER_NODE
from colomoto_modules.logic.rule_orders import ORDERS
from colomoto_modules.network.expression import (
    AND,
    FALSE,
    NOT,
    OR,
    TRUE,
    XOR,
    Expression,
    evaluate,
    names_in,
)
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.supervision import interruptible, out_of_memory, working_on

WIDEST_TRUTH_TABLE = 14
FIRST_BUDGET = 1 << 15
NODES_PER_TOKEN = 16
GROWTH = 4

_OPERATORS: dict[str | int, Callable[[Bdd, Bdd], Bdd]] = {AND: and_, OR: or_, XOR: xor}
_Run = tuple[str | int, list[Bdd]]


def compile_rules(model: Model, max_memory: int) -> Rules:
    """The rules, by each variable's position in ``model.variables``. Equal shapes are shared."""
    number = {name: v for v, name in enumerate(interruptible(model.variables))}
    shapes: dict[tuple[int, int], tuple[tuple[int, ...], Diagram]] = {}
    mentions = [names_in(rule_of(model, name)) for name in interruptible(model.variables)]
    widest = max(map(len, mentions), default=0)
    space_with = cache(lambda memory: Space(range(widest), memory))
    rules = {}
    for v, name in enumerate(model.variables):
        working_on((v,), model.variables)
        expression, names = rule_of(model, name), mentions[v]
        width = len(names)
        if width > WIDEST_TRUTH_TABLE:
            names, (used, diagram) = _in_a_good_order(expression, space_with, max_memory)
        else:
            values = dict(zip(names, columns(width), strict=True))
            table = width, evaluate(expression, values, 0, everything(width))
            if table not in shapes:
                whole = Diagram.from_bits(*table)
                shapes[table] = trim(whole.nodes, whole.root)
            used, diagram = shapes[table]
        rules[v] = Function(tuple([number[names[position]] for position in used]), diagram)
    return rules


def _in_a_good_order(
    expression: Expression, space_with: Callable[[int], Space], max_memory: int
) -> tuple[list[str], Function]:
    """An order of the names, and the rule as a function of their positions.

    It is the first order that keeps within a budget of nodes. If none does, the budget grows. The
    table holds only a few budgets, because nothing but a full table can stop a runaway operation.
    """
    order = cache(lambda place: ORDERS[place](expression))
    budget = FIRST_BUDGET
    while budget < NODES_PER_TOKEN * len(expression):
        budget *= GROWTH
    while True:
        memory = min(4 * budget * BYTES_PER_NODE, max_memory)
        space = space_with(memory)
        for place in range(len(ORDERS)):
            if order(place) not in map(order, range(place)):
                limit = space.attempt(budget) if memory < max_memory else nullcontext()
                with suppress(LimitError), within_memory(memory), limit:
                    space.tidy()
                    return order(place), _by_bdd(space, expression, order(place))
        if memory == max_memory:
            raise out_of_memory(max_memory)
        budget *= GROWTH


def _by_bdd(space: Space, expression: Expression, names: list[str]) -> Function:
    """A run of one operator is gathered, then joined in pairs: one by one would be quadratic."""
    values: dict[str | int, Bdd] = {name: space.state(at) for at, name in enumerate(names)}
    values |= {FALSE: space.false, TRUE: space.true}
    stack: list[Bdd | _Run] = []
    for token in interruptible(expression):
        if token in values:
            stack.append(values[token])
        elif token == NOT:
            stack.append(~_joined(space, stack.pop()))
        else:
            longer, shorter = stack.pop(), stack.pop()
            if not (isinstance(longer, tuple) and longer[0] == token):
                longer, shorter = shorter, longer
            if not (isinstance(longer, tuple) and longer[0] == token):
                longer = token, [_joined(space, longer)]
            longer[1].append(_joined(space, shorter))
            stack.append(longer)
    return space.export(_joined(space, stack.pop()))


def _joined(space: Space, item: "Bdd | _Run") -> Bdd:
    if not isinstance(item, tuple):
        return item
    join, terms = _OPERATORS[item[0]], item[1]
    while len(terms) > 1:
        pairs = map(space.spend, map(join, terms[::2], terms[1::2]))
        terms = [*pairs, *terms[len(terms) & ~1 :]]
    return terms[0]
