"""Slices of a result: its attractors under one valuation of the inputs."""

from collections.abc import Iterator, Sequence
from math import prod
from random import Random

from colomoto_modules.decomposition.parts import Part
from colomoto_modules.network.assignment import Span, bit_values
from colomoto_modules.network.expression import Expression
from colomoto_modules.questions.conditions import condition_of
from colomoto_modules.questions.selection import Selection


class Slicer:
    """Draws valuations of the inputs, and cuts their attractors out of the whole result.

    Solving each valuation afresh would not check the work that was done for all inputs at once.

    Attributes:
        total: The number of valuations.
    """

    def __init__(self, whole: Selection, number: int, seed: int) -> None:
        self.whole, self.seed = whole, seed
        model, fixed = whole.problem.model, whole.problem.fixed
        self._levels: dict[str, list[int]] = {}
        self._bits: list[str] = []
        for name in model.sources:
            bits = model.levels.get(name, (name,))
            states = (Span(bits, k, k).settled().items() for k in range(len(bits) + 1))
            levels = [
                k for k, own in enumerate(states) if all(fixed.get(n, b) == b for n, b in own)
            ]
            if len(levels) > 1:
                self._levels[name] = levels
                self._bits += bits
        self.total = prod(map(len, self._levels.values()))
        self.number = min(number, self.total) if self._levels else 0
        self._parts: dict[bool, tuple[Part, list[int]]] = {}

    def valuations(self) -> Iterator[dict[str, int]]:
        """So many different ones, drawn uniformly. Each tool gets the same."""
        random, seen = Random(self.seed), set[tuple[int, ...]]()
        while len(seen) < self.number:
            if (drawn := tuple(map(random.choice, self._levels.values()))) not in seen:
                seen.add(drawn)
                yield dict(zip(self._levels, drawn, strict=True))

    def cut(self, bits: dict[str, int], fixed_only: bool) -> Part:
        """The attractors in which the inputs have these bits. Call it within ``problem.run``."""
        if fixed_only not in self._parts:
            self._parts[fixed_only] = self.whole.solve([(n,) for n in self._bits], fixed_only)
        part, variables = self._parts[fixed_only]
        return part.narrowed({v: bits[n] for v, n in zip(variables, self._bits, strict=True)})


class Slice(Selection):
    """The attractors under one valuation, whose Boolean variables are in ``bits``."""

    def __init__(self, slicer: Slicer, valuation: dict[str, int]) -> None:
        problem = slicer.whole.problem
        self._slicer = slicer
        self.bits = bit_values(problem.model, valuation, "a slice")
        super().__init__(problem, [condition_of(problem.model, valuation, "a slice")])

    def solve(self, probes: Sequence[Expression], fixed_only: bool) -> tuple[Part, list[int]]:
        if probes:
            return super().solve(probes, fixed_only)
        return self._slicer.cut(self.bits, fixed_only), []
