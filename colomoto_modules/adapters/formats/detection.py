"""Telling a file's format from its extension, or else from its content."""

import re

from colomoto_modules.adapters.formats.bnet_table import Table
from colomoto_modules.adapters.formats.lines import statements, uncommented
from colomoto_modules.adapters.formats.sources import Document
from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import BLOCK, blocks

EXTENSIONS = {
    ".bnet": "bnet",
    ".sbml": "sbml",
    ".ginml": "ginml",
    ".zginml": "ginml",
    ".booleannet": "booleannet",
    ".net": "boolsim",
    ".bnd": "maboss",
    ".cfg": "maboss",
    ".aeon": "aeon",
    ".primes": "primes",
    ".mnet": "mnet",
    ".boolfunctions": "boolfunctions",
    ".cnet": "cnet",
}

FORMATS = (*dict.fromkeys(EXTENSIONS.values()), "equations")
"""The names that ``format`` takes. Each is a module of this package, with a function ``read``."""

# The first of these signs to occur outside comments decides. Each pattern takes linear time, and
# is tried only on text that has one of the marks before it.
_SIGNS = [
    ("cnet", [".v"], r"^[ \t]*\.v[ \t]+\d+[,; \t]*$"),
    ("maboss", "{=", r"(?i)^[ \t]*node[ \t]+\w+\s*\{|^[ \t]*\$\w+[ \t]*="),
    ("aeon", "$?", r"^[ \t]*\$[ \t]*\w+[ \t]*:|-[>|]?\?[ \t?]*\w"),
    ("booleannet", "*", r"\*[ \t]*="),
    ("equations", "=", r"^[^,;=<\n]*=(?![>,;]|[ \t]*(True|False|Random)[,; \t]*$)(?<!sep=)"),
    ("booleannet", "=", r"^[ \t]*\w+[ \t]*=[ \t]*(True|False|Random)\b"),
    ("boolsim", ["->", "-|"], r"^[^,;\n]*?-[>|]"),
]
_FUNCTION = re.compile(r"[^\s,;:<]+[ \t]*:(?:\s[^,;<]*|[^,;<\t]*)")


def format_by_content(document: Document) -> str:
    """The format that a file's content shows, and .bnet if it shows none."""
    if document.data:
        return "ginml"
    start = document.text.lstrip()[:1]
    if start == "<":
        return _xml_format(document.text)
    if start in ("{", "["):
        return "primes"
    text = uncommented(document.text)
    if Table(text).header_line:
        return "bnet"
    for name, marks, sign in _SIGNS:
        marked = (block for block in blocks(text) if any(mark in block for mark in marks))
        if any(re.search(sign, block, re.MULTILINE) for block in marked):
            return name
    if "<-" in text and any(re.search(r":\d", block) for block in blocks(text)):
        return "mnet"
    _, first = next(statements(text[:BLOCK]), (0, ""))
    return "boolfunctions" if _FUNCTION.fullmatch(first) else "bnet"


def _xml_format(text: str) -> str:
    root = re.search(r"<(?:\w+:)?(sbml|gxl)\b", text)
    if root:
        return "sbml" if root[1] == "sbml" else "ginml"
    if re.search(r"(?i)<html\b", text):
        raise ModelError("this is a web page, not a model: use the address of the raw file")
    raise ModelError("this XML is neither SBML nor GINML: export the model as SBML-qual")
