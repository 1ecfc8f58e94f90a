"""Every way to write a mutant or a start. Each is turned into a dict of settings here.

A user may give a dict, text such as "a=0, b=1" or "RAS KO + MDM2=OE", the name of one of the
file's own, or a row of one of our tables. ``mutant.py`` and ``start.py`` then check that dict.
"""

import re
from collections.abc import Collection, Container, Mapping
from itertools import chain
from typing import Any, NamedTuple

from ..errors import ModelError, UnreadableSettings, quote, warn
from ..table_reader import MUTANT, SETTINGS, SIZE, fixed_note, is_empty, is_titled, screen_markers
from .levels import equals
from .model import Edge, Model, Presets, Setting, all_names
from .multivalued import regulates, without_unread_edges

ARROW = "->"
"""In text, an edge is such as ``Rb->E2F``."""

WILD_TYPE = "wild type"
"""The label of the mutant that holds nothing."""

MISSING = "NA"
"""R writes this for an empty cell."""

Pairs = list[tuple[Any, Any]]
"""Variables or edges, each with its value."""

_WILD_TYPE_WORDS = WILD_TYPE, "wild-type", "wildtype", "wt"
_QUOTED_KEY = re.compile(r'"((?:[^"]|"")+)"(?:->"((?:[^"]|"")+)")?')
"""A variable, or both ends of an edge, in double quotes. A quote within a name is doubled."""

_LABEL_VALUE = r"=(?:(\d+)(?:\.0)?|(True|False)|( *\d+ *\.\. *\d+ *))"
_LABEL_SETTING = re.compile(rf"({_QUOTED_KEY.pattern}|.+?){_LABEL_VALUE}(?:, |\Z)", re.DOTALL)
_NEEDS_QUOTES = re.compile(rf"""{ARROW}|{_LABEL_VALUE}, |^["'\s]|\s$""")
"""A name that would not be read back from a label."""

LEVEL_WORDS = "KO", "OE", "on", "off"
"""The words that may stand for a level, in any case. :func:`with_levels` says for which."""

_LEVELS = r"\d+\s*\.\.\s*\d+|\d+|\*"
_NUMBER = r"\+?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_VALUE = re.compile(
    rf"(?:=\s*(?P<value>(?:{_LEVELS})(?: or (?:{_LEVELS}))*|{_NUMBER}|[\w.]+)"
    rf"|[\s_-](?P<word>(?i:{'|'.join(LEVEL_WORDS)})))(?=[\s,;&+]|\Z)"
)
_SPACES = re.compile(r"\s*")
_SEPARATOR = re.compile(r"\s*(?:[,;&+]|\Z)")


def mutant_settings(model: Model, given: Any, argument: str) -> Setting:
    """What a mutant holds: variables and edges, each with a level or a range."""
    if hasattr(given, "items"):
        given = _held_in_row(model, given)
    elif isinstance(given, str) and given not in model.extras.mutants.usable:
        word = given.strip()
        is_control = word.casefold() == "control" and _is_unused(word, model, model.extras.mutants)
        is_wild_type = word.casefold() in _WILD_TYPE_WORDS
        if is_control or (is_wild_type and word not in model.extras.mutants.usable):
            return {}
    pairs = _pairs(model, given, argument, model.extras.mutants, "ABA=1, ROS=0")
    return with_levels(model, [(_key_meant(model, key), value) for key, value in pairs], argument)


def start_settings(model: Model, given: Any, argument: str) -> Setting:
    """What a start says: of variables, of groups of them, and of "*", which is all others."""
    pairs = _pairs(model, given, argument, model.extras.initial_states, "*=0, ABA=1")
    return with_levels(model, pairs, argument)


def _pairs(model: Model, given: Any, argument: str, presets: Presets, example: str) -> Pairs:
    """The settings in a dict or a text. A name from ``presets`` may stand among those of a text."""
    if hasattr(given, "items"):
        return list(given.items())
    if not isinstance(given, str):
        cause = f"{argument} must be a dict of name -> value, or text such as {example!r}"
        hint = ". The start comes before the markers" if argument == "start" else ""
        raise TypeError(
            f"{cause}, not {type(given).__name__}{hint if isinstance(given, list | tuple) else ''}"
        )

    def preset(name: str) -> Pairs:
        if name in presets.left_out:
            cause = f"the file's {name!r} cannot be used: {presets.left_out[name]}"
            raise ModelError(f"{argument}: {cause}")
        return list(without_unread_edges(model, presets.usable[name]).items())

    names, text = [*presets.usable, *presets.left_out], given.strip()
    if given in names or text in names:
        return preset(given if given in names else text)
    if (text == MISSING or text.casefold() == "none") and _is_unused(text, model, presets):
        return []
    among = [name for name in names if name and name in text and "=" not in name]
    if (pairs := Spelling(model).settings(text, presets=among)) is not None:
        parts = (preset(key) if value is None else [(key, value)] for key, value in pairs)
        return [pair for part in parts for pair in part]
    if text in model:
        cause = f"{text} is a variable, so give it a value, as in '{text}=1'"
        raise UnreadableSettings(f"{argument}: {cause}")
    advice = f"Write values such as {example!r}"
    if presets.usable:
        advice += f", or a name from the model's file, such as {next(iter(presets.usable))!r}"
    raise UnreadableSettings(f"{argument}: cannot read {quote(given)}. {advice}")


def _is_unused(word: str, model: Model, presets: Presets) -> bool:
    """Whether the model gives a word no meaning of its own."""
    names = map(str.casefold, (*presets.usable, *presets.left_out))
    return word not in model and word.casefold() not in names


def with_levels(model: Model, pairs: Pairs, argument: str, is_condition: bool = False) -> Setting:
    """The settings, with levels in place of words. A word that names no level is refused later."""
    values: Setting = {}
    for key, value in pairs:
        if isinstance(value, str):
            name = key[0] if isinstance(key, tuple) and key else key
            top = model.levels.top(name)
            words: dict[str, int | str] = {"off": 0, "on": 1} if top == 1 else {"off": 0}
            if not is_condition:
                words |= {"ko": 0} if name == "*" else {"ko": 0, "oe": top}
            elif top > 1:
                words["on"] = f"1..{top}"
            value = words.get(value.casefold(), value)
        if key in values and not equals(values[key], value):
            raise ModelError(f"{argument} gives {key_text(key)} two values", model.source)
        values[key] = value
    return values


class _Found(NamedTuple):
    """A setting in a text, and where it ends. It has no value if it names one of the file's own."""

    key: Any
    value: Any
    end: int


class Spelling:
    """Finds the settings in a text. A name of the model is whole, whatever signs it holds."""

    def __init__(self, model: Model) -> None:
        self._model = model
        # The longest key is an edge of two quoted names, each of which may double in length.
        self._longest_key = 4 * max(map(len, all_names(model)), default=0) + 16

    def knows(self, key: object) -> bool:
        return all(name in self._model for name in (key if isinstance(key, tuple) else [key]))

    def settings(
        self, text: str, separators: str = ",;&+", presets: Collection[str] = ()
    ) -> Pairs | None:
        """The settings, or None if the text is no list of them. Words such as "KO" are kept.

        The name of one of the ``presets`` may stand among the settings. Its value is None.

        >>> spelling = Spelling(Model({}, order=["a", "b", "Na + K", "X"]))
        >>> spelling.settings("a = 1; Na + K KO + X=1..2 b=0 or *")
        [('a', 1), ('Na + K', 'KO'), ('X', '1..2'), ('b', [0, '*'])]
        """
        # Our own CSV files put a quote before text that a spreadsheet would run as a formula.
        text = re.sub(r"^'(?=[=+@-])", "", text.strip())
        pairs: Pairs = [(parse_key(k, self._model), v) for k, v in parse_label(text) or []]
        if pairs and all(self.knows(key) for key, _ in pairs):
            return pairs
        pairs, at = [], 0
        while at < len(text):
            if (found := self._next_or_preset(text, at, presets)) is None:
                return None
            pairs.append((found.key, found.value))
            at = _after_spaces(text, found.end)
            if at < len(text) and text[at] in separators:
                # A name may begin with a separator, as "+b" does.
                starts_name = (found := self._next(text, at)) and self.knows(found.key)
                at = at if starts_name else _after_spaces(text, at + 1)
        return pairs

    def _next_or_preset(self, text: str, at: int, presets: Collection[str]) -> _Found | None:
        """The longest reading wins, and a preset's name wins over a key that the model lacks."""
        best = self._next(text, at)
        for name in presets:
            end = at + len(name)
            if text.startswith(name, at) and _SEPARATOR.match(text, end):
                is_unknown = best and best.value is not None and not self.knows(best.key)
                if best is None or is_unknown or end >= best.end:
                    best = _Found(name, None, end)
        return best

    def _next(self, text: str, at: int) -> _Found | None:
        """The setting here: the longest with a known key, or else the first.

        There is none if all that looks like one, as RAS_KO does, is the name of a variable.
        """
        best: _Found | None = None
        for found in _VALUE.finditer(text, at):
            name = text[at : found.start()].strip()
            if best and len(name) > self._longest_key:
                break
            key = parse_key(name, self._model)
            if found["word"] and text[at : found.end()] in self._model:
                best = _Found("", None, at)
            elif self.knows(key) or (not best and "=" not in name):
                best = _Found(key, found["word"] or _parse_values(found["value"]), found.end())
        return best if best and best.key else None


def parse_value(text: str) -> object:
    """A number or a truth value as such, and other text as it is."""
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    if re.fullmatch(_NUMBER, text) and not text.isdecimal():
        return float(text)
    return {"true": 1, "false": 0}.get(text.casefold(), text)


def _parse_values(text: str) -> object:
    values = list(map(parse_value, text.split(" or ")))
    return values if len(values) > 1 else values[0]


def _after_spaces(text: str, at: int) -> int:
    found = _SPACES.match(text, at)
    return found.end() if found else at


def parse_key(text: str, known: Container[str] = ()) -> str | Edge:
    """The key of ``fix`` that some text stands for: an edge, unless it is a known or quoted name.

    >>> parse_key("a->b"), parse_key('"a->b"'), parse_key("a->b->c", ["a->b", "c"])
    (('a', 'b'), 'a->b', ('a->b', 'c'))
    """
    if text in known:
        return text
    if quoted := _QUOTED_KEY.fullmatch(text):
        name, target = (end.replace('""', '"') for end in quoted.groups(""))
        return (name, target) if target else name
    arrows = re.finditer(ARROW, text)
    edges = [(text[: arrow.start()].strip(), text[arrow.end() :].strip()) for arrow in arrows]
    return max(edges, key=lambda edge: sum(end in known for end in edge)) if edges else text


def key_text(key: object) -> str:
    """A key of ``fix`` as text."""
    return ARROW.join(map(str, key)) if isinstance(key, tuple) else str(key)


def _key_meant(model: Model, key: Any) -> Any:
    """Text read without the model, as by ``mutant_of``, makes an edge of a name like ATP->ADP."""
    if isinstance(key, str) and (ARROW in key or key.startswith('"')):
        return parse_key(key, model)
    is_pair = isinstance(key, tuple) and len(key) == 2
    if is_pair and not (key[0] in model and key[1] in model and regulates(model, key)):
        return next((n for n in all_names(model) if ARROW in n and parse_key(n) == key), key)
    return key


def write_label(mutant: Mapping[Any, object], model: Model | None = None) -> str:
    """With the model, a name such as ATP->ADP gets quotes, so that the label has one meaning."""
    settings = [f"{_key_label(key, model)}={value}" for key, value in mutant.items()]
    return ", ".join(settings) or WILD_TYPE


def _key_label(key: object, model: Model | None) -> str:
    text = key_text(key)
    if model is None or not _NEEDS_QUOTES.search(text):
        return text
    meant = parse_key(key, model) if isinstance(key, str) else key
    names = list(map(str, meant)) if isinstance(meant, tuple) else [str(meant)]
    if len(names) > 1 and text not in model and not any(map(_NEEDS_QUOTES.search, names)):
        return text
    return ARROW.join('"{}"'.format(name.replace('"', '""')) for name in names)


def parse_label(label: str) -> list[tuple[str, int | str]] | None:
    """The keys, still as text, and the values in a screen's label. None if it is no label.

    >>> parse_label("a,b=0, X=1..2")
    [('a,b', 0), ('X', '1..2')]
    """
    pairs = []
    at = len(label) if label == WILD_TYPE else 0
    while at < len(label) or not label:
        if not (found := _LABEL_SETTING.match(label, at)):
            return None
        key, *_, level, truth, span = found.groups()
        pairs.append((key, span or int(level or truth == "True")))
        at = found.end()
    return pairs


def label_in_row(row: Any) -> str | None:
    """The text that says what the mutant of a screen's row holds, or None in any other row."""
    mutants = [cell for title, cell in row.items() if is_titled(title, MUTANT)]
    settings = [x for title, x in row.items() if is_titled(title, SETTINGS) and isinstance(x, str)]
    labels = (cell for cell in mutants if isinstance(cell, str) and parse_label(cell) is not None)
    return next(chain(settings, labels), None) if mutants else None


def _held_in_row(model: Model, row: Any) -> Any:
    """The mutant of a screen's row, or what a row of interventions holds. Any other fix is kept."""
    titles = [title for title, _ in row.items()]
    if (label := label_in_row(row)) is not None:
        # Only the label is read, so a setting beside it would be lost.
        markers = screen_markers(titles)
        for at, title in enumerate(titles):
            if at not in markers and (title in model or isinstance(title, tuple)):
                cause = f"this is a row of a screen, but it also has {title!r}"
                remedy = "To add settings to its mutant, write cm.mutant_of(row) | {...}"
                raise ModelError(f"{cause}. {remedy}", model.source)
        if (pairs := parse_label(label)) is None:
            raise ModelError(f"the mutant of this row could not be read: {quote(label)}")
        held = dict(pairs)
    elif size_titles := [title for title in titles if is_titled(title, SIZE)]:
        held = _intervention(model, row, size_titles[0])
    else:
        return row
    if held is not row and (note := fixed_note(row)):
        remedy = "Add that to the dict from cm.mutant_of(row), or to the intervention itself"
        warn(f"the row lacks what its whole table had. {note}. {remedy}")
    return held


def _intervention(model: Model, row: Any, size_title: str) -> Any:
    """What a row of interventions holds, or the row itself if it may be an ordinary fix."""
    filled = {title: cell for title, cell in row.items() if not is_empty(cell)}
    size = filled.pop(size_title, None)
    held = {
        title: cell
        for title, cell in filled.items()
        # Columns of text, such as expectations, may have been added to the table.
        if title in model or not isinstance(cell, str) or ".." in cell
    }
    if not equals(size, len(held)):
        return row
    if isinstance(row, Mapping):
        return row if size_title in map(str.casefold, all_names(model)) else held
    if size_title in model and len(filled) + 1 == len(row):
        cause = f"{size_title!r} is a variable, and is held. If this is a row of interventions"
        warn(f"{cause}, write row.drop({size_title!r})")
        return row
    return held
