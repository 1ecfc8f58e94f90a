"""XML as a list of lines. Every attribute is escaped, so a name is never read as markup."""

import re
from collections.abc import Iterable, Mapping
from xml.sax.saxutils import escape

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}


def element(
    tag: str, attributes: Mapping[str, object] = {}, content: Iterable[str] = ()
) -> list[str]:
    """The lines of an element, around those of its content. An attribute of None is left out.

    >>> element("node", {"name": '<"a">', "input": None})
    ['<node name="&lt;&quot;a&quot;&gt;"/>']
    """
    pairs = (f'{key}="{_escaped(value)}"' for key, value in attributes.items() if value is not None)
    opening, inner = " ".join([tag, *pairs]), [f"  {line}" for line in content]
    return [f"<{opening}>", *inner, f"</{tag}>"] if inner else [f"<{opening}/>"]


def text_element(tag: str, text: str, attributes: Mapping[str, object] = {}) -> str:
    """An element that holds only text, with its line ends.

    >>> text_element("comment", "a < b")
    '<comment>a &lt; b</comment>'
    """
    opening = element(tag, attributes)[0].removesuffix("/>")
    return f"{opening}>{_escaped(text, {})}</{tag}>"


def document(lines: Iterable[str]) -> bytes:
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""]).encode()


def _escaped(value: object, entities: dict[str, str] = _ENTITIES) -> str:
    """XML has no way to write most control characters, so they are spelt as Python does."""
    return escape(_NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(value)), entities)
