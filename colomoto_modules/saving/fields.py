"""The values of a JSON document, read with checks that say where a fault is."""

import re
from collections.abc import Collection
from decimal import Decimal
from typing import Any, TypeVar

from colomoto_modules.errors import ModelError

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

    def natural(self) -> int:
        if self.of(int) < 0:
            raise self.fault("must not be negative")
        return self.of(int)

    def digits(self, signed: bool = False) -> int:
        """An integer that is written as text. ``int`` alone refuses one of over 4,300 digits."""
        if not re.fullmatch("-?" * signed + "[0-9]+", self.of(str)):
            raise self.fault("must be the digits of a whole number")
        return int(Decimal(self.of(str)))

    def elements(self) -> list["Field"]:
        return [Field(value, f"{self._place}[{i}]") for i, value in enumerate(self.of(list))]

    def members(self, names: Collection[str] | None = None) -> dict[str, "Field"]:
        """The members of an object, whose keys must be among the ``names`` if those are given."""
        for key in self.of(dict):
            if names is not None and key not in names:
                raise self.fault(f"names {key!r}, which is not a variable")
        return {key: self[key] for key in self.of(dict)}

    def __getitem__(self, key: str) -> "Field":
        members = self.of(dict)
        shown = key if key.isprintable() else ascii(key)
        member = Field(members.get(key), f"{self._place}.{shown}" if self._place else shown)
        if key not in members:
            raise member.fault("is missing")
        return member
