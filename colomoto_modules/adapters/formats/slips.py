"""Warnings about names that are probably slips.

A name with no rule is a free input, and doubles the attractors without any error. It is suspect if
the rest of the file gives it a likelier meaning: another name, a formula, a constant, or the title
of a column. The model is never changed.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice

from ...errors import quote, warn
from ...lazy import cached_property
from ...network.expression import Expression
from ...network.model import Model
from ...supervision import interruptible
from .lines import numbered, uncommented

MAX_WARNINGS = 10
"""A file with more slips has a fault that runs through it, which the first few show."""

LONGEST_NAME = 60
"""A longer name is not taken apart, so that the time stays in proportion to the file."""

MOST_JOINTS = 2
"""The first name of a formula is sought before only so many signs, which bounds the search."""

LEAST_LETTERS = 5
"""From this length on, a swapped or doubled letter is suspect. Shorter names often differ by a
letter on purpose, as LAG2 and ALAG2 do."""

WORD_LETTERS = 7
"""From this length on, a missing or added letter is suspect too."""

_AS_INPUT = "to make {user} a free input, give it its own name as its rule"
_WORDS = {
    "on active high present always": "for always on, write 1",
    "off inactive low absent never": "for always off, write 0",
    "input inputs inputnode external externalinput externalinputs externalinputnode": _AS_INPUT,
    "source free self const constant fixed parameter": _AS_INPUT,
    "na nan none null nil unknown undefined random": _AS_INPUT,
}
"""What people write in place of a rule, and what to write instead."""

_PAIRS = [("yes", "no"), ("t", "f"), ("y", "n")]
"""Each of these may be a molecule, as NO is, but hardly both of a pair."""

_NOT = re.compile(r"(?i:not)[_.:\-]?(.+)|(.+)'")
_JOINT = re.compile(r"(?i)_?and_?|_?or_?|[+.;/]")
_RULE_TITLE = re.compile(r"(?i)(?:fn|eqn?|def)$|rule|logic|func|formula|expr|equat|update|bool")
_PUNCTUATION = re.compile(r"[^\w+]|_")
_NEXT = re.compile(
    r"(?i)(?:(?:next|new)_?)?(.+?)(?:['+:]|[_.\-]?(?:next|new|prime|t\+?1|tp1|t_plus_1))?"
)
_NOW = re.compile(r"(?i)(.+?)(?:[_.\-](?:t0?|now|old|prev))?")


def warn_of_slips(
    rules: Mapping[str, Expression], ruleless: Collection[str], text: str, source: str | None
) -> None:
    """Warn of each ``ruleless`` name that has a likelier meaning, at its first line in ``text``."""
    if not ruleless:
        return
    found = list(islice(_Names(rules, ruleless, text).slips(), MAX_WARNINGS + 1))
    for name, doubt in found[:MAX_WARNINGS]:
        warn(f"{quote(name)} has no rule, {doubt}", source, _first_line(name, text))
    if len(found) > MAX_WARNINGS:
        warn("more names may be slips: network.inputs lists all that have no rule", source)


def warn_of_levels(model: Model, text: str) -> None:
    """Warn if a format without levels has rules for names such as ``TF:1`` and ``TF:2``."""
    with_colon = [name for name in interruptible(model.expressions) if ":" in name]
    names = set(model.variables if with_colon else ())
    for name in interruptible(with_colon):
        stem, _, level = name.rpartition(":")
        relatives = {stem, f"{stem}:1", f"{stem}:2"} - {name}
        if re.fullmatch("[1-9]", level) and not relatives.isdisjoint(names):
            warn(
                f"{quote(name)} is read as a Boolean variable of its own, and not as a level of "
                f"{quote(stem)}. For levels, write a .mnet file, with '<-' after each target",
                model.source,
                _first_line(name, text),
            )
            return


class _Names:
    """The names of one model. Each test gives a reason to doubt a name, or None."""

    def __init__(self, rules: Mapping[str, Expression], ruleless: Collection[str], text: str):
        self._ruleless, self._text = dict.fromkeys(ruleless), text
        self._rules = {name: rule for name, rule in rules.items() if name not in self._ruleless}
        self._by_letters = {_letters(name): name for name in interruptible(self._rules)}
        for name in interruptible(sorted(self._ruleless, key=len)):
            self._by_letters.setdefault(_letters(name), name)
        self._sole_readers: dict[str | int, list[str]] = {}
        for name, rule in self._rules.items():
            if len(rule) == 1:
                self._sole_readers.setdefault(rule[0], []).append(name)

    def slips(self) -> Iterator[tuple[str, str]]:
        tests = self._next_state, self._variant, self._formula, self._word, self._title, self._typo
        for name in interruptible(self._ruleless):
            for test in tests if len(name) <= LONGEST_NAME else ():
                if doubt := test(name):
                    yield name, doubt
                    break

    @cached_property
    def _uses(self) -> Counter[str | int]:
        return Counter(interruptible(chain.from_iterable(self._rules.values())))

    @cached_property
    def _unread(self) -> set[str]:
        return set(self._rules).difference(*self._rules.values())

    @cached_property
    def _typo_shapes(self) -> set[tuple[str, int]]:
        """The first letters and the lengths that a typo for an unread name can have."""
        words = map(_letters, interruptible(self._unread))
        return {(word[:1], len(word) + more) for word in words for more in (-1, 0, 1)}

    def _next_state(self, name: str) -> str | None:
        """``A' = B``: the mark for the next state has become part of the name on the left."""
        if not self._marked:
            return None
        twin = self._marked.get(name) or self._marked.get(_stem(_NOW, name))
        if twin is None or self._uses[twin]:
            return None
        return (
            f"but {quote(twin)} has one, and is read as another variable. If that marks the next "
            "state, write the same name on both sides of the rules"
        )

    @cached_property
    def _marked(self) -> dict[str, str]:
        """The names that have a mark for the next state, by what is left without it."""
        hints = ("'", "+", ":", "next", "new", "prime", "t1", "p1", "plus_1")
        whole = " ".join(self._rules).lower()
        if not any(hint in whole for hint in hints):
            return {}
        stems = ((_stem(_NEXT, name), name) for name in interruptible(self._rules))
        return {stem: name for stem, name in stems if stem != name}

    def _variant(self, name: str) -> str | None:
        """``erk`` or ``ERK.`` for ``ERK``."""
        twin = self._by_letters[_letters(name)]
        if twin == name and name.endswith("."):
            return "and ends in a full stop, which is read as part of the name: remove it"
        if name in (twin, f"{twin}'") or _digit_groups(name) != _digit_groups(twin):
            return None
        if name.lower() == twin.lower():
            how = "letter case"
        elif _folded(name) == _folded(twin):
            how = "the form of a letter"
        elif _differ_by_signs(name, twin):
            how = "punctuation"
        else:
            return None  # Published models do use both of IL10R and IL_10R.
        return f"and differs from {quote(twin)} only by {how}: if they are one, spell them alike"

    def _formula(self, name: str) -> str | None:
        """``NOTCro`` or ``A+B``: an operator that has become part of a name."""
        meant = self._spelt_out(name)
        if not meant or self._is_declared(name):
            return None
        return f"and is read as one name, a free input: did you mean {quote(meant)}?"

    def _spelt_out(self, word: str) -> str | None:
        """A word as a formula of other names, with spaces around its operators."""
        for joint in islice(_JOINT.finditer(word), MOST_JOINTS):
            sides = word[: joint.start()], word[joint.end() :]
            left = self._operand(sides[0])
            right = self._operand(sides[1]) or (left and self._spelt_out(sides[1]))
            if joint[0] == "+" and all(sides) and (left or right):
                left, right = left or sides[0], right or sides[1]
            if left and right:
                is_and = joint[0] == "." or "and" in joint[0].lower()
                return f"{left} {'and' if is_and else 'or'} {right}"
        return self._negation(word)

    def _operand(self, word: str) -> str | None:
        return word if self._is_known(word) else self._negation(word)

    def _negation(self, word: str) -> str | None:
        """``not A``, if the word is such as ``NOTA`` or ``A'`` and the model has ``A``."""
        found = _NOT.fullmatch(word)
        inner = (found[1] or found[2]) if found else ""
        known = inner if self._is_known(inner) else self._by_letters.get(_letters(inner))
        return f"not {known}" if inner and known and known != word else None

    def _is_known(self, word: str) -> bool:
        return word in self._rules or word in self._ruleless

    def _is_declared(self, name: str) -> bool:
        """Whether the file gives the name a line of its own, such as an initial value."""
        return bool(re.search(rf"(?m)^[ \t]*{re.escape(name)}[ \t]*=", self._text))

    def _word(self, name: str) -> str | None:
        """``Food, input`` or ``Food, ON``: a word that only ever stands as a whole rule."""
        readers = self._sole_readers.get(name)
        if not readers or not name.strip("_") or name == "Na":  # Na is sodium.
            return None
        word = _letters(name)
        for pair in _PAIRS:
            if word in pair and set(pair) <= set(map(_letters, self._ruleless)):
                word = "on" if word == pair[0] else "off"
        given = (remedy for words, remedy in _WORDS.items() if word in words.split())
        advice = next(given, None) if word else _AS_INPUT  # Signs alone, as in ``Food, ?``
        if advice is None or self._uses[name] > len(readers):
            return None
        user = quote(readers[0])
        return f"and is read as a free input that {user} copies: {advice.format(user=user)}"

    def _title(self, name: str) -> str | None:
        """``Protein, Logic``: a first line of two words that no other line mentions."""
        first = next(iter(self._rules), "")
        if not self._text or len(self._rules) < 2 or self._rules[first] != (name,):
            return None
        is_word = re.fullmatch(r"[^\W\d]{4,}", name) and not name.isupper()
        if not (is_word or _RULE_TITLE.match(name)) or self._uses[name] > 1 or self._uses[first]:
            return None
        return (
            f"and no other line mentions it or {quote(first)}. If these are the titles of the "
            "columns, write 'targets, factors' in their place"
        )

    def _typo(self, name: str) -> str | None:
        """``Apoptsis``: it is used once, and nothing reads the name that it nearly spells."""
        word = _letters(name)
        if len(word) < LEAST_LETTERS or (word[0], len(word)) not in self._typo_shapes:
            return None
        for near in _slips_of_the_pen(word):
            twin = self._by_letters.get(near, "")
            if twin in self._unread and self._uses[name] == 1:
                return f"and nothing reads {quote(twin)}: if they are one, spell them alike"
        return None


def _stem(pattern: re.Pattern[str], name: str) -> str:
    found = pattern.fullmatch(name[: 2 * LONGEST_NAME])
    return found[1] if found else name


def _folded(name: str) -> str:
    return name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()


def _letters(name: str) -> str:
    """A name without its case and punctuation. A ``+`` stays, since ``NAD+`` is not ``NAD``."""
    plain = _folded(name).replace("_", "")
    return plain if plain.isalnum() else _PUNCTUATION.sub("", plain)


def _differ_by_signs(first: str, second: str) -> bool:
    """Whether the names differ only in signs: at their ends, in kind, or by a hyphen."""
    spaced = [_PUNCTUATION.sub(" ", name).strip() for name in (first, second)]
    return spaced[0] == spaced[1] or first.replace("-", "") == second.replace("-", "")


def _digit_groups(name: str) -> list[str]:
    """Punctuation between digits matters: ``IL1_2`` is not ``IL12``."""
    return re.findall(r"\d+", _folded(name))


def _slips_of_the_pen(word: str) -> Iterator[str]:
    """The word with two inner letters swapped, or with one more, less or doubled."""
    for i in range(1, len(word) - 1):
        head, letter, tail = word[:i], word[i], word[i + 1 :]
        if letter.isalpha() and letter != "k":  # One K more names the next kinase up.
            yield head + letter * 2 + tail
            yield head + tail[0] + letter + tail[1:]
            if letter == tail[0] or len(word) >= WORD_LETTERS:
                yield head + tail
            if len(word) >= WORD_LETTERS:
                yield from (head + vowel + letter + tail for vowel in "aeiou")


def _first_line(name: str, text: str) -> int | None:
    whole = re.compile(rf"(?<![\w.:'\-]){re.escape(name)}(?![\w.']|:(?!\d)|[+\-]\w)")
    lines = numbered(uncommented(text))
    return next((number for number, line in lines if name in line and whole.search(line)), None)
