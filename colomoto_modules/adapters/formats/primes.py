"""pyboolnet's prime implicants: ``{name: [implicants of 0, implicants of 1]}``, as JSON."""

import json
import re
from collections.abc import Mapping
from itertools import chain
from typing import Any

from ...errors import ModelError, quote
from ...network.expression import OR, conjunction, join
from ...network.model import Model
from ...supervision import interruptible
from ..rules.overlap import StateSample
from .sources import Document, without_repeats

_AGAIN = "Compute the primes again with pyboolnet"


def read(document: Document) -> Model:
    """The model of a .primes file."""
    try:
        primes = json.loads(document.text, object_pairs_hook=without_repeats)
    except ModelError:
        raise
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {error.msg}. {_AGAIN}"
        raise ModelError(cause, line=error.lineno) from None
    except (RecursionError, ValueError):
        raise ModelError("the JSON is too deep, or has too long a number, to be primes") from None
    if isinstance(primes, dict) and isinstance(primes.get("Model", primes.get("model")), dict):
        raise ModelError("BioModelAnalyzer's JSON is not supported: export the model as SBML-qual")
    if isinstance(primes, dict) and primes.get("format") == "colomoto_modules":
        raise ModelError("save() wrote this file: read it with restore()")
    return from_primes(primes, document.name, document.text)


def from_primes(primes: Mapping[str, Any], source: str | None = None, text: str = "") -> Model:
    """The model of a primes dict. ``text`` is its JSON, if any, for the lines of errors.

    >>> from_primes({"a": [[{"b": 1}], [{"b": 0}]]}).inputs
    ('b',)
    """
    if not isinstance(primes, Mapping) or not primes:
        raise ModelError("there is no rule: primes map each name to two lists of implicants")
    rules = {}
    for name, pair in primes.items():
        if not (isinstance(name, str) and name and _is_pair_of_implicant_lists(pair)):
            form = "[implicants of 0, implicants of 1], each a dict of names to 0 or 1"
            cause = f"the entry {quote(str(name))} is not {form}"
            raise ModelError(cause, line=_find_line(str(name), text))
        off, on = (join(OR, map(conjunction, interruptible(implicants))) for implicants in pair)
        states = StateSample([off, on])
        if states.where(off) ^ states.where(on) != states.all:
            cause = f"the implicants of 0 and of 1 for {quote(name)} are not opposites. {_AGAIN}"
            raise ModelError(cause, line=_find_line(name, text))
        rules[name] = on
    return Model(rules, source=source)


def _find_line(name: str, text: str) -> int | None:
    entry = re.search(rf'"{re.escape(name)}"\s*:\s*(?![\s01])', text)
    return text.count("\n", 0, entry.start()) + 1 if entry else None


def _is_pair_of_implicant_lists(pair: object) -> bool:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        return False
    are_lists = all(isinstance(side, list | tuple) for side in pair)
    return are_lists and all(map(_is_implicant, interruptible(chain(*pair))))


def _is_implicant(implicant: object) -> bool:
    return isinstance(implicant, Mapping) and all(
        isinstance(name, str) and name and value in (0, 1) for name, value in implicant.items()
    )
