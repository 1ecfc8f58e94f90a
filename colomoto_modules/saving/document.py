"""The file: JSON text under a heading that says what it is."""

import json
import os
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from colomoto_modules.errors import ModelError
from colomoto_modules.saving.fields import Field, Json
from colomoto_modules.version import __version__

FORMAT = "colomoto_modules"
FORMAT_VERSION = 1
_FOREIGN = "this is not a file that save() wrote. To read a model, use load()"


def write(kind: str, body: Json, path: Path) -> None:
    """Whatever goes wrong, the path holds either all of the new file or what it held before."""
    heading = {"format": FORMAT, "format_version": FORMAT_VERSION, "package_version": __version__}
    target = path.resolve()  # A link keeps pointing where it did.
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot save to {path}: it is a folder or a device, not a file")
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("x", encoding="ascii", newline="\n") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.writelines(_laid_out({**heading, "kind": kind, **body}, "\n"))
            file.write("\n")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def read(path: Path) -> Field:
    """A document in a version of the format that is known here."""
    content = path.read_bytes()
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise _unreadable(content, error) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ModelError(_FOREIGN)
    root = Field(document)
    version = root["format_version"]
    if version.of(int) > FORMAT_VERSION:
        raise ModelError(
            f"this file has format version {version.value}, and colomoto_modules {__version__} "
            f"reads up to version {FORMAT_VERSION}. Upgrade the package"
        )
    version.among(range(1, FORMAT_VERSION + 1), "1 or more")
    return root


def _unreadable(content: bytes, error: Exception) -> ModelError:
    if not content.strip():
        return ModelError("the file is empty")
    start = b"".join(content.replace(b"\0", b"").split())
    mark = f'{{"format":"{FORMAT}"'.encode()
    if mark[1:] not in start and not mark.startswith(start):
        return ModelError(_FOREIGN)
    if isinstance(error, json.JSONDecodeError):
        cause = f"the file is cut short or damaged ({error.msg}: column {error.colno})"
        return ModelError(cause, line=error.lineno)
    return ModelError(f"the file is cut short or damaged ({error})")


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"an object has {key!r} twice")
    return members


def _laid_out(value: object, margin: str) -> Iterator[str]:
    """JSON with a line for each rule, attractor and row, so that it can be read and compared."""
    inner = margin + " "
    if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
        for i, (key, member) in enumerate(value.items()):
            yield f"{',' if i else '{'}{inner}{json.dumps(key)}: "
            yield from _laid_out(member, inner)
        yield margin + "}"
    elif isinstance(value, list) and value and all(isinstance(v, dict | list) for v in value):
        for i, element in enumerate(value):
            yield f"{',' if i else '['}{inner}{json.dumps(element, allow_nan=False)}"
        yield margin + "]"
    else:
        yield json.dumps(value, allow_nan=False)
