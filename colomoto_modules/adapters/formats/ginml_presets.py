"""The named initial states and mutants of a .zginml file."""

from collections.abc import Callable, Iterator, Mapping

from colomoto_modules.adapters.formats.archive import unpack
from colomoto_modules.adapters.formats.decoding import decode
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.adapters.formats.xml_tree import Element, parse_xml
from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import paced
from colomoto_modules.network.presets import Extras, Presets, Setting

_Levels = Iterator[tuple[str, set[int]]]
"""Nodes, each with the levels that it may have."""


def read(data: bytes, maxima: Mapping[str, int]) -> Extras:
    """What a zip holds beside its graph. No fault in it stops the model from being read."""
    return Extras(
        _presets(data, "initialState", ("initialState", "input"), _state, maxima),
        _presets(data, "mutant", ("mutant",), _mutant, maxima),
    )


def _presets(
    data: bytes,
    file: str,
    tags: tuple[str, ...],
    levels_in: Callable[[Element], _Levels],
    maxima: Mapping[str, int],
) -> Presets:
    try:
        text, _ = decode(unpack(data, file))
        if not text.strip():
            return Presets()
        root = parse_xml(text)
    except ModelError as error:
        return Presets({}, {"all": str(ModelError(error.cause, file, error.line))})
    usable: dict[str, Setting] = {}
    left_out: dict[str, str] = {}
    uses: dict[str, int] = {}
    for tag in tags:
        for element in paced(root.find(tag) + root.find("listOfPerturbations", tag)):
            name = wanted = element.attributes.get("name", "").strip() or "unnamed"
            while name in usable or name in left_out:
                uses[wanted] = uses.get(wanted, 1) + 1
                name = f"{wanted} ({uses[wanted]})"
            try:
                usable[name] = _setting(levels_in(element), maxima)
            except ModelError as error:
                left_out[name] = error.cause
    return Presets(usable, left_out)


def _state(element: Element) -> _Levels:
    """``A;0 B;1;2`` puts A at 0, and B at 1 or 2."""
    for word in element.attributes.get("value", "").split():
        node, *levels = word.split(";")
        if any(levels):
            yield node, {element.whole_number(level) for level in levels if level}


def _mutant(element: Element) -> _Levels:
    for change in element.children:
        if change.tag == "regulatorChange":
            source, target = (quote(change.require(end)) for end in ("regulator", "target"))
            raise ModelError(f"it changes only the effect of {source} on {target}")
        if change.tag == "change":
            node = change.require("target")
            if condition := change.attributes.get("condition", "").strip():
                raise ModelError(f"it holds {quote(node)} only while {quote(condition)}")
            yield node, set(range(change.level("min"), min(change.level("max"), 1000) + 1))
        elif change.tag != "annotation":
            raise ModelError(f"<{change.tag}> is an unknown kind of change")


def _setting(restrictions: _Levels, maxima: Mapping[str, int]) -> Setting:
    """A node that may have any of its levels is not named."""
    allowed: dict[str, set[int]] = {}
    for node, levels in restrictions:
        if node not in maxima:
            raise ModelError(f"{quote(node)} is not a node")
        allowed[node] = allowed.get(node, set(range(maxima[node] + 1))) & levels
    setting: Setting = {}
    for node, levels in allowed.items():
        if not levels:
            raise ModelError(f"it leaves {quote(node)} none of its levels, 0 to {maxima[node]}")
        low, high = min(levels), max(levels)
        if len(levels) <= high - low:
            raise ModelError(f"the levels {sorted(levels)} of {quote(node)} are not a range")
        if len(levels) <= maxima[node]:
            setting[node] = low if low == high else f"{low}..{high}"
    return setting
