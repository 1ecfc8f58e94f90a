"""The top of the dependent sum, written out choice by choice, with exact counts for the rest."""

from dataclasses import dataclass, field
from typing import NamedTuple

from colomoto_modules.decomposition.factors import Piece, oscillating_in
from colomoto_modules.decomposition.parts import Part
from colomoto_modules.logic import graph
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.graph import Module
from colomoto_modules.questions.attractor import size_of
from colomoto_modules.questions.products import Pattern
from colomoto_modules.questions.selection import Selection, witnesses_of
from colomoto_modules.supervision import working_on

MAX_BRANCHES = 14
BRANCHES_OF_A_FORK = 6
OPTIONS_TRIED = 64


class Taken(NamedTuple):
    """An attractor of one controlled module."""

    pattern: Pattern
    size: int


@dataclass(eq=False)
class Fork:
    """All that is still undecided, as the rules left after control.

    Once it is unfolded, it has a branch for some attractors of one module; ``left_out`` of its
    ``count`` attractors lie on no branch.
    """

    rules: Rules
    count: int
    branches: list["Branch"] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return self.count - sum(branch.rest.count for branch in self.branches)


class Branch(NamedTuple):
    """A module's choice, the modules that then have none, and what remains."""

    choice: Taken | None
    forced: list[Taken]
    rest: Fork


def unfold(selection: Selection, max_depth: int) -> Branch:
    """The modules that never have a choice, then forks, breadth first while there is room."""
    if selection.problem.start:
        raise ValueError(
            "reachability does not split into modules: draw the sum of a result that was solved "
            "without reachable_from"
        )
    if not selection.count:
        raise ValueError("this result has no attractor to draw")
    return selection.problem.run(lambda: _Unfolding(selection).run(max_depth))


class _Unfolding:
    def __init__(self, selection: Selection) -> None:
        self.problem = selection.problem
        self.conditions = selection.conditions
        self.fixed_only = selection.fixed_only
        self.count = selection.count
        self.forks: dict[tuple[tuple[int, Function], ...], Fork] = {}

    def run(self, max_depth: int) -> Branch:
        self.modules = self.problem.modules
        self.targets = graph.targets_of(self.problem.rules)
        self.reach = _reach(self.problem.rules, self.modules)
        root = self._branch(None, dict(self.problem.rules), self.count)
        pending, depth, room = [root.rest], {root.rest: 0}, MAX_BRANCHES
        for fork in pending:
            if fork.rules and not fork.branches and depth[fork] < max_depth and room > 0:
                self._split(fork)
                room -= len(fork.branches)
                for *_, rest in fork.branches:
                    depth[rest] = max(depth.get(rest, 0), depth[fork] + 1)
                    pending.append(rest)
        return root

    def _split(self, fork: Fork) -> None:
        """Branch on the undecided source module that has the most modules below it."""
        sources = (module for module in self.modules if self._is_source(fork.rules, module))
        module = max(sources, key=self.reach.__getitem__)
        own = {v: fork.rules[v] for v in module}
        options = self._sum(own)
        tried = range(min(options.count, OPTIONS_TRIED))
        for witness in sorted(witnesses_of(self.problem, options, tried)):
            rules = dict(fork.rules)
            choice = self._take(rules, module, witness)
            if count := self._sum(rules).count:
                fork.branches.append(self._branch(choice, rules, count))
            if len(fork.branches) == BRANCHES_OF_A_FORK or not fork.left_out:
                return

    def _branch(self, choice: Taken | None, rules: Rules, count: int) -> Branch:
        forced = []
        for module in self.modules:
            if self._is_source(rules, module):
                options = self._sum({v: rules[v] for v in module})
                if options.count == 1:
                    [witness] = witnesses_of(self.problem, options, [0])
                    forced.append(self._take(rules, module, witness))
        # Equal rules have equal attractors: this sharing is what keeps the sum small.
        rest = self.forks.setdefault(tuple(rules.items()), Fork(rules, count))
        return Branch(choice, forced, rest)

    def _take(self, rules: Rules, module: Module, witness: bytes) -> Taken:
        """Remove a source module, and control the other rules by one of its attractors."""
        working_on(module, self.problem.names)
        factorizer = self.problem.factorizer_of({v: rules.pop(v) for v in module})
        pieces: list[Piece] = [] if factorizer.is_steady(witness) else factorizer.pieces(witness)
        changing = oscillating_in(pieces)
        resting = {v: witness[v] for v in module if v not in changing}
        touched = {t: rules[t] for v in module for t in self.targets[v] if t in rules}
        rules.update(self.problem.controlled(touched, resting, pieces))
        pattern: Pattern = {self.problem.names[v]: resting.get(v, "*") for v in module}
        return Taken(pattern, size_of(pieces))

    def _sum(self, rules: Rules) -> Part:
        conditions = {v: value for v, value in self.conditions.items() if v in rules}
        part = self.problem.attractors_of(rules, conditions, self.fixed_only)
        return part.narrowed(conditions) if conditions else part

    @staticmethod
    def _is_source(rules: Rules, module: Module) -> bool:
        return module[0] in rules and all(u in module for v in module for u in rules[v].variables)


def _reach(rules: Rules, modules: list[Module]) -> dict[Module, int]:
    """For each module, how many modules it has a path to."""
    below = [1 << i for i in range(len(modules))]
    for child, parents in reversed(list(enumerate(graph.parent_modules(rules, modules)))):
        for parent in parents:
            below[parent] |= below[child]
    return {module: mask.bit_count() for module, mask in zip(modules, below, strict=True)}
