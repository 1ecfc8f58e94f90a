"""Many mutants as one network, whose added inputs spell the number of a mutant.

Inputs keep their values, so the attractors under one number are exactly that mutant's.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from colomoto_modules.decomposition.parts import Part
from colomoto_modules.logic import graph
from colomoto_modules.logic.diagram import Builder, Diagram, trim
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.network.model import Model
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.phenotypes import Phenotypes, parts_by_pattern
from colomoto_modules.questions.probes import fresh_names
from colomoto_modules.questions.problem import Problem
from colomoto_modules.supervision import checkpoint

LISTED_PER_MUTANT = 3
"""Up to so many attractors a mutant are listed, which is then quicker than counting each."""

_DIGITS = bytes.maketrans(b"\0\1", b"01")
_IDENTITY = Diagram.from_bits(1, 0b10)


def phenotypes_of_all(
    wild_type: Problem, probes: list[int], mutants: Sequence[Mapping[str, int]], markers: Markers
) -> list[Phenotypes]:
    """Each mutant's phenotypes. A mutant has bits, and ``probes`` the variables of the markers."""
    width = max((len(mutants) - 1).bit_length(), 1)
    selectors = range(len(wild_type.names), len(wild_type.names) + width)
    held: dict[int, dict[int, int]] = {}
    for code in range(1 << width):
        # Spare numbers repeat the last mutant: the wild type might be harder than any of them.
        for name, bit in mutants[min(code, len(mutants) - 1)].items():
            held.setdefault(wild_type.number[name], {})[code] = bit
    core = _core(wild_type.rules, probes)
    rules = dict(wild_type.rules)
    rules |= {v: _selected(rules[v], selectors, held[v]) for v in held if v in core}
    rules |= {v: Function((v,), _IDENTITY) for v in selectors}
    names = [*wild_type.names, *fresh_names(wild_type, "mutation", width)]
    problem = replace(wild_type, model=Model({}, order=names)).on_its_own(rules)

    def work() -> list[Phenotypes]:
        counts: dict[Phenotype, Counter[int]] = {}
        needed = {v: rule for v, rule in rules.items() if v in core or v in selectors}
        whole = problem.attractors_of(needed, {*probes, *selectors})
        for pattern, part in parts_by_pattern(whole, probes):
            own = counts.setdefault(markers.phenotype(pattern), Counter())
            for code, count in _by_number(part, selectors):
                own[code] += count
        found: list[Phenotypes] = [{} for _ in range(1 << width)]
        for phenotype in markers.ordered(counts):
            for code, count in counts[phenotype].items():
                found[code][phenotype] = count
        return found[: len(mutants)]

    return problem.run(work)


def _core(rules: Rules, probes: list[int]) -> set[int]:
    """Any other variable is above no marker and no cycle, so it has one attractor in any mutant."""
    cyclic = [m[0] for m in graph.strong_modules(rules) if graph.has_cycle(rules, m)]
    return graph.upstream_of(rules, [*cyclic, *probes])


def _selected(rule: Function, selectors: range, bits: dict[int, int]) -> Function:
    """The rule, except under the numbers in ``bits``. The first selector is the highest digit."""
    builder, image = Builder(), [0, 1]
    for position, low, high in rule.diagram.nodes:
        image.append(builder.node(len(selectors) + position, image[low], image[high]))
    usual, nodes = image[rule.diagram.root], bits
    for position in reversed(range(len(selectors))):
        nodes = {
            code: builder.node(position, nodes.get(2 * code, usual), nodes.get(2 * code + 1, usual))
            for code in {code >> 1 for code in nodes}
        }
    used, diagram = trim(tuple(builder.numbers), nodes[0])
    variables = [*selectors, *rule.variables]
    return Function(tuple([variables[position] for position in used]), diagram)


def _by_number(whole: Part, selectors: range) -> Iterator[tuple[int, int]]:
    """Numbers of mutants, each with how many of these attractors are its own."""
    pending = [(whole, 0, 0)]
    while pending:
        checkpoint()
        part, known, code = pending.pop()
        left = len(selectors) - known
        if not left:
            yield code, part.count
        elif part.count <= LISTED_PER_MUTANT << left:
            states = [bytearray(selectors.stop) for _ in range(part.count)]
            part.fill(range(part.count), states)
            spelt = map(bytes, map(itemgetter(slice(selectors.start, None)), states))
            for digits, count in Counter(spelt).items():
                yield int(digits.translate(_DIGITS), 2), count
        else:
            for bit in (0, 1):
                if (half := part.narrowed({selectors[known]: bit})).count:
                    pending.append((half, known + 1, 2 * code + bit))
