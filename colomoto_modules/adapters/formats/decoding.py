"""From bytes as editors save them to text with plain line ends."""

import codecs

from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import paced

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16's mark, which it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad"
_SPACES = "\u00a0\u2007\u2009\u202f\u3000"
_LINE_ENDS = "\u0085\u2028\u2029"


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
    try:
        return tidy(data.decode()), False
    except UnicodeDecodeError:
        pass
    declared = _declared_encoding(data)
    if declared:
        try:
            return tidy(data.decode(declared)), False
        except UnicodeDecodeError:
            pass
    # Line by line, so that a name is the same in lines that different editors have saved.
    return tidy("".join(map(_decode_line, paced(data.splitlines(keepends=True))))), True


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
        raise ModelError(
            "the file is not text, for it holds zero bytes: save it as text", line=line
        )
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
    try:
        return line.decode()
    except UnicodeDecodeError:
        pass
    try:
        return line.decode("cp1252")
    except UnicodeDecodeError:
        return line.decode("latin-1")
