"""XML as a tree with line numbers. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Mapping
from html import escape
from typing import NamedTuple
from xml.parsers import expat

from colomoto_modules.adapters.formats import limits
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.curation import MAX_COORDINATE
from colomoto_modules.supervision import text_blocks

_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]*>")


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
        if len(stack) > limits.MAX_NESTING:
            raise refuse(f"elements are nested deeper than the limit of {limits.MAX_NESTING:,}")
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
