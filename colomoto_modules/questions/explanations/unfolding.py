"""Going down the dependent sum, one module's attractor at a time, with the rest counted."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ...decomposition.control import Piece, oscillating_variables
from ...decomposition.parts import Part
from ...engines.protocol import Conditions
from ...logic.function import Rules
from ...logic.graph import Module, parent_modules, targets_of, upstream_of
from ...logic.state_set import OSCILLATES
from ...network.levels import Pattern
from ...supervision import working_on
from ..attractors.attractor import count_states
from ..attractors.phenotypes import check_free_inputs, inputs_among, tally_phenotypes
from ..attractors.selection import Selection
from ..markers import Markers, Phenotypes
from ..problem import Problem, solving

MAX_BRANCHES = 14
"""More branches make the picture illegible."""

BRANCHES_TO_PHENOTYPES = 18
"""With markers, boxes are smaller, and more fit."""

BRANCHES_OF_A_FORK = 6
"""So many fit side by side."""


OPTIONS_TRIED = 64
"""The most attractors of a module that are tried for branches that the result's conditions
allow."""

SOURCES_COMPARED = 6
"""The most source modules whose splits are compared: each costs a count for every branch."""


class Taken(NamedTuple):
    """An attractor of one controlled module."""

    pattern: Pattern
    size: int


class Remainder(NamedTuple):
    """The rules that control has left, and the pattern of each readout no longer among them."""

    rules: Rules
    known: dict[int, int]

    def copy(self) -> "Remainder":
        return Remainder(dict(self.rules), dict(self.known))


class Descent:
    """Make and use it within ``problem.run``.

    Attributes:
        problem: The one given, with a follower for each formula of the markers.
        readouts: The variables that decide the phenotype.
    """

    def __init__(
        self,
        problem: Problem,
        markers: Markers | None,
        conditions: Conditions | None = None,
        fixed_only: bool = False,
    ) -> None:
        self.problem, self.readouts = problem.with_readouts(markers.readouts if markers else ())
        self._markers = markers
        self._conditions = conditions or {}
        self._fixed_only = fixed_only
        self._targets = targets_of(self.problem.rules)

    def top(self) -> Remainder:
        return Remainder(dict(self.problem.rules), {})

    def take(self, remainder: Remainder, module: Module, witness: bytes) -> Taken:
        """Remove a source module, and control the other rules by one of its attractors."""
        problem, rules = self.problem, remainder.rules
        working_on(module, problem.names)
        factorizer = problem.make_factorizer({v: rules.pop(v) for v in module})
        pieces: list[Piece] = [] if factorizer.is_steady(witness) else factorizer.pieces(witness)
        changing = oscillating_variables(pieces)
        resting = {v: witness[v] for v in module if v not in changing}
        touched = {t: rules[t] for v in module for t in self._targets[v] if t in rules}
        rules.update(problem.solver.controller.under(touched, resting, pieces))
        readouts = (v for v in self.readouts if v in module)
        remainder.known.update((v, resting.get(v, OSCILLATES)) for v in readouts)
        return Taken({problem.names[v]: resting.get(v, "*") for v in module}, count_states(pieces))

    def attractors(self, rules: Rules, wanted: tuple[int, ...] = ()) -> Part:
        """Those of some rules that meet the conditions."""
        conditions = {v: value for v, value in self._conditions.items() if v in rules}
        part = self.problem.solve_rules(rules, {*conditions, *wanted}, self._fixed_only)
        return part.narrowed(conditions) if conditions else part

    def phenotypes(self, remainder: Remainder) -> Phenotypes:
        """How many remaining attractors have each phenotype. With no markers it is ``()``."""
        undecided = tuple(v for v in self.readouts if v not in remainder.known)
        part = self.attractors(remainder.rules, undecided)
        if self._markers is None:
            return {(): part.count} if part.count else {}
        if not (self._conditions or self._fixed_only):
            check_free_inputs(inputs_among(self._markers, self.problem, remainder.rules))
        return tally_phenotypes(part, self.readouts, self._markers, remainder.known)


@dataclass(eq=False)
class Fork:
    """All that is still undecided, with the number of its attractors that have each phenotype.

    Once it is unfolded, it has a branch for some attractors of one module.
    """

    remainder: Remainder
    phenotypes: Phenotypes
    branches: list["Branch"] = field(default_factory=list)

    @property
    def left_out(self) -> Phenotypes:
        """The attractors that lie on no branch."""
        left = Counter(self.phenotypes)
        for branch in self.branches:
            left -= Counter(branch.rest.phenotypes)
        return left


class Branch(NamedTuple):
    """A module's choice, the modules that then have none, and what remains."""

    choice: Taken | None
    forced: list[Taken]
    rest: Fork


_Option = tuple[Taken, Remainder, Phenotypes]


@solving("unfolding the sum", "lower max_depth")
def unfold(selection: Selection, max_depth: int, markers: Markers | None = None) -> Branch:
    """The modules that never have a choice, then forks, breadth first while the picture has space.

    With markers, a fork that has only one phenotype is left as it is.
    """
    if selection.problem.has_start:
        raise ValueError(
            "reachability does not split into modules: draw the sum of a result that was solved "
            "without reachable_from"
        )
    if not selection.count:
        raise ValueError("this result has no attractor to draw")
    return _Unfolding(selection, markers).run(max_depth)


class _Unfolding:
    def __init__(self, selection: Selection, markers: Markers | None) -> None:
        problem = selection.problem
        self.descent = Descent(problem, markers, selection.conditions, selection.fixed_only)
        self.has_markers = markers is not None
        self.modules = problem.modules
        self.reach = _reach(problem.rules, self.modules)
        self.forks: dict[object, Fork] = {}

    def run(self, max_depth: int) -> Branch:
        top = self.descent.top()
        forced = self._settle(top)
        root = Branch(None, forced, Fork(top, self.descent.phenotypes(top)))
        pending, depth = [root.rest], {root.rest: 0}
        branches_left = BRANCHES_TO_PHENOTYPES if self.has_markers else MAX_BRANCHES
        for fork in pending:
            is_open = len(fork.phenotypes) > 1 if self.has_markers else bool(fork.remainder.rules)
            if is_open and not fork.branches and depth[fork] < max_depth and branches_left > 0:
                fork.branches = [self._branch(*choice) for choice in self._best_split(fork)]
                branches_left -= len(fork.branches)
                for *_, rest in fork.branches:
                    depth[rest] = max(depth.get(rest, 0), depth[fork] + 1)
                    pending.append(rest)
        return root

    def _best_split(self, fork: Fork) -> list[_Option]:
        """Branch on the source module with the most below it, or that best parts the phenotypes."""
        rules = fork.remainder.rules
        sources = [module for module in self.modules if _is_source(rules, module)]
        sources.sort(key=self.reach.__getitem__, reverse=True)
        if self.has_markers:
            above_markers = upstream_of(rules, [v for v in self.descent.readouts if v in rules])
            sources = [module for module in sources if module[0] in above_markers] or sources
        if not self.has_markers or len(sources) > SOURCES_COMPARED:
            return self._split(fork, sources[0])
        return min((self._split(fork, module) for module in sources), key=_mixture)

    def _split(self, fork: Fork, module: Module) -> list[_Option]:
        options = self.descent.attractors({v: fork.remainder.rules[v] for v in module})
        tried = range(min(options.count, OPTIONS_TRIED))
        choices: list[_Option] = []
        left = sum(fork.phenotypes.values())
        for witness in sorted(self.descent.problem.witnesses(options, tried)):
            remainder = fork.remainder.copy()
            taken = self.descent.take(remainder, module, witness)
            if phenotypes := self.descent.phenotypes(remainder):
                choices.append((taken, remainder, phenotypes))
                left -= sum(phenotypes.values())
            if len(choices) == BRANCHES_OF_A_FORK or not left:
                break
        return choices

    def _branch(self, choice: Taken, remainder: Remainder, phenotypes: Phenotypes) -> Branch:
        if self.has_markers:  # A tree, so that the counts at its ends add up.
            forced = self._settle(remainder) if len(phenotypes) > 1 else []
            return Branch(choice, forced, Fork(remainder, phenotypes))
        forced = self._settle(remainder)
        # Equal rules have equal attractors: this sharing is what keeps the sum small.
        rest = self.forks.setdefault(tuple(remainder.rules.items()), Fork(remainder, phenotypes))
        return Branch(choice, forced, rest)

    def _settle(self, remainder: Remainder) -> list[Taken]:
        """Take each module that has no choice."""
        forced = []
        for module in self.modules:
            if _is_source(remainder.rules, module):
                options = self.descent.attractors({v: remainder.rules[v] for v in module})
                if options.count == 1:
                    [witness] = self.descent.problem.witnesses(options, [0])
                    forced.append(self.descent.take(remainder, module, witness))
        return forced


def _is_source(rules: Rules, module: Module) -> bool:
    return module[0] in rules and all(u in module for v in module for u in rules[v].variables)


def _mixture(choices: list[_Option]) -> int:
    """How many more phenotypes the branches have than one each."""
    return sum(len(phenotypes) - 1 for *_, phenotypes in choices)


def _reach(rules: Rules, modules: list[Module]) -> dict[Module, int]:
    """For each module, how many modules it has a path to."""
    below = [1 << i for i in range(len(modules))]
    for child, parents in reversed(list(enumerate(parent_modules(rules, modules)))):
        for parent in parents:
            below[parent] |= below[child]
    return {module: mask.bit_count() for module, mask in zip(modules, below, strict=True)}
