"""Control: under an upstream attractor ``a``, a module has the transitions of all states of ``a``.

    flip_v(y) = exists x in a: flip_v(x, y)

:class:`Controller` does just that, for one attractor. The sum needs a module under all upstream
attractors at once, so :func:`controlled_modules` rewrites the rules until the control depends only
on the *pattern* of each outside regulator: 0, 1, or oscillating. Such a regulator is a *wire*.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from graphlib import TopologicalSorter
from typing import NamedTuple

from ..budget import check_memory, spend
from ..lazy import cached_property
from ..logic.bdd import Bdd, Space, and_exists
from ..logic.diagram import Builder
from ..logic.function import Function, Rules, built, identity, under_state
from ..logic.graph import Module
from ..logic.state_set import OSCILLATES, StateSet
from ..logic.weights import BYTES_PER_TEST, STEPS_PER_TEST
from ..supervision import Activity, busy_with, checkpoint, working_on

Group = list[Module]
"""Modules that are solved as one. The largest comes first."""

Partition = list[Group]
"""Groups in topological order."""

NAMING_SHARE = 1 / 8
"""Messages name a group after its largest module, if that has this share of its variables."""

WIRES_ADVICE = "fix some inputs, or some variables that many modules read"

Piece = tuple[Module, StateSet]
"""Variables that oscillate together, and their states. Different pieces are independent."""


class Controller:
    """Controls rules by one attractor. It keeps its BDD space, since starting one is slow."""

    @cached_property
    def _space(self) -> Space:
        return Space([])

    def under(self, rules: Rules, resting: Mapping[int, int], pieces: Iterable[Piece]) -> Rules:
        """The rules, controlled by variables at rest and by those pieces that are outside them."""
        rules = under_state(rules, resting)
        for module, states in pieces:
            if module[0] in rules:
                continue
            place = {u: position for position, u in enumerate(module)}
            for v, rule in rules.items():
                if not place.keys().isdisjoint(rule.variables):
                    met = states.projected({place[u] for u in rule.variables if u in place})
                    rules[v] = self._quantified(v, rule, met.renumbered(module), place.keys())
        return rules

    def _quantified(
        self, v: int, rule: Function, states: Function, upstream: Iterable[int]
    ) -> Function:
        """The rule by which ``v`` can move wherever it can in one of the upstream states."""
        space = self._space
        order = list(dict.fromkeys([*rule.variables, v]))
        while len(space.order) < len(order):
            space.extend(len(space.order))
        copies: dict[int, Bdd] = {u: space.state(level) for level, u in enumerate(order)}
        gone = space.all_of(copies[u] for u in upstream if u in copies)
        flips = and_exists(space.apply(rule, copies) ^ copies[v], space.apply(states, copies), gone)
        return space.export(space.charge(flips ^ copies[v])).renumbered(order)


class ControlledModule(NamedTuple):
    """A group of strong modules, with its rules over the numbers of a task.

    Attributes:
        variables: Those of the group. They get the first numbers; then come probes, then wires.
        probes: Negative numbers that stand for functions of the variables. They are wires too.
        wires: The outside regulators.
        outputs: The variables and probes that are wires downstream, each with its number here.
    """

    group: Group
    variables: tuple[int, ...]
    probes: tuple[int, ...]
    wires: tuple[int, ...]
    rules: tuple[Function, ...]
    probe_rules: tuple[Function, ...]
    outputs: dict[int, int]

    def names(self, names: Sequence[str]) -> list[str]:
        """Those of its variables. One that a question has added is called by its number."""
        return [names[v] if v < len(names) else f"_{v}" for v in self.variables]


def controlled_modules(
    rules: Rules, partition: Partition, with_probes: bool = False
) -> list[ControlledModule]:
    """Each group with its wires. Those that oscillate are independent only ``with_probes``."""
    probes: dict[Function, int] = {}
    if with_probes and len(partition) > 1:
        rules = _with_independent_wires(rules, partition, probes)
    probes_of: dict[int, list[Function]] = {}
    for probe in probes:
        probes_of.setdefault(probe.variables[0], []).append(probe)
    modules = []
    for group in partition:
        checkpoint()
        variables = tuple([v for module in group for v in module])
        tests = [probe for v in variables for probe in probes_of.get(v, ())]
        own_probes = tuple([probes[probe] for probe in tests])
        number = {v: i for i, v in enumerate(variables + own_probes)}
        for v in variables:
            for u in rules[v].variables:
                number.setdefault(u, len(number))
        wires = tuple(number)[len(variables) + len(own_probes) :]
        own_rules = tuple([rules[v].renumbered(number) for v in variables])
        probe_rules = tuple([probe.renumbered(number) for probe in tests])
        modules.append(
            ControlledModule(group, variables, own_probes, wires, own_rules, probe_rules, {})
        )
    if read := {wire for module in modules for wire in module.wires}:
        for module in modules:
            for i, v in enumerate(module.variables + module.probes):
                if v in read:
                    module.outputs[v] = i
    return modules


def _with_independent_wires(
    rules: Rules, partition: Partition, probes: dict[Function, int]
) -> Rules:
    """Make each rule read probes of a module, in place of several of its variables.

    An attractor is a product over its strong modules, so only regulators from the same one can be
    tied together. The probes are added to ``probes``.
    """
    home = {v: m[0] for group in partition for m in group if len(m) > 1 for v in m}
    rules = dict(rules)
    for group in partition:
        checkpoint()
        inside = {module[0] for module in group}
        for v in (v for module in group for v in module):
            tied: dict[int, list[int]] = {}
            for u in rules[v].variables:
                if u in home and home[u] not in inside:
                    tied.setdefault(home[u], []).append(u)
            for regulators in tied.values():
                if len(regulators) > 1:
                    rules[v] = _through_probes(v, rules[v], regulators, probes)
    return rules


def _through_probes(
    v: int, rule: Function, regulators: list[int], probes: dict[Function, int]
) -> Function:
    """The rule, with a probe for each of its cofactors over these regulators.

    A probe is on where the regulators' values give its cofactor. With ``a`` and ``b`` in one
    module, ``a & b | c`` becomes ``p | c`` for a probe ``p = a & b``, or the same with ``!p``.

    Under control the variable has the moves of each cofactor that occurs, that is, of each whose
    probe can be on. If all probes are off it stays put, which adds no move. Of two cofactors, the
    second occurs just where the probe of the first can be off.
    """
    classes = _cofactors(rule, [u for u in regulators if u in rule.variables])
    otherwise = classes.popitem()[0] if len(classes) <= 2 else identity(v)
    cases = [(probes.setdefault(test, ~len(probes)), rest) for rest, test in classes.items()]
    return _first_that_holds(cases, otherwise)


def _cofactors(rule: Function, variables: Sequence[int]) -> dict[Function, Function]:
    """Each rule that values of ``variables`` can leave, with the condition on them for that.

    ``variables`` are in the rule's own order.
    """
    layers, rests = [], [rule]
    for v in variables:
        nodes = 2 * sum(len(rest.diagram.nodes) + 1 for rest in rests)
        spend(STEPS_PER_TEST * nodes)
        check_memory(BYTES_PER_TEST * nodes)
        after: dict[Function, int] = {}
        layers.append(
            [[after.setdefault(r.restrict({v: bit}), len(after)) for bit in (0, 1)] for r in rests]
        )
        rests = list(after)
    spend(len(rests) * sum(map(len, layers)))
    conditions = {}
    for rest in rests:
        checkpoint()
        builder, below = Builder(), [int(other is rest) for other in rests]
        for position in reversed(range(len(variables))):
            below = [builder.node(position, below[lo], below[hi]) for lo, hi in layers[position]]
        conditions[rest] = built(builder, below[0], variables)
    return conditions


def _first_that_holds(cases: Sequence[tuple[int, Function]], otherwise: Function) -> Function:
    """The function of the first case whose probe is on. All are cofactors of one rule."""
    functions = [function for _, function in cases] + [otherwise]
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for variables, _ in functions:
        for i, v in enumerate(variables):
            sorter.add(v, *variables[max(i - 1, 0) : i])
    order = [*(probe for probe, _ in cases), *sorter.static_order()]
    place = {v: i for i, v in enumerate(order)}
    builder = Builder()
    roots = [builder.copy(diagram, [place[v] for v in tested]) for tested, diagram in functions]
    root = roots.pop()
    while roots:
        root = builder.node(len(roots) - 1, root, roots.pop())
    return built(builder, root, order)


def oscillating_variables(pieces: Iterable[Piece]) -> set[int]:
    """The variables that take both values."""
    patterns = (zip(module, states.pattern, strict=True) for module, states in pieces)
    return {v for pairs in patterns for v, pattern in pairs if pattern == OSCILLATES}


def announce(group: Group, names: Sequence[str]) -> None:
    """Say, for progress and errors, that an engine has this group."""
    size = sum(map(len, group))
    if len(group) == 1 or len(group[0]) >= NAMING_SHARE * size:
        working_on(group[0], names)
    else:
        busy_with(partial(_interlocked, len(group), size))


def _interlocked(count: int, size: int) -> Activity:
    task = f"solving {count:,} interlocked modules together ({size:,} variables)"
    return Activity(task, WIRES_ADVICE)
