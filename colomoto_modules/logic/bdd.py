"""Binary decision diagrams (BDDs). Only this file and ``node_table`` import the library, oxidd.

A BDD is always truthy: test it with ``satisfiable()``.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import wraps
from random import Random
from typing import Any, TypeVar, cast

from oxidd.bcdd import BCDDFunction
from oxidd.util import BooleanOperator, DDMemoryError

from ..budget import is_counting, memory_limit, spend
from ..supervision import checkpoint, out_of_memory, past_limit, stack_bytes, stage, supervised
from .diagram import Diagram, Node
from .function import Function
from .node_table import node_table, sifted

Bdd = BCDDFunction
Work = TypeVar("Work", bound=Callable[..., Any])

STACK_PER_VARIABLE = 1024
"""The bytes of stack that an operation may use for a variable: it recurses once per level."""

STEPS_PER_OPERATION = 24
"""What a call from Python into the library costs, whatever the size of the BDDs."""

MEASURED_ONE_IN = 3
"""Counting the nodes of a BDD can take as long as making it, so one result stands for so many.
The number is odd, since loops often make a small and a large BDD in turn."""

STEPS_PER_EXPORTED_NODE = 16
"""A node is read through Python, which takes about four microseconds."""

MOST_SIFTED = 100_000
"""Sifting a larger BDD takes longer than it saves."""

MEMORY = 1 << 30
"""The bytes for BDDs, in calls that take no ``max_memory``."""

_AND = BooleanOperator.AND


class NeedsNewLevels(Exception):
    """Start again in a space whose levels can move."""


class Space:
    """BDDs with two adjacent levels for each variable of a network.

    The *choice* copy of a variable says which attractor is meant. The *state* copy ranges over the
    states of that attractor. A space whose levels are movable has a node table to itself.
    """

    def __init__(self, order: Sequence[int], is_movable: bool = False) -> None:
        self.is_movable = is_movable
        self._charges = 0
        self.order = list(order)
        self.level = {v: i for i, v in enumerate(order)}
        self._number = dict(self.level) if is_movable else self.level
        self._table = node_table(memory_limit.get(), len(order), is_shared=not is_movable)
        self._manager = self._table.manager
        self._provide()
        self.false = self._manager.false()
        self.true = self._manager.true()

    def extend(self, variable: int) -> None:
        """Add a variable, below all others."""
        self._number[variable] = self.level[variable] = len(self.order)
        self.order.append(variable)
        self._provide()

    def _provide(self) -> None:
        most = stack_bytes() // STACK_PER_VARIABLE
        if len(self.order) > most:
            limit = f"reached the limit of {most:,} variables for symbolic work"
            raise past_limit(limit, "Solve a part of the network.")
        self._table.provide(2 * len(self.order))

    def sift(self, bdds: Iterable[Bdd]) -> None:
        """Move the levels so that these BDDs shrink. Every BDD keeps its meaning."""
        assert self.is_movable
        if not self._table.can_reorder():
            return
        self.order = sifted([self.export(bdd) for bdd in bdds], self.order, self._table.max_memory)
        self.level = {v: i for i, v in enumerate(self.order)}
        self._manager.set_var_order([2 * self._number[v] + k for v in self.order for k in (0, 1)])

    def choice(self, variable: int) -> Bdd:
        return self._manager.var(2 * self._number[variable])

    def state(self, variable: int) -> Bdd:
        return self._manager.var(2 * self._number[variable] + 1)

    def bottom_up(self, variables: Iterable[int]) -> list[int]:
        """The variables from the lowest level to the highest."""
        return sorted(variables, key=self.level.__getitem__, reverse=True)

    def choices(self, variables: Iterable[int]) -> Bdd:
        """The set of these variables' choice copies, to quantify over."""
        return self.all_of(map(self.choice, self.bottom_up(variables)))

    def states(self, variables: Iterable[int]) -> Bdd:
        """The set of these variables' state copies, to quantify over."""
        return self.all_of(map(self.state, self.bottom_up(variables)))

    def all_of(self, terms: Iterable[Bdd]) -> Bdd:
        result = self.true
        for term in terms:
            result = self.charge(result & term)
        return result

    def any_of(self, terms: Iterable[Bdd]) -> Bdd:
        return ~self.all_of(~term for term in terms)

    def apply(self, function: Function, values: Mapping[int, Bdd]) -> Bdd:
        """The function with a BDD in place of each variable."""
        arguments = [values[v] for v in function.variables]
        out = [self.false, self.true]
        for position, low, high in function.diagram.nodes:
            out.append(arguments[position].ite(out[high], out[low]))
            if not len(out) & 7:  # On levels in another order, a wide rule can double at each node.
                spend(out[-1].node_count() if is_counting() else 0)
                self._table.collect_if_due()
        spend(STEPS_PER_OPERATION * len(out) // 4)
        return self.charge(out[function.diagram.root])

    def point(self, values: Mapping[int, int]) -> Bdd:
        """The states in which some variables have these values."""
        copies = ((self.state(v), values[v]) for v in self.bottom_up(values))
        return self.all_of(copy if bit else ~copy for copy, bit in copies)

    def sample(self, bdd: Bdd, variables: Collection[int], random: Random) -> Bdd:
        """One valuation of these choice copies that satisfies the BDD, each as likely as any.

        So what is learnt from a sample tends to hold for many.
        """
        bits, width = {}, 2 * len(self.order)
        count = bdd.sat_count(width)
        while children := bdd.cofactors():
            v = self.order[(bdd.node_level() or 0) >> 1]
            high = children[0].sat_count(width)
            bits[v] = random.randrange(2 * count) < high
            bdd, count = (children[0], high) if bits[v] else (children[1], 2 * count - high)
        copies = (
            (self.choice(v), bits.get(v, random.getrandbits(1))) for v in self.bottom_up(variables)
        )
        return self.all_of(copy if bit else ~copy for copy, bit in copies)

    def export(self, bdd: Bdd, domain: Iterable[int] = ()) -> Function:
        """A BDD over one copy of the variables, as plain data over its support and ``domain``."""
        numbers = {self.false: 0, self.true: 1}
        nodes: list[Node] = []
        pending = [bdd]
        while pending:
            top = pending[-1]
            children = None if top in numbers else top.cofactors()
            if children is None:
                pending.pop()
                continue
            high, low = numbers.get(children[0]), numbers.get(children[1])
            if low is None or high is None:
                pending.extend(children)
                continue
            numbers[pending.pop()] = len(numbers)
            nodes.append(((top.node_level() or 0) >> 1, low, high))
            if not len(nodes) & 0xFFF:
                spend(0x1000 * STEPS_PER_EXPORTED_NODE)
                if len(nodes) > self._table.capacity // 8:
                    raise out_of_memory(self._table.max_memory)
        levels = sorted({node[0] for node in nodes} | {self.level[v] for v in domain})
        place = {level: i for i, level in enumerate(levels)}
        placed = tuple([(place[level], low, high) for level, low, high in nodes])
        variables = tuple([self.order[level] for level in levels])
        return Function(variables, Diagram(len(levels), placed, numbers[bdd]))

    def charge(self, bdd: Bdd) -> Bdd:
        """Spend the steps that it took to make a BDD. Also a safe point to collect garbage."""
        self._charges += 1
        is_measured = not self._charges % MEASURED_ONE_IN and is_counting()
        spend(STEPS_PER_OPERATION + (MEASURED_ONE_IN * bdd.node_count() if is_measured else 0))
        self._table.collect_if_due()
        return bdd

    def tidy(self) -> None:
        """A safe point to stop or collect garbage."""
        checkpoint()
        self._table.collect_if_due()


@contextmanager
def within_memory(max_memory: int) -> Iterator[None]:
    """Set the memory limit, and report a full node table as a LimitError."""
    outer = memory_limit.set(max_memory)
    try:
        yield
    except DDMemoryError:
        raise out_of_memory(max_memory) from None
    finally:
        memory_limit.reset(outer)


def bdd_task(task: str, advice: str) -> Callable[[Work], Work]:
    """Decorates work with BDDs for a call that has no settings, so that it can be stopped.

    ``task`` and ``advice`` are those of :func:`stage`.
    """

    def decorate(work: Work) -> Work:
        limited = stage(task, advice)(within_memory(MEMORY)(work))
        return cast(Work, wraps(work)(lambda *given: supervised(lambda: limited(*given), None)))

    return decorate


def and_exists(left: Bdd, right: Bdd, variables: Bdd) -> Bdd:
    """``exists variables: left & right``, without building the conjunction."""
    return left.apply_exists(_AND, right, variables)


def cofactors(bdd: Bdd, variable: Bdd) -> tuple[Bdd, Bdd]:
    """The function with a variable at 0, and at 1."""
    return and_exists(bdd, ~variable, variable), and_exists(bdd, variable, variable)


def compose(bdd: Bdd, variable: Bdd, value: Bdd) -> Bdd:
    """The function with ``value`` in place of a variable."""
    low, high = cofactors(bdd, variable)
    return value.ite(high, low)


def depends_on(bdd: Bdd, variable: Bdd) -> bool:
    return bdd.exists(variable) != bdd


@stage("comparing the rules of two networks", "compare the patterns of their attractors")
def are_equivalent(pairs: Sequence[tuple[Function, Function]]) -> bool:
    """Whether the two rules of each pair are one function, though they test in different orders."""
    if any(set(first.variables) != set(second.variables) for first, second in pairs):
        return False
    space = Space(range(max((len(first.variables) for first, _ in pairs), default=0)))
    for first, second in pairs:
        copies = {v: space.state(level) for level, v in enumerate(first.variables)}
        if space.apply(first, copies) != space.apply(second, copies):
            return False
    return True
