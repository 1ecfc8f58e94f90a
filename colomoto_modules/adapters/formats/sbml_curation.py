"""The notes, annotations and layout of an SBML file: read as remarks, and written again."""

from collections.abc import Iterator, Mapping
from html import escape

from ...network.model import Curation, Remarks, Subject
from ...supervision import checkpoint, interruptible
from .xml_tree import Element, coordinates, element, text_element

REMARK_TAGS = ("notes", "annotation")

LINK_LIST = "links"
"""The class of the list in which an export puts GINsim's links. It is no part of the comment."""

_BLOCKS = {"p", "div", "pre", "ul", "ol", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_BREAKS = {"br": "\n", "li": "\n", "tr": "\n", "td": " ", "th": " "}


LAYOUT_PACKAGE = {
    "xmlns:layout": "http://www.sbml.org/sbml/level3/version1/layout/version1",
    "layout:required": "false",
}
"""The attributes that the root of a file with a layout needs."""

_XHTML = {"xmlns": "http://www.w3.org/1999/xhtml"}
_SIZE = 45, 25
"""The width and the height of a species whose file gives none."""


def read_curation(
    root: Element,
    species: Mapping[str, Element],
    transitions: Mapping[str, Element],
    names: Mapping[str, str],
) -> Curation:
    """Each species, its transition and its variable's name are given by the species' id."""
    (model,) = root.find("model")
    # No element may have two subjects, or its metaid would be written twice.
    subjects: dict[Element, Subject] = {model: ("model",)}
    subjects |= {element: ("variable", names[key]) for key, element in species.items()}
    for key, transition in interruptible(transitions.items()):
        subjects.setdefault(transition, ("rule", names[key]))
        for each in transition.find("listOfInputs", "input"):
            if regulator := names.get(each.attributes.get("qualitativeSpecies", "")):
                subjects.setdefault(each, ("edge", regulator, names[key]))
    boxes, is_whole = _boxes(model, species)
    remarks: dict[Subject, Remarks] = {}
    kept = set()
    for part, subject in interruptible(subjects.items()):
        found = _remarks(part, subject)._replace(box=boxes.get(part, ()))
        if any(found) and not (subject in remarks and remarks[subject].xml):
            remarks[subject] = found
            kept.add(part)
    unread = [f"remarks on <{each.tag}>" for each in _remarked(root) if each not in kept]
    if not is_whole:
        unread.append("layout, beyond one box for each species")
    if len(model.find("listOfCompartments", "compartment")) > 1:
        unread.append("compartments")
    return Curation("sbml", remarks, tuple(dict.fromkeys(unread)))


def _remarks(element: Element, subject: Subject) -> Remarks:
    parts = [part for tag in REMARK_TAGS for part in element.find(tag)]
    title = element.attributes.get("name", "")
    keys = ["id", "metaid", "sboTerm"] if subject == ("model",) else ["metaid", "sboTerm"]
    return Remarks(
        title="" if subject == ("variable", title) else title,
        comment="\n\n".join(map(_plain_text, element.find("notes"))),
        links=tuple(link for part in parts for link in _links(part)),
        xml="".join(f"<{part.tag}>{_inner_markup(part)}</{part.tag}>" for part in parts),
        attributes={key: element.attributes[key] for key in keys if key in element.attributes},
    )


def _inner_markup(part: Element) -> str:
    """The tags around it are written anew, as the export may have another version of SBML."""
    return "".join(escape(x) if isinstance(x, str) else x.markup() for x in part.content)


def _links(part: Element) -> Iterator[str]:
    """The addresses in XHTML, and the resources in RDF."""
    stack = [part]
    while stack:
        element = stack.pop()
        stack += reversed(element.children)
        if link := element.attributes.get("href" if element.tag == "a" else "resource"):
            yield link


def _plain_text(notes: Element) -> str:
    """XHTML without its markup. A blank line divides paragraphs, and no line is indented."""
    pieces: list[str] = []
    stack: list[Element | str] = [notes]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item.tag not in ("style", "script") and item.attributes.get("class") != LINK_LIST:
            border = "\n\n" if item.tag in _BLOCKS else ""
            stack += [border, *reversed(item.content), _BREAKS.get(item.tag, border)]
    lines = "\n".join(line.strip() for line in "".join(pieces).split("\n"))
    return "\n\n".join(filter(None, (paragraph.strip() for paragraph in lines.split("\n\n"))))


def _boxes(
    model: Element, species: Mapping[str, Element]
) -> tuple[dict[Element, tuple[float, ...]], bool]:
    """The box of each species in the first layout, and whether the layouts hold nothing else."""
    layouts = model.find("listOfLayouts", "layout")
    glyphs = [glyph for first in layouts[:1] for x in first.children for glyph in x.children]
    boxes: dict[Element, tuple[float, ...]] = {}
    for glyph in interruptible(glyphs):
        element = species.get(glyph.attributes.get("reference", ""))
        parts = (part for box in glyph.find("boundingBox") for part in box.children)
        values = {key: value for part in parts for key, value in part.attributes.items()}
        if element and (corner := coordinates(values, "x", "y")):
            boxes.setdefault(element, corner + coordinates(values, "width", "height"))
    lists = [each for listing in model.find("listOfLayouts") for each in listing.children]
    is_plain = all(len(glyph.children) == 1 for glyph in glyphs)
    return boxes, len(lists) <= 1 and len(boxes) == len(glyphs) and is_plain


def _remarked(root: Element) -> Iterator[Element]:
    """Every element that has notes or an annotation."""
    stack = [root]
    while stack:
        checkpoint()
        element = stack.pop()
        for child in reversed(element.children):
            if child.tag in REMARK_TAGS:
                yield element
            elif child.children and child.tag != "math":
                stack.append(child)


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
