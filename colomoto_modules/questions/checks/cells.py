"""Reads the fix, the expectation and the start of an experiment, each as text or as a value."""

import re
from collections.abc import Mapping
from typing import Any

from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.edges import Fix, key_in, key_text, regulates
from colomoto_modules.network.model import Model, Presets, Setting
from colomoto_modules.questions.checks.table import EXPECT, FIX, START
from colomoto_modules.questions.conditions import Condition, condition_of
from colomoto_modules.questions.screening.mutants import WILD_TYPE

_NO_MUTATION = (WILD_TYPE, "wild-type", "wildtype", "wt")

_LEVELS = r"\d+\s*\.\.\s*\d+|\d+|\*"
_SETTING = re.compile(
    rf"([^=\s][^=]*)=\s*((?:{_LEVELS})(?: or (?:{_LEVELS}))*|[\w.]+)(?:\s*[,;&]\s*|\s+|\Z)"
)
_PLAIN_NAME = re.compile(r"[\w.+-]+")


def mutant_in_cell(model: Model, cell: Any) -> Fix:
    """A dict, text such as "ABA=1, Rb->E2F=0", or the name of one of the file's mutants."""
    if not isinstance(cell, str):
        return {} if cell is None else _as_dict(cell, FIX)
    if (own := _preset(model.extras.mutants, cell, FIX)) is not None:
        # As in Network.mutants: an edge that the file draws but no rule reads has no effect.
        return _as_dict(
            {k: v for k, v in own.items() if isinstance(k, str) or regulates(model, k)}, FIX
        )
    if cell.strip().casefold() in _NO_MUTATION:
        return {}
    pairs = _settings_in(cell)
    if pairs is None:
        raise _unreadable(cell, FIX, "ABA=1, ROS=0", model.extras.mutants)
    known = {*model.variables, *model.levels}
    return _single_valued([(key_in(name, known), value) for name, value in pairs], FIX)


def start_in_cell(model: Model, cell: Any) -> Mapping[str, Any]:
    """A dict, text such as "*=0, ABA=1", or the name of one of the file's initial states."""
    if not isinstance(cell, str):
        return {} if cell is None else _as_dict(cell, START)
    if (own := _preset(model.extras.initial_states, cell, START)) is not None:
        return own
    pairs = _settings_in(cell)
    if pairs is None:
        raise _unreadable(cell, START, "*=0, ABA=1", model.extras.initial_states)
    return _single_valued(pairs, START)


def condition_in_cell(model: Model, cell: Any) -> Condition | None:
    """A formula, a dict, or a dict as text, such as "Closure=1, Ca2c=*"."""
    if isinstance(cell, str):
        known = {*model.variables, *model.levels}
        pairs = _settings_in(cell)
        # In a formula such as "a=1 | b=1", what stands before an "=" is more than a name.
        if pairs and all(name in known or _PLAIN_NAME.fullmatch(name) for name, _ in pairs):
            cell = _single_valued(pairs, EXPECT)
    elif cell is None or not (cell := _as_dict(cell, EXPECT)):
        return None
    condition = condition_of(model, cell, EXPECT)
    if not condition.names:  # A cell with just 1 or TRUE would pass under any model.
        raise ModelError(f"{EXPECT}: {quote(condition.text)} names no variable")
    return condition


def _as_dict(cell: Any, title: str) -> dict[Any, Any]:
    if not hasattr(cell, "items"):
        raise ModelError(f"{title} must be text or a dict, not {type(cell).__name__}")
    return _single_valued(list(cell.items()), title)


def _preset(presets: Presets, text: str, title: str) -> Setting | None:
    name = text if text in presets.usable else text.strip()
    if name in presets.left_out:
        raise ModelError(f"{title}: the file's {name!r} cannot be used: {presets.left_out[name]}")
    return presets.usable.get(name)


def _settings_in(text: str) -> list[tuple[str, object]] | None:
    """The names and values in some text, or None if it is not a list of them.

    >>> _settings_in("a = 1; PI(4,5)P2=0,X=1..2 b=0 or *")
    [('a', 1), ('PI(4,5)P2', 0), ('X', '1..2'), ('b', [0, '*'])]
    """
    text, at, pairs = text.strip(), 0, []
    while at < len(text):
        if not (found := _SETTING.match(text, at)):
            return None
        values = list(map(_value_in, found[2].split(" or ")))
        pairs.append((found[1].strip(), values if len(values) > 1 else values[0]))
        at = found.end()
    return pairs


def _value_in(text: str) -> object:
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    if re.fullmatch(r"[0-9]*\.[0-9]+", text):
        return float(text)
    return {"true": 1, "false": 0}.get(text.casefold(), text)


def _single_valued(pairs: list[tuple[Any, Any]], title: str) -> dict[Any, Any]:
    values: dict[Any, Any] = {}
    for name, value in pairs:
        if name in values and values[name] != value:
            raise ModelError(f"{title} gives {key_text(name)} two values")
        values[name] = value
    return values


def _unreadable(text: str, title: str, example: str, presets: Presets) -> ModelError:
    names = f", or a name from the model's file, such as {next(iter(presets.usable), '')!r}"
    advice = f"Write values such as {example!r}{names if presets.usable else ''}"
    return ModelError(f"{title}: cannot read {quote(text)}. {advice}")
