"""XML as a tree with line numbers. No entity is expanded, and nothing is fetched."""

import re
from xml.parsers import expat

from colomoto_modules.adapters.formats import limits
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.supervision import text_blocks

_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]*>")


class Element:
    """An XML element. Its tag and attributes have no namespace prefix."""

    __slots__ = ("attributes", "children", "line", "tag", "texts")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.children: list[Element] = []
        self.texts: list[str] = []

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


def parse_xml(text: str) -> Element:
    """The root element of a document."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    # After a DOCTYPE that names a DTD, expat would drop unknown entities without a word.
    body = _PLAIN_DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), body, count=1)
    parser = expat.ParserCreate()
    stack = [Element("", {}, 0)]

    def refuse(cause: str) -> ModelError:
        return ModelError(cause, line=parser.CurrentLineNumber + skipped)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > limits.MAX_NESTING:
            raise refuse(f"elements are nested deeper than the limit of {limits.MAX_NESTING:,}")
        local = {k.rpartition(":")[2]: v for k, v in attributes.items() if k[:5] != "xmlns"}
        element = Element(tag.rpartition(":")[2], local, parser.CurrentLineNumber + skipped)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(data: str) -> None:
        if not data.isspace():
            stack[-1].texts.append(data)

    def doctype(*_: object) -> None:
        raise refuse("a DOCTYPE that declares entities or other markup is not supported: remove it")

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: stack.pop()
    parser.CharacterDataHandler = characters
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
