"""How probabilities are found: with which rates, and exactly or by sampling."""

import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import inf, sqrt
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from ..errors import LimitError, ModelError, warn, whole_number
from ..logic.compiler import compile_formulas
from ..logic.function import constant
from ..logic.rates import UNIT_RATES, CompiledRate, Rates, steady
from ..network.assignment import known_names
from ..network.model import Model, Remarks
from ..supervision import Progress
from .problem import Problem

Result = TypeVar("Result")

METHODS = ("auto", "exact", "sample")

RUNS = 10_000
"""The default, which gives intervals of about 1%."""

MAX_STEPS = 100_000
"""The default for a run. Those of published models end far sooner."""

MAX_COURSE_STEPS = 1_000_000
"""A run that must come to a given time may need more. One such run takes a tenth of a second."""

QUICK_STATES = 20_000
""""auto" is exact up to this many states, which takes about as long as sampling."""

STATES_PER_RUN = 2
"""Listing so many states takes about as long as a run."""

MAX_STATES = 2_000_000
""""exact" goes on up to this many, which fill the default memory."""

BYTES_PER_STATE = 2048
"""A state with its moves, while the chain is built."""


Z_95 = 1.959963984540054
"""The normal quantile of a two-sided 95% interval."""


MODEL, EQUAL = "model", "equal"

RatesLike = str | Mapping[str, float | tuple[float, float]]
"""Rates as a user writes them."""

HUGE = 1e250
SHRINK = 1e-10
"""Rates above ``HUGE`` are multiplied by ``SHRINK``, so that their sum cannot overflow."""

GAP = 1e40
"""Moves with huge rates still come first after that, if all other rates are this much lower."""


def compile_rates(problem: Problem, given: RatesLike | None) -> Rates:
    """The rates of the variables that do not have 1 for both. Call it within ``problem.run``."""
    if given is None or (isinstance(given, str) and given == EQUAL):
        return {}
    model = problem.model
    named = {} if isinstance(given, str) and given == MODEL else _named_rates(model, given)
    if model.extras.unequal_rates and not model.extras.rates:
        raise ModelError(
            "the model's MaBoSS rates are not at hand, as it was saved by version 0.2.0 or they "
            'are too long to write out. Load its .bnd file again, or pass rates="equal"',
            model.source,
        )
    from_file = {name: pair for name, pair in model.extras.rates.items() if name not in named}
    formulas = list({c: None for pair in from_file.values() for rate in pair for _, c in rate[:-1]})
    compiled = dict(zip(formulas, compile_formulas(formulas, problem.number), strict=True))
    for name, pair in from_file.items():
        if any(value == inf for rate in pair for value, _ in rate):
            cause = f"a rate of {name} is infinite: correct it, or give it one in rates="
            raise ModelError(cause, model.source)
        up, down = (tuple((x, compiled.get(c, constant(1))) for x, c in rate) for rate in pair)
        named[name] = up, down
    values = [value for pair in named.values() for rate in pair for value, _ in rate]
    if max(values, default=0) > HUGE and any(HUGE / GAP < value <= HUGE for value in values):
        cause = f"rates: some are too near to the largest number there is. Keep them below {HUGE:g}"
        raise ModelError(cause, model.source)
    unequal = ((name, pair) for name, pair in named.items() if pair != UNIT_RATES)
    return {problem.number[name]: (_summable(up), _summable(down)) for name, (up, down) in unequal}


def warn_of_discrete_time(model: Model) -> None:
    """For the questions whose answer depends on how long each move takes."""
    settings = model.extras.curation.remarks.get(("model",), Remarks()).attributes
    values = [value for key, value in settings.items() if key.lower() == "discrete_time"]
    if values and not re.fullmatch(r"(?i)false|[0.]+", values[-1]):
        warn(
            "discrete_time is not followed: time is continuous here, and each move takes a random "
            "time. MaBoSS gives each move one tick, so its numbers will differ",
            model.source,
        )


def _summable(rate: CompiledRate) -> CompiledRate:
    return tuple((value * SHRINK if value > HUGE else value, when) for value, when in rate)


def _named_rates(model: Model, given: Any) -> dict[str, tuple[CompiledRate, CompiledRate]]:
    """By Boolean variable. The rate of a bit has the last word over that of its variable."""
    if not hasattr(given, "items"):
        error = ValueError if isinstance(given, str) else TypeError
        raise error(f'rates must be "model", "equal" or a dict of name -> rate, not {given!r}')
    rates: dict[str, tuple[CompiledRate, CompiledRate]] = {}
    for name, value in sorted(given.items(), key=lambda item: item[0] not in model.levels):
        known_names(model, [name], "rates")
        value = value.tolist() if hasattr(value, "tolist") else value  # Of NumPy or pandas
        is_pair = isinstance(value, list | tuple)
        pair = list(value) if is_pair else [value, value]
        if len(pair) != 2 or not all(map(_is_rate, pair)):
            has_zero = 0 in filter(_is_number, pair)
            remedy = ". To keep a variable from moving, use fix" if has_zero else ""
            cause = f"{name} must have a positive, finite rate, or a pair (up, down) of those"
            raise ModelError(f"rates: {cause}, not {value!r}{remedy}", model.source)
        up, down = (steady(float(rate)) for rate in pair)
        rates |= dict.fromkeys(model.levels.bits(name), (up, down))
    return rates


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_rate(value: Any) -> bool:
    return _is_number(value) and 0 < value <= sys.float_info.max


@dataclass(frozen=True)
class Method:
    """How to find probabilities. Making one checks the user's values, apart from the rates.

    Attributes:
        rates: As the user gave them. None is for equal rates that were not asked for.
        is_one_of_many: Whether this serves a large screen. Each of its mutants then gets no more
            time for the exact method than its runs would take.
    """

    name: str = "auto"
    runs: int = RUNS
    seed: int = 0
    max_steps: int = MAX_STEPS
    rates: RatesLike | None = None
    is_one_of_many: bool = False

    def __post_init__(self) -> None:
        if self.name not in METHODS:
            raise ValueError(f'method must be "auto", "exact" or "sample", not {self.name!r}')
        for name, least in ("runs", 1), ("seed", 0), ("max_steps", 0):
            object.__setattr__(self, name, whole_number(getattr(self, name), name, least))
        if self.rates is not None and hasattr(self.rates, "items"):
            object.__setattr__(self, "rates", dict(self.rates.items()))

    def max_states(self, max_memory: int) -> int:
        """The most states that the exact method may list."""
        limit = MAX_STATES if self.name == "exact" else QUICK_STATES
        if self.name == "auto" and self.is_one_of_many:
            limit = min(limit, STATES_PER_RUN * self.runs)
        return min(limit, int(max_memory) // BYTES_PER_STATE)

    def choose(self, exact: Callable[[], Result], sampled: Callable[[], Result]) -> Result:
        """The answer by this method. "auto" samples if the exact way reaches its limit."""
        if self.name != "sample":
            try:
                return exact()
            except LimitError:
                if self.name == "exact":
                    raise
        return sampled()


class Chance(NamedTuple):
    probability: float
    low: float
    high: float


def interval(hits: int, runs: int) -> tuple[float, float]:
    """Wilson's 95% interval for a chance.

    >>> [round(end, 4) for end in interval(81, 263)]
    [0.2553, 0.3662]
    """
    square = Z_95**2
    centre = (hits + square / 2) / (runs + square)
    half = Z_95 * sqrt(hits * (runs - hits) / runs + square / 4) / (runs + square)
    return (centre - half if hits else 0.0), (centre + half if hits < runs else 1.0)


def sampled_chance(hits: int, runs: int, undecided: int = 0) -> Chance:
    """An undecided run may yet have any phenotype, so it raises the high end of each."""
    return Chance(hits / runs, interval(hits, runs)[0], interval(hits + undecided, runs)[1])


def progress_of_runs(total: int) -> Progress:
    progress = Progress()
    progress.begin(total, lambda done: f"making runs: {done:,} of {total:,} are done")
    return progress
