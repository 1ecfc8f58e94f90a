"""Settings as people write them: "a=0, b=1", "RAS KO + MDM2=OE", "Growth=OFF"."""

import re
from collections.abc import Collection
from typing import Any

from colomoto_modules.network.edges import key_in
from colomoto_modules.network.model import Model
from colomoto_modules.network.table_rows import settings_in_label

Pairs = list[tuple[Any, Any]]
"""Variables or edges, each with its value."""

_LEVELS = r"\d+\s*\.\.\s*\d+|\d+|\*"
_ENDS = r"(?=[\s,;&+]|\Z)"
_VALUE = re.compile(
    rf"(?:=\s*(?P<value>(?:{_LEVELS})(?: or (?:{_LEVELS}))*|[\w.]+)"
    rf"|[\s_-](?P<word>(?i:KO|OE|on|off))){_ENDS}"
)
_SPACES = re.compile(r"\s*")
_SEPARATOR = re.compile(r"\s*(?:[,;&+]|\Z)")


class Spelling:
    """Finds the settings in a text. A name of the model is whole, whatever signs it holds."""

    def __init__(self, model: Model) -> None:
        self.known = {*model.variables, *model.levels}
        # The longest key is an edge of two quoted names, each of which may double in length.
        self._longest_key = 4 * max(map(len, self.known), default=0) + 16

    def knows(self, key: object) -> bool:
        return self.known.issuperset(key if isinstance(key, tuple) else [key])

    def settings(
        self, text: str, separators: str = ",;&+", mutants: Collection[str] = ()
    ) -> Pairs | None:
        """The settings, or None if the text is no list of them. Words such as "KO" are kept.

        The name of one of the ``mutants`` may stand among the settings. Its value is None.

        >>> spelling = Spelling(Model({}, order=["a", "b", "Na + K", "X"]))
        >>> spelling.settings("a = 1; Na + K KO + X=1..2 b=0 or *")
        [('a', 1), ('Na + K', 'KO'), ('X', '1..2'), ('b', [0, '*'])]
        """
        # Our own CSV files put a quote before text that a spreadsheet would run as a formula.
        text = re.sub(r"^'(?=[=+@-])", "", text.strip())
        pairs: Pairs = [(key_in(k, self.known), v) for k, v in settings_in_label(text) or []]
        if pairs and all(self.knows(key) for key, _ in pairs):
            return pairs
        pairs, at = [], 0
        while at < len(text):
            key, value, end = self._next(text, at)
            for name in mutants:
                stop = at + len(name)
                is_here = text.startswith(name, at) and _SEPARATOR.match(text, stop)
                if is_here and (stop >= end or not (value is None or self.knows(key))):
                    key, value, end = name, None, stop
            if not key:
                return None
            pairs.append((key, value))
            at = _after_spaces(text, end)
            if at < len(text) and text[at] in separators:
                # A name may begin with a separator, as "+b" does.
                at = at if self.knows(self._next(text, at)[0]) else _after_spaces(text, at + 1)
        return pairs

    def _next(self, text: str, at: int) -> tuple[Any, Any, int]:
        """The key, value and end of the setting here: the longest with a known key, or the first.

        The key is "" if there is none, or if all that looks like one, as RAS_KO does, is a name.
        """
        best: tuple[Any, Any, int] | None = None
        for found in _VALUE.finditer(text, at):
            name = text[at : found.start()].strip()
            if best and len(name) > self._longest_key:
                break
            key, value = key_in(name, self.known), found["word"] or _values_in(found["value"])
            if found["word"] and text[at : found.end()] in self.known:
                best = "", None, at
            elif self.knows(key) or (not best and "=" not in name):
                best = key, value, found.end()
        return best or ("", None, at)


def value_in(text: str) -> object:
    """A number or a truth value as such, and other text as it is."""
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    if re.fullmatch(r"[0-9]*\.[0-9]+", text):
        return float(text)
    return {"true": 1, "false": 0}.get(text.casefold(), text)


def _values_in(text: str) -> object:
    values = list(map(value_in, text.split(" or ")))
    return values if len(values) > 1 else values[0]


def _after_spaces(text: str, at: int) -> int:
    found = _SPACES.match(text, at)
    return found.end() if found else at
