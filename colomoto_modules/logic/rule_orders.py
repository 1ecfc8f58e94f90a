"""Orders in which to test the names of one wide rule.

The order changes the size of a rule's diagram, from linear to exponential, and never its meaning.
No one way to choose it suits all rules, so the compiler tries each of these.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappop, heappush

from colomoto_modules.network.expression import FALSE, NOT, TRUE, Expression, names_in
from colomoto_modules.supervision import interruptible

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


ORDERS: tuple[Callable[[Expression], list[str]], ...] = (
    names_in,
    tightest_clauses_first,
    neighbours_first,
    most_mentioned_first,
)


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
            run, other = (
                (right, left) if left.operator != token == right.operator else (left, right)
            )
            if run.operator != token:
                run = _Clause(token, run.size, run.members[:1], run.names)
                clauses.append(run)
            run.size += other.size
            run.members += other.members[:1]
            run.names = run.names + other.names if run.size <= SMALL_CLAUSE else []
            stack.append(run)
    return clauses
