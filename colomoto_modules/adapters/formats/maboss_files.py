"""Finding the .cfg files that go with a MaBoSS .bnd file, and the reverse."""

import os
import re
from contextlib import suppress

from colomoto_modules.adapters.formats.maboss_text import uncommented
from colomoto_modules.adapters.formats.sources import Document, is_url, open_path, open_source
from colomoto_modules.errors import ModelError

_ASSIGNED = re.compile(r"(\$\w+)\s*=(?!=)")


def settings_for(network: Document, lacking: set[str], chosen: Document | None) -> list[Document]:
    """The .cfg files that give a network its ``$parameters``. The last one has the last word.

    That is the chosen one, or else ``model.cfg``. While parameters are lacking, the only other
    file that sets some of them, like ``model.bnd.cfg`` or ``model_wild.cfg``, comes before it.
    """
    if chosen is None and network.name and is_url(network.name):
        try:
            chosen = open_source(_beside_url(network.name, ".cfg"))
        except ModelError:
            if not (found := _fetch_second(network.name)):
                raise
            return found
    elif chosen is None:
        own = [path for path in paths_beside(network) if _stem(path) == _stem(network.path or "")]
        chosen = open_path(own[0]) if len(own) == 1 else None
    files = [chosen] if chosen else []
    if chosen:
        lacking = (lacking | set(re.findall(r"\$\w+", _code(chosen)))) - _assigned(chosen)
    if not lacking:
        return files
    if network.name and is_url(network.name):
        return _fetch_second(network.name) + files
    others = [each for each in map(open_path, paths_beside(network)) if lacking & _assigned(each)]
    if files:  # A file that is named after a variant is no part of another one.
        others = [each for each in others if _stem(each.stem) == network.stem]
    if len(others) > 1:
        names = ", ".join(os.path.basename(each.name or "") for each in others)
        raise ModelError(f"several .cfg files may go with it: load one of {names}")
    return others + files


def paths_beside(network: Document) -> list[str]:
    """The .cfg files on disk that are named after a .bnd file."""
    if not network.path:
        return []
    folder, name = os.path.split(network.path)
    names = _names_in(folder)
    return [
        os.path.join(folder, each)
        for each in names
        if each.lower().endswith(".cfg")
        and (_stem(each) == _stem(name) or _network_name(each, names) == name)
    ]


def _fetch_second(url: str) -> list[Document]:
    with suppress(ModelError):
        return [open_source(_beside_url(url, ".bnd.cfg"))]
    return []


def _assigned(settings: Document) -> set[str]:
    return set(_ASSIGNED.findall(_code(settings)))


def _code(settings: Document) -> str:
    try:
        return uncommented(settings.text)
    except ModelError as error:
        raise ModelError(error.cause, settings.name, error.line) from None


def network_of(settings: Document) -> Document:
    """The .bnd file that a .cfg file is named after."""
    if settings.name and is_url(settings.name):
        return open_source(_beside_url(settings.name, ".bnd"))
    folder, name = os.path.split(settings.path or "")
    network = _network_name(name, _names_in(folder)) if settings.path else None
    if not network:
        cause = "these are MaBoSS settings, and no .bnd file of that name is beside them"
        raise ModelError(f"{cause}: give the two files the same name")
    return open_path(os.path.join(folder, network))


def _network_name(settings: str, names: list[str]) -> str | None:
    """The longest name of a .bnd file that starts the name of a .cfg file, in whole words."""
    networks = [
        name
        for name in names
        if name.lower().endswith(".bnd")
        and settings.startswith(_stem(name))
        and not settings[len(_stem(name)) :][:1].isalnum()
    ]
    return max(networks, key=len, default=None)


def _names_in(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder or "."))
    except OSError as error:
        raise ModelError(f"its folder cannot be searched: {error.strerror}") from None


def _beside_url(url: str, extension: str) -> str:
    address, mark, query = url.partition("#")[0].partition("?")
    folder, _, name = address.rpartition("/")
    if folder.endswith("/"):
        raise ModelError(f"the address names no file, so its {extension} file cannot be found")
    return f"{folder}/{_stem(name).removesuffix('.bnd')}{extension}{mark}{query}"


def _stem(name: str) -> str:
    return os.path.splitext(name)[0]
