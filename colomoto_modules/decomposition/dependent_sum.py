"""Ruet's theorem, and the choice of how to hold each independent part of its dependent sum."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from threading import RLock
from typing import NoReturn

from colomoto_modules.caching import cached_property
from colomoto_modules.decomposition import control
from colomoto_modules.decomposition.elimination import TooWide
from colomoto_modules.decomposition.parts import Part, Product, Sum
from colomoto_modules.decomposition.symbolic import Families
from colomoto_modules.decomposition.tables import tabulate
from colomoto_modules.engines.native.bit_sets import BitSetEngine, fixed_points
from colomoto_modules.engines.native.order import variable_order
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.protocol import Flips, SmallEngine, SmallModules
from colomoto_modules.logic import graph
from colomoto_modules.logic.bdd import Space
from colomoto_modules.logic.function import Function, Rules, under_state
from colomoto_modules.logic.graph import Module
from colomoto_modules.logic.state_set import OSCILLATES, BitSet, StateSet
from colomoto_modules.supervision import past_limit, working_on

MAX_DEPTH = 100
"""Nested branches. Each takes a few frames of Python's stack."""

OTHER_ENGINES_TABLES = 8
"""Other engines are slower, so a larger module is first controlled and decomposed again."""

OTHER_ENGINES_ROWS = 500
"""They cannot fall back on BDDs, so their tables may be longer."""

BYTES_PER_ROW = 400
Engine = Tuning | SmallEngine
Key = tuple[tuple[tuple[int, Function], ...], frozenset[int], bool]


class Solver:
    """Solves a network and its mutants, and remembers every part that it has solved.

    ``engine`` is the native engine's tuning, or another engine. Hold ``lock`` while using it.
    """

    def __init__(
        self, names: Sequence[str], rules: Rules, engine: Tuning | SmallEngine, max_memory: int
    ) -> None:
        self.names = names
        self.max_memory = max_memory
        self.native = isinstance(engine, Tuning)
        if isinstance(engine, Tuning):
            self.tuning = engine
            self.small = SmallModules(BitSetEngine(engine.bit_set_variables), names)
            self.table_variables = engine.bit_set_variables
        else:
            self.tuning = Tuning(table_rows=OTHER_ENGINES_ROWS)
            self.small = SmallModules(engine, names)
            self.table_variables = min(engine.max_variables, OTHER_ENGINES_TABLES)
        self.lock = RLock()
        self._rules = rules
        self._parts: dict[Key, Part] = {}

    @cached_property
    def families(self) -> Families:
        order = variable_order(control.propagate(self._rules)[1], self._rules)
        return Families(Space(order, self.max_memory), self.tuning, self.names)

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a lazy result holds its solver, and cannot be pickled or deep-copied. Store the list "
            "from attractors(), a DataFrame from to_dataframe(), or the network instead."
        )

    def fork(self) -> "Solver":
        """A solver that starts with all that this one knows, and keeps what it learns to itself."""
        fork = Solver.__new__(Solver)
        vars(fork).update(vars(self))
        fork._parts = dict(self._parts)
        fork.families = self.families.fork()
        return fork

    def controlled(self, rules: Rules, module: Module, states: StateSet) -> Rules:
        """The other variables' rules, controlled by a cyclic attractor of a source module."""
        return control.under_oscillation(rules, module, states, self.families.space)

    def dependent_sum(
        self, rules: Rules, wanted: Collection[int] = (), fixed_only: bool = False, depth: int = 0
    ) -> Product:
        """The attractors, or only the fixed points. They can be narrowed on ``wanted``."""
        constants, rules = control.propagate(rules)
        modules = graph.strong_modules(rules)
        cyclic = [module[0] for module in modules if graph.has_cycle(rules, module)]
        core = graph.upstream_of(rules, [*cyclic, *(v for v in wanted if v in rules)])
        parts = []
        for group in graph.independent_parts(rules, [m for m in modules if m[0] in core]):
            own = {v: rules[v] for module in group for v in module}
            asked = frozenset(v for v in own if v in wanted)
            key = tuple(own.items()), asked, fixed_only
            if key not in self._parts:
                self._parts[key] = self._connected(own, group, asked, fixed_only, depth)
            parts.append((own.keys(), self._parts[key]))
        followers = {module[0]: rules[module[0]] for module in modules if module[0] not in core}
        return Product(parts, constants, followers=followers)

    def _connected(
        self,
        rules: Rules,
        modules: list[Module],
        wanted: frozenset[int],
        fixed_only: bool,
        depth: int,
    ) -> Part:
        """Tables if the modules are small and few interact; else BDDs, or case by case."""
        solve = self._fixed_points if fixed_only else self.small.attractors
        if max(map(len, modules)) <= self.table_variables:
            rows = self.tuning.table_rows * len(modules) * max(1, len(modules) // 20)
            with suppress(TooWide):
                rows = min(rows, self.max_memory // BYTES_PER_ROW)
                return tabulate(rules, modules, solve, self.names, rows)
        if self.tuning.symbolic and (self.native or fixed_only):
            return self.families.sum(rules, modules, fixed_only)
        parents = graph.parent_modules(rules, modules)
        sources = [module for module, above in zip(modules, parents, strict=True) if not above]
        small = [module for module in sources if len(module) <= self.small.engine.max_variables]
        working_on(sources[0], self.names)
        if not small:
            raise self.too_large()
        if depth == MAX_DEPTH:
            limit = f"reached the limit of {MAX_DEPTH} nested cases"
            raise past_limit(limit, "Use engine='native', or fix some inputs.")
        top = min(small, key=lambda module: _left_after(rules, module))
        working_on(top, self.names)
        flips = control.small_module(control.wire(rules, top, {})[1], [])
        return self._theorem(rules, top, solve(top, flips), wanted, fixed_only, depth)

    def _theorem(
        self,
        rules: Rules,
        top: Module,
        attractors: list[BitSet],
        wanted: frozenset[int],
        fixed_only: bool,
        depth: int,
    ) -> Part:
        """A(N) is the sum, over the attractors ``a`` of a source module, of ``a x A(N(I, a))``."""
        alternatives = []
        for a in attractors:
            witness = dict(zip(top, a.least, strict=True))
            if a.size == 1:
                rest = under_state(rules, witness)
            else:
                rest = control.under_oscillation(rules, top, a, self.families.space)
            below = self.dependent_sum(rest, wanted, fixed_only, depth + 1)
            moving = [v for v, value in zip(top, a.pattern, strict=True) if value == OSCILLATES]
            alternatives.append(Product([(rest.keys(), below)], witness, moving))
        return Sum(alternatives)

    def _fixed_points(self, module: Module, flips: Flips) -> list[BitSet]:
        return [self.small.state_set(len(module), bits) for bits in fixed_points(flips)]

    def too_large(self) -> Exception:
        """The error for a controlled module that the engine does not take."""
        engine = self.small.engine
        return past_limit(
            f"the {engine.name} engine reached its limit of {engine.max_variables} variables",
            "Use engine='native', or fix some variables of that module.",
        )


def _left_after(rules: Rules, module: Module) -> int:
    """How many edges remain with a module all off and all on: a guess at which to branch on."""
    cases = (under_state(rules, dict.fromkeys(module, value)) for value in (0, 1))
    return sum(
        len(rule.variables) for case in cases for rule in control.propagate(case)[1].values()
    )
