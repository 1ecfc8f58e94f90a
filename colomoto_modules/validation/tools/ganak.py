"""Ganak, a model counter, which counts the solutions of ``x = f(x)`` without listing them.

Its cache compares hashes, and pyganak cannot turn that off. A collision could change its count, so
it only ever checks our answer.
"""

from itertools import count

from colomoto_modules.adapters import formats
from colomoto_modules.network.expression import AND, NOT, OR, TRUE, Expression
from colomoto_modules.network.model import rule_of
from colomoto_modules.validation.claims import FixedPoints, Question


def ask(question: Question) -> FixedPoints:
    from pyganak import Counter

    model = formats.read(question.bnet, "bnet")
    circuit = _Circuit(question.names)
    for name, variable in circuit.variables.items():
        if (target := circuit.literal_of(rule_of(model, name))) != variable:
            circuit.clauses += [{-variable, target}, {variable, -target}]
    counter = Counter()
    counter.new_vars(len(question.names))
    counter.add_clauses(map(sorted, circuit.clauses))
    return FixedPoints(counter.count())


class _Circuit:
    """Tseitin's clauses. A state gives each gate one value, so gates add no solution."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self._numbers = count(1)
        self.variables = {name: next(self._numbers) for name in names}
        self.clauses: list[set[int]] = []

    def literal_of(self, rule: Expression) -> int:
        """A literal that equals a rule. The text of a question has no XOR."""
        # An entry is the AND of some literals if its sign is 1, and the opposite if it is -1.
        stack: list[tuple[int, list[int]]] = []
        for token in rule:
            if isinstance(token, str):
                stack.append((1, [self.variables[token]]))
            elif token == NOT:
                sign, members = stack.pop()
                stack.append((-sign, members))
            elif token in (AND, OR):
                wanted = 1 if token == AND else -1
                right, left = (
                    members if sign == wanted else [-self._gate(members)]
                    for sign, members in (stack.pop(), stack.pop())
                )
                left += right
                stack.append((wanted, left))
            else:
                stack.append((1 if token == TRUE else -1, []))
        sign, members = stack.pop()
        return sign * self._gate(members)

    def _gate(self, members: list[int]) -> int:
        if len(members) == 1:
            return members[0]
        gate = next(self._numbers)
        self.clauses += [{-gate, member} for member in members]
        self.clauses.append({gate, *(-member for member in members)})
        return gate
