"""The choice of route: every way to cut a network for the theorem, and which of them goes first.

The theorem holds for any partition in which no edge points upstream, so the choice changes only the
time. Two *routes* take the strong modules *apart*, or merge them and solve them *whole*. The third,
*branching*, takes the attractors of one source module in turn. Each is at times a thousand times
slower than another, so they race, and a guess only says which goes first.

To add a route, write a function that gives a ``Part``, and enter it in :func:`solve_by_routes`. It
can solve any partition with ``by_partition``. ``SizeLimits.route`` lets a test force it by name.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple, TypeVar

from ..budget import Race, attempt
from ..engines.protocol import Conditions, Labels, SizeLimits
from ..errors import LimitError
from ..logic.function import Function, Rules, is_input
from ..logic.graph import Module, feedback_core, has_cycle, independent_parts, targets_of
from .control import Partition
from .factor_graph import FactorGraph
from .parts import Part, joint_conditions

Result = TypeVar("Result")

HEAD_START = 120_000
HEAD_START_PER_VARIABLE = 2_000
"""The steps that the first route has alone: 30 ms, and what a sum of small modules costs for each
variable. Most networks are solved by then, and never pay for a second route."""

HEAD_START_PER_LARGE_VARIABLE = 10_000
"""Where apart goes first, it gets this much more for each variable of a large module: a few times
what one costs in published models. Then a long chain of those is not raced in vain."""

MOST_SHARE = 1 / 2
"""Each other route gets at most this share of the first one's steps. A race then costs at most
about ten times its winner."""

LEAST_SHARE = 1 / 32
"""Each other route gets at least this share, however unlikely it is to win."""

GIANT_MODULE = 50
"""Past this size a module can take minutes by any route, so the others' share falls as it grows."""

DOMINANCE = 16
"""Whole goes first if a large module has at least 1 / DOMINANCE of the variables. In published
models, such a module costs more under all patterns of its wires than with the modules upstream
merged in."""


MANY_WIRES = 6
"""A module with more outside regulators is not solved case by case, but symbolically."""

INTERLOCKED_SHARE = 1 / 3
"""Whole also goes first if this share of the variables is in small modules with many wires, as in a
batch of mutants. Each would need BDDs of its own, and their weights would be wide."""

PRIVATE_DEPTH = 8
"""A module that needs BDDs takes in the inputs and acyclic variables that only it reads, from up to
this far upstream. That spares it wires, while a long chain is quicker apart."""


ComponentKey = tuple[tuple[tuple[int, Function], ...], bool]
"""The rules of a connected network, and whether only its fixed points are wanted."""

Route = Callable[[], Part]
"""One way to compute a part."""


class Component(NamedTuple):
    """A connected component of a network, with its strong modules in topological order."""

    rules: Rules
    modules: list[Module]

    def key(self, fixed_only: bool) -> ComponentKey:
        return tuple(self.rules.items()), fixed_only


def components(rules: Rules, modules: list[Module]) -> list[Component]:
    """Group some modules, which include all their regulators, into connected components."""
    parts = independent_parts(rules, modules)
    return [Component({v: rules[v] for module in part for v in module}, part) for part in parts]


class RacePlan(NamedTuple):
    """The partitions to race, with the likely quickest first, and the terms of their race."""

    partitions: list[Partition]
    share: float = MOST_SHARE
    more_head_start: int = 0


def solve_by_routes(
    network: Component,
    limits: SizeLimits,
    find_solved: Callable[[Component], Part | None] | None,
    by_partition: Callable[[Partition], Part],
    by_branching: Route,
    is_nested: bool,
) -> Part:
    """The attractors of a connected network, by whichever route is quickest.

    Args:
        find_solved: Gives the attractors of a network that was solved before, if any was.
        is_nested: Whether the network is what a branch has left.
    """
    if limits.route == "branching" and len(network.modules) > 1:
        return by_branching()
    known = find_solved and _known_routes(network, limits, find_solved)
    partitions, share, steps = known or _guessed_routes(*network, limits)
    steps += _head_start(network.rules)
    routes: list[Route] = [partial(by_partition, partition) for partition in partitions]
    if limits.route or (len(partitions) == 1 and len(partitions[0]) == 1):
        return routes[0]()
    if not is_nested:
        return _raced([*routes, by_branching], steps, share)
    # A race in every branch would multiply the work with each level.
    with suppress(LimitError), attempt(steps):
        return routes[0]()
    return by_branching()


def by_quickest_partition(
    network: Component, limits: SizeLimits, work: Callable[[Partition], Result]
) -> Result:
    """Some other work that goes through the modules in order, apart or whole."""
    partitions, share, steps = _guessed_routes(*network, limits)
    if len(partitions) == 1:
        return work(partitions[0])
    race: Race[Result] = Race(_head_start(network.rules) + steps, share)
    return race.run(*(partial(work, partition) for partition in partitions))


def race_evenly(rules: Rules, routes: Sequence[Route]) -> Part:
    """For routes of which the first is only a little likelier to be the quickest."""
    return _raced(routes, _head_start(rules), MOST_SHARE)


def _known_routes(
    network: Component, limits: SizeLimits, find_solved: Callable[[Component], Part | None]
) -> RacePlan | None:
    """If the network is a solved one with new followers: routes that solve no module again.

    They keep the solved groups, so the engine finds each one's feedback core in its cache. What
    solving took adds to the head start.
    """
    rules, modules = network
    if limits.route or not limits.any_size or len(core := feedback_core(rules)) == len(rules):
        return None
    groups: Partition = []
    steps = 0
    for known in components(rules, [module for module in modules if module[0] in core]):
        part = find_solved(known)
        if isinstance(part, Raced):
            steps += part.head_start
            part = part.part
        if not isinstance(part, FactorGraph):
            return None
        groups += [solved.module.group for solved in part.modules]
    feedback = [g for g in groups if len(g) > 1 or not is_input(g[0][0], rules[g[0][0]])]
    groups += [[module] for module in modules if module[0] not in core]
    # One dominant group takes in the followers, so that they need no wires or probes.
    size = sum(map(len, feedback[0])) if len(feedback) == 1 else 0
    if size > limits.small_variables and len(rules) <= DOMINANCE * size:
        return RacePlan([whole(modules), groups], more_head_start=steps)
    return RacePlan([groups, whole(modules)], more_head_start=steps)


def _guessed_routes(rules: Rules, modules: list[Module], limits: SizeLimits) -> RacePlan:
    """The routes for a connected network. An engine for small modules has only one."""
    if not limits.any_size:
        return RacePlan([[[module] for module in modules]])
    if limits.route == "whole":
        return RacePlan([whole(modules)])
    groups = _apart(rules, modules, limits)
    if limits.route or len(groups) == 1:
        return RacePlan([groups])
    largest, small = max(map(len, modules)), limits.small_variables
    is_dominated = largest > small and len(rules) <= DOMINANCE * largest
    interlocked = sum(len(m) for m in modules if len(m) <= small and _has_many_wires(rules, m))
    # Every route must solve a large module, so the more it weighs, the less they can differ.
    rest = 1 - largest / len(rules) if largest > small else 1
    share = max(MOST_SHARE * rest * min(GIANT_MODULE / largest, 1), LEAST_SHARE)
    if is_dominated or interlocked >= INTERLOCKED_SHARE * len(rules):
        return RacePlan([whole(modules), groups], share)
    large = sum(len(module) for module in modules if len(module) > small)
    return RacePlan([groups, whole(modules)], share, HEAD_START_PER_LARGE_VARIABLE * large)


def _head_start(rules: Rules) -> int:
    """The steps that the first route may take before the other has a turn."""
    return HEAD_START + HEAD_START_PER_VARIABLE * len(rules)


def whole(modules: list[Module]) -> Partition:
    """All modules in one group."""
    return [sorted(modules, key=len, reverse=True)]


def _apart(rules: Rules, modules: list[Module], limits: SizeLimits) -> Partition:
    """Each module alone, except that one that needs BDDs takes in some of its regulators."""
    targets = targets_of(rules)
    groups: Partition = []
    owner: dict[int, tuple[int, int]] = {}  # A variable's group, and how far upstream in it it is
    for module in reversed(modules):
        v = module[0]
        if owner and (is_input(v, rules[v]) or not has_cycle(rules, module)):
            readers = [owner.get(t, (-1, 0)) for t in targets[v] if t != v]
            i, depth = max(readers, default=(-1, 0))
            if i >= 0 and min(readers)[0] == i and depth < PRIVATE_DEPTH:
                groups[i].append(module)
                owner[v] = i, depth + 1
                continue
        if len(module) > limits.small_variables or _has_many_wires(rules, module):
            owner.update(dict.fromkeys(module, (len(groups), 0)))
        groups.append([module])
    return groups[::-1]


def _has_many_wires(rules: Rules, module: Module) -> bool:
    return len({u for v in module for u in rules[v].variables}.difference(module)) > MANY_WIRES


@dataclass(frozen=True)
class Raced:
    """Attractors that several routes lead to.

    The route that counts them quickly may yet be slow to narrow them, so each question is a race.

    Attributes:
        part: What the winner of the last race gave. It numbers the attractors.
        routes: That winner, and then the others. Each remembers its result.
        conditions: What narrows the result of any route to ``part``.
    """

    part: Part
    routes: Sequence[Route]
    head_start: int
    share: float
    conditions: Conditions = field(default_factory=dict)

    @property
    def count(self) -> int:
        return self.part.count

    def narrowed(self, conditions: Conditions) -> Part:
        both = joint_conditions(self.conditions, conditions)
        race: Race[Part] = Race(self.head_start, self.share)
        others = (partial(_narrowed, route, both) for route in self.routes[1:])
        part = race.run(partial(self.part.narrowed, conditions), *others)
        return Raced(part, _winner_first(self.routes, race), self.head_start, self.share, both)

    def tally(self, labels: Labels) -> dict[int, int]:
        def by(route: Route) -> dict[int, int]:
            return _narrowed(route, self.conditions).tally(labels)

        race: Race[dict[int, int]] = Race(self.head_start, self.share)
        others = (partial(by, route) for route in self.routes[1:])
        return race.run(partial(self.part.tally, labels), *others)

    def fill(self, ranks: Sequence[int], states: Sequence[bytearray]) -> None:
        self.part.fill(ranks, states)


def _raced(routes: Sequence[Route], head_start: int, share: float) -> Raced:
    """The part by whichever route is quickest. Later races get what this one took as head start."""
    routes = [cache(route) for route in routes]
    race: Race[Part] = Race(head_start, share)
    part = race.run(*routes)
    return Raced(part, _winner_first(routes, race), max(head_start, race.spent), share)


def _winner_first(routes: Sequence[Route], race: Race[Part]) -> list[Route]:
    return [routes[race.winner], *routes[: race.winner], *routes[race.winner + 1 :]]


def _narrowed(route: Route, conditions: Conditions) -> Part:
    return route().narrowed(conditions) if conditions else route()
