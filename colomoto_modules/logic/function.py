"""Boolean functions of a network's variables, which are numbered."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .diagram import Builder, Diagram, trim

State = bytes | bytearray
"""One byte, 0 or 1, for each variable of the network."""

_IDENTITY = Diagram(1, ((0, 0, 1),), 2)
_NEGATION = Diagram(1, ((0, 1, 0),), 2)


class Function(NamedTuple):
    """A diagram with a variable at each position. A rule really depends on all of its variables."""

    variables: tuple[int, ...]
    diagram: Diagram

    def restrict(self, values: Mapping[int, int]) -> "Function":
        """The function once some variables are constant."""
        if values.keys().isdisjoint(self.variables):
            return self
        node, nodes = self.diagram.root, self.diagram.nodes
        while node > 1 and (bit := values.get(self.variables[nodes[node - 2][0]])) is not None:
            node = nodes[node - 2][1 + bit]
        if node < 2:
            return _CONSTANTS[node]
        used, diagram = self.diagram.restrict(tuple(map(values.get, self.variables)))
        return Function(tuple([self.variables[position] for position in used]), diagram)

    def renumbered(self, number: Mapping[int, int] | Sequence[int]) -> "Function":
        """The function over other numbers for its variables."""
        return Function(tuple([number[v] for v in self.variables]), self.diagram)

    def at(self, state: Sequence[int] | Mapping[int, int]) -> int:
        """The value in one state."""
        variables, diagram = self
        node, nodes = diagram.root, diagram.nodes
        while node > 1:
            position, low, high = nodes[node - 2]
            node = high if state[variables[position]] else low
        return node

    def on_lanes(self, lanes: Mapping[int, int], true: int) -> int:
        """The value in many states at once, one per bit lane."""
        return self.diagram.evaluate([lanes[v] for v in self.variables], true)


Rules = dict[int, Function]
"""The rule of each variable of a network or of a part of one."""


_CONSTANTS = tuple(Function((), Diagram(0, (), value)) for value in (0, 1))


def constant(value: int) -> Function:
    """The function that is always ``value``."""
    return _CONSTANTS[value]


def identity(variable: int) -> Function:
    """The function that is the variable's value."""
    return Function((variable,), _IDENTITY)


def negation(variable: int) -> Function:
    """The function that is the opposite of the variable's value."""
    return Function((variable,), _NEGATION)


def is_input(variable: int, rule: Function) -> bool:
    """Whether the rule only keeps the variable's value."""
    return rule.variables == (variable,) and rule.diagram.nodes == ((0, 0, 1),)


def built(builder: Builder, root: int, variables: Sequence[int]) -> Function:
    """The function at a node of a builder whose position ``i`` stands for ``variables[i]``."""
    used, diagram = trim(tuple(builder.numbers), root)
    return Function(tuple([variables[position] for position in used]), diagram)


def under_state(rules: Rules, values: Mapping[int, int]) -> Rules:
    """The other variables' rules, controlled by some variables at rest."""
    return {v: rule.restrict(values) for v, rule in rules.items() if v not in values}


def with_constants(rules: Rules, values: Mapping[int, int]) -> Rules:
    """The rules, with a constant in place of the rule of each of some variables."""
    return rules | {v: constant(bit) for v, bit in values.items()}
