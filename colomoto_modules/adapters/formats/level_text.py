"""Formulas that compare levels, such as ``Rb >= 2 & !E2F``: in conditions, and in rule dicts."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from colomoto_modules.adapters.formats.parser import (
    CONSTANTS,
    INSIDE_A_NAME,
    NAME,
    Expansion,
    Grammar,
)
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import Expression

_COMPARISON = r"\s*(==|!=|>=|<=|=|<|>)\s*(\d{1,9})"

Operators = Mapping[str, Expression]


def grammar_over(
    known: Collection[str],
    binary: Sequence[Operators],
    prefix: Operators,
    functions: Mapping[str, Expansion] | None = None,
) -> Grammar:
    """A grammar whose operands may be comparisons.

    A whole known name comes before any other reading, even if it is "Ca2+", "Not" or "Na + K".
    """
    taken = {name.casefold() for name in known}

    def free(words: Operators) -> dict[str, Expression]:
        return {word: codes for word, codes in words.items() if word not in taken}

    odd = sorted((name for name in known if not re.fullmatch(NAME, name)), key=len, reverse=True)
    name = "|".join([*(f"{re.escape(name)}(?![{INSIDE_A_NAME}])" for name in odd), NAME])
    return Grammar(
        map(free, binary),
        free(prefix),
        free(CONSTANTS),
        name=f"(?:{name})(?:{_COMPARISON.replace('(', '(?:')})?",
        rightwards=["=>"],
        numbers=True,
        odd_names=bool(odd),
        functions=functions,
    )


class Comparison(NamedTuple):
    """An operand. A name alone stands for ``name > 0``."""

    name: str
    sign: str
    level: int

    def levels(self, top: int) -> tuple[int, int]:
        """The lowest and highest level at which it holds; for ``!=``, at which it does not."""
        name, sign, level = self
        if level > top:
            raise ModelError(f"{name} has levels 0 to {top}, not {level}")
        spans = {">": (level + 1, top), ">=": (level, top), "<": (0, level - 1), "<=": (0, level)}
        return spans.get(sign, (level, level))


def comparison_in(word: str, known: Collection[str]) -> Comparison:
    found = None if word in known else re.fullmatch(f"(.+?){_COMPARISON}", word, re.DOTALL)
    return Comparison(found[1], found[2], int(found[3])) if found else Comparison(word, ">", 0)
