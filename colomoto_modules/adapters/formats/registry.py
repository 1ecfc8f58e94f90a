"""The list of formats. It chooses a file's reader or writer, by its extension or its content."""

import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path, PurePath

from ...errors import ModelError, quote, warn
from ...files import write_together
from ...network.model import Model
from ...supervision import TEXT_BLOCK, supervised, text_blocks
from ..rules.dicts import from_dict
from .bnet import Header
from .lines import statements, uncommented
from .losses import unread_parts
from .slips import warn_of_levels, warn_of_slips
from .sources import Document, Source, open_source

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

WRITERS = {
    "sbml": "sbml_writer",
    "ginml": "ginml_writer",
    "maboss": "maboss_writer",
    "mnet": "mnet",
    "bnet": "bnet",
}
"""For each format that can be written, the module of this package that has its ``write``. That is
the reader's module, unless the writer is long. It gives an ``Output``, from ``losses.py``."""

# The first of these signs to occur outside comments decides. Each pattern takes linear time, and
# is tried only on text that has one of the marks before it.
_SIGNS = [
    ("cnet", [".v"], r"^[ \t]*\.v[ \t]+\d+[,; \t]*$"),
    ("maboss", "{=", r"(?i)^[ \t]*node[ \t]+\w+\s*\{|^[ \t]*\$\w+[ \t]*="),
    ("aeon", "$?", r"^[ \t]*\$[ \t]*\w+[ \t]*:|-[>|]?\?[ \t?]*\w"),
    ("booleannet", "*", r"\*[ \t]*="),
    (
        "equations",
        "=",
        r"^(?:[^,;=<\n]|\b;\b)*=(?![>,;]|[ \t]*(True|False|Random)[,; \t]*$)(?<!sep=)",
    ),
    ("booleannet", "=", r"^[ \t]*\w+[ \t]*=[ \t]*(True|False|Random)\b"),
    ("boolsim", ["->", "-|"], r"^[^,;\n]*?-[>|]"),
]
_FUNCTION = re.compile(r"(?:[^\s,;:<]|\b;\b)+[ \t]*:(?:\s(?:[^,;<]|\b;\b)*|[^,;<\t]*)")

_UPMABOSS = (
    "this is a file of UPMaBoSS, with settings for a population of cells, and is not read: load "
    "the .bnd file beside it, with its .cfg file, for the model of one cell"
)
_POPMABOSS = (
    "this is a model of PopMaBoSS, for a population of cells, and is not read: for one cell, "
    "remove the blocks for division and death, and put an input node in place of each #cell(...)"
)

_FOREIGN = [
    (
        r"\A(?:\s*\S+[ \t]+-?1[ \t]+\S+[ \t]*$){1,5}\s*(?:\Z|^\S+[ \t]+-?1[ \t])",
        "this is a network of CellNOpt, whose edges are candidates and not yet rules: export the "
        "trained model as SBML-qual, with CellNOptR's toSBML",
    ),
    (
        r"^equation:.*\*=",
        "this is a .gitsbe model of DrugLogics, which is not read: export it from there as .bnet, "
        "or keep only its equations, without the word 'equation:'",
    ),
    (r"^[ \t]*\$?\w+[ \t]+u=|^[ \t]*steps[ \t]*=[ \t]*\d+[ \t]*;", _UPMABOSS),
    (r"(?i)^[ \t]*(?:division|death)\s*\{|[-(=*/+?:<>&|!][ \t]*#cell[ \t]*\(", _POPMABOSS),
    (
        r"(?i)^\W{0,3}(?:transitions?|species|model)_(?:id|source)\b"
        r"|\btarget\W{1,3}level\W{1,3}rule\b",
        "this is a sheet of SBML-qual as a spreadsheet (TabularQual), which is not read: convert "
        "it to SBML with the TabularQual converter. If every level is 1, you can instead keep "
        "only the columns Target and Rule of its sheet of transitions",
    ),
]
"""The signs of formats that are not read, and what to do. They only explain a refusal."""

_FOREIGN_LENGTH = 100_000
"""Those signs are sought in so many characters at the start."""

_LOOKS_LIKE = {
    "maboss": ("bnet", "booleannet", "equations", "boolfunctions"),
    "aeon": ("boolsim",),
    "mnet": ("boolfunctions",),
}
"""A sound file of these formats may show the signs of those others, which is then no hint."""

ONLY_FOR_MABOSS = "a .cfg file goes only with the .bnd file of a MaBoSS model: leave out cfg"

_NO_RULE = "the file holds no rule: check that it is the right file, and was saved whole"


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
    if Header(text).header_line:
        return "bnet"
    for name, marks, sign in _SIGNS:
        marked = (block for block in text_blocks(text) if any(mark in block for mark in marks))
        if any(re.search(sign, block, re.MULTILINE) for block in marked):
            return name
    if "<-" in text and any(re.search(r":\d", block) for block in text_blocks(text)):
        return "mnet"
    _, first = next(statements(text[:TEXT_BLOCK]), (0, ""))
    return "boolfunctions" if _FUNCTION.fullmatch(first) else "bnet"


def _xml_format(text: str) -> str:
    root = re.search(r"<(?:\w+:)?(sbml|gxl)\b", text)
    if root:
        return "sbml" if root[1] == "sbml" else "ginml"
    if re.search(r"(?i)<html\b", text):
        raise ModelError("this is a web page, not a model: use the address of the raw file")
    raise ModelError("this XML is neither SBML nor GINML: export the model as SBML-qual")


def read(source: Source, format: str | None = None, cfg_files: Sequence[Source] = ()) -> Model:
    """Read a path, an http(s) URL, an open file, model text, or a dict of rules.

    Args:
        source: The model. A dict maps each name to rule text, 0, 1, True or False.
        format: One of ``FORMATS``, or an extension. By default, the file's extension decides,
            and then its content.
        cfg_files: The .cfg files of a MaBoSS model, in place of those beside it.

    >>> read("a, !b & signal\\nb, !a").inputs
    ('signal',)
    """
    chosen = None if format is None else _format_named(format)
    text = ""
    if isinstance(source, (str, PurePath)) or not isinstance(source, Mapping):
        document = open_source(source)
        model = _read_document(document, chosen, list(map(open_source, cfg_files)))
        text = document.text
    elif cfg_files:
        raise ModelError(ONLY_FOR_MABOSS)
    elif chosen == "primes":
        from .primes import from_primes

        model = from_primes(source)
    elif chosen in (None, "bnet"):
        model = from_dict(source)
        warn_of_levels(model, text)
    else:
        raise ModelError(f"a dict cannot be read as {chosen}: leave out format=")
    warn_of_slips(model.expressions, model.inputs, text, model.source)
    return model


def export(model: Model, path: str | PathLike[str], format: str | None = None) -> None:
    """Write a model, and warn of what the format cannot hold.

    The warnings come first, so a caller who makes them errors gets no file that lacks something.
    """
    file = Path(path).expanduser()
    word = (file.suffix if format is None else str(format)).lower().removeprefix(".")
    writer = WRITERS.get("sbml" if word == "xml" else _usual_name(word))
    if writer is None and format is None:
        cause = "its extension names no format that can be written"
        raise ModelError(f"{cause}: end it in {writable_endings()}, or give the format", str(file))
    if writer is None:
        choices = ", ".join(WRITERS)
        raise ModelError(f"{format!r} is not a format that can be written: choose from {choices}")
    if not model.variables:
        raise ModelError("the network has no variable, so there is nothing to write")
    write = import_module(f"{__package__}.{writer}").write
    files, losses = supervised(lambda: write(model, file), None)
    for loss in *losses, *unread_parts(model.extras.curation):
        warn(loss, str(file))
    write_together({written: [content] for written, content in files.items()})


def writable_endings() -> str:
    return ", ".join(end for name in WRITERS for end in EXTENSIONS if EXTENSIONS[end] == name)


def _usual_name(word: str) -> str:
    """The name of a format, given any of its names or extensions, in lower case."""
    return EXTENSIONS.get(f".{word}", {"sbml-qual": "sbml", "ginsim": "ginml"}.get(word, word))


def _format_named(format: object) -> str:
    name = _usual_name(str(format).lower().removeprefix("."))
    if name not in FORMATS:
        raise ModelError(f"{format!r} is not a format: choose from {', '.join(FORMATS)}")
    return name


def _read_document(document: Document, chosen: str | None, cfg_files: list[Document]) -> Model:
    named = chosen or EXTENSIONS.get(document.extension) or ("maboss" if cfg_files else None)
    for file in cfg_files if chosen else [document, *cfg_files]:
        if file.extension == ".upp":
            raise ModelError(_UPMABOSS, file.name)
    if cfg_files and named != "maboss":
        raise ModelError(ONLY_FOR_MABOSS, document.name)
    is_graph = not named and document.extension == ".sif"
    try:
        format = named or format_by_content(document)
        if document.data and format != "ginml":
            raise ModelError(f"this is a zip, not {format}: unpack it first")
        if not document.data and not document.text.strip():
            raise ModelError(_NO_RULE)
        reader = import_module(f"{__package__}.{format}").read
        model: Model = reader(document, cfg_files) if cfg_files else reader(document)
        if not model.variables:
            raise ModelError(_NO_RULE)
    except ModelError as error:
        cause = error.cause + (_other_format(document, named) if named else "")
        if foreign := _foreign_format(document.text):
            raise ModelError(foreign, document.name) from None
        if document.extension == ".pbnd":
            cause += f" ({_POPMABOSS})"
        if is_graph:
            cause += " (a .sif is a graph with no rules: export the model as SBML-qual or .bnet)"
        raise ModelError(cause, error.source or document.name, error.line) from None
    if is_graph and format == "boolsim":
        warn(
            "a .sif holds no rules, so it is read as boolSim: a node is on when some activator is "
            "on and no inhibitor is. Pass format='boolsim' if that is what you mean",
            document.name,
        )
    if format not in ("sbml", "ginml"):
        warn_of_levels(model, document.text)
    if document.guessed and (odd := [name for name in model.variables if not name.isascii()]):
        cause = "the file is not UTF-8, and was read as Windows-1252"
        remedy = f"if {quote(odd[0])} is not the intended name, save it as UTF-8"
        warn(f"{cause}: {remedy}", document.name)
    return model


def _foreign_format(text: str) -> str | None:
    start = text[:_FOREIGN_LENGTH]
    for version in uncommented(start), start:  # PopMaBoSS's #cell looks like a comment.
        for sign, why in _FOREIGN:
            if re.search(sign, version, re.MULTILINE):
                return why
    return None


def _other_format(document: Document, tried: str) -> str:
    """A hint to add to an error, if the content belies the format that was tried."""
    try:
        shown = format_by_content(document)
    except ModelError as error:
        return f" ({error.cause})"
    if shown == "bnet" and not re.match(r"\s*\w+[ \t]*,", uncommented(document.text)):
        return ""  # Content that shows no format counts as .bnet too.
    if shown == tried or shown in _LOOKS_LIKE.get(tried, ()):
        return ""
    return f" (the content looks like format={shown!r})"
