"""The part of a network that can influence a target, and the ways to hold its variables."""

from collections.abc import Mapping, Sequence

from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.supervision import checkpoint

Values = Mapping[int, int]
Options = Mapping[str, Mapping[int, Values]]
"""For each candidate, and each level at which it may be held, the values of its bits."""


class Cone:
    """The variables with a path to the target, numbered from 0, mostly after their regulators.

    The rest of the network changes nothing of what they do, so no minimal intervention touches it.

    Attributes:
        target: Must hold in every state of an attractor.
        choices: An attractor must also fit one pattern of each.
        watched: The variables of those patterns.
        readers: For each variable, those that it regulates.
        pivots: All variables, those first whose value tells most about the others.
        labels: The name and the level of each mutation in the cone, nearest to the target first.
        mutations: The values that each of them holds.
    """

    def __init__(
        self,
        names: Sequence[str],
        rules: Rules,
        target: Function,
        choices: Sequence[Sequence[Values]],
        options: Options,
    ) -> None:
        watched = sorted({v for cases in choices for case in cases for v in case})
        variables = _regulators_first(rules, [*target.variables, *watched])
        place = {v: i for i, v in enumerate(variables)}

        def moved(function: Function) -> Function:
            return Function(tuple([place[u] for u in function.variables]), function.diagram)

        def inside(values: Values) -> Values:
            return {place[v]: value for v, value in values.items() if v in place}

        self.names = [names[v] for v in variables]
        self.rules = [moved(rules[v]) for v in variables]
        self.target = moved(target)
        self.choices = [list(map(inside, cases)) for cases in choices]
        self.watched = [place[v] for v in watched]
        self.readers: list[list[int]] = [[] for _ in self.rules]
        for v, rule in enumerate(self.rules):
            for u in rule.variables:
                self.readers[u].append(v)
        self.pivots = sorted(range(len(place)), key=self._influence, reverse=True)
        held = {
            (name, level): inside(values)
            for name, levels in options.items()
            for level, values in levels.items()
        }
        self.labels = sorted(filter(held.get, held), key=lambda label: -max(held[label]))
        self.mutations = [held[label] for label in self.labels]

    def _influence(self, v: int) -> tuple[bool, int]:
        """What regulates a variable numbered before it closes a cycle."""
        readers = self.readers[v]
        return any(reader <= v for reader in readers), len(readers)


def _regulators_first(rules: Rules, roots: Sequence[int]) -> list[int]:
    """The order in which a depth-first search upstream finishes with the variables."""
    order, seen = [], set()
    path = [(-1, iter(roots))]
    while path:
        checkpoint()
        u = next((u for u in path[-1][1] if u not in seen), None)
        if u is None:
            order.append(path.pop()[0])
        else:
            seen.add(u)
            path.append((u, iter(rules[u].variables)))
    return order[:-1]
