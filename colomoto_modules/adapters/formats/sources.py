"""Where a model comes from: a path, a URL, an open file, or its own text."""

import os
import re
from collections.abc import Mapping
from typing import IO, Any

from colomoto_modules.adapters.formats import limits
from colomoto_modules.adapters.formats.decoding import decode, tidy
from colomoto_modules.errors import ModelError
from colomoto_modules.supervision import checkpoint

Source = str | os.PathLike[str] | IO[str] | IO[bytes] | Mapping[str, Any]

_SIGN_OF_A_RULE = re.compile(r"[,;\t={]|<-|-[>|?]|^\s*[<$]")
_SIGN_OF_A_PATH = re.compile(
    r"^[^<{#]*[/\\]|\.([bmc]?net|bnd|cfg|aeon|primes|sbml|z?ginml|boolfunctions|sif"
    r"|xml|txt|[ct]sv|json|zip)$",
    re.IGNORECASE,
)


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
        try:
            if len(content) > limits.MAX_BYTES:
                raise ModelError(_too_large())
            if isinstance(content, str):
                self.text = tidy(content)
            elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                self.data = content
            else:
                self.text, self.guessed = decode(content)
        except ModelError as error:
            raise ModelError(error.cause, name, error.line) from None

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
        if _is_model_text(source):
            return Document(source, None)
        return _download(source) if is_url(source) else open_path(source)
    if isinstance(source, os.PathLike):
        return open_path(os.fsdecode(source))
    if hasattr(source, "read"):
        return _read_stream(source)
    raise ModelError(
        "a model is a path, a URL, an open file, model text or a dict of rules, "
        f"not {type(source).__name__}"
    )


def open_path(path: str) -> Document:
    """Fetch a file from disk."""
    place = os.path.expanduser(path) if "\0" not in path else path
    if os.path.isdir(place):
        raise ModelError("this is a folder, not a model file: name a file in it", path)
    try:
        with open(place, "rb") as file:
            if os.fstat(file.fileno()).st_size > limits.MAX_BYTES:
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
    while parts[-1] and size <= limits.MAX_BYTES:
        checkpoint()
        parts.append(stream.read(1 << 22))
        size += len(parts[-1])
    content: bytes | str = parts[0][:0].join(parts)
    return content


def _download(url: str) -> Document:
    import http.client
    import time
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
    deadline = time.monotonic() + limits.URL_SECONDS
    content = bytearray()
    try:
        address = urllib.parse.quote(url, safe="%/:=&?~#+!$,;'@()*[]")
        with opener.open(address, timeout=limits.URL_SECONDS) as response:
            while len(content) <= limits.MAX_BYTES and (part := response.read1(1 << 20)):
                checkpoint()
                content += part
                if time.monotonic() > deadline:
                    raise TimeoutError(f"it takes more than {limits.URL_SECONDS} s")
            if response.length and len(content) <= limits.MAX_BYTES:
                raise ConnectionError("it was cut short")
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise ModelError(
            f"the download failed: {error}. Check the address, or load a saved copy", url
        ) from None
    return Document(bytes(content), url)


def _too_large() -> str:
    return f"the file is larger than the limit of {limits.MAX_BYTES:,} bytes: load a part of it"
