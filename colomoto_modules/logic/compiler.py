"""From a model's expressions to functions of the variables that really matter.

For a wide rule, the order in which names are tested changes the size of the diagram from linear to
exponential, and never its meaning. No one order suits all rules, so several are tried.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from heapq import heappop, heappush
from math import inf
from operator import and_, or_, xor

from ..budget import attempt, memory_limit, spend
from ..errors import LimitError
from ..network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression, evaluate, names_in
from ..network.model import Model, rule_of
from ..supervision import checkpoint, interruptible, out_of_memory, working_on
from .bdd import Bdd, Space, within_memory
from .diagram import Diagram, columns, everything, of_truth_table
from .function import Function, Rules
from .node_table import BYTES_PER_NODE

# Up to this many names, a truth table (2 KiB) is quicker than starting the BDD library.
WIDEST_TRUTH_TABLE = 14
# The nodes that an order may make at first. Most published rules need far fewer.
FIRST_BUDGET = 1 << 15
# Even in a good order, a long rule makes some nodes for each name and operator in it.
NODES_PER_TOKEN = 16
# Each round of orders gets this many times the budget, so failed rounds add a third at most.
GROWTH = 4

_OPERATORS: dict[str | int, Callable[[Bdd, Bdd], Bdd]] = {AND: and_, OR: or_, XOR: xor}
_Run = tuple[str | int, list[Bdd]]


def compile_rules(model: Model) -> Rules:
    """The rules, by each variable's position in ``model.variables``. Equal shapes are shared."""
    number = {name: v for v, name in enumerate(interruptible(model.variables))}
    shapes: dict[tuple[int, int], tuple[tuple[int, ...], Diagram]] = {}
    mentions = [names_in(rule_of(model, name)) for name in interruptible(model.variables)]
    widest = max(map(len, mentions), default=0)
    space_with = cache(lambda memory: Space(range(widest)))  # One for each limit on memory
    rules = {}
    for v, name in enumerate(model.variables):
        checkpoint()
        expression, names = rule_of(model, name), mentions[v]
        width = len(names)
        if width > WIDEST_TRUTH_TABLE:
            working_on((v,), model.variables)
            names, (used, diagram) = _in_a_good_order(expression, space_with)
        else:
            values = dict(zip(names, columns(width), strict=True))
            table = width, evaluate(expression, values, 0, everything(width))
            if table not in shapes:
                shapes[table] = of_truth_table(*table)
            used, diagram = shapes[table]
        rules[v] = Function(tuple([number[names[position]] for position in used]), diagram)
    return rules


def _in_a_good_order(
    expression: Expression, space_with: Callable[[int], Space]
) -> tuple[list[str], Function]:
    """An order of the names, and the rule as a function of their positions.

    It is the first order that keeps within a budget of nodes. If none does, the budget grows. The
    table holds only a few budgets, because nothing but a full table can stop a runaway operation.
    """
    order = cache(lambda place: ORDERS[place](expression))
    budget, max_memory = FIRST_BUDGET, memory_limit.get()
    while budget < NODES_PER_TOKEN * len(expression):
        budget *= GROWTH
    while True:
        memory = min(4 * budget * BYTES_PER_NODE, max_memory)
        for place in range(len(ORDERS)):
            if order(place) not in map(order, range(place)):
                with suppress(LimitError), within_memory(memory):
                    space, rule = space_with(memory), None
                    with attempt(budget if memory < max_memory else inf):
                        space.tidy()
                        rule = _by_bdd(space, expression, order(place))
                    if rule is not None:
                        return order(place), space.export(rule)
        if memory == max_memory:
            raise out_of_memory(max_memory)
        budget *= GROWTH


def _by_bdd(space: Space, expression: Expression, names: list[str]) -> Bdd:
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
    return _joined(space, stack.pop())


def _joined(space: Space, item: "Bdd | _Run") -> Bdd:
    if not isinstance(item, tuple):
        return item
    join, terms = _OPERATORS[item[0]], item[1]
    while len(terms) > 1:
        pairs = []
        for pair in map(join, terms[::2], terms[1::2]):
            spend(pair.node_count())
            pairs.append(pair)
        space.tidy()
        terms = [*pairs, *terms[len(terms) & ~1 :]]
    return terms[0]


# A clause with more names says little about which of them belong side by side.
SMALL_CLAUSE = 8


@dataclass
class _Clause:
    """A run of one operator.

    Attributes:
        size: How many times it mentions a name.
        members: One name from each operand.
        names: Every name in it, while it is small.
    """

    operator: int | None
    size: int
    members: list[str]
    names: list[str]


def tightest_clauses_first(expression: Expression) -> list[str]:
    """Each clause, from the shortest up, puts the groups that hold its names side by side."""
    groups = {name: deque([name]) for name in names_in(expression)}
    for clause in interruptible(sorted(_clauses(expression), key=lambda clause: clause.size)):
        for name in interruptible(clause.members[1:]):
            left, right = groups[clause.members[0]], groups[name]
            if left is right:
                continue
            if len(left) >= len(right):
                left.extend(right)
                groups.update(dict.fromkeys(right, left))
            else:
                right.extendleft(reversed(left))
                groups.update(dict.fromkeys(left, right))
    return list(next(iter(groups.values())))


def neighbours_first(expression: Expression) -> list[str]:
    """The next name is the one that short clauses tie most closely to those before it."""
    clauses = defaultdict(list)
    for clause in interruptible(_clauses(expression)):
        for name in clause.names:
            clauses[name].append(clause.names)
    order: dict[str, None] = {}
    pull: dict[str, float] = defaultdict(float)
    for first in interruptible(sorted(names_in(expression), key=lambda name: len(clauses[name]))):
        waiting = [(0.0, 0, first)]
        while waiting:
            _, _, name = heappop(waiting)
            if name not in order:
                order[name] = None
                for names in interruptible(clauses[name]):
                    for other in names:
                        pull[other] += 1 / len(names)
                        heappush(waiting, (-pull[other], len(order), other))
    return list(order)


def most_mentioned_first(expression: Expression) -> list[str]:
    """Names that many clauses share, like the switches of a multiplexer, decide the most."""
    mentions = Counter(interruptible(expression))
    return sorted(tightest_clauses_first(expression), key=lambda name: -mentions[name].bit_length())


ORDERS = names_in, tightest_clauses_first, neighbours_first, most_mentioned_first


def _clauses(expression: Expression) -> list[_Clause]:
    clauses: list[_Clause] = []
    stack: list[_Clause] = []
    for token in interruptible(expression):
        if isinstance(token, str):
            stack.append(_Clause(None, 1, [token], [token]))
        elif token in (FALSE, TRUE):
            stack.append(_Clause(None, 0, [], []))
        elif token == NOT:
            stack[-1].operator = None
        else:
            right, left = stack.pop(), stack.pop()
            runs_right = left.operator != token == right.operator
            run, other = (right, left) if runs_right else (left, right)
            if run.operator != token:
                run = _Clause(token, run.size, run.members[:1], run.names)
                clauses.append(run)
            run.size += other.size
            run.members += other.members[:1]
            run.names = run.names + other.names if run.size <= SMALL_CLAUSE else []
            stack.append(run)
    return clauses


def compile_formulas(formulas: Sequence[Expression], number: Mapping[str, int]) -> list[Function]:
    """Formulas as functions of variables that are numbered already."""
    prefix = "condition "
    while any(name.startswith(prefix) for formula in formulas for name in names_in(formula)):
        prefix += " "
    model = Model({f"{prefix}{k}": formula for k, formula in enumerate(formulas, 1)})
    rules = compile_rules(model)
    place = {v: number[name] for v, name in enumerate(model.variables) if v >= len(formulas)}
    return [rules[k].renumbered(place) for k in range(len(formulas))]
