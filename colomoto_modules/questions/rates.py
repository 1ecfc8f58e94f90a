"""The ``rates`` that a user asks for, checked and compiled."""

import re
import sys
from collections.abc import Mapping
from math import inf
from numbers import Real
from typing import Any

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.compiler import compile_formulas
from colomoto_modules.logic.function import constant
from colomoto_modules.logic.rates import UNIT_RATES, Rate, Rates, steady
from colomoto_modules.network.assignment import unknown_name
from colomoto_modules.network.curation import Remarks
from colomoto_modules.network.model import Model
from colomoto_modules.questions.problem import Problem

MODEL, EQUAL = "model", "equal"

RatesLike = str | Mapping[str, float | tuple[float, float]]
"""Rates as a user writes them."""

HUGE, GAP, SHRINK = 1e250, 1e40, 1e-10
"""Rates above the first are all multiplied by the last, so that no sum of rates overflows. Their
moves still come at once, and ahead of all others if those are lower by the second."""


def rates_of(problem: Problem, given: RatesLike | None) -> Rates:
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
    own = {name: pair for name, pair in model.extras.rates.items() if name not in named}
    formulas = list({c: None for pair in own.values() for rate in pair for _, c in rate[:-1]})
    compiled = dict(zip(formulas, compile_formulas(formulas, problem.number), strict=True))
    for name, pair in own.items():
        if any(value == inf for rate in pair for value, _ in rate):
            cause = f"a rate of {name} is infinite: correct it, or give it one in rates="
            raise ModelError(cause, model.source)
        up, down = (tuple((x, compiled.get(c, constant(1))) for x, c in rate) for rate in pair)
        named[name] = up, down
    values = [value for pair in named.values() for rate in pair for value, _ in rate]
    if max(values, default=0) > HUGE and any(HUGE / GAP < value <= HUGE for value in values):
        cause = f"rates: some are too near to the largest number there is. Keep them below {HUGE:g}"
        raise ModelError(cause, model.source)
    return {
        problem.number[name]: (_summable(up), _summable(down))
        for name, (up, down) in named.items()
        if (up, down) != UNIT_RATES
    }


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


def _summable(rate: Rate) -> Rate:
    return tuple((value * SHRINK if value > HUGE else value, own) for value, own in rate)


def _named_rates(model: Model, given: Any) -> dict[str, tuple[Rate, Rate]]:
    """By Boolean variable. The rate of a bit has the last word over that of its variable."""
    if not hasattr(given, "items"):
        error = ValueError if isinstance(given, str) else TypeError
        raise error(f'rates must be "model", "equal" or a dict of name -> rate, not {given!r}')
    known = {*model.variables, *model.levels}
    rates: dict[str, tuple[Rate, Rate]] = {}
    for name, value in sorted(given.items(), key=lambda item: item[0] not in model.levels):
        if name not in known:
            raise unknown_name(model, name, "rates")
        value = value.tolist() if hasattr(value, "tolist") else value  # Of NumPy or pandas
        is_pair = isinstance(value, list | tuple)
        pair = list(value) if is_pair else [value, value]
        if len(pair) != 2 or not all(map(_is_rate, pair)):
            remedy = ". To keep a variable from moving, use fix" * (0 in filter(_is_number, pair))
            raise ModelError(
                f"rates: {name} must have a positive, finite rate, or a pair (up, down) of those, "
                f"not {value!r}{remedy}",
                model.source,
            )
        up, down = (steady(float(rate)) for rate in pair)
        rates |= dict.fromkeys(model.levels.get(name, (name,)), (up, down))
    return rates


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_rate(value: Any) -> bool:
    return _is_number(value) and 0 < value <= sys.float_info.max
