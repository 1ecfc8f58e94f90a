"""Names, rules and phrases that tables and pictures share.

A reader sees the levels of a multi-valued variable, never the bits that spell them.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from math import isclose
from textwrap import shorten

from colomoto_modules.network.edges import fixed_by_level
from colomoto_modules.network.expression import AND, NOT, OR, TRUE, XOR, Expression, names_in
from colomoto_modules.network.levels import Pattern, by_level, level_of
from colomoto_modules.network.model import Model
from colomoto_modules.questions.attractor_start import AttractorStart
from colomoto_modules.questions.markers import Markers
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.phenotypes import Phenotypes
from colomoto_modules.questions.selection import Selection

# Text from a model is cut to what a table cell or a caption can hold.
LONGEST_NAME = 48
LONGEST_CONDITION = 300
SETTINGS_NAMED = 12
ON, OFF, OSCILLATING = "on", "off", "oscillating"

LONGEST_RULE = 160
MOST_TOKENS = 2_000
_SIGNS = {AND: "&", OR: "|", XOR: "^"}


class Threshold(str):
    """A name such as "Tbet>=2", for a bit that is shown without the other bits of its variable."""


class Naming:
    def __init__(self, model: Model) -> None:
        self._levels = model.levels
        self._places = {
            bit: (name, k) for name, bits in model.levels.items() for k, bit in enumerate(bits, 1)
        }

    def single(self, variable: str) -> str:
        if variable not in self._places:
            return variable
        return Threshold("{}>={}".format(*self._places[variable]))

    def names(self, variables: Iterable[str]) -> list[str]:
        return list(self.pattern(dict.fromkeys(variables, 0)))

    def pattern(self, bits: Mapping[str, int | str]) -> Pattern:
        shown: Pattern = {}
        for variable, value in bits.items():
            owner = self._places[variable][0] if variable in self._places else None
            if owner is not None and all(bit in bits for bit in self._levels[owner]):
                shown[owner] = level_of([bits[bit] for bit in self._levels[owner]])
            else:
                shown[self.single(variable)] = value
        return shown

    def total(self) -> str:
        """The noun for a count of the model's variables, which counts each bit."""
        return "Boolean variable" if self._levels else "variable"


def printable(name: str) -> str:
    """A name from a model, with nothing that a terminal would act on."""
    return name if name.isprintable() else ascii(name)


def clipped(name: str, length: int = LONGEST_NAME) -> str:
    """A printable name that loses its middle if it is very long.

    >>> clipped("Cyclin_dependent_kinase_4", 12)
    'Cyclin…ase_4'
    """
    name = printable(name)
    return name if len(name) <= length else f"{name[: length // 2]}…{name[1 - length // 2 :]}"


def some(names: Collection[str], most: int) -> list[str]:
    """The first names, and then how many there are besides.

    >>> some("abcde", 3), some("abcd", 3)
    (['a', 'b', 'c', 'and 2 more'], ['a', 'b', 'c', 'd'])
    """
    if len(names) <= most + 1:
        return list(map(clipped, names))
    return [*map(clipped, islice(names, most)), f"and {len(names) - most:,} more"]


def listed(names: Collection[str], most: int) -> str:
    return ", ".join(some(names, most))


def assignments(values: Mapping[str, object]) -> list[str]:
    return [_assignment(name, value) for name, value in values.items()]


def _assignment(name: str, value: object) -> str:
    if not isinstance(name, Threshold):
        return f"{name}={value}"
    return name if value == 1 else "<".join(name.rsplit(">=", 1)) if value == 0 else f"({name})=*"


def commonest(phenotypes: Phenotypes, most: int) -> tuple[Phenotypes, Phenotypes]:
    """Those that there is room for, and the others, of which there is never just one."""
    kept = dict(Counter(phenotypes).most_common(most if len(phenotypes) > most + 1 else None))
    return (
        {phenotype: n for phenotype, n in phenotypes.items() if phenotype in kept},
        {phenotype: n for phenotype, n in phenotypes.items() if phenotype not in kept},
    )


def state_of(value: object) -> str:
    """The word for a value of a pattern. Any level above 0 is on, and a range oscillates."""
    return OSCILLATING if not str(value).isdecimal() else OFF if str(value) == "0" else ON


def by_state(
    pattern: Iterable[tuple[str, int | str]], levels: Collection[str] = ()
) -> dict[str, list[str]]:
    """The names that oscillate, are on and are off. Those in ``levels`` say how far on."""
    groups: dict[str, list[str]] = {OSCILLATING: [], ON: [], OFF: []}
    for name, value in pattern:
        is_plain = value == 0 or (value in (1, "*") and name not in levels)
        groups[state_of(value)].append(name if is_plain else f"{name}={value}")
    return {state: names for state, names in groups.items() if names}


def percent(share: float) -> str:
    whole = round(100 * share)
    return (
        "<1%" if whole == 0 else ">99%" if whole == 100 and not isclose(share, 1) else f"{whole}%"
    )


def totals(count: int, fixed_points: int) -> str:
    """The first line of any account of a result."""
    cyclic = readable(count - fixed_points)
    return f"{counted(count, 'attractor')}: {counted(fixed_points, 'fixed point')}, {cyclic} cyclic"


def question_notes(
    model: Model, fixed: Mapping[str, int], reachable_from: Mapping[str, int | str] | None = None
) -> Iterator[str]:
    origin = "Reachable from"
    if isinstance(reachable_from, AttractorStart):
        origin += " some of the states with"
    start = by_level(model, reachable_from or {})
    for title, levels in ("Fixed", fixed_by_level(model, fixed)), (origin, start):
        if levels:
            yield f"{title}: {listed(assignments(levels), SETTINGS_NAMED)}"


def settings(selection: Selection) -> Iterator[str]:
    """What narrows a result, or changes its network."""
    problem = selection.problem
    yield from question_notes(problem.model, problem.fixed, problem.named_start)
    if texts := [condition.text for condition in selection.asked if condition.text]:
        yield f"Where: {shorten('; '.join(texts), LONGEST_CONDITION, placeholder=' ...')}"
    if selection.fixed_only:
        yield "Fixed points only"


def distinguishing_variables(
    patterns: Sequence[Pattern], markers: Markers | None = None
) -> list[str]:
    """The names that differ: first a few that suffice to part the patterns, then any markers.

    >>> distinguishing_variables([{"a": 0, "b": 0, "c": 0}, {"a": 0, "b": 1, "c": 1},
    ...                           {"a": 0, "b": 1, "c": "*"}])
    ['c', 'b']
    """
    marked: set[str] = set()
    if markers:
        marked = marked.union(markers.variables, *(c.names for c in markers.named.values()))
    differing = [name for name in patterns[0] if len({p[name] for p in patterns}) > 1]
    differing.sort(key=lambda name: name not in marked)
    alike = [(p, q) for p, q in combinations(patterns, 2) if p != q]
    needed = []
    while alike:
        best = max(differing, key=lambda name: sum(p[name] != q[name] for p, q in alike))
        needed.append(best)
        alike = [(p, q) for p, q in alike if p[best] == q[best]]
    return list(dict.fromkeys([*needed, *differing]))


def rule_text(rule: Expression, naming: Naming | None = None) -> str:
    """Infix text, with brackets wherever two different operators meet.

    >>> rule_text(("a", "b", OR, "c", NOT, AND, "d", AND))
    '(a | b) & !c & d'
    """
    if len(rule) > MOST_TOKENS:
        return f"a long rule of {len(names_in(rule)):,} regulators"

    def spelt(name: str) -> str:
        shown = naming.single(name) if naming else name
        return clipped(name) if shown == name else f"({clipped(shown)})"

    words = whole_rule(rule, spelt)
    return words if len(words) <= LONGEST_RULE else f"{words[:LONGEST_RULE]} …"


def whole_rule(rule: Expression, spelt: Callable[[str], str] = str) -> str:
    """The same, however long it is."""
    stack: list[tuple[str, int | None]] = []

    def operand(of: int) -> str:
        words, operator = stack.pop()
        return words if operator in (None, of) else f"({words})"

    for token in rule:
        if isinstance(token, str):
            stack.append((spelt(token), None))
        elif token == NOT:
            stack.append((f"!{operand(NOT)}", None))
        elif token in _SIGNS:
            right, left = operand(token), operand(token)
            stack.append((f"{left} {_SIGNS[token]} {right}", token))
        else:
            stack.append(("1" if token == TRUE else "0", None))
    return stack.pop()[0]
