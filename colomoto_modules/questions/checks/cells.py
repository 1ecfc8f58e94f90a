"""Reads the fix, the expectation and the start of an experiment, each as text or as a value."""

import re
from collections.abc import Mapping
from typing import Any

from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.edges import Fix, key_text, without_unread_edges
from colomoto_modules.network.model import Model, Presets, Setting
from colomoto_modules.network.table_rows import WILD_TYPE
from colomoto_modules.questions.checks.spelling import Pairs, Spelling
from colomoto_modules.questions.checks.table import EXPECT, FIX, START
from colomoto_modules.questions.conditions import Condition, condition_of

MISSING = "NA"
"""R writes this for an empty cell."""

_WILD_TYPE = (WILD_TYPE, "wild-type", "wildtype", "wt")
_PLAIN_NAME = re.compile(r"[\w.+-]+")
_ON_OR_OFF = re.compile(r"(?<![!<>=])==?\s*(on|off)\b", re.IGNORECASE)


def mutant_in_cell(model: Model, cell: Any, title: str = FIX) -> Fix:
    """A dict, text such as "ABA=1, Rb->E2F=0", or the name of one of the file's mutants."""
    presets = model.extras.mutants
    if not isinstance(cell, str):
        return _levels(model, _items(cell, title), title)
    if (own := _preset(presets, cell, title)) is not None:
        return without_unread_edges(model, own)
    spelling = Spelling(model)
    if cell.strip().casefold() in _WILD_TYPE or _says_nothing(cell, spelling, presets, "control"):
        return {}
    names = [n for n in (*presets.usable, *presets.left_out) if n and n in cell and "=" not in n]
    if (written := spelling.settings(cell, mutants=names)) is None:
        raise _unreadable(cell, title, "ABA=1, ROS=0", spelling, presets)
    pairs: Pairs = []
    for key, value in written:
        own = _preset(presets, key, title) if value is None else None
        pairs += [(key, value)] if own is None else without_unread_edges(model, own).items()
    return _levels(model, pairs, title)


def start_in_cell(model: Model, cell: Any) -> Mapping[str, Any]:
    """A dict, text such as "*=0, ABA=1", or the name of one of the file's initial states."""
    presets = model.extras.initial_states
    if not isinstance(cell, str):
        return _levels(model, _items(cell, START), START)
    if (own := _preset(presets, cell, START)) is not None:
        return own
    spelling = Spelling(model)
    if _says_nothing(cell, spelling, presets):
        return {}
    if (pairs := spelling.settings(cell)) is None:
        raise _unreadable(cell, START, "*=0, ABA=1", spelling, presets)
    return _levels(model, pairs, START)


def condition_in_cell(model: Model, cell: Any) -> Condition | None:
    """A formula, a dict, or a dict as text, such as "Closure=1, Ca2c=*"."""
    if isinstance(cell, str):
        spelling = Spelling(model)
        if cell.strip() == MISSING and MISSING not in spelling.known:
            return None
        cell = _values_or_formula(model, cell, spelling)
    elif not (cell := _levels(model, _items(cell, EXPECT), EXPECT)):
        return None
    condition = condition_of(model, cell, EXPECT)
    if not condition.names:  # A cell with just 1 or TRUE would pass under any model.
        raise ModelError(f"{EXPECT}: {quote(condition.text)} names no variable")
    return condition


def _values_or_formula(model: Model, text: str, spelling: Spelling) -> str | dict[str, Any]:
    known = spelling.known
    # A "+" separates nothing here, since many write it for "or".
    pairs = None if text.strip() in known else spelling.settings(text, separators=",;&")
    if pairs and all(name in known for name, _ in pairs):
        return _levels(model, pairs, EXPECT)
    # In a formula such as "a=1 | b=1", what stands before an "=" is more than a name.
    is_list = pairs and all(_PLAIN_NAME.fullmatch(key_text(name)) for name, _ in pairs)
    if pairs and is_list and text.count("=") == len(pairs):
        return _levels(model, pairs, EXPECT)
    if any(_ON_OR_OFF.search(name) for name in known if name in text):
        return text
    return _ON_OR_OFF.sub(lambda found: "!=0" if found[1].casefold() == "on" else "=0", text)


def _items(cell: Any, title: str) -> Pairs:
    if cell is not None and not hasattr(cell, "items"):
        raise ModelError(f"{title} must be text or a dict, not {type(cell).__name__}")
    return [] if cell is None else list(cell.items())


def _preset(presets: Presets, text: str, title: str) -> Setting | None:
    name = text if text in presets.usable else text.strip()
    if name in presets.left_out:
        raise ModelError(f"{title}: the file's {name!r} cannot be used: {presets.left_out[name]}")
    return presets.usable.get(name)


def _says_nothing(text: str, spelling: Spelling, presets: Presets, *other_words: str) -> bool:
    """Whether the text is a word for an empty cell, which the model gives no meaning of its own."""
    word = text.strip()
    is_word = word == MISSING or word.casefold() in ("none", *other_words)
    names = {name.casefold() for name in (*presets.usable, *presets.left_out)}
    return is_word and word not in spelling.known and word.casefold() not in names


def _levels(model: Model, pairs: Pairs, title: str) -> dict[Any, Any]:
    """The settings, with levels in place of words. A word that names no level is refused later."""
    values: dict[Any, Any] = {}
    for key, value in pairs:
        if isinstance(value, str):
            name = key[0] if isinstance(key, tuple) and key else key
            top = len(model.levels.get(name, (name,)))
            words: dict[str, int | str] = {"off": 0, "on": 1} if top == 1 else {"off": 0}
            if title != EXPECT:
                words |= {"ko": 0} if name == "*" else {"ko": 0, "oe": top}
            elif top > 1:
                words["on"] = f"1..{top}"
            value = words.get(value.casefold(), value)
        if key in values and values[key] != value:
            raise ModelError(f"{title} gives {key_text(key)} two values")
        values[key] = value
    return values


def _unreadable(
    text: str, title: str, example: str, spelling: Spelling, presets: Presets
) -> ModelError:
    if (name := text.strip()) in spelling.known:
        return ModelError(f"{title}: {name} is a variable, so give it a value, as in '{name}=1'")
    names = f", or a name from the model's file, such as {next(iter(presets.usable), '')!r}"
    advice = f"Write values such as {example!r}{names if presets.usable else ''}"
    return ModelError(f"{title}: cannot read {quote(text)}. {advice}")
