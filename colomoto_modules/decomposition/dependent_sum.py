"""Ruet's theorem: the attractors of a network are a dependent sum over its strong modules."""

from collections.abc import Callable

from ..engines.protocol import Patterns
from ..logic.function import Rules
from .control import ControlledModule, Partition, controlled_modules
from .factor_graph import SolvedModule, sum_of_products
from .parts import Part, Sum

Control = tuple[Patterns, ...]
"""For each wire into a module, the patterns that the attractors upstream give it."""


def dependent_sum(
    rules: Rules,
    strong_modules: Partition,
    solve: Callable[[ControlledModule, Control], SolvedModule],
    may_oscillate: bool = True,
) -> Part:
    """The attractors are the products ``a_1 x ... x a_k``, over the strong modules in order.

    Each ``a_i`` is an attractor of module ``i``, controlled by ``a_1 x ... x a_(i-1)``. With the
    probes that ``controlled_modules`` adds, that control depends only on the pattern of each wire.
    So a module is solved once, for all patterns that its wires can have, and the sum ranges over
    patterns and not over attractors.

    ``strong_modules`` are in topological order. Some may be merged, as the theorem allows.
    """
    patterns: dict[int, Patterns] = {}
    solved = []
    for module in controlled_modules(rules, strong_modules, with_probes=may_oscillate):
        control = tuple([patterns[wire] for wire in module.wires])
        attractors = solve(module, control)
        if not attractors.count:  # Where only fixed points are wanted, there may be none.
            return Sum([])
        patterns |= attractors.output_patterns()
        solved.append(attractors)
    return sum_of_products(solved, patterns)
