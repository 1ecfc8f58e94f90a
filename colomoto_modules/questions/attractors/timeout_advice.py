"""Advice after a timeout: a few inputs to fix, so that the network is solved quickly."""

import time
from collections.abc import Collection
from contextlib import suppress

from ...errors import LimitError
from ...logic.function import Rules, is_input, with_constants
from ...logic.graph import strong_modules, targets_of
from ...logic.subspaces import Subspaces, percolate_constants
from ...supervision import NAMES_SHOWN, supervised
from ..problem import Problem
from .selection import Selection

ADVICE_SHARE = 0.1
"""The search for advice takes at most this share of the timeout that has just passed."""

MOST_INPUTS = 32
"""More values than these would not fit in a message."""


def inputs_to_fix(problem: Problem, fixed_only: bool, timeout: float) -> str:
    """A sentence that names inputs to fix, or nothing if none was found.

    The network is first solved with many inputs fixed, and then with half as many, and so on
    while time is left.
    """
    deadline = time.monotonic() + ADVICE_SHARE * timeout
    names, advice = problem.names, ""
    with suppress(TimeoutError, LimitError):
        values = supervised(lambda: _strongest_inputs(problem), ADVICE_SHARE * timeout)
        if values:
            first = ", ".join(names[v] for v, _ in values[:NAMES_SHOWN])
            advice = f" Try these inputs first: {first}."
        while values and (started := time.monotonic()) < deadline:
            # The solver is a new one, as the old one may still be busy.
            easier = problem.afresh(with_constants(problem.rules, dict(values)))
            sliced = Selection(easier, fixed_only=fixed_only)
            supervised(sliced.solve, deadline - started)
            fix = ", ".join(f"{names[v]}={bit}" for v, bit in values)
            advice = f" With {fix} fixed, it was solved in {time.monotonic() - started:.2g} s."
            values = values[: len(values) // 2]
    return advice


def _strongest_inputs(problem: Problem) -> list[tuple[int, int]]:
    """Boolean inputs with values, the strongest first. Each round doubles their number."""
    levels, names = problem.model.levels, problem.names
    inputs = [v for v, rule in problem.rules.items() if is_input(v, rule)]
    inputs = [v for v in inputs if levels.is_boolean(names[v]) and v not in problem.start]
    values: dict[int, int] = {}
    while len(values) < min(len(inputs), MOST_INPUTS):
        _, rules = percolate_constants(with_constants(problem.rules, values))
        ranked = _by_effect(rules, [v for v in inputs if v not in values])
        values.update(ranked[: len(values) or 1])
    return list(values.items())


def _by_effect(rules: Rules, inputs: Collection[int]) -> list[tuple[int, int]]:
    """Each input with its stronger value, ranked by how much of the largest module that decides.

    Among equals, an input that more of that module reads comes first.
    """
    choices = [(v, bit) for v in inputs for bit in (0, 1)]
    every = (1 << len(choices)) - 1
    space = Subspaces(dict.fromkeys(rules, every), dict.fromkeys(rules, every), 0, every)
    for lane, (v, bit) in enumerate(choices):
        (space.zero if bit else space.one)[v] ^= 1 << lane
    targets = targets_of(rules)
    space.percolate(rules, targets)
    largest = max(map(set, strong_modules(rules)), key=len)
    decided = [lanes for v in largest if (lanes := every ^ space.free(v))]
    effect = {}
    for lane, (v, bit) in enumerate(choices):
        settled = sum(where >> lane & 1 for where in decided)
        effect[v, bit] = settled, len(largest.intersection(targets[v]))
    ranked: dict[int, int] = {}
    for v, bit in sorted(choices, key=effect.__getitem__, reverse=True):
        ranked.setdefault(v, bit)
    return list(ranked.items())
