"""A search, of bounded cost, for a state in which a file contradicts itself."""

from collections.abc import Iterable, Sequence
from random import Random

from ...logic.diagram import columns
from ...network.expression import NEVER, Expression, evaluate, names_in
from ...network.multivalued import Term

EXHAUSTIVE_UP_TO = 14
"""With more variables than this, a fixed sample of as many states stands in for all of them."""


class StateSample:
    """The states of the variables in some expressions. A set is an int, with a bit a state."""

    def __init__(self, expressions: Iterable[Expression]) -> None:
        names = list(dict.fromkeys(name for each in expressions for name in names_in(each)))
        if len(names) > EXHAUSTIVE_UP_TO:
            count, random = max(1, min(1 << EXHAUSTIVE_UP_TO, (1 << 24) // len(names))), Random(0)
            self._columns = {name: random.getrandbits(count) for name in names}
        else:
            count = 1 << len(names)
            self._columns = dict(zip(names, columns(len(names)), strict=True))
        self.all = (1 << count) - 1

    def where(self, expression: Expression) -> int:
        """The states in which an expression holds."""
        return evaluate(expression, self._columns, 0, self.all)


def overlapping_levels(terms: Sequence[Term], unless: Expression = NEVER) -> tuple[int, int] | None:
    """Two different levels whose conditions hold in a state where ``unless`` does not, if found."""
    if len({level for level, _ in terms}) < 2:
        return None
    states = StateSample([unless, *(condition for _, condition in terms)])
    undecided = states.all ^ states.where(unless)
    held: dict[int, int] = {}
    for level, condition in terms:
        held[level] = held.get(level, 0) | states.where(condition) & undecided
    pairs = ((a, b) for a in sorted(held) for b in sorted(held) if a < b and held[a] & held[b])
    return next(pairs, None)
