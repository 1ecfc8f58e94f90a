"""The files inside a .zginml zip."""

import io
import zipfile

from colomoto_modules.adapters.formats import limits
from colomoto_modules.errors import ModelError


def unpack(data: bytes, beside: str = "") -> bytes:
    """The regulatory graph in a zip, or the file of that name beside it, which may be empty.

    Nothing else is unpacked, and nothing is written to disk.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            member = _graph_in(archive)
            if beside:
                folder, slash, _ = member.filename.rpartition("/")
                if folder + slash + beside not in archive.namelist():
                    return b""
                member = archive.getinfo(folder + slash + beside)
            if member.file_size > limits.MAX_BYTES:
                raise ModelError(
                    f"unpacked, the model is larger than the limit of {limits.MAX_BYTES:,} bytes"
                )
            # Only these two methods unpack in pieces of bounded size.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ModelError("the zip uses a compression that GINsim does not: unpack it first")
            with archive.open(member) as file:
                return file.read(member.file_size + 1)
    except ModelError:
        raise
    except Exception as error:  # zipfile reports damage through a dozen unrelated types.
        raise ModelError(f"the zip cannot be unpacked: {error}. Save or fetch it again") from None


def _graph_in(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [each for each in archive.infolist() if not each.filename.startswith("__MACOSX/")]
    usual = [each for each in members if each.filename.endswith("regulatoryGraph.ginml")]
    graphs = usual or [m for m in members if m.filename.rpartition(".")[2] == "ginml"]
    if not graphs:
        cause = "the zip holds no model, for GINsim-data/regulatoryGraph.ginml is missing"
        raise ModelError(f"{cause}: unpack it, and load the model's file")
    if len(graphs) > 1:
        raise ModelError("the zip holds several models: unpack it, and load one")
    return graphs[0]
