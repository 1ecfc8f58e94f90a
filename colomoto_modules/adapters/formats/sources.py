"""Where a model comes from: a path, a URL, an open file, a zip or its own text."""

import codecs
import io
import json
import os
import re
import sys
import time
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, Any, Final

from ...errors import ModelError, located, quote
from ...supervision import checkpoint, interruptible

MAX_BYTES: Final = 100_000_000
"""The size of a file, and of the model unpacked from a zip."""

URL_SECONDS: Final = 60
"""The time that a download may take."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16's mark, which it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad"
_SPACES = "\u00a0\u2007\u2009\u202f\u3000"
_LINE_ENDS = "\u0085\u2028\u2029"

Source = str | os.PathLike[str] | IO[str] | IO[bytes] | Mapping[str, Any]

_SIGN_OF_A_RULE = re.compile(r"[,;\t={]|<-|-[>|?]|^\s*[<$]")
_SIGN_OF_A_PATH = re.compile(
    r"^[^<{#]*[/\\]|\.([bmc]?net|bnd|cfg|aeon|primes|sbml|z?ginml|boolfunctions|sif"
    r"|xml|txt|[ct]sv|json|zip|xlsx|upp|pbnd)$",
    re.IGNORECASE,
)

_CELL_COLLECTIVE = re.compile(
    r"(?:cellcollective://|https?://(?:[\w-]+\.)*cellcollective\.org/[^#\s]*#(?:module/)?)"
    r"(?P<model>\d+)(?::(?P<version>\d+))?(?:[/?].*)?"
)
CELL_COLLECTIVE_API = "https://research.cellcollective.org/web/api"

EXPORT_POLL_SECONDS = 0.5
"""How often Cell Collective is asked whether an export is ready."""


def decode(data: bytes) -> tuple[str, bool]:
    """The text of a file, and whether its code page had to be guessed.

    >>> decode("a, !b\\r\\n".encode("utf-16"))
    ('a, !b\\n', False)
    """
    wide = _wide_encoding(data)
    if wide:
        try:
            return tidy(data.decode(wide)), False
        except UnicodeDecodeError:
            cause = f"the file is not text, or is damaged {wide.upper()}: save it as UTF-8"
            raise ModelError(cause) from None
    with suppress(UnicodeDecodeError):
        return tidy(data.decode()), False
    if declared := _declared_encoding(data):
        with suppress(UnicodeDecodeError):
            return tidy(data.decode(declared)), False
    # Line by line, so that a name is the same in lines that different editors have saved.
    return tidy("".join(map(_decode_line, interruptible(data.splitlines(keepends=True))))), True


def tidy(text: str) -> str:
    """Text with one kind of line end and of space, and without invisible characters."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        for characters, plain in (_INVISIBLE, ""), (_SPACES, " "), (_LINE_ENDS, "\n"):
            for character in characters:
                text = text.replace(character, plain)
    text = text.rstrip("\x1a")  # The end-of-file mark of DOS.
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        cause = "the file is not text, for it holds zero bytes: save it as text"
        raise ModelError(cause, line=line)
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    start = data[:400]
    if 4 * start[1::2].count(0) > len(start):
        return "utf-16-le"
    if 4 * start[::2].count(0) > len(start):
        return "utf-16-be"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """The code page that an XML declaration names, if it is a character set that Python has."""
    declaration = data[:200].partition(b"?>")[0].replace(b"'", b'"')
    if not declaration.lstrip().startswith(b"<?xml"):
        return None
    name = declaration.partition(b"encoding")[2].partition(b'"')[2].partition(b'"')[0]
    try:
        encoding = codecs.lookup(name.decode("ascii")).name
    except (LookupError, ValueError):
        return None
    families = ("iso8859", "cp", "mac", "koi8", "shift_jis", "euc", "gb", "big5")
    return encoding if encoding.startswith(families) else None


def _decode_line(line: bytes) -> str:
    for encoding in "utf-8", "cp1252":
        with suppress(UnicodeDecodeError):
            return line.decode(encoding)
    return line.decode("latin-1")


class Document:
    """The content of a source.

    Attributes:
        name: What messages call it: its path or URL, if it has one.
        path: Its place on disk, where the files that go with it are.
        data: Its bytes, if it is a zip.
        text: Its text otherwise.
        guessed: Whether the code page of the text is a guess.
    """

    def __init__(self, content: bytes | str, name: str | None, path: str | None = None) -> None:
        self.name, self.path = name, path
        self.data, self.text, self.guessed = b"", "", False
        with located(name):
            if len(content) > MAX_BYTES:
                raise ModelError(_too_large())
            if isinstance(content, str):
                self.text = tidy(content)
            elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                self.data = content
            else:
                self.text, self.guessed = decode(content)

    @property
    def extension(self) -> str:
        """The end of its name, such as ``".bnet"``, in lower case."""
        return os.path.splitext(self._file_name())[1].lower()

    @property
    def stem(self) -> str:
        """Its name, without the folder and the extension."""
        return os.path.splitext(self._file_name())[0]

    def _file_name(self) -> str:
        name = self.name or ""
        return os.path.basename(name.partition("#")[0].partition("?")[0] if is_url(name) else name)


def open_source(source: object) -> Document:
    """Fetch a source's content."""
    if isinstance(source, str):
        if found := _CELL_COLLECTIVE.fullmatch(source.strip()):
            return _from_cell_collective(source, found["model"], found["version"] or "1")
        if _is_model_text(source):
            return Document(source, None)
        return _download(source) if is_url(source) else open_path(source)
    if isinstance(source, os.PathLike):
        return open_path(os.fsdecode(source))
    if hasattr(source, "read"):
        return _read_stream(source)
    kinds = "a path, a URL, an open file, model text or a dict of rules"
    raise ModelError(f"a model is {kinds}, not {type(source).__name__}")


def open_path(path: str) -> Document:
    """Fetch a file from disk."""
    place = os.path.expanduser(path) if "\0" not in path else path
    if os.path.isdir(place):
        raise ModelError("this is a folder, not a model file: name a file in it", path)
    try:
        with open(place, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise ModelError(_too_large(), path)
            content = _read_to_limit(file)
    except ModelError:
        raise
    except FileNotFoundError:
        raise ModelError("no such file: check its name, and the working folder", path) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise ModelError(f"the file cannot be opened: {reason}", path[:200]) from None
    return Document(content, path, place)


def is_url(name: str) -> bool:
    """Whether a name is an http(s) address."""
    return name[:8].lower().startswith(("http://", "https://"))


def _is_model_text(source: str) -> bool:
    if "\n" in source or "\r" in source or not source.strip():
        return True
    if is_url(source) or os.path.exists(source):
        return False
    return bool(_SIGN_OF_A_RULE.search(source)) and not _SIGN_OF_A_PATH.search(source)


def _read_stream(stream: Any) -> Document:
    name = getattr(stream, "name", None)
    name = os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else None
    try:
        content = _read_to_limit(stream)
    except UnicodeError:
        cause = "the file is not in the encoding it was opened with: open it with 'rb'"
        raise ModelError(cause, name) from None
    except (OSError, ValueError) as error:
        raise ModelError(f"the file cannot be read: {error}", name) from None
    return Document(content, name, name if name and os.path.isfile(name) else None)


def _read_to_limit(stream: Any) -> bytes | str:
    """All of a stream, or just enough of it to be too large."""
    parts = [stream.read(1 << 22)]
    size = len(parts[0])
    while parts[-1] and size <= MAX_BYTES:
        checkpoint()
        parts.append(stream.read(1 << 22))
        size += len(parts[-1])
    content: bytes | str = parts[0][:0].join(parts)
    return content


def _download(url: str) -> Document:
    import http.client
    import urllib.parse
    import urllib.request as web

    # Only these handlers, so that a redirection leads to http(s) and nowhere else.
    opener = web.OpenerDirector()
    for handler in (
        web.ProxyHandler(),
        web.HTTPHandler(),
        web.HTTPSHandler(),
        web.HTTPRedirectHandler(),
        web.HTTPErrorProcessor(),
        web.HTTPDefaultErrorHandler(),
        web.UnknownHandler(),
    ):
        opener.add_handler(handler)
    deadline = time.monotonic() + URL_SECONDS
    content = bytearray()
    try:
        address = urllib.parse.quote(url, safe="%/:=&?~#+!$,;'@()*[]")
        with opener.open(address, timeout=URL_SECONDS) as response:
            while len(content) <= MAX_BYTES and (part := response.read1(1 << 20)):
                checkpoint()
                content += part
                if time.monotonic() > deadline:
                    raise TimeoutError(f"it takes more than {URL_SECONDS} s")
            if response.length and len(content) <= MAX_BYTES:
                raise ConnectionError("it was cut short")
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise ModelError(
            f"the download failed: {error}. Check the address, or load a saved copy", url
        ) from None
    return Document(bytes(content), url)


def _from_cell_collective(address: str, model: str, version: str) -> Document:
    """A model's SBML export. The site may answer with a ticket, and make the file meanwhile."""
    import urllib.parse

    # Its own module has the address of the site, and is kept up to date with it.
    site = getattr(sys.modules.get("cellcollective"), "BASEURL_API", CELL_COLLECTIVE_API)
    deadline = time.monotonic() + URL_SECONDS
    try:
        url = f"{site}/model/{model}/export/version/{version}?type=SBML&modeltype=boolean"
        answer = _download(url)
        if answer.text.lstrip().startswith("{"):
            ticket = urllib.parse.quote(str(json.loads(answer.text)["ping"]), safe="")
            status = f"{site}/exports-status?ping={ticket}"
            while not json.loads(_download(status).text)["data"]["ping"]:
                if time.monotonic() > deadline:
                    raise ModelError(f"the export takes more than {URL_SECONDS} s")
                time.sleep(EXPORT_POLL_SECONDS)
            answer = _download(f"{status}&download=true")
    except ModelError as error:
        raise ModelError(error.cause, address) from None
    except (ValueError, LookupError, TypeError):
        cause = "Cell Collective's answer is not a model: export it there as SBML, and load that"
        raise ModelError(cause, address) from None
    answer.name = f"cellcollective://{model}:{version}"
    return answer


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object of a JSON file. Python's own reader would drop all but the last of equal keys."""
    entries = {}
    for name, value in interruptible(pairs):
        if name in entries:
            raise ModelError(f"{quote(name)} has two entries in one JSON object: remove one")
        entries[name] = value
    return entries


def _too_large() -> str:
    return f"the file is larger than the limit of {MAX_BYTES:,} bytes: load a part of it"


def unpack(data: bytes, beside: str = "") -> bytes:
    """The regulatory graph in a zip, or the file of that name beside it, which may be empty.

    Nothing else is unpacked, and nothing is written to disk.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            member = _find_graph(archive)
            if beside:
                folder, slash, _ = member.filename.rpartition("/")
                if folder + slash + beside not in archive.namelist():
                    return b""
                member = archive.getinfo(folder + slash + beside)
            if member.file_size > MAX_BYTES:
                limit = f"the limit of {MAX_BYTES:,} bytes"
                raise ModelError(f"unpacked, the model is larger than {limit}")
            # Only these two methods unpack in pieces of bounded size.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ModelError("the zip uses a compression that GINsim does not: unpack it first")
            with archive.open(member) as file:
                return file.read(member.file_size + 1)
    except ModelError:
        raise
    except Exception as error:  # zipfile reports damage through a dozen unrelated types.
        raise ModelError(f"the zip cannot be unpacked: {error}. Save or fetch it again") from None


def _find_graph(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [each for each in archive.infolist() if not each.filename.startswith("__MACOSX/")]
    usual = [each for each in members if each.filename.endswith("regulatoryGraph.ginml")]
    graphs = usual or [m for m in members if m.filename.rpartition(".")[2] == "ginml"]
    if not graphs and {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
        raise ModelError(
            "this is a workbook, which is not read as a model. If it is SBML-qual as a "
            "spreadsheet (TabularQual), convert it to SBML with the TabularQual converter. "
            "Otherwise save its columns of names and rules as CSV"
        )
    if not graphs:
        cause = "the zip holds no model, for GINsim-data/regulatoryGraph.ginml is missing"
        raise ModelError(f"{cause}: unpack it, and load the model's file")
    if len(graphs) > 1:
        raise ModelError("the zip holds several models: unpack it, and load one")
    return graphs[0]
