"""Many mutants as one network, whose added inputs spell which mutations are made.

Inputs keep their values, so the attractors under one spelling are exactly that mutant's. The size
of a batch is learnt as a screen goes. It changes the time, never the answer.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...decomposition.parts import Part
from ...logic.diagram import Builder
from ...logic.function import Function, built, identity
from ...logic.graph import feedback_core
from ...logic.weights import MAX_LABELS
from ...supervision import stage
from ..attractors.phenotypes import limited_tally
from ..markers import Markers, Phenotypes
from ..problem import Problem

MOST_SPARE = 3
"""Two selectors may spell so many times as many mutants as were asked for."""


SIZES = (1, 32, 256, 2048)
"""The sizes that are tried, far enough apart for their costs to differ."""

FIRST_ALONE = 4
"""Some mutants go alone first, to learn what one costs."""

FEWEST_TOGETHER = 8
"""Fewer mutants do not repay the BDDs of a batch."""

GRACE_SECONDS = 0.1
"""What a batch may take beyond its mutants, to start its BDDs."""

PATIENCE = 4
"""A batch gives up once it is this many times slower than the best size so far."""


Mutations = tuple[tuple[str, int], ...]


class _Selector(NamedTuple):
    """Inputs that spell the number of one of the options, and the option of each mutant."""

    inputs: range
    options: list[Mutations]
    taken: list[int]


@stage("solving a batch of mutants", "use fewer markers")
def phenotypes_of_each(
    wild_type: Problem, mutants: Sequence[Mapping[str, int]], markers: Sequence[Markers]
) -> list[Phenotypes]:
    """The phenotypes of each mutant, given its bits and its markers. All are solved as one."""
    places: dict[Markers, list[int]] = {}
    for place, its_markers in enumerate(markers):
        places.setdefault(its_markers, []).append(place)
    readouts = list(dict.fromkeys(readout for each in places for readout in each.readouts))
    observed, variables = wild_type.run(lambda: wild_type.with_readouts(readouts))
    variable = dict(zip(readouts, variables, strict=True))
    batch = _solved(observed, variables, mutants)
    found: dict[int, Phenotypes] = {}
    for shared, group in places.items():
        codes = [batch.codes[place] for place in group]
        watched = [variable[readout] for readout in shared.readouts]
        counted = batch.around(codes).phenotypes(watched, shared, codes)
        found.update(zip(group, counted, strict=True))
    return [found[place] for place in range(len(mutants))]


class _Batch(NamedTuple):
    """The attractors of many mutants, and the number that the added inputs spell for each."""

    problem: Problem
    attractors: Part
    inputs: range
    codes: list[int]

    def around(self, codes: list[int]) -> "_Batch":
        """Without the mutants that differ in a digit on which these agree. It is less to count."""
        digits = {v: {c >> k & 1 for c in codes} for k, v in enumerate(reversed(self.inputs))}
        agreed = {v: tuple(values) for v, values in digits.items() if len(values) == 1}
        if not agreed:
            return self
        return self._replace(attractors=self.problem.run(lambda: self.attractors.narrowed(agreed)))

    def phenotypes(
        self, readouts: list[int], markers: Markers, codes: list[int]
    ) -> list[Phenotypes]:
        """The phenotypes of the mutants with these numbers."""
        # A label has the phenotype in its low bits, and above them the spelling of the mutant.
        width = markers.label_width
        spelling = {v: (0, 1 << width + k, 0) for k, v in enumerate(reversed(self.inputs))}
        labels = {**markers.labels(readouts), **spelling}
        counts = self.problem.run(lambda: limited_tally(self.attractors, labels, MAX_LABELS))
        by_phenotype: dict[int, dict[int, int]] = {}
        for label, count in counts.items():
            code, own_label = divmod(label, 1 << width)
            by_phenotype.setdefault(own_label, {})[code] = count
        found: dict[int, Phenotypes] = {code: {} for code in codes}
        named = [(markers.decode(label), label) for label in by_phenotype]
        rank = {phenotype: k for k, phenotype in enumerate(markers.ordered(p for p, _ in named))}
        for phenotype, label in sorted(named, key=lambda pair: rank[pair[0]]):
            for code, count in by_phenotype[label].items():
                if code in found:
                    found[code][phenotype] = found[code].get(phenotype, 0) + count
        return [found[code] for code in codes]


def _solved(
    wild_type: Problem, readouts: list[int], mutants: Sequence[Mapping[str, int]]
) -> _Batch:
    selectors = _selectors([tuple(mutant.items()) for mutant in mutants], len(wild_type.rules))
    inputs = range(len(wild_type.rules), selectors[-1].inputs.stop)
    # Any other variable is above no marker and no cycle, so it has one attractor in any mutant.
    rules = feedback_core(wild_type.rules, readouts)
    for selector_inputs, options, _ in selectors:
        held: dict[int, dict[int, int]] = {}
        for code in range(1 << len(selector_inputs)):
            # Spare numbers repeat the last option: the wild type might be harder than any mutant.
            for name, bit in options[min(code, len(options) - 1)]:
                held.setdefault(wild_type.number[name], {})[code] = bit
        rules |= {v: _selected(rules[v], selector_inputs, held[v]) for v in held if v in rules}
    rules |= {v: identity(v) for v in inputs}
    codes = [0] * len(mutants)
    for selector_inputs, _, taken in selectors:
        width = len(selector_inputs)
        codes = [code << width | option for code, option in zip(codes, taken, strict=True)]
    problem = wild_type.afresh(rules)
    attractors = problem.run(lambda: problem.solve_rules(rules, {*readouts, *inputs}))
    return _Batch(problem, attractors, inputs, codes)


def _selectors(mutants: list[Mutations], first: int) -> list[_Selector]:
    """Double mutants make a grid. With a selector for each side of it, the BDDs stay small."""
    rows = _selector([mutant[:-1] for mutant in mutants], first)
    columns = _selector([mutant[-1:] for mutant in mutants], rows.inputs.stop)
    if len(rows.options) * len(columns.options) <= MOST_SPARE * len(mutants):
        return [rows, columns]
    return [_selector(mutants, first)]


def _selector(taken: list[Mutations], first: int) -> _Selector:
    options = list(dict.fromkeys(taken))
    width = (len(options) - 1).bit_length()
    number = {option: k for k, option in enumerate(options)}
    return _Selector(range(first, first + width), options, [number[option] for option in taken])


def _selected(rule: Function, inputs: range, bits: dict[int, int]) -> Function:
    """The rule, except under the numbers in ``bits``. The first input is the highest digit."""
    builder, nodes = Builder(), bits
    usual = builder.copy(rule.diagram, range(len(inputs), len(inputs) + len(rule.variables)))
    for position in reversed(range(len(inputs))):
        nodes = {
            code: builder.node(position, nodes.get(2 * code, usual), nodes.get(2 * code + 1, usual))
            for code in {code >> 1 for code in nodes}
        }
    return built(builder, nodes[0], [*inputs, *rule.variables])


class BatchSizes:
    """Keeps the seconds spent at each size of batch, failures included, and the mutants done."""

    def __init__(self) -> None:
        self._seconds: dict[int, float] = {}
        self._done: Counter[int] = Counter()

    def record(self, size: int, seconds: float, done: int) -> None:
        self._seconds[size] = self._seconds.get(size, 0) + seconds
        self._done[size] += done

    def size(self, left: int, below: float) -> int:
        """The cheapest size so far. The next one up gets a try if it has had none."""
        best = 1
        if self._done[1] < FIRST_ALONE or left < FEWEST_TOGETHER:
            return best
        for smaller, size in pairwise(SIZES):
            if size >= below or smaller >= left:
                break
            if size not in self._seconds:
                return size if best == smaller else best
            # As if the next batch were free, so that one failure does not rule a size out.
            if self._seconds[size] / (self._done[size] + size) < self._rate(best):
                best = size
        return best

    def budget(self, count: int) -> float:
        """The seconds after which so many mutants are better solved in smaller batches."""
        least = min(self._rate(size) for size, done in self._done.items() if done)
        return GRACE_SECONDS + count * min(self._rate(1), PATIENCE * least)

    def _rate(self, size: int) -> float:
        return self._seconds[size] / (self._done[size] or size)
