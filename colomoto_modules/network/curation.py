"""What modellers wrote and drew beside the rules. It is carried to an export, never interpreted."""

from collections.abc import Mapping
from typing import NamedTuple

MAX_COORDINATE = 1e9
"""No coordinate of a drawing is larger. GINsim could not read one that is much larger."""

Subject = tuple[str, ...]
"""``("model",)``, ``("variable", name)``, ``("rule", name)`` or ``("edge", regulator, target)``.
A multi-valued variable goes by its own name."""


class Remarks(NamedTuple):
    """What a file says of one subject. The first four fields fit both GINML and SBML.

    Attributes:
        title: A full name, such as "Cyclin D1".
        comment: Plain text.
        links: Addresses or citations.
        box: The x and y of the top left corner, and then the width and the height if known.
        xml: What only the file's own format holds: SBML's notes and annotation with all their
            markup, or GINsim's styles and visual settings.
        attributes: Those of an SBML element, such as the ``metaid`` that its annotation refers to.
            Or the settings of a MaBoSS .cfg file, such as ``max_time`` and ``is_internal``.
    """

    title: str = ""
    comment: str = ""
    links: tuple[str, ...] = ()
    box: tuple[float, ...] = ()
    xml: str = ""
    attributes: Mapping[str, str] = {}


class Curation(NamedTuple):
    """The remarks of a file. After an edit, some may be about subjects that are gone.

    Attributes:
        format: That of the file: "ginml", "sbml" or "maboss".
        remarks: By subject.
        unread: Words for the parts of the file that are not carried, for the warning of an export.
    """

    format: str = ""
    remarks: Mapping[Subject, Remarks] = {}
    unread: tuple[str, ...] = ()
