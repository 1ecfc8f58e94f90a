"""Remarks as SBML's notes, and positions as its layout."""

from collections.abc import Mapping

from colomoto_modules.adapters.formats.sbml_curation import LINK_LIST
from colomoto_modules.exporting.xml_text import element, text_element
from colomoto_modules.network.curation import Remarks

LAYOUT_PACKAGE = {
    "xmlns:layout": "http://www.sbml.org/sbml/level3/version1/layout/version1",
    "layout:required": "false",
}
"""The attributes that the root of a file with a layout needs."""

_XHTML = {"xmlns": "http://www.w3.org/1999/xhtml"}
_SIZE = 45, 25
"""The width and the height of a species whose file gives none."""


def notes(remarks: Remarks) -> list[str]:
    """The notes and the annotation that an SBML file had, or else notes made of plain remarks.

    Links go in the notes too. An annotation would have to say what each one means.
    """
    if remarks.xml:
        return [remarks.xml]
    paragraphs = filter(str.strip, remarks.comment.split("\n\n"))
    body = [text_element("p", paragraph).replace("\n", "<br/>") for paragraph in paragraphs]
    if items := [f"<li>{text_element('a', link, {'href': link})}</li>" for link in remarks.links]:
        body += element("ul", {"class": LINK_LIST}, items)
    return element("notes", {}, element("body", _XHTML, body)) if body else []


def layout(boxes: Mapping[str, tuple[float, ...]], prefix: str) -> list[str]:
    """A general glyph for each species' id, as bioLQM reads them. No other id has the prefix."""
    glyphs, right, bottom = [], 0.0, 0.0
    for number, (species, box) in enumerate(boxes.items(), 1):
        x, y, width, height = (*box, *_SIZE)[:4]
        right, bottom = max(right, x + width), max(bottom, y + height)
        parts = _layout("position", [], x=x, y=y)
        parts += _layout("dimensions", [], width=width, height=height)
        key = f"{prefix}glyph_{number}"
        glyphs += _layout("generalGlyph", _layout("boundingBox", parts), id=key, reference=species)
    content = _layout("dimensions", [], width=right, height=bottom)
    content += _layout("listOfAdditionalGraphicalObjects", glyphs)
    return _layout("listOfLayouts", _layout("layout", content, id=f"{prefix}layout"))


def _layout(tag: str, content: list[str], **attributes: object) -> list[str]:
    return element(f"layout:{tag}", {f"layout:{k}": v for k, v in attributes.items()}, content)
