"""Paths that are too rare for a random walk to find, from a SAT solver: bounded model checking.

A *sweep* offers each variable one update, in a fixed order. The states along some sweeps are
unknowns, and clauses say that a variable changes only to the value of its rule. So every solution
is a real path, and every path is a solution once there are enough sweeps. The search never shows
that there is no path.
"""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

from ..budget import spend
from .function import Function, Rules
from .graph import regulators_first
from .reachability import StartStates
from .walks import MovePath

if TYPE_CHECKING:
    from clingo import Backend

FIRST_SWEEPS = 4
"""Sweeps in the first search, doubled whenever no path is found. Most rare paths need 8 to 32."""

CONFLICTS = 500
"""The solver cannot be interrupted, so it returns after this many."""

STEPS_PER_CONFLICT = 400  # What it costs the SAT solver to meet a conflict
STEPS_PER_NODE = 80  # What it costs to write the clauses of one node of a rule


class BoundedPaths:
    """The paths from a start. Every regulator needs a rule."""

    def __init__(self, rules: Rules, start: StartStates) -> None:
        from clingo import Control

        self._rules = {v: rules[v] for v in regulators_first(rules, rules)}
        self._size = sum(1 + len(rule.diagram.nodes) for rule in rules.values())
        self._solver = Control([f"--solve-limit={CONFLICTS}"])
        with self._solver.backend() as backend:
            self._true = _unknown(backend)
            first = {v: _unknown(backend) for v in self._rules}
            given = [[_has(first[v], bit)] for v, bit in start.values.items()]
            given += [[first[a], -first[b]] for a, b in start.level_pairs]
            given += [[self._value(backend, states, first)] for states in start.sets]
            _require(backend, [self._true], *given)
        self._states = [first]  # The literal of each variable at the start, and after each sweep

    def path_into(self, subspaces: Iterable[Mapping[int, int]]) -> tuple[dict[int, int], MovePath]:
        """A path that ends in one of the subspaces, with its first state.

        If there is none, only a budget ends the search.
        """
        subspaces = list(subspaces)
        if len(self._states) == 1:
            self._add_sweeps(FIRST_SWEEPS)
        while not (states := self._solution(subspaces)):
            self._add_sweeps(len(self._states) - 1)
        moves = ((v, new[v]) for old, new in pairwise(states) for v in new if new[v] != old[v])
        return states[0], list(moves)

    def _solution(self, subspaces: list[Mapping[int, int]]) -> list[dict[int, int]]:
        """The states of a solution. The effort grows with the sweeps, since any may be the last."""
        last = self._states[-1]
        with self._solver.backend() as backend:
            asked, inside = _unknown(backend), [_unknown(backend) for _ in subspaces]
            _require(backend, [-asked, *inside])
            for literal, values in zip(inside, subspaces, strict=True):
                _require(backend, *([-literal, _has(last[v], bit)] for v, bit in values.items()))
        for _ in range(len(self._states) // FIRST_SWEEPS):
            with self._solver.solve(assumptions=[asked], yield_=True) as search:
                for model in search:
                    return [
                        {v: int(model.is_true(literals[v])) for v in literals}
                        for literals in self._states
                    ]
                if search.get().unsatisfiable:
                    break
            spend(STEPS_PER_CONFLICT * CONFLICTS)
        return []

    def _add_sweeps(self, count: int) -> None:
        for _ in range(count):
            spend(STEPS_PER_NODE * self._size)
            state = dict(self._states[-1])
            with self._solver.backend() as backend:
                for v, rule in self._rules.items():
                    aim, old, new = self._value(backend, rule, state), state[v], _unknown(backend)
                    _require(backend, [old, -new, aim], [-old, new, -aim])
                    state[v] = new
            self._states.append(state)

    def _value(self, backend: "Backend", function: Function, state: dict[int, int]) -> int:
        """A literal that equals the function, through one for each node of its diagram."""
        literals = [-self._true, self._true]
        for position, *children in function.diagram.nodes:
            tested = state[function.variables[position]]
            if max(children) == 1:
                literals.append(_has(tested, children[1]))
                continue
            node = _unknown(backend)
            for bit, child in enumerate(literals[k] for k in children):
                other = -_has(tested, bit)
                _require(backend, [other, -node, child], [other, node, -child])
            literals.append(node)
        return literals[function.diagram.root]


def _has(literal: int, bit: int) -> int:
    return literal if bit else -literal


def _unknown(backend: "Backend") -> int:
    atom = backend.add_atom()
    backend.add_rule([atom], choice=True)
    return atom


def _require(backend: "Backend", *clauses: list[int]) -> None:
    """Each clause must have a true literal. To clingo, that forbids all of their negations."""
    for clause in clauses:
        backend.add_rule([], [-literal for literal in clause])
