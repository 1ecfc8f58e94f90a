"""Which variables tell some attractors apart."""

from collections.abc import Sequence
from itertools import combinations

from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.products import Pattern


def telling(patterns: Sequence[Pattern], markers: Markers | None = None) -> list[str]:
    """The names that differ: first a few that suffice to part the patterns, then any markers.

    >>> telling([{"a": 0, "b": 0, "c": 0, "d": 1}, {"a": 0, "b": 1, "c": 1, "d": 1},
    ...          {"a": 0, "b": 1, "c": "*", "d": 1}])
    ['c', 'b']
    """
    marked: set[str] = set()
    if markers:
        marked = marked.union(markers.variables, *(c.names for c in markers.named.values()))
    differing = [name for name in patterns[0] if len({p[name] for p in patterns}) > 1]
    differing.sort(key=lambda name: name not in marked)
    alike = [(p, q) for p, q in combinations(patterns, 2) if p != q]
    needed = []
    while alike:
        best = max(differing, key=lambda name: sum(p[name] != q[name] for p, q in alike))
        needed.append(best)
        alike = [(p, q) for p, q in alike if p[best] == q[best]]
    return list(dict.fromkeys([*needed, *differing]))
