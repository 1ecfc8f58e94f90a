"""Which modules go to the engine together, and the wires between such blocks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from colomoto_modules.engines.protocol import Grain
from colomoto_modules.logic import graph
from colomoto_modules.logic.canonical import renumbered
from colomoto_modules.logic.cofactors import cofactor_classes, first_that_holds
from colomoto_modules.logic.function import Function, Rules, identity, is_input
from colomoto_modules.logic.graph import Module
from colomoto_modules.supervision import checkpoint

Group = list[Module]
"""Modules that are solved together, which is always exact. The largest comes first."""

PRIVATE_DEPTH = 8
MANY_WIRES = 6


class Block(NamedTuple):
    """A group of modules, numbered as in a task. Probes have negative numbers outside it."""

    modules: Group
    variables: tuple[int, ...]
    probes: tuple[int, ...]
    wires: tuple[int, ...]
    rules: tuple[Function, ...]
    probe_rules: tuple[Function, ...]


def grouped(rules: Rules, modules: list[Module], grain: Grain) -> list[Group]:
    """Groups in topological order. A demanding module takes in the sources that only it reads."""
    sizes = sorted(len(module) for module in modules if len(module) > grain.small_variables)
    if not grain.any_size:
        return [[module] for module in modules]
    if sizes and 2 * sizes[-1] > sum(sizes) and len(rules) <= grain.dominance * sizes[-1]:
        return [whole(modules)]
    targets = graph.targets_of(rules)
    groups: list[Group] = []
    owner: dict[int, tuple[int, int]] = {}
    for module in reversed(modules):
        v = module[0]
        if owner and (is_input(v, rules[v]) or not graph.has_cycle(rules, module)):
            readers = [owner.get(t, (-1, 0)) for t in targets[v] if t != v]
            i, depth = max(readers, default=(-1, 0))
            if i >= 0 and min(readers)[0] == i and depth < PRIVATE_DEPTH:
                groups[i].append(module)
                owner[v] = i, depth + 1
                continue
        if len(module) > grain.small_variables or _has_many_wires(rules, module):
            owner.update(dict.fromkeys(module, (len(groups), 0)))
        groups.append([module])
    return groups[::-1]


def _has_many_wires(rules: Rules, module: Module) -> bool:
    regulators = {u for v in module for u in rules[v].variables}
    return len(regulators.difference(module)) > MANY_WIRES


def whole(modules: list[Module]) -> Group:
    """All modules as one group."""
    return sorted(modules, key=len, reverse=True)


def wired(rules: Rules, groups: Sequence[Group], may_oscillate: bool) -> Iterator[Block]:
    """The blocks, with rules that read only independent wires.

    An attractor is a product over its modules, so only regulators from one module can be tied
    together. A rule that has several such reads probes of that module instead.
    """
    probes: dict[Function, int] = {}
    if may_oscillate and len(groups) > 1:
        home = {
            v: module for group in groups for module in group if len(module) > 1 for v in module
        }
        rules = dict(rules)
        for group in groups:
            checkpoint()
            own = {module[0] for module in group}
            for v in (v for module in group for v in module):
                tied: dict[int, list[int]] = {}
                for u in rules[v].variables:
                    if u in home and home[u][0] not in own:
                        tied.setdefault(home[u][0], []).append(u)
                for regulators in tied.values():
                    if len(regulators) > 1:
                        rules[v] = _through_probes(v, rules[v], regulators, probes)
    probed: dict[int, list[Function]] = {}
    for probe in probes:
        probed.setdefault(probe.variables[0], []).append(probe)
    for group in groups:
        checkpoint()
        variables = tuple([v for module in group for v in module])
        tests = [probe for v in variables for probe in probed.get(v, ())]
        numbers = tuple([probes[probe] for probe in tests])
        number = {v: i for i, v in enumerate(variables + numbers)}
        for v in variables:
            for u in rules[v].variables:
                number.setdefault(u, len(number))
        yield Block(
            group,
            variables,
            numbers,
            tuple(number)[len(variables) + len(numbers) :],
            tuple([renumbered(rules[v], number) for v in variables]),
            tuple([renumbered(probe, number) for probe in tests]),
        )


def _through_probes(
    v: int, rule: Function, regulators: list[int], probes: dict[Function, int]
) -> Function:
    """The rule, with one probe for each function that the regulators can leave of it.

    Under control the variable has the moves of each function that occurs, that is, of each whose
    probe can be on. If all probes are off it stays put, which adds no move. Of two functions, the
    second occurs just where the probe of the first can be off.
    """
    classes = cofactor_classes(rule, [u for u in regulators if u in rule.variables])
    otherwise = classes.popitem()[0] if len(classes) <= 2 else identity(v)
    cases = [(probes.setdefault(test, ~len(probes)), rest) for rest, test in classes.items()]
    return first_that_holds(cases, otherwise)
