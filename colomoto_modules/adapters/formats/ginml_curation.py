"""The comments, links and drawing of a GINML file, which an export writes again."""

from collections.abc import Iterator, Mapping

from colomoto_modules.adapters.formats.sources import unpack
from colomoto_modules.adapters.formats.xml_tree import Element, coordinates
from colomoto_modules.errors import ModelError
from colomoto_modules.network.curation import Curation, Remarks, Subject
from colomoto_modules.supervision import interruptible

_OTHER_MEMBERS = {
    "reg2dyn_parameters": "simulation settings",
    "avatar_parameters": "simulation settings",
    "modelSimplifier": "reductions",
    "biblio": "bibliography",
}
"""The files of a .zginml that are not read."""


def read_curation(graph: Element, names: Mapping[str, str], archive: bytes | None) -> Curation:
    """``names`` has the variables that differ from their ids. ``archive`` is the zip, if any."""
    styles = {each.attributes.get("name", ""): each.attributes for each in graph.find("nodestyle")}
    look = [each for each in graph.children if each.tag in ("nodestyle", "edgestyle", "attr")]
    remarks: dict[Subject, Remarks] = {("model",): _remarks([graph], look)}
    for node in interruptible(graph.find("node")):
        key, title = node.require("id"), node.attributes.get("name", "")
        name = names.get(key, key)
        look = node.find("nodevisualsetting")[:1]
        remarks["variable", name] = _remarks([node], look)._replace(
            title="" if title == name else title, box=_box(look[0], styles) if look else ()
        )
    # Old files have an element for each threshold. GINsim draws them as one edge, and so do we.
    edges: dict[Subject, list[Element]] = {}
    for edge in interruptible(graph.find("edge")):
        ends = [names.get(key, key) for key in (edge.require("from"), edge.require("to"))]
        edges.setdefault(("edge", *ends), []).append(edge)
    for subject, elements in interruptible(edges.items()):
        look = [setting for edge in elements for setting in edge.find("edgevisualsetting")]
        remarks[subject] = _remarks(elements, look[-1:])
    unread = tuple(dict.fromkeys(_unread(archive))) if archive else ()
    return Curation("ginml", {key: own for key, own in remarks.items() if any(own)}, unread)


def _remarks(elements: list[Element], look: list[Element]) -> Remarks:
    notes = [note for element in elements for note in element.find("annotation")]
    comments = [each.text() for note in notes for each in note.find("comment")]
    links = [link for note in notes for link in note.find("linklist", "link")]
    return Remarks(
        comment="\n\n".join(comment for comment in comments if comment.strip()),
        links=tuple(filter(None, (link.attributes.get("href") for link in links))),
        xml="".join(element.markup() for element in look),
    )


def _box(setting: Element, styles: Mapping[str, Mapping[str, str]]) -> tuple[float, ...]:
    """Old files have all four numbers in a shape. In new ones, a style has the size."""
    shape = setting.children[0].attributes if setting.children else {}
    style = styles.get(setting.attributes.get("style", ""), {})
    values = {**styles.get("", {}), **style, **shape, **setting.attributes}
    corner = coordinates(values, "x", "y")
    return corner and corner + coordinates(values, "width", "height")


def _unread(archive: bytes) -> Iterator[str]:
    try:
        yield from (words for file, words in _OTHER_MEMBERS.items() if unpack(archive, file))
        if b"<annotation" in unpack(archive, "mutant"):
            yield "comments on mutants"
    except ModelError:
        yield "damaged parts"
