"""The file: JSON text under a heading that says what it is. Reading checks every value."""

import json
import re
from collections.abc import Collection, Iterator
from itertools import chain
from math import isfinite
from pathlib import Path
from typing import Any, TypeVar

from ..adapters.formats.sources import without_repeats
from ..errors import ModelError
from ..files import write_whole
from ..supervision import checkpoint, interruptible
from ..version import __version__

Value = TypeVar("Value")
Json = dict[str, Any]

_WORDS = {
    dict: "an object",
    list: "a list",
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    type(None): "null",
}

FORMAT = "colomoto_modules"
FORMAT_VERSION = 1
_FOREIGN = "this is not a file that save() wrote. To read a model, use load()"

MAX_DIGITS = 1_000_000
"""The count of a network with three million inputs has fewer. Reading a longer number takes steps
of over a second, which nothing can interrupt."""

DIGITS_AT_ONCE = 640
"""Python converts so many digits under any setting of ``sys.set_int_max_str_digits``."""


class Field:
    """A value, and its place in the document.

    >>> Field({"rows": [1, "2"]})["rows"].elements()[1].of(int)
    Traceback (most recent call last):
    colomoto_modules.errors.ModelError: the file is damaged: rows[1] must be a whole number
    """

    def __init__(self, value: object, place: str = "") -> None:
        self.value = value
        self._place = place

    def fault(self, cause: str) -> ModelError:
        return ModelError(f"the file is damaged: {self._place} {cause}")

    def of(self, kind: type[Value], *others: type) -> Value:
        """The value, which must have one of these types exactly: true is not a number."""
        if type(self.value) not in (kind, *others):
            raise self.fault(f"must be {' or '.join(_WORDS[k] for k in (kind, *others))}")
        return self.value  # type: ignore[return-value]

    def among(self, allowed: Collection[Value], words: str) -> Value:
        """The value, which must be a name or a whole number that is allowed."""
        if type(self.value) not in (str, int) or self.value not in allowed:
            raise self.fault(f"must be {words}")
        return self.value  # type: ignore[return-value]

    def bit(self) -> int:
        return self.among((0, 1), "0 or 1")

    def natural(self) -> int:
        if self.of(int) < 0:
            raise self.fault("must not be negative")
        return self.of(int)

    def digits(self, signed: bool = False) -> int:
        """An integer that is written as text. ``int`` alone refuses one of over 4,300 digits."""
        text = self.of(str)
        if len(text) > MAX_DIGITS:
            raise self.fault(f"has over {MAX_DIGITS:,} digits")
        if not re.fullmatch("-?[0-9]+" if signed else "[0-9]+", text):
            raise self.fault("must be the digits of a whole number")
        return -_parse_digits(text[1:]) if text[0] == "-" else _parse_digits(text)

    def elements(self) -> list["Field"]:
        values = interruptible(self.of(list))
        return [Field(value, f"{self._place}[{i}]") for i, value in enumerate(values)]

    def members(self, names: Collection[str] | None = None) -> dict[str, "Field"]:
        """The members of an object, whose keys must be among the ``names`` if those are given."""
        for key in self.of(dict):
            if names is not None and key not in names:
                raise self.fault(f"names {key!r}, which is not a variable")
        return {key: self[key] for key in interruptible(self.of(dict))}

    def optional_list(self, key: str) -> list["Field"]:
        return self[key].elements() if key in self else []

    def __contains__(self, key: str) -> bool:
        return key in self.of(dict)

    def __getitem__(self, key: str) -> "Field":
        members = self.of(dict)
        shown = key if key.isprintable() else ascii(key)
        member = Field(members.get(key), f"{self._place}.{shown}" if self._place else shown)
        if key not in members:
            raise member.fault("is missing")
        return member


def _parse_digits(digits: str) -> int:
    """By halves, since converting all digits in one step takes time that grows as their square."""
    checkpoint()
    if len(digits) <= DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    scale: int = 5**half
    return (_parse_digits(digits[:-half]) * scale << half) + _parse_digits(digits[-half:])


def write(kind: str, body: Json, path: Path) -> None:
    heading = {"format": FORMAT, "format_version": FORMAT_VERSION, "package_version": __version__}
    text = chain(_laid_out({**heading, "kind": kind, **body}, "\n"), "\n")
    write_whole(path, (chunk.encode("ascii") for chunk in text))


def is_saved_file(path: Path) -> bool:
    """Whether a file starts as :func:`write` starts one."""
    with path.open("rb") as file:
        return bool(re.match(rf'\s*{{\s*"format":\s*"{FORMAT}"'.encode(), file.read(100)))


def read(path: Path) -> Field:
    """A document in a version of the format that is known here."""
    content = path.read_bytes()
    try:
        document = json.loads(
            content, object_pairs_hook=without_repeats, parse_float=_finite, parse_constant=_finite
        )
    except (ValueError, RecursionError) as error:
        raise _unreadable(content, error) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ModelError(_FOREIGN)
    root = Field(document)
    version = root["format_version"]
    if version.of(int) > FORMAT_VERSION:
        raise ModelError(
            f"this file has format version {version.value}, and colomoto_modules {__version__} "
            f"reads up to version {FORMAT_VERSION}. Upgrade the package"
        )
    version.among(range(1, FORMAT_VERSION + 1), "1 or more")
    return root


def _unreadable(content: bytes, error: Exception) -> ModelError:
    if not content.strip():
        return ModelError("the file is empty")
    start = b"".join(content.replace(b"\0", b"").split())
    mark = f'{{"format":"{FORMAT}"'.encode()
    if mark[1:] not in start and not mark.startswith(start):
        return ModelError(_FOREIGN)
    if isinstance(error, json.JSONDecodeError):
        cause = f"the file is cut short or damaged ({error.msg}: column {error.colno})"
        return ModelError(cause, line=error.lineno)
    return ModelError(f"the file is cut short or damaged ({error})")


def _finite(text: str) -> float:
    """Python reads NaN and 1e999, which JSON lacks and :func:`write` never writes."""
    if not isfinite(number := float(text)):
        raise ValueError(f"{text:.20} is not a finite number")
    return number


def _laid_out(value: object, margin: str) -> Iterator[str]:
    """JSON with a line for each rule, attractor and row, so that it can be read and compared."""
    inner = margin + " "
    if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
        for i, (key, member) in enumerate(value.items()):
            yield f"{',' if i else '{'}{inner}{json.dumps(key)}: "
            yield from _laid_out(member, inner)
        yield margin + "}"
    elif isinstance(value, list) and value and all(isinstance(v, dict | list) for v in value):
        for i, element in enumerate(value):
            yield f"{',' if i else '['}{inner}{json.dumps(element, allow_nan=False)}"
        yield margin + "]"
    else:
        yield json.dumps(value, allow_nan=False)
