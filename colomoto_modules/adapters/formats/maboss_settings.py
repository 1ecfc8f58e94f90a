"""MaBoSS's .cfg files: finding those of a .bnd file, and reading what they set."""

import math
import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ...errors import ModelError, located, quote, warn
from ...network.model import Curation, Presets, Remarks, Setting, Subject
from ...network.start import start_on
from ...supervision import checkpoint, interruptible
from .maboss_rates import GRAMMAR, Calculator, Value
from .sources import Document, is_url, open_path, open_source

_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"?|//[^\n]*|#[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)

_ASSIGNED = re.compile(r"(\$\w+)\s*=(?!=)")

_CASE = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]\s*(?:,|\Z)")
_ROUNDING = 1e-12
"""Chances that differ by less are equal but for floating point."""

PLAIN_VALUE = re.compile(r"[\w.+-]+", re.ASCII)
"""A setting that is carried as it was written. Any other is carried as the number that it gives."""

UNNAMED = "default"
"""The name of the initial state of settings that come from no file."""

Schedule = dict[str, dict[float, float]]


def uncommented(text: str) -> str:
    """Text without comments, with every string emptied, and with the same line numbers."""

    def blank(found: re.Match[str]) -> str:
        checkpoint()
        piece = found[0]
        closer = {'"': '"', "/*": "*/"}.get(opener := piece[: 2 if piece[0] == "/" else 1], "")
        if not piece[len(opener) :].endswith(closer):
            line = text.count("\n", 0, found.start()) + 1
            raise ModelError(f"a string or comment is never closed: add the {closer}", line=line)
        return ('""' if opener == '"' else " ") + "\n" * piece.count("\n")

    return _STRING_OR_COMMENT.sub(blank, text) if any(c in text for c in '"/#') else text


def assignments(text: str, line: int = 1) -> Iterator[tuple[str, str, int]]:
    """The name, value and line of each ``name = value;``."""
    for statement in interruptible(text.split(";")):
        if content := statement.lstrip():
            name, sign, value = content.partition("=")
            start = line + statement.count("\n", 0, len(statement) - len(content))
            if not sign or "\n" in name.strip().rpartition("]")[2]:
                cause = f"expected 'name = value', but found {quote(content)}"
                raise ModelError(f"{cause}: correct it, or start a remark with //", line=start)
            yield name.strip(), value, start
        line += statement.count("\n")


def end_of_rule(text: str, start: int) -> int:
    """Where a short rule ends: at a ';', or before a line that starts another statement."""
    end, operand_due = start, True
    for found in GRAMMAR.token.finditer(text, start):
        checkpoint()
        token = found[0]
        is_sign = token in GRAMMAR.binary or token in GRAMMAR.openers or token == ","
        is_word = not is_sign and token != ")"
        if token == ";" or (is_word and not operand_due and "\n" in text[end : found.start()]):
            break
        end, operand_due = found.end(), is_sign
    return end


def settings_for(network: Document, lacking: set[str], chosen: Document | None) -> list[Document]:
    """The .cfg files that give a network its ``$parameters``. The last one has the last word.

    That is the chosen one, or else ``model.cfg``. While parameters are lacking, the only other
    file that sets some of them, like ``model.bnd.cfg`` or ``model_wild.cfg``, comes before it.
    Failing all of those, it is the folder's only .cfg file, whatever its name.
    """
    if chosen is None and network.name and is_url(network.name):
        try:
            chosen = open_source(_beside_url(network.name, ".cfg"))
        except ModelError:
            if not (found := _fetch_second(network.name)):
                raise
            return found
    elif chosen is None:
        stem = _stem(network.path or "")
        namesakes = [path for path in paths_beside(network) if _stem(path) == stem]
        chosen = open_path(namesakes[0]) if len(namesakes) == 1 else None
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
    return others + files or _only_one_beside(network, ".cfg", "To choose, pass cfg=")


def _only_one_beside(file: Document, extension: str, remedy: str) -> list[Document]:
    """The only file with this extension in the same folder, with a warning; or none."""
    if not file.path:
        return []
    folder = os.path.dirname(file.path)
    names = [name for name in _list_folder(folder) if name.lower().endswith(extension)]
    if len(names) != 1:
        return []
    cause = f"no {extension} file is named after it, so the folder's only one is read"
    warn(f"{cause}, {quote(names[0])}. {remedy}", file.name)
    return [open_path(os.path.join(folder, names[0]))]


def unclaimed_beside(network: Document) -> list[Document]:
    """The folder's only .cfg file, unless it is named after another .bnd file or is unreadable."""
    with suppress(ModelError):
        names = _list_folder(os.path.dirname(network.path)) if network.path else []
        if not any(_network_name(name, names) for name in names if name.lower().endswith(".cfg")):
            return _only_one_beside(network, ".cfg", "To choose, pass cfg=")
    return []


def is_own(settings: Document, network: Document) -> bool:
    """Whether a .cfg file is ``model.cfg`` or ``model.bnd.cfg``, and not that of a variant."""
    return settings.stem in (network.stem, network.stem + network.extension)


def paths_beside(network: Document) -> list[str]:
    """The .cfg files on disk that are named after a .bnd file."""
    if not network.path:
        return []
    folder, name = os.path.split(network.path)
    names = _list_folder(folder)
    files = (each for each in names if each.lower().endswith(".cfg"))
    fitting = (f for f in files if _stem(f) == _stem(name) or _network_name(f, names) == name)
    return [os.path.join(folder, each) for each in fitting]


def _fetch_second(url: str) -> list[Document]:
    with suppress(ModelError):
        return [open_source(_beside_url(url, ".bnd.cfg"))]
    return []


def _assigned(settings: Document) -> set[str]:
    return set(_ASSIGNED.findall(_code(settings)))


def _code(settings: Document) -> str:
    with located(settings.name):
        return uncommented(settings.text)


def find_network(settings: Document) -> Document:
    """The .bnd file that a .cfg file is named after."""
    if settings.name and is_url(settings.name):
        return open_source(_beside_url(settings.name, ".bnd"))
    folder, name = os.path.split(settings.path or "")
    network = _network_name(name, _list_folder(folder)) if settings.path else None
    if network:
        return open_path(os.path.join(folder, network))
    remedy = "load the .bnd file with cfg="
    if only := _only_one_beside(settings, ".bnd", f"To choose, {remedy}"):
        return only[0]
    cause = "these are MaBoSS settings, and no .bnd file of that name is beside them"
    raise ModelError(f"{cause}: give the two files the same name, or {remedy}")


def _network_name(settings: str, names: list[str]) -> str | None:
    """The longest name of a .bnd file that starts the name of a .cfg file, in whole words."""
    starting = (n for n in names if n.lower().endswith(".bnd") and settings.startswith(_stem(n)))
    networks = [name for name in starting if not settings[len(_stem(name)) :][:1].isalnum()]
    return max(networks, key=len, default=None)


def _list_folder(folder: str) -> list[str]:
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


def has_schedule(file: Document) -> bool:
    return bool(re.search(r"(?im)^[^/#\n]*\.\s*schedule\s*=", file.text))


def _key_nodes(key: str | tuple[str, ...]) -> tuple[str, ...]:
    """The nodes that one key of a start is about."""
    return key if isinstance(key, tuple) else (key,)


class SettingsReader:
    """Reads .cfg files, but for their parameters. A fault in one does not stop the reading."""

    def __init__(self, nodes: Collection[str], parameters: Mapping[str, Value]) -> None:
        self._nodes, self._shared = nodes, dict(parameters)
        self._parameters: dict[str, Value] = {}
        self._calculator = Calculator()

    def states(self, files: Collection[Document], as_one: bool) -> Presets:
        """The state of each file that has one, named after the file.

        If the files are read ``as_one``, each state also has what the earlier files set.
        """
        usable: dict[str, Setting] = {}
        left_out: dict[str, str] = {}
        state: Setting = {}
        for file in files:
            name = file.stem or UNNAMED
            try:
                if "istate" in (text := uncommented(file.text)).lower():
                    said = self._state(text)
                    unsaid = set(self._nodes).difference(*map(_key_nodes, said)) if as_one else ()
                    state = start_on(state, unsaid)
                    state |= {key: value for key, value in said.items() if value is not None}
                    usable[name] = state
            except ModelError as error:
                left_out[name] = str(ModelError(error.cause, line=error.line))
        return Presets(usable, left_out)

    def schedule(self, files: list[Document]) -> Schedule:
        """The schedule of the files which the model is read with."""
        schedule: Schedule = {}
        for file in filter(has_schedule, files):
            try:
                schedule |= self._schedule(uncommented(file.text))
            except ModelError as error:
                warn(f"its schedule is left out: {error.cause}", file.name, error.line)
        return schedule

    def curation(self, files: list[Document]) -> Curation:
        """The settings that only MaBoSS uses, such as ``max_time`` and ``A.is_internal``."""
        found: dict[Subject, dict[str, str]] = {}
        unread = []
        for file in files:
            try:
                for name, value, _ in self._statements(uncommented(file.text)):
                    node, _, key = (part.strip() for part in name.rpartition("."))
                    if key.lower() in ("istate", "schedule"):
                        continue
                    subject = ("variable", node) if node else ("model",)
                    try:
                        found.setdefault(subject, {})[key] = self._as_text(value.strip())
                    except ModelError:
                        unread.append(f"setting {quote(name)}")
            except ModelError as error:
                unread.append(f"settings from line {error.line} on")
        remarks = {subject: Remarks(attributes=settings) for subject, settings in found.items()}
        return Curation("maboss", remarks, tuple(unread))

    def _as_text(self, value: str) -> str:
        if PLAIN_VALUE.fullmatch(value):
            return value
        return repr(float(self._number(value))).removesuffix(".0")

    def _schedule(self, text: str) -> Schedule:
        """``X.schedule = 20: 0.1, 40: 1`` draws X again at those times, with those chances."""
        schedule: Schedule = {}
        for node, value, line in self._settings(text, "schedule"):
            with located(line=line):
                self._check_node(node)
                for entry in value.split(","):
                    time, sign, chance = entry.partition(":")
                    if not sign or self._number(time) < 0 or not 0 <= self._number(chance) <= 1:
                        raise ModelError(f"expected 'time: chance', not {quote(entry.strip())}")
                    draws = schedule.setdefault(node, {})
                    draws[float(self._number(time))] = float(self._number(chance))
        return schedule

    def _statements(self, text: str) -> Iterator[tuple[str, str, int]]:
        """The name, value and line of each statement that does not set a parameter."""
        self._parameters = dict(self._shared)
        for name, value, line in assignments(text):
            if not name.startswith("$"):
                yield name, value, line
                continue
            with located(line=line):
                self._parameters[name] = self._value(value)

    def _settings(self, text: str, wanted: str) -> Iterator[tuple[str, str, int]]:
        """The subject, value and line of each ``subject.wanted = value``."""
        for name, value, line in self._statements(text):
            subject, _, attribute = (part.strip() for part in name.rpartition("."))
            if attribute.lower() == f"pop_{wanted}":
                raise ModelError("it describes a population of cells", line=line)
            if attribute.lower() == wanted:
                yield subject, value, line

    def _check_node(self, name: str) -> None:
        if name not in self._nodes:
            raise ModelError(f"{quote(name)} is not a node")

    def _state(self, text: str) -> dict[Any, Any]:
        """A start, with None for a node that the file makes random by a negative value."""
        state: dict[Any, Any] = {}
        keys: dict[str, object] = {}
        for subject, value, line in self._settings(text, "istate"):
            with located(line=line):
                for key, chances in self._chances(subject, value).items():
                    for node in _key_nodes(key):
                        self._check_node(node)
                        has_other_key = keys.setdefault(node, key) != key
                        if has_other_key or state.setdefault(key, chances) != chances:
                            raise ModelError(f"{quote(node)} has two initial states")
        return state

    def _chances(self, subject: str, value: str) -> dict[Any, Any]:
        """``A.istate = 1``, or weights of joint values: ``[A, B].istate = 1 [0, 0], 3 [0, 1]``.

        Nodes form a group only if their chances depend on each other.
        """
        if not subject.startswith("["):
            number = self._number(value)
            return {subject: None if number < 0 else int(number != 0)}
        nodes = [node.strip() for node in subject.strip("[]").split(",")]
        if len(set(nodes)) < len(nodes):
            raise ModelError(f"{quote(subject)} names a node twice")
        weights = self._weights(value.strip(), len(nodes))
        total = sum(weights.values())
        on = (sum(w for bits, w in weights.items() if bits[place]) for place in range(len(nodes)))
        chances = [Fraction(weight, total) for weight in on]
        for bits, weight in weights.items():
            apart = math.prod(p if bit else 1 - p for p, bit in zip(chances, bits, strict=True))
            if not math.isclose(apart, weight / total, rel_tol=_ROUNDING):
                return {tuple(nodes): {row: float(w / total) for row, w in weights.items() if w}}
        return {n: int(p) if p in (0, 1) else float(p) for n, p in zip(nodes, chances, strict=True)}

    def _weights(self, text: str, width: int) -> dict[tuple[int, ...], Fraction]:
        weights: dict[tuple[int, ...], Fraction] = {}
        position = 0
        while position < len(text):
            case = _CASE.match(text, position)
            if not case or case[2].count(",") != width - 1:
                raise ModelError(f"expected a weight and {width} values, as in '0.5 [0, 1]'")
            weight, *values = map(self._number, [case[1], *case[2].split(",")])
            if min(weight, *values) < 0:
                raise ModelError("a weight or a value is negative")
            bits = tuple(int(value != 0) for value in values)
            weights[bits] = weights.get(bits, 0) + weight
            position = case.end()
        if not any(weights.values()):
            raise ModelError("no weight is above 0")
        return weights

    def _number(self, text: str) -> Fraction:
        [number] = self._value(text)
        if not math.isfinite(number):
            raise ModelError(f"{quote(text.strip())} is not a finite number")
        return Fraction(repr(float(number)))

    def _value(self, text: str) -> Value:
        return self._calculator.evaluate(self._calculator.parse(text, 0), self._parameter)

    def _parameter(self, name: str) -> Value:
        if name not in self._parameters:
            raise ModelError(f"{quote(name)} has no value")
        return self._parameters[name]
