"""A model with some rules changed. All else that it holds is kept wherever it still applies."""

from collections.abc import Callable, Mapping
from itertools import chain
from numbers import Integral
from typing import Any

from ..errors import ModelError, warn
from ..network.assignment import nearest_name, unknown_name
from ..network.expression import ALWAYS, Expression, names_in, substituted
from ..network.model import Extras, Model, Presets, Setting, all_names, whole_variables
from ..network.multivalued import MultivaluedNetwork, threshold_formulas
from ..network.mutant import rate_with, read_mutant
from ..network.start import read_start, start_on
from ..supervision import interruptible
from .rules.dicts import DictReader, LevelConditions, check_name, is_free_input, new_inputs

LIKENESS = 0.65
"""From this likeness on, a warning names the variable that a new name may have been meant as.
By difflib's ratio, "EKR" is this like "ERK", and "Growth_arrest" is not this like "Growth"."""


def edited(model: Model, changes: Mapping[str, Any]) -> Model:
    """The model with these rules in place of its own, or added. A variable never loses a level."""
    if not hasattr(changes, "items"):
        raise TypeError(f"edit takes a dict of name -> rule, not {type(changes).__name__}")
    changes = dict(changes.items())
    old = {name: model.levels.bits(name) for name in whole_variables(model)}
    reader = DictReader({*all_names(model), *(n for n in changes if isinstance(n, str))})
    ruled = _parsed(model, changes, reader)
    inputs = set(model.inputs)
    untouched = (name for name in old if name not in changes and old[name][0] not in inputs)
    kept = {name: threshold_formulas(model, name) for name in interruptible(untouched)}

    rated = (pair for bit, pair in model.extras.rates.items() if bit not in changes)
    rate_conditions = (condition for rate in chain(*rated) for _, condition in rate[:-1])
    read = set(names_in(chain(*chain(*kept.values()), *rate_conditions)))
    read.update(comparison.name for comparison in reader.comparisons.values())
    freed = [name for name, rule in changes.items() if rule is None]
    unread = {name for name in freed if read.isdisjoint([name, *old.get(name, ())])}
    if unknown := [name for name in freed if name in unread and name not in old]:
        raise unknown_name(model, unknown[0], "edit")
    maxima = {name: len(bits) for name, bits in old.items() if name not in unread}
    maxima |= {str(name): max(maxima.get(name, 1), *given) for name, given in ruled.items()}
    for name, rule in changes.items():
        if name not in unread:
            maxima.setdefault(str(name), len(rule) if isinstance(rule, Mapping) else 1)
    undefined = new_inputs(reader, maxima)
    if not maxima:
        raise ModelError("edit: no variable would be left", model.source)

    network = MultivaluedNetwork(maxima | undefined)
    # A Boolean variable that gains levels gets other bits, so all that mentions it must follow.
    gaining = (name for name, bits in old.items() if len(bits) == 1 < maxima.get(name, 0))
    renamed = {name: network.between(name, 1) for name in gaining}
    for name, reaches in interruptible(kept.items()):
        network.define_thresholds(name, [substituted(formula, renamed) for formula in reaches])
    for name, conditions in ruled.items():
        reader.define(network, name, conditions)
    result = network.booleanize(model.source)
    # A mutation of MaBoSS's stays one if it is given the rule that it has.
    same = {n for n, bit in model.extras.mutations.items() if result.expressions.get(n) == (bit,)}
    result.extras = _extras(model, result, changes.keys() - same, renamed)
    read_by_others: set[str] = set()
    for name, conditions in ruled.items():
        words = names_in(chain(*conditions.values()))
        read_by_others |= {reader.comparisons[word].name for word in words} - {name}
    added = [name for name in ruled if name not in old and name not in read_by_others]
    _warn_of_new_names(model, undefined, added)
    return result


def _parsed(
    model: Model, changes: Mapping[str, Any], reader: DictReader
) -> dict[str, LevelConditions]:
    """The changes that give a variable a rule. A number is a constant level."""
    ruled = {}
    for name, rule in changes.items():
        if (owner := model.levels.owner(name)) != name:
            cause = f"edit: {name} is a level of {owner}, so change the rule of that"
            raise ModelError(cause, model.source)
        if name not in model:
            check_name(name)
        if isinstance(rule, Integral) and 1 < int(rule) <= len(model.levels.get(name, ())):
            ruled[name] = {int(rule): ALWAYS}
        elif rule is not None and not is_free_input(name, rule):
            ruled[name] = reader.conditions(name, rule)
    return ruled


def _warn_of_new_names(model: Model, undefined: Mapping[str, int], unread: list[str]) -> None:
    for name in undefined:
        like = nearest_name(model, name, LIKENESS)
        guess = f" Did you mean {like!r}?" if like else ""
        warn(f"{name!r} is new and has no rule, so it is a free input.{guess}")
    for name in unread:
        if like := nearest_name(model, name, LIKENESS):
            warn(f"{name!r} is added as a new variable. Did you mean to change {like!r}?")


def _extras(old: Model, new: Model, changed: set[str], renamed: dict[str, Expression]) -> Extras:
    extras, variables = old.extras, set(new.variables)
    rates = {}
    for bit, (up, down) in extras.rates.items():
        if bit in extras.mutations and bit in changed:
            continue  # Its rates were those of the mutation, which the new rule replaces.
        for new_bit in new.levels[bit] if bit in renamed else variables & {bit}:
            rates[new_bit] = rate_with(up, renamed), rate_with(down, renamed)
    if lost := [name for name in extras.schedule if name in renamed]:
        warn(f"the schedule of {lost[0]!r} is dropped, as it now has levels")
    has_new = bool(variables.difference(old.variables, new.inputs))  # Their rates are 1.
    is_unequal = extras.unequal_rates
    if extras.rates:
        is_unequal = bool(rates) and (is_unequal or has_new)
    result = extras._replace(
        unequal_rates=is_unequal,
        rates=rates,
        mutations={name: bit for name, bit in extras.mutations.items() if name not in changed},
        schedule={name: draws for name, draws in extras.schedule.items() if name in variables},
        edges={},
    )
    new.extras = result

    def state(setting: Setting) -> Setting:
        setting = start_on(setting, new)
        read_start(new, setting, "after an edit").settled_bits()
        return setting

    def mutant(setting: Setting) -> Setting:
        read_mutant(new, setting, "after an edit")
        return setting

    states, mutants = _fitted(extras.initial_states, state), _fitted(extras.mutants, mutant)
    return result._replace(initial_states=states, mutants=mutants)


def _fitted(presets: Presets, fit: Callable[[Setting], Setting]) -> Presets:
    """Those settings that still fit, and why each of the others does not."""
    usable, left_out = {}, dict(presets.left_out)
    for title, setting in interruptible(presets.usable.items()):
        try:
            usable[title] = fit(setting)
        except ModelError as error:
            left_out[title] = error.cause
    return Presets(usable, left_out)
