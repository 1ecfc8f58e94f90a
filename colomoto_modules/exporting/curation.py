"""Hands a model's remarks to a writer, and says which of them the new file lacks."""

from collections.abc import Iterator
from xml.etree import ElementTree

from colomoto_modules.exporting.output import quoted
from colomoto_modules.network.curation import Curation, Remarks, Subject


class Carrier:
    """A writer takes the remarks of each subject that it writes. Those left over are lost."""

    def __init__(self, curation: Curation, format: str) -> None:
        self._left = dict(curation.remarks)
        self._is_same_format = curation.format == format
        self._source_format = curation.format
        self._has_lost_markup = False
        self._malformed: list[Subject] = []

    def take(self, *subject: str) -> Remarks:
        """Their ``xml`` is well-formed and in the writer's format, or else empty."""
        remarks = self._left.pop(subject, Remarks())
        if not self._is_same_format:
            self._has_lost_markup |= bool(remarks.xml or "sboTerm" in remarks.attributes)
            return remarks._replace(xml="", attributes={})
        try:
            ElementTree.fromstring(f"<all>{remarks.xml}</all>")
        except (ElementTree.ParseError, UnicodeError):  # Our readers allow an undeclared prefix.
            self._malformed.append(subject)
            return remarks._replace(xml="")
        return remarks

    def losses(self) -> Iterator[str]:
        if gone := [key for key, own in self._left.items() if any(own._replace(attributes={}))]:
            cause = "these were removed, or are edges that no rule depends on"
            yield f"{cause}, so their comments, links and drawing are dropped: {_named(gone)}"
        if self._malformed:
            cause = f"the remarks on {_named(self._malformed)} are not well-formed XML"
            yield f"{cause}, so only their text, links and positions are kept"
        if self._has_lost_markup:
            lost, keeper = "GINsim's colours, shapes and routes of edges", "A GINsim file"
            if self._source_format == "sbml":
                lost, keeper = "SBML's formatting and other annotations", "An SBML file"
            yield f"comments, links and positions are kept, but not {lost}. {keeper} keeps them"


def dropped_remarks(curation: Curation) -> Iterator[str]:
    """For a format that has no place for any."""
    every = curation.remarks.values()
    kinds = {
        "full names": any(own.title for own in every),
        "comments": any(own.comment for own in every),
        "links": any(own.links for own in every),
        "annotations": any("<annotation>" in own.xml for own in every),
        "positions": any(own.box for own in every),
    }
    if lost := [kind for kind, is_there in kinds.items() if is_there]:
        yield f"the model's {_joined_by_and(lost)} are dropped. SBML and GINsim files keep them"


def unread_parts(curation: Curation) -> Iterator[str]:
    if curation.unread:
        yield f"no export keeps the original file's {_joined_by_and(list(curation.unread))}"


def _joined_by_and(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _named(subjects: list[Subject]) -> str:
    """Such as ``'a', 'a->b', 'rule of b'``."""
    return quoted(
        [
            "->".join(key[1:]) if key[0] in ("variable", "edge") else " of ".join(key)
            for key in subjects
        ]
    )
