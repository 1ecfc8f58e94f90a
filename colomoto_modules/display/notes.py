"""The notes of tables and their figures: how the numbers were found, and what they leave out.

A note of a table stays with any choice of its rows, so it must be true of those too.
"""

from collections.abc import Collection, Iterator, Mapping
from numbers import Real
from typing import Any

from colomoto_modules.display.words import SETTINGS_NAMED, assignments, listed, some
from colomoto_modules.network.joint_start import joint_chances
from colomoto_modules.network.model import Model
from colomoto_modules.network.start import split_start
from colomoto_modules.questions.attractor_start import AttractorStart
from colomoto_modules.questions.fates.question import Method
from colomoto_modules.questions.none_row import oscillating
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.phenotypes import Phenotypes
from colomoto_modules.questions.rates import MODEL, RatesLike

MUTANTS_NAMED = 5
"""So many double mutants fill about a line."""

ACCURACY = 1e-8
"""Of an exact probability."""


def rates_note(model: Model, rates: RatesLike | None) -> str:
    """What to say of the rates wherever there are probabilities; often nothing."""
    has_rates = bool(model.extras.rates)
    if rates is not None and not isinstance(rates, str):
        given = [f"{name}={_rate_text(rate)}" for name, rate in rates.items()]
        others = "the model's" if has_rates else "1"
        return f"Rates: {listed(given, SETTINGS_NAMED) or 'none given'}; all others are {others}"
    if rates == MODEL:
        return "Rates: those of the model" * has_rates
    if model.extras.unequal_rates:
        return (
            "The model's MaBoSS rates are unequal, and are not used: here every possible move is "
            "equally likely, so the probabilities may differ from those of MaBoSS."
        )
    return "Rates: all are 1, in place of the model's" * (has_rates and rates is not None)


def _rate_text(rate: Any) -> str:
    rate = rate.tolist() if hasattr(rate, "tolist") else rate
    if isinstance(rate, Real):
        return f"{float(rate):.3g}"
    return "{} up and {} down".format(*map(_rate_text, rate))


def sampling_note(method: Method) -> str:
    return (
        f"The probabilities are estimated from {counted(method.runs, 'run')}, seed {method.seed}."
    )


def undecided_note(method: Method) -> str:
    steps = counted(method.max_steps, "step")
    return f'Some runs are undecided ("?") after {steps}, and may end in any phenotype.'


def none_note(attractors: str = "attractors") -> str:
    return (
        f'"none" includes {attractors} in which a marker oscillates: a name counts only if it '
        "holds all the time."
    )


def counted_none_note(counts: Phenotypes) -> str:
    """The same for a result's counts, by markers that split "none"; nothing if it is not so."""
    count = sum(oscillating(counts))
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
    model: Model, fixed: Mapping[str, int], start: Mapping[str, object], is_scheduled: bool = False
) -> Iterator[str]:
    """A start that has been checked. What is fixed starts at its value, so it is left out.

    ``is_scheduled`` says whether the model's own schedule is followed.
    """
    if mutated := {name: bit for name, bit in model.extras.mutations.items() if name not in fixed}:
        yield f"Fixed by the model's mutations: {listed(assignments(mutated), SETTINGS_NAMED)}"
    fixed = {**mutated, **fixed}
    named, others = split_start(model, start, "start")
    owners = {bit: name for name, bits in model.levels.items() for bit in bits}
    values: dict[str, object] = {}
    for bit in model.variables:
        if bit not in fixed:
            name = owners.get(bit, bit)
            given = [n for n in (name, *model.levels.get(name, ())) if n in named]
            values |= {n: named[n] for n in given} or {name: others}
    drawn = [name for name, value in values.items() if value == "*"]
    raised = {name: _rounded(value) for name, value in values.items() if value not in ("*", 0)}
    parts = [listed(assignments(raised), SETTINGS_NAMED)] if raised else []
    if off := len(values) - len(drawn) - len(raised):
        parts.append(f"{off:,} at 0" if drawn else "all others at 0" if raised else "all at 0")
    if isinstance(start, AttractorStart) and (moving := [name for name in drawn if name in named]):
        parts.append(f"{len(moving):,} as in a random state of an oscillation")
        drawn = [name for name in drawn if name not in named]
    if drawn:
        parts.append(f"{len(drawn):,} drawn at random" if parts else "all drawn at random")
    if parts:
        yield f"Start{', unless fixed' if fixed else ''}: {'; '.join(parts)}"
    for names in joint_chances(start):
        if len(together := [name for name in names if name not in fixed]) > 1:
            yield f"Drawn together: {listed(together, SETTINGS_NAMED)}"
    sources = {owners.get(name, name) for name in model.sources}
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
