"""The interaction graph: an edge goes from a regulator to each rule that really depends on it.

A network can be cut down to the ancestors of some variables. These read nothing outside themselves,
so no other variable changes which paths they can take. Nor does it change the chance of a path:
each move has a clock of its own, and other clocks leave the order of these alone. ``rates.py`` adds
the variables that a rate reads.
"""

import heapq
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain
from typing import NamedTuple, TypeVar

from ..supervision import checkpoint
from .function import Rules, constant, is_input

Module = tuple[int, ...]
Vertex = TypeVar("Vertex")


def strong_components(regulators: Mapping[int, Collection[int]]) -> list[Module]:
    """The strongly connected components, each sorted. Regulators that are not keys are ignored."""
    # Tarjan's search. Building a networkx graph first costs a tenth of a typical solve.
    done = len(regulators)
    low: dict[int, int] = {}
    stack: list[int] = []
    parts = []
    for root in regulators:
        if root in low:
            continue
        checkpoint()
        low[root] = 0
        stack.append(root)
        path = [(root, 0, iter(regulators[root]))]
        while path:
            v, place, edges = path[-1]
            for u in edges:
                if u in low:
                    if low[u] < low[v]:
                        low[v] = low[u]
                elif u in regulators:
                    low[u] = len(stack)
                    stack.append(u)
                    path.append((u, low[u], iter(regulators[u])))
                    break
            else:
                path.pop()
                if low[v] == place:
                    parts.append(tuple(sorted(stack[place:])))
                    low.update(dict.fromkeys(parts[-1], done))
                    del stack[place:]
                elif low[v] < low[path[-1][0]]:
                    low[path[-1][0]] = low[v]
    return sorted(parts)


def strong_modules(rules: Rules) -> list[Module]:
    """The strong modules in topological order; where there is a choice, first variable first."""
    modules = strong_components({v: rule.variables for v, rule in rules.items()})
    checkpoint()
    children: list[list[int]] = [[] for _ in modules]
    waiting = []
    for child, parents in enumerate(parent_modules(rules, modules)):
        waiting.append(len(parents))
        for parent in parents:
            children[parent].append(child)
    ready = [i for i, count in enumerate(waiting) if not count]
    ordered = []
    while ready:
        i = heapq.heappop(ready)
        ordered.append(modules[i])
        for child in children[i]:
            waiting[child] -= 1
            if not waiting[child]:
                heapq.heappush(ready, child)
    return ordered


def parent_modules(rules: Rules, modules: list[Module]) -> list[list[int]]:
    """The condensation: for each module, the positions of the other modules that regulate it."""
    home = {v: i for i, module in enumerate(modules) for v in module}
    return [
        sorted({home.get(u, i) for v in module for u in rules[v].variables} - {i})
        for i, module in enumerate(modules)
    ]


def has_cycle(rules: Rules, module: Module) -> bool:
    """Whether a strong module is more than one variable that follows its regulators."""
    return len(module) > 1 or module[0] in rules[module[0]].variables


def targets_of(rules: Rules) -> dict[int, list[int]]:
    """For each variable and each outside regulator, the variables that it regulates."""
    targets: dict[int, list[int]] = {v: [] for v in rules}
    for v, rule in rules.items():
        for u in rule.variables:
            targets.setdefault(u, []).append(v)
    return targets


def upstream_of(rules: Rules, variables: Iterable[int]) -> set[int]:
    """These variables and all that have a path to them."""
    found = set(variables)
    pending = list(found)
    while pending:
        for u in rules[pending.pop()].variables:
            if u not in found and u in rules:
                found.add(u)
                pending.append(u)
    return found


def reached_from(edges: Mapping[int, Iterable[int]], variables: Iterable[int]) -> set[int]:
    """These variables and all that they have a path to, along edges that may point either way."""
    found = set(variables)
    pending = list(found)
    while pending:
        new = set(edges[pending.pop()]) - found
        found |= new
        pending += new
    return found


def layers_from(
    starts: Iterable[Iterable[Vertex]], targets: Mapping[Vertex, Iterable[Vertex]]
) -> Iterator[tuple[int, list[Vertex]]]:
    """Breadth first from each group of starts in turn: the new nodes at each distance from it."""
    seen: set[Vertex] = set()
    for nodes in starts:
        distance = 0
        while layer := [node for node in dict.fromkeys(nodes) if node not in seen]:
            seen.update(layer)
            yield distance, layer
            nodes, distance = [target for node in layer for target in targets[node]], distance + 1


def regulators_first(rules: Rules, roots: Iterable[int], step: int = 1) -> list[int]:
    """The roots and their ancestors, each after its regulators except where a cycle closes.

    It is the order in which a depth-first search upstream finishes with them. With a ``step`` of
    -1, the regulators of each rule are visited last to first.
    """
    order, seen = [], set()
    path = [(-1, iter(roots))]
    while path:
        for u in path[-1][1]:
            if u not in seen:
                seen.add(u)
                path.append((u, iter(rules[u].variables[::step])))
                break
        else:
            order.append(path.pop()[0])
    return order[:-1]


def independent_parts(rules: Rules, modules: list[Module]) -> list[list[Module]]:
    """Group modules so that no edge joins two groups. Each group keeps their order."""
    leader = list(range(len(modules)))

    def find(i: int) -> int:
        while leader[i] != i:
            leader[i] = leader[leader[i]]
            i = leader[i]
        return i

    for child, parents in enumerate(parent_modules(rules, modules)):
        for parent in parents:
            leader[find(child)] = find(parent)
    groups: dict[int, list[Module]] = {}
    for i, module in enumerate(modules):
        groups.setdefault(find(i), []).append(module)
    return list(groups.values())


def ancestors(rules: Rules, variables: Iterable[int], held: Mapping[int, int]) -> Rules:
    """The rules of these variables and of their ancestors, once the ``held`` ones are constant.

    A rule that reads a held variable may lose other regulators too, and their ancestors with them.
    """
    kept: Rules = {}
    pending = list(variables)
    while pending:
        v = pending.pop()
        if v not in kept:
            kept[v] = constant(held[v]) if v in held else rules[v].restrict(held)
            pending += kept[v].variables
    return dict(sorted(kept.items()))


def feedback_core(rules: Rules, keep: Iterable[int] = (), with_inputs: bool = True) -> Rules:
    """The rules of the variables on a cycle or in ``keep``, and of their ancestors.

    All others are *followers*. A follower has one attractor under any control, so each attractor of
    the core is part of exactly one of the whole network. An input lies on a cycle of its own, which
    counts only ``with_inputs``.
    """
    regulators = {
        v: rule.variables if with_inputs or not is_input(v, rule) else ()
        for v, rule in rules.items()
    }
    readers = Counter(chain(keep, *regulators.values()))
    core = dict(rules)
    unread = [v for v in rules if v not in readers]
    while unread:
        v = unread.pop()
        del core[v]
        for u in regulators[v]:
            readers[u] -= 1
            if not readers[u] and u in core:
                unread.append(u)
    return core


class Subnetwork(NamedTuple):
    """Some watched variables with their ancestors.

    Attributes:
        core: The feedback core of ``rules``. Its state alone decides which attractors are in reach.
    """

    rules: Rules
    core: Rules
    watched: tuple[int, ...]


def subnetwork(rules: Rules, watched: Iterable[int], held: Mapping[int, int]) -> Subnetwork:
    """The watched variables and their ancestors, inside the trap space with the ``held`` values."""
    watched = tuple(watched)
    kept = ancestors(rules, watched, held)
    return Subnetwork(kept, feedback_core(kept), watched)
