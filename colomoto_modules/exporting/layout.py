"""Places for the nodes of a regulatory graph: inputs at the top, and each signal running down."""

from collections.abc import Collection, Iterator, Mapping
from math import isqrt
from statistics import fmean

SHORTEST_ROW = 8
"""A layer of up to so many nodes is never split. They fit across a screen."""


def places(regulators: Mapping[str, Collection[str]]) -> dict[str, tuple[float, float]]:
    """The column and the row of each node. Any two are a column or half a row apart.

    A node lies near its regulators. Each row is an arc, so that the straight edges between its
    nodes do not lie on top of each other.

    >>> places({"b": ["a"], "a": []})
    {'a': (0.0, 0.0), 'b': (0.0, 1.0)}
    """
    longest = max(SHORTEST_ROW, 2 * isqrt(len(regulators)))
    found: dict[str, tuple[float, float]] = {}
    row = 0

    def mean_column(name: str) -> float:
        return fmean([found[own][0] for own in regulators[name] if own in found] or [0])

    for layer in _layers(regulators):
        layer.sort(key=mean_column)
        rows = -(-len(layer) // longest)
        for first in range(rows):
            names = layer[first::rows]
            middle = (len(names) - 1) / 2
            for place, name in enumerate(names):
                found[name] = place - middle, row + ((place - middle) / (middle or 1)) ** 2 / 2
            row += 1
    left = min(column for column, _ in found.values())
    return {name: (column - left, own) for name, (column, own) in found.items()}


def _layers(regulators: Mapping[str, Collection[str]]) -> Iterator[list[str]]:
    """The nodes by their distance from the inputs. Those that no input reaches start together."""
    targets: dict[str, list[str]] = {name: [] for name in regulators}
    for name, own in regulators.items():
        for regulator in own:
            targets[regulator].append(name)
    inputs = [name for name, own in regulators.items() if set(own) <= {name}]
    layers: dict[int, list[str]] = {}
    seen: set[str] = set()
    for start in inputs, *([name] for name in regulators):
        distance = 0
        while layer := [name for name in dict.fromkeys(start) if name not in seen]:
            seen.update(layer)
            layers.setdefault(distance, []).extend(layer)
            start, distance = [target for name in layer for target in targets[name]], distance + 1
    return iter(layers.values())
