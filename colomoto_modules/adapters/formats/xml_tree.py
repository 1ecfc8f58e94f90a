"""XML, read as a tree with line numbers and written as a list of lines.

Reading expands no entity and fetches nothing. Writing escapes every attribute, so a name is never
read as markup. ElementTree does neither job: it has no line numbers, it would rewrite the markup
that is carried from a file, and it recurses on the depth of a rule.
"""

import json
import re
from collections.abc import Iterable, Mapping
from html import escape
from typing import NamedTuple
from xml.parsers import expat

from ...errors import ModelError, quote
from ...network.model import MAX_COORDINATE
from ...supervision import text_blocks
from ..rules.parser import MAX_NESTING

_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]*>")


_START, _END = "<!-- The names of the variables, by id: ", " -->"

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTES = str.maketrans({'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"})


class _Scope(NamedTuple):
    """The document, and the nearest element that declares a namespace, with those around it."""

    source: bytes
    start: int = -1
    attributes: Mapping[str, str] = {}
    outer: "_Scope | None" = None


class Element:
    """An XML element. Its tag and attributes have no namespace prefix.

    Attributes:
        content: The children, and the text between them.
        start, end: The places of its opening and its closing tag in the document, in bytes.
    """

    __slots__ = ("attributes", "children", "content", "end", "line", "scope", "start", "tag")

    def __init__(
        self, tag: str, attributes: dict[str, str], line: int, start: int, scope: _Scope
    ) -> None:
        self.tag = tag.rpartition(":")[2]
        self.attributes = attributes and {
            key.rpartition(":")[2]: value for key, value in attributes.items() if key[:5] != "xmlns"
        }
        declares = len(self.attributes) < len(attributes)
        self.scope = _Scope(scope.source, start, attributes, scope) if declares else scope
        self.line = line
        self.start = self.end = start
        self.children: list[Element] = []
        self.content: list[Element | str] = []

    def text(self) -> str:
        """The text that is in no child."""
        return "".join([item for item in self.content if isinstance(item, str)])

    def markup(self) -> str:
        """This element as the file has it, but declaring the namespaces that it inherits.

        >>> parse_xml("<a xmlns:x='u' xmlns:y='v'><x:b>1 &lt; 2</x:b></a>").children[0].markup()
        '<x:b xmlns:x="u">1 &lt; 2</x:b>'
        """
        source = self.scope.source
        has_one_tag = not self.content and source.endswith(b"/>", 0, self.end)
        end = self.end if has_one_tag else source.index(b">", self.end) + 1
        text = source[self.start : end].decode()
        tag = re.split(r"[\s/>]", text, maxsplit=1)[0]
        declared = set(self.scope.attributes if self.scope.start == self.start else ())
        scope, inherited = self.scope, ""
        while scope.outer:
            for key, uri in scope.attributes.items():
                is_default = key == "xmlns" and ":" not in tag
                is_used = key.startswith("xmlns:") and f"{key.removeprefix('xmlns:')}:" in text
                if (is_default or is_used) and key not in declared:
                    inherited += f' {key}="{escape(uri)}"'
                    declared.add(key)
            scope = scope.outer
        return tag + inherited + text[len(tag) :]

    def find(self, *path: str) -> list["Element"]:
        """The elements that a path of tags leads to."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def require(self, attribute: str) -> str:
        """An attribute that must be there."""
        if not (value := self.attributes.get(attribute, "").strip()):
            raise self.error(f"<{self.tag}> has no {attribute}: add it")
        return value

    def level(self, attribute: str, default: int | None = None) -> int:
        """An attribute that is a whole number."""
        if default is not None and attribute not in self.attributes:
            return default
        return self.whole_number(self.require(attribute))

    def whole_number(self, text: str) -> int:
        """A number in this element."""
        if not (digits := re.fullmatch(r"\+?([0-9]{1,9})(\.0*)?", text)):
            raise self.error(f"{quote(text)} in <{self.tag}> is not a level: write a whole number")
        return int(digits[1])

    def flag(self, attribute: str) -> bool:
        """An attribute that is true or false, and false if absent."""
        value = self.attributes.get(attribute, "false").strip().lower()
        if value not in ("true", "1", "false", "0"):
            raise self.error(f"{attribute} must be true or false, not {quote(value)}")
        return value in ("true", "1")

    def error(self, cause: str) -> ModelError:
        """An error at this element's line."""
        return ModelError(cause, line=self.line)


def coordinates(attributes: Mapping[str, str], *keys: str) -> tuple[float, ...]:
    """Some numbers of a drawing, or none if one is missing or makes no sense."""
    try:
        numbers = tuple(float(attributes[key]) for key in keys)
    except (KeyError, ValueError):
        return ()
    return numbers if all(abs(number) <= MAX_COORDINATE for number in numbers) else ()


def parse_xml(text: str) -> Element:
    """The root element of a document."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    # After a DOCTYPE that names a DTD, expat would drop unknown entities without a word.
    body = _PLAIN_DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), body, count=1)
    parser = expat.ParserCreate()
    stack = [Element("", {}, 0, 0, _Scope(body.encode(errors="replace")))]

    def refuse(cause: str) -> ModelError:
        return ModelError(cause, line=parser.CurrentLineNumber + skipped)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            raise refuse(f"elements are nested deeper than the limit of {MAX_NESTING:,}")
        parent, line = stack[-1], parser.CurrentLineNumber + skipped
        element = Element(tag, attributes, line, parser.CurrentByteIndex, parent.scope)
        parent.children.append(element)
        parent.content.append(element)
        stack.append(element)

    def end(tag: str) -> None:
        stack.pop().end = parser.CurrentByteIndex

    def doctype(*_: object) -> None:
        raise refuse("a DOCTYPE that declares entities or other markup is not supported: remove it")

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda text: stack[-1].content.append(text)
    parser.StartDoctypeDeclHandler = doctype
    try:
        for block in text_blocks(body, ">"):
            parser.Parse(block, False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML: {expat.ErrorString(error.code)}. Export the model again"
        raise ModelError(cause, line=error.lineno + skipped) from None
    except UnicodeError:
        cause = "this is not valid XML: it holds an invalid character. Save it as UTF-8"
        raise ModelError(cause) from None
    return stack[0].children[0]


def names_comment(names: Mapping[str, str]) -> list[str]:
    """The comment that ends an exported file, and lists the names that its ids could not spell.

    Other tools skip it. The ``name`` of a node or a species could not do this job: modellers write
    descriptions there, which must not rename their variables. A comment may not hold two hyphens.
    """
    return [_START + json.dumps(names).replace("--", r"-\u002d") + _END] if names else []


def with_listed_names(names: Mapping[str, str], text: str) -> dict[str, str]:
    """The name for each id, with those that a file lists in place of the given ones.

    >>> with_listed_names({"_4E": "_4E", "b": "b"}, names_comment({"_4E": "4---E"})[0])
    {'_4E': '4---E', 'b': 'b'}
    """
    start = text.rfind(_START) if text.rstrip().endswith(_END) else -1
    if start < 0:
        return dict(names)
    try:
        listed = json.loads(text[start + len(_START) :].partition(_END)[0])
        found = {key: listed.get(key, name) for key, name in names.items()}
        if len({name for name in found.values() if name.strip()}) == len(found):
            return found
    except (ValueError, AttributeError, RecursionError):
        pass
    cause = "this comment does not give each variable a name of its own: correct or remove it"
    raise ModelError(cause, line=text.count("\n", 0, start) + 1)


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


def _escaped(value: object, entities: dict[int, str] = _IN_ATTRIBUTES) -> str:
    """XML has no way to write most control characters, so they are spelt as Python does."""
    text = _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(value))
    return escape(text, quote=False).translate(entities)
