"""Writes a model for another tool. Each format has a file here, with a function ``write``."""

from os import PathLike
from pathlib import Path

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.errors import ModelError
from colomoto_modules.exporting import bnet, ginml, maboss, mnet, sbml
from colomoto_modules.exporting.curation import unread_parts
from colomoto_modules.files import write_together
from colomoto_modules.network.model import Model
from colomoto_modules.supervision import supervised

_WRITERS = {
    **dict.fromkeys(["sbml", "sbml-qual", "xml"], sbml.write),
    **dict.fromkeys(["ginml", "ginsim", "zginml"], ginml.write),
    **dict.fromkeys(["maboss", "bnd", "cfg"], maboss.write),
    "mnet": mnet.write,
    "bnet": bnet.write,
}
"""By the name of a format, or by an extension."""


def export(model: Model, path: str | PathLike[str], format: str | None = None) -> None:
    """Write a model, and warn of what the format cannot hold.

    The warnings come first, so a caller who makes them errors gets no file that lacks something.
    """
    file = Path(path).expanduser()
    word = file.suffix if format is None else str(format)
    write = _WRITERS.get(word.lower().removeprefix("."))
    if write is None and format is None:
        cause = "its extension names no format that can be written"
        remedy = "end it in .sbml, .zginml, .ginml, .bnd, .mnet or .bnet, or give the format"
        raise ModelError(f"{cause}: {remedy}", str(file))
    if write is None:
        choices = "sbml, ginml, maboss, mnet, bnet"
        raise ModelError(f"{format!r} is not a format that can be written: choose from {choices}")
    if not model.variables:
        raise ModelError("the network has no variable, so there is nothing to write")
    files, losses = supervised(lambda: write(model, file), None)
    losses += unread_parts(model.extras.curation)
    for loss in losses:
        warn(loss, str(file))
    write_together({own: [content] for own, content in files.items()})
