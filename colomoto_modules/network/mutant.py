"""A mutant: the variables that it holds, and the edges along which a target sees a fixed level."""

from collections.abc import Container, Mapping
from copy import copy
from typing import Any, NamedTuple

from ..errors import ModelError
from .assignment import bit_values, unknown_name
from .expression import FALSE, TRUE, Expression, substituted
from .model import Edge, Model, Rate, Setting
from .multivalued import bit_rule, regulates, threshold_formulas
from .spelling import key_text, mutant_settings

Fix = Mapping[Any, int | str] | str
"""A mutant as a user writes it, in any of the ways that ``spelling.py`` reads."""

EdgeValues = dict[Edge, int]
"""For a Boolean regulator and a target, the value that the target sees."""


class Mutant(NamedTuple):
    """A mutant that fits a model. Get one from :func:`read_mutant`.

    Attributes:
        settings: The level or the range of each variable or edge that it names.
        bits: The Boolean variables that those make constant.
    """

    settings: Setting
    bits: dict[str, int]
    edges: EdgeValues

    def check_replaces(self, model: Model, fixed: Container[str], argument: str) -> None:
        """Refuse a range, or a bit, that would leave a part of its variable as ``fix`` holds it."""
        for name in model.levels.owners(self.settings) if model.levels else ():
            bits = model.levels.get(name, ())
            if any(bit in fixed and bit not in self.bits for bit in bits):
                cause = f"{argument}: fix holds {name} already, so give it one level here"
                raise ModelError(cause, model.source)


def read_mutant(model: Model, given: Fix | None, argument: str = "fix") -> Mutant:
    """The mutant that a user means, checked. ``argument`` is for error messages."""
    if type(given) is dict and all(_is_plain(model, *setting) for setting in given.items()):
        bits: dict[str, Any] = dict(given)  # The millions of a screen need no more than this.
        return Mutant(bits, bits, {})
    settings = {} if given is None else mutant_settings(model, given, argument)
    variables: Setting = {}
    edges: EdgeValues = {}
    for key, value in settings.items():
        if not isinstance(key, tuple) or len(key) != 2:
            variables[key] = value
            continue
        regulator, target = key
        seen = bit_values(model, {regulator: value}, argument)
        if target not in model or model.levels.owner(target) != target:
            raise unknown_name(model, target, argument)
        if not regulates(model, key):
            cause = f"{argument}: the rule of {target} does not read {regulator}"
            raise ModelError(f"{cause}. An edge is (regulator, target)", model.source)
        edges |= {(bit, target): level for bit, level in seen.items()}
    return Mutant(settings, bit_values(model, variables, argument), edges)


def _is_plain(model: Model, name: Any, value: object) -> bool:
    return (
        type(value) is int and 0 <= value <= 1 and name in model and model.levels.is_boolean(name)
    )


def with_edges(model: Model, edges: EdgeValues) -> Model:
    """The model in which each target reads constants in place of those regulators."""
    if not edges:
        return model
    seen: dict[str, dict[str, Expression]] = {}
    for (bit, target), value in edges.items():
        seen.setdefault(target, {})[bit] = (TRUE if value else FALSE,)
    mutant = copy(model)
    mutant.expressions, rates = dict(model.expressions), dict(model.extras.rates)
    for target, constants in seen.items():
        bits = model.levels.bits(target)
        for k, formula in enumerate(threshold_formulas(model, target), 1):
            mutant.expressions[bits[k - 1]] = bit_rule(bits, k, substituted(formula, constants))
        for bit in rates.keys() & bits:
            up, down = (rate_with(rate, constants) for rate in rates[bit])
            rates[bit] = up, down
    ruled = {bit for target in seen for bit in model.levels.bits(target)}
    mutant.inputs = tuple(name for name in model.inputs if name not in ruled)
    mutant.extras = model.extras._replace(rates=rates, edges={**model.extras.edges, **edges})
    return mutant


def rate_with(rate: Rate, formulas: Mapping[str, Expression]) -> Rate:
    """A rate whose conditions have these formulas in place of some variables."""
    return tuple((value, substituted(condition, formulas)) for value, condition in rate)


def fixed_by_level(model: Model, fixed: Mapping[str, int | str]) -> dict[str, int | str]:
    """For display: the levels of the fixed variables, then those of the model's edge mutants."""
    by_target: dict[str, dict[str, int]] = {}
    for (bit, target), value in model.extras.edges.items():
        by_target.setdefault(target, {})[bit] = value
    shown = model.levels.by_level(fixed)
    for target, bits in by_target.items():
        shown |= {key_text((name, target)): k for name, k in model.levels.by_level(bits).items()}
    return shown


def fixed_bits(model: Model, fixed: Mapping[str, int]) -> dict[str, int]:
    """For files: the values of the fixed bits, then those of the model's edge mutants."""
    return {**fixed, **{key_text(edge): value for edge, value in model.extras.edges.items()}}
