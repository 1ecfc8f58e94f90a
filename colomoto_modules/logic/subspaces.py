"""Subspaces, many at once: three-valued evaluation, trap spaces and percolation.

A subspace gives some variables a value, and leaves the others free. A *trap space* is one that no
transition leaves. The same code serves one subspace, thousands as bit lanes, and a set of them as
BDDs, since integers and BDDs have the same operators.
"""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..budget import spend
from .function import Function, Rules, under_state
from .graph import targets_of
from .lanes import Lanes

Where = TypeVar("Where")
"""Some of the subspaces: an integer with a lane for each, or a BDD."""

Targets = Mapping[int, Iterable[int]]

STEPS_PER_RULE = 20
"""What it costs to evaluate a typical rule on lanes: about five microseconds."""


@dataclass
class Subspaces(Generic[Where]):
    """Many subspaces: for each variable, those in which it can be 0, and those where it can be 1.

    Its methods change it in place. Regulators that have no rule stay as they are given.

    Attributes:
        zero: For each variable, where it can be 0.
        one: Where it can be 1.
        none: No subspace.
        every: All of them.
    """

    zero: dict[int, Where]
    one: dict[int, Where]
    none: Where
    every: Where

    def free(self, v: int) -> Where:
        """Where a variable has both values."""
        zero: Any = self.zero[v]
        both: Where = zero & self.one[v]
        return both

    def can_be(self, function: Function, value: int, among: Where) -> Where:
        """Where, among some subspaces, the function has this value in at least one state.

        This is exact, because a path through the diagram tests each variable at most once.
        """
        variables, diagram = function
        zero, one = self.zero, self.one
        out: list[Any] = [self.none, among] if value else [among, self.none]
        add = out.append
        never = 1 - value
        for position, low, high in diagram.nodes:
            u = variables[position]
            if low == never:
                add(one[u] & out[high])
            elif high == never:
                add(zero[u] & out[low])
            else:
                add(zero[u] & out[low] | one[u] & out[high])
        result: Where = out[diagram.root]
        return result

    def can_be_by_node(self, function: Function, among: Where) -> tuple[list[Any], list[Any]]:
        """For each node of the function's diagram: where it can lead to 0, and where to 1."""
        variables, diagram = function
        zero, one = self.zero, self.one
        lows: list[Any] = [among, self.none]
        highs: list[Any] = [self.none, among]
        for position, low, high in diagram.nodes:
            u = variables[position]
            z, o = zero[u], one[u]
            lows.append(z & lows[low] | o & lows[high])
            highs.append(z & highs[low] | o & highs[high])
        return lows, highs

    def close(
        self,
        rules: Rules,
        targets: Targets | None = None,
        unheld: Mapping[int, Where] | None = None,
        charge: Callable[[Where], object] | None = None,
    ) -> None:
        """Widen each subspace to the smallest trap space that holds it.

        Args:
            targets: Those of the rules, if the caller has them at hand.
            unheld: Where each variable follows its rule; by default, everywhere.
            charge: Spends the cost of a BDD. BDDs are costly, so small rules then go first.
        """
        targets = targets or targets_of(rules)
        none, sides = self.none, ((0, self.zero), (1, self.one))
        pending = _Pending(rules, rules, small_first=charge is not None)
        stale: dict[int, Any] = dict.fromkeys(rules, self.every)  # Where a regulator has widened
        for v in pending:
            region = stale.pop(v) if unheld is None else stale.pop(v) & unheld[v]
            widened: Any = none
            for value, side in sides:
                known: Any = side[v]
                if (lacking := region ^ region & known) != none:
                    gained = self.can_be(rules[v], value, lacking)
                    side[v], widened = known | gained, widened | gained
            if widened != none:
                if charge is not None:
                    charge(widened)
                for target in targets[v]:
                    if target in stale:
                        stale[target] |= widened
                    else:
                        stale[target] = widened
                        pending.add(target)

    def percolate(
        self, rules: Rules, targets: Targets | None = None, first: Iterable[int] | None = None
    ) -> None:
        """Give a free variable the value that its rule has throughout the subspace, while any does.

        A trap space stays one, and keeps all its attractors: the variable can always move to that
        value, and never away. ``first`` has the only variables that may be decided at once.
        """
        targets = targets or targets_of(rules)
        zero: dict[int, Any] = self.zero
        one: dict[int, Any] = self.one
        waiting = dict.fromkeys(rules if first is None else first)
        pending = _Pending(rules, waiting)
        for v in pending:
            del waiting[v]
            if (free := zero[v] & one[v]) != self.none:
                low, high = self.can_be(rules[v], 0, free), self.can_be(rules[v], 1, free)
                if low != high:
                    zero[v] ^= free ^ low
                    one[v] ^= free ^ high
                    for target in targets[v]:
                        if target not in waiting:
                            waiting[target] = None
                            pending.add(target)


class _Pending:
    """The variables whose rules are to be looked at, first come first served, or by size."""

    def __init__(self, rules: Rules, first: Iterable[int], small_first: bool = False) -> None:
        self._rules = rules
        self._by_size: list[tuple[int, int, int]] = []
        self._arrivals = list(first)
        self._small_first = small_first
        self.add = self._arrivals.append

    def __iter__(self) -> Iterator[int]:
        arrivals, by_size, turn = self._arrivals, self._by_size, 0
        while arrivals or by_size:
            spend(STEPS_PER_RULE * len(arrivals))
            new = arrivals.copy()
            arrivals.clear()
            if not self._small_first:
                yield from new
                continue
            for v in new:
                turn += 1
                heapq.heappush(by_size, (len(self._rules[v].diagram.nodes), turn, v))
            yield heapq.heappop(by_size)[-1]


def states_as_subspaces(lanes: Lanes, every: int) -> Subspaces[int]:
    """Each state as a subspace of its own."""
    return Subspaces({v: every ^ on for v, on in lanes.items()}, dict(lanes), 0, every)


def trap_space_around(rules: Rules, values: Mapping[int, int]) -> dict[int, int]:
    """The smallest trap space that holds a subspace: those of its values that no path changes."""
    space = _one_subspace(rules, values)
    space.close(rules)
    return {v: bit for v, bit in values.items() if not space.free(v)}


def rules_inside_trap_space(rules: Rules, state: Mapping[int, int]) -> Rules:
    """The rules of the variables that may move from a state, with the others' values put in."""
    return under_state(rules, trap_space_around(rules, state))


def percolate_constants(rules: Rules) -> tuple[dict[int, int], Rules]:
    """The values that constant rules decide in every attractor, and the rules that remain."""
    constant = [v for v, rule in rules.items() if not rule.variables]
    if not constant:
        return {}, rules
    targets = targets_of(rules)
    space = _one_subspace(targets, {})
    space.percolate(rules, targets, constant)
    values = {v: space.one[v] for v in rules if space.zero[v] != space.one[v]}
    return values, under_state(rules, values)


def _one_subspace(variables: Collection[int], values: Mapping[int, int]) -> Subspaces[int]:
    free = dict.fromkeys(variables, 1)
    return Subspaces(free | {v: 1 - bit for v, bit in values.items()}, free | dict(values), 0, 1)
