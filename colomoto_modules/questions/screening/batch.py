"""Many mutants as one network, whose added inputs spell which mutations are made.

Inputs keep their values, so the attractors under one spelling are exactly that mutant's.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from colomoto_modules.decomposition.parts import Part, Sum
from colomoto_modules.logic import graph
from colomoto_modules.logic.diagram import Builder, Diagram, trim
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.network.model import Model
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.phenotypes import Phenotypes, parts_by_pattern
from colomoto_modules.questions.probes import fresh_names
from colomoto_modules.questions.problem import Problem

MOST_SPARE = 3
"""Two menus may offer so many times as many mutants as were asked for."""

_IDENTITY = Diagram.from_bits(1, 0b10)

Mutations = tuple[tuple[str, int], ...]


class _Menu(NamedTuple):
    """Inputs that spell the number of one of the options, and the option of each mutant."""

    selectors: range
    options: list[Mutations]
    spellings: list[tuple[int, ...]]


def phenotypes_of_all(
    wild_type: Problem, probes: list[int], mutants: Sequence[Mapping[str, int]], markers: Markers
) -> list[Phenotypes]:
    """Each mutant's phenotypes. A mutant has bits, and ``probes`` the variables of the markers."""
    menus = _menus([tuple(mutant.items()) for mutant in mutants], len(wild_type.names))
    selectors = range(len(wild_type.names), menus[-1].selectors.stop)
    core = _core(wild_type.rules, probes)
    rules = dict(wild_type.rules)
    for own, options, _ in menus:
        held: dict[int, dict[int, int]] = {}
        for code in range(1 << len(own)):
            # Spare numbers repeat the last option: the wild type might be harder than any mutant.
            for name, bit in options[min(code, len(options) - 1)]:
                held.setdefault(wild_type.number[name], {})[code] = bit
        rules |= {v: _selected(rules[v], own, held[v]) for v in held if v in core}
    rules |= {v: Function((v,), _IDENTITY) for v in selectors}
    names = [*wild_type.names, *fresh_names(wild_type, "mutation", len(selectors))]
    problem = replace(wild_type, model=Model({}, order=names)).on_its_own(rules)
    spellings = [sum(own, ()) for own in zip(*(menu.spellings for menu in menus), strict=True)]

    def work() -> list[Phenotypes]:
        found: dict[tuple[int, ...], Phenotypes] = {spelling: {} for spelling in spellings}
        parts: dict[Phenotype, list[Part]] = {}
        needed = {v: rule for v, rule in rules.items() if v in core or v in selectors}
        whole = problem.attractors_of(needed, {*probes, *selectors})
        for pattern, part in parts_by_pattern(whole, probes):
            parts.setdefault(markers.phenotype(pattern), []).append(part)
        for phenotype in markers.ordered(parts):
            for spelling, count in Sum(parts[phenotype]).tally(selectors).items():
                if spelling in found:
                    found[spelling][phenotype] = count
        return [found[spelling] for spelling in spellings]

    return problem.run(work)


def _menus(mutants: list[Mutations], first: int) -> list[_Menu]:
    """Double mutants make a grid. With a menu for each side of it, the BDDs stay small."""
    rows = _menu([mutant[:-1] for mutant in mutants], first)
    columns = _menu([mutant[-1:] for mutant in mutants], rows.selectors.stop)
    if len(rows.options) * len(columns.options) <= MOST_SPARE * len(mutants):
        return [rows, columns]
    return [_menu(mutants, first)]


def _menu(taken: list[Mutations], first: int) -> _Menu:
    options = list(dict.fromkeys(taken))
    width = (len(options) - 1).bit_length()
    spelling = dict(zip(options, product((0, 1), repeat=width), strict=False))
    return _Menu(range(first, first + width), options, [spelling[option] for option in taken])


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
