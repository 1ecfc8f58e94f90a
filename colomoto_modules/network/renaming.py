"""Names that every other tool reads, for the variables whose own names some would not."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from ..supervision import interruptible
from .expression import substituted
from .model import Model
from .multivalued import bit_names

_NAME = re.compile(r"[0-9]*[A-Za-z_][A-Za-z0-9_]*")
_RESERVED = {"and", "or", "not", "true", "false", "none", "targets", "factors"}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def is_plain(name: str) -> bool:
    """Whether minibn, pyboolnet and AEON all read this as one name."""
    return bool(_NAME.fullmatch(name)) and name.lower() not in _RESERVED


def plain_names(model: Model) -> dict[str, str]:
    """A new name for each variable that needs one. No two variables end up with the same.

    >>> plain_names(Model({"NF-κB": ("Ca2+", "Ca2_", 3), "true": ("7",)}))
    {'NF-κB': 'NF_kappaB', 'true': 'x_true', 'Ca2+': 'Ca2__2', '7': 'x_7'}
    """
    return new_names(dict.fromkeys(model.variables, 1), plain_name)


def plain_name(name: str, fits: Callable[[str], object] = is_plain) -> str:
    """The name itself if it fits a format, and else the nearest one of ASCII letters that does."""
    if fits(name):
        return name
    stem = "".join(map(_spelt, unicodedata.normalize("NFKD", name)))
    return stem if fits(stem) and not stem[0].isdigit() else f"x_{stem}"


def new_names(tops: Mapping[str, int], spell: Callable[[str], str]) -> dict[str, str]:
    """A new name for each variable that a format spells otherwise, given the highest levels.

    A number is added to a name that another variable, or a bit of one, already has.

    >>> new_names({"a-b": 2, "a_b_b1": 1}, plain_name)
    {'a-b': 'a_b_2'}
    """
    stems = {name: spell(name) for name in interruptible(tops)}
    kept = (name for name, stem in stems.items() if stem == name)
    taken = {used for name in interruptible(kept) for used in (name, *bit_names(name, tops[name]))}
    uses: dict[str, int] = {}
    renaming = {}
    for name, stem in interruptible(stems.items()):
        if stem != name:
            new = stem
            while not taken.isdisjoint(claimed := (new, *bit_names(new, tops[name]))):
                uses[stem] = uses.get(stem, 1) + 1
                new = f"{stem}_{uses[stem]}"
            taken.update(claimed)
            renaming[name] = new
    return renaming


def renamed(model: Model, renaming: dict[str, str]) -> Model:
    """The same rules, with some of the names replaced."""
    new = {name: renaming.get(name, name) for name in model.variables}
    formulas = {name: (other,) for name, other in renaming.items()}
    given = interruptible(model.expressions.items())
    rules = {new[name]: substituted(rule, formulas) for name, rule in given}
    return Model(rules, order=new.values(), source=model.source)


def _spelt(character: str) -> str:
    if character.isascii():
        return character if character.isalnum() else "_"
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return "" if unicodedata.combining(character) else "_"
