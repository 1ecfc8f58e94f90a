"""The words that tables and pictures share: names, values, and the notes on how a number was found.

A reader sees the levels of a multi-valued variable, never the bits that spell them. A note of a
table stays with any choice of its rows, so it must be true of those too.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from math import isclose
from numbers import Real
from textwrap import shorten
from typing import Any

from ..errors import warn
from ..network.levels import Pattern, spelt_level
from ..network.model import Model
from ..network.mutant import fixed_by_level
from ..network.start import Start
from ..questions.attractors.selection import Selection
from ..questions.markers import Markers, Phenotypes
from ..questions.method import MODEL, Method, RatesLike
from ..questions.problem import Problem
from ..table_reader import FIXED
from ..wording import SETTINGS_NAMED, counted, listed, readable, short, some

LONGEST_CONDITION = 300
"""A condition is cut to so many characters, which a caption can hold."""

ON, OFF, OSCILLATING = "on", "off", "oscillating"


MUTANTS_NAMED = 5
"""So many double mutants fill about a line."""

ACCURACY = 1e-8
"""Of an exact probability."""


class Threshold(str):
    """A name such as "Tbet>=2", for a bit that is shown without the other bits of its variable."""


class Naming:
    """Shows bits as levels. A bit without the other bits of its variable becomes a Threshold."""

    def __init__(self, model: Model) -> None:
        self._levels = model.levels

    def single(self, bit: str) -> str:
        if self._levels.is_boolean(bit):
            return bit
        return Threshold("{}>={}".format(*self._levels.place(bit)))

    def names(self, variables: Iterable[str]) -> list[str]:
        return list(self.pattern(dict.fromkeys(variables, 0)))

    def pattern(self, bits: Mapping[str, int | str]) -> Pattern:
        shown: Pattern = {}
        for bit, value in bits.items():
            owner = self._levels.owner(bit)
            if owner != bit and all(other in bits for other in self._levels[owner]):
                shown[owner] = spelt_level([bits[other] for other in self._levels[owner]])
            else:
                shown[self.single(bit)] = value
        return shown

    def total(self) -> str:
        """The noun for a count of the model's variables, which counts each bit."""
        return "Boolean variable" if self._levels else "variable"


def assignments(values: Mapping[str, object]) -> list[str]:
    return [_assignment(name, value) for name, value in values.items()]


def _assignment(name: str, value: object) -> str:
    if not isinstance(name, Threshold):
        return f"{name}={value}"
    return name if value == 1 else "<".join(name.rsplit(">=", 1)) if value == 0 else f"({name})=*"


def commonest(phenotypes: Phenotypes, most: int) -> tuple[Phenotypes, Phenotypes]:
    """Those that there is room for, and the others, of which there is never just one."""
    kept = dict(Counter(phenotypes).most_common(most if len(phenotypes) > most + 1 else None))
    shown = {phenotype: n for phenotype, n in phenotypes.items() if phenotype in kept}
    return shown, {phenotype: n for phenotype, n in phenotypes.items() if phenotype not in kept}


def value_word(value: object) -> str:
    """The word for a value of a pattern. Any level above 0 is on, and a range oscillates."""
    return OSCILLATING if not str(value).isdecimal() else OFF if str(value) == "0" else ON


def by_state(
    pattern: Iterable[tuple[str, int | str]], levels: Collection[str] = ()
) -> dict[str, list[str]]:
    """The names that oscillate, are on and are off. Those in ``levels`` say how far on."""
    groups: dict[str, list[str]] = {OSCILLATING: [], ON: [], OFF: []}
    for name, value in pattern:
        is_plain = value == 0 or (value in (1, "*") and name not in levels)
        groups[value_word(value)].append(name if is_plain else f"{name}={value}")
    return {state: names for state, names in groups.items() if names}


def percent(share: float) -> str:
    whole = round(100 * share)
    is_nearly_all = whole == 100 and not isclose(share, 1)
    return "<1%" if whole == 0 else ">99%" if is_nearly_all else f"{whole}%"


def totals(count: int, fixed_points: int) -> str:
    """The first line of any account of a result."""
    cyclic = readable(count - fixed_points)
    return f"{counted(count, 'attractor')}: {counted(fixed_points, 'fixed point')}, {cyclic} cyclic"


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


def fix_note(problem: Problem) -> str:
    fixed = fixed_by_level(problem.model, problem.fixed)
    return FIXED + listed(assignments(fixed), SETTINGS_NAMED) if fixed else ""


def problem_notes(problem: Problem) -> Iterator[str]:
    """What a question has fixed, and the start from which its attractors must be in reach."""
    if fixed := fix_note(problem):
        yield fixed
    if start := problem.model.levels.by_level(problem.named_start):
        which = " some of the states with" if problem.start_sets else ""
        yield f"Reachable from{which}: {listed(assignments(start), SETTINGS_NAMED)}"


def selection_notes(selection: Selection) -> Iterator[str]:
    """What narrows a result, or changes its network."""
    yield from problem_notes(selection.problem)
    if texts := [condition.text for condition in selection.asked if condition.text]:
        yield f"Where: {shorten('; '.join(texts), LONGEST_CONDITION, placeholder=' ...')}"
    if selection.fixed_only:
        yield "Fixed points only"


def rates_note(model: Model, rates: RatesLike | None) -> str:
    """What to say of the rates wherever there are probabilities; often nothing."""
    has_rates = bool(model.extras.rates)
    if rates is not None and not isinstance(rates, str):
        given = [f"{name}={_rate_text(rate)}" for name, rate in rates.items()]
        others = "the model's" if has_rates else "1"
        return f"Rates: {listed(given, SETTINGS_NAMED) or 'none given'}; all others are {others}"
    if rates == MODEL:
        return "Rates: those of the model" if has_rates else ""
    if model.extras.unequal_rates:
        return (
            "The model's MaBoSS rates are unequal, and are not used: here every possible move is "
            "equally likely, so the probabilities may differ from those of MaBoSS."
        )
    return "Rates: all are 1, in place of the model's" if has_rates and rates is not None else ""


def warn_of_rates(model: Model, rates: RatesLike | None) -> None:
    """Call it wherever there are probabilities, and the rates are equal by default."""
    if rates is None and (note := rates_note(model, None)):
        warn(f'{note} To use them, pass rates="model"; or rates="equal" for no warning.')


def _rate_text(rate: Any) -> str:
    rate = rate.tolist() if hasattr(rate, "tolist") else rate
    if isinstance(rate, Real):
        return f"{float(rate):.3g}"
    return "{} up and {} down".format(*map(_rate_text, rate))


def sampling_note(method: Method) -> str:
    runs = counted(method.runs, "run")
    return f"The probabilities are estimated from {runs}, seed {method.seed}."


def undecided_note(method: Method) -> str:
    steps = counted(method.max_steps, "step")
    return f'Some runs are undecided ("?") after {steps}, and may end in any phenotype.'


def none_note(attractors: str = "attractors") -> str:
    reason = "a name counts only if it holds all the time"
    return f'"none" includes {attractors} in which a marker oscillates: {reason}.'


def counted_none_note(count: int) -> str:
    """The note on "none" for a result in which so many attractors are there by oscillating."""
    return none_note(f"{short(count)} of the result's attractors") if count else ""


def for_mutants(note: str, mutants: Collection[str], screened: Collection[str]) -> str:
    """A note that is true of some of the mutants of a screen. It names them, or a few others.

    >>> for_mutants("It is so.", ["a=0", "a=0, b=1"], ["a=0", "a=1", "a=0, b=1"])
    'For a=0; (a=0, b=1): it is so.'
    """
    whom, named = mutant_list(mutants, MUTANTS_NAMED), set(mutants)
    others = [mutant for mutant in screened if mutant not in named]
    if not others:
        return note
    if len(others) <= MUTANTS_NAMED < len(mutants):
        whom = f"all but {mutant_list(others, MUTANTS_NAMED)}"
    return f"For {whom}: {note[0].lower()}{note[1:]}"


def mutant_list(mutants: Collection[str], most: int) -> str:
    return "; ".join(map(bracketed, some(mutants, most)))


def bracketed(mutant: str) -> str:
    """Among several mutants, brackets keep the mutations of one together."""
    return f"({mutant})" if ", " in mutant else mutant


def precise_percent(chance: float) -> str:
    """Three digits of a probability. Only a sure thing is 100%.

    >>> [precise_percent(chance) for chance in (1 / 3, 0.99996, 1 - 1e-12)]
    ['33.3%', '>99.9%', '100%']
    """
    return ">99.9%" if 0.9995 <= chance < 1 - ACCURACY else f"{100 * chance:.3g}%"


def start_notes(
    start: Start, fixed: Mapping[str, int], is_scheduled: bool = False
) -> Iterator[str]:
    """Where the cell begins. What is fixed starts at its value, so it is left out.

    ``is_scheduled`` says whether the model's own schedule is followed.
    """
    model, named = start.model, start.named
    if mutated := {name: bit for name, bit in model.extras.mutations.items() if name not in fixed}:
        yield f"Fixed by the model's mutations: {listed(assignments(mutated), SETTINGS_NAMED)}"
    fixed = {**mutated, **fixed}
    values: dict[str, object] = {}
    for name in model.levels.owners(bit for bit in model.variables if bit not in fixed):
        given = [n for n in (name, *model.levels.bits(name)) if n in named]
        values |= {n: named[n] for n in given} or {name: start.others}
    drawn = [name for name, value in values.items() if value == "*"]
    raised = {name: _rounded(value) for name, value in values.items() if value not in ("*", 0)}
    parts = [listed(assignments(raised), SETTINGS_NAMED)] if raised else []
    if off := len(values) - len(drawn) - len(raised):
        parts.append(f"{off:,} at 0" if drawn else "all others at 0" if raised else "all at 0")
    if start.is_attractor and (moving := [name for name in drawn if name in named]):
        parts.append(f"{len(moving):,} as in a random state of an oscillation")
        drawn = [name for name in drawn if name not in named]
    if drawn:
        parts.append(f"{len(drawn):,} drawn at random" if parts else "all drawn at random")
    if parts:
        yield f"Start{', unless fixed' if fixed else ''}: {'; '.join(parts)}"
    for names in start.groups:
        if len(together := [name for name in names if name not in fixed]) > 1:
            yield f"Drawn together: {listed(together, SETTINGS_NAMED)}"
    sources = set(model.sources)
    if inputs := [name for name in drawn if name in sources]:
        yield f"Free inputs drawn at random: {listed(inputs, SETTINGS_NAMED)}"
    if not is_scheduled and (scheduled := model.extras.schedule):
        yield f"The MaBoSS schedule of {listed(scheduled, SETTINGS_NAMED)} is not used."


def _rounded(value: object) -> object:
    """A value of a start. A chance keeps three digits, or as many as tell it from 1.

    >>> [_rounded(value) for value in (0.1 + 0.2, 1 / 3, 0.99994321, 1.0, "1..2")]
    ['0.3', '0.333', '0.9999', '1', '1..2']
    """
    if not isinstance(value, Real):
        return value
    spellings = (f"{float(value):.{digits}g}" for digits in range(3, 18))
    return next(text for text in spellings if text != "1" or value == 1)
