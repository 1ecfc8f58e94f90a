"""What a writer gives back: its files, and a sentence for each thing that they cannot hold."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ...errors import quote
from ...network.model import Curation, Model, Presets, Remarks, Setting, Subject

NAMES_SHOWN = 8
"""In one warning. That fills about two lines."""

BIOLQM_MAX_LEVEL = 9
"""With a higher level, bioLQM and GINsim refuse a file or misread it in silence."""


class Output(NamedTuple):
    files: dict[Path, bytes]
    losses: list[str]


def quoted(names: Collection[str]) -> str:
    """The first few of some names, for a warning."""
    return _first_few([quote(name) for name in names])


def _first_few(items: list[str]) -> str:
    rest = len(items) - NAMES_SHOWN
    return ", ".join(items[:NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")


def changed_names(format: str, renaming: Mapping[str, str]) -> Iterator[str]:
    if renaming:
        changes = [f"{quote(old)} as {quote(new)}" for old, new in renaming.items()]
        yield f"some names do not fit {format}, and are rewritten: {_first_few(changes)}"


def levels_as_bits(format: str, model: Model, renaming: Mapping[str, str]) -> Iterator[str]:
    if model.levels:
        name, bits = next(iter(model.levels.items()))
        yield (
            f"{format} has no levels, so there is a Boolean variable for each level of "
            f"{quoted(model.levels)}: {renaming.get(bits[1], bits[1])} means {quote(name)} at 2 "
            "or more. SBML, GINsim and .mnet files keep levels"
        )


def high_levels(model: Model) -> Iterator[str]:
    """For a format that keeps levels."""
    if names := [name for name, bits in model.levels.items() if len(bits) > BIOLQM_MAX_LEVEL]:
        yield (
            f"GINsim and bioLQM will refuse or misread this file, since the levels of "
            f"{quoted(names)} go above {BIOLQM_MAX_LEVEL}. Give them a .bnet file"
        )


def dropped_timing(format: str, model: Model) -> Iterator[str]:
    """For every format but that of MaBoSS."""
    extras = model.extras
    remedy = "A MaBoSS file (.bnd) keeps"
    if extras.unequal_rates or extras.rates.keys() - extras.mutations.keys():
        yield f"{format} has no rates, so they are dropped. {remedy} them"
    if extras.mutations:
        cause = f"in {format}, the mutation of {quoted(extras.mutations)} is only a constant rule"
        yield f"{cause}, and no longer acts at once. {remedy} it"
    if extras.schedule:
        cause = f"{format} has no schedule, so that of {quoted(extras.schedule)} is dropped"
        yield f"{cause}. {remedy} it"
    if extras.curation.format == "maboss" and (subjects := extras.curation.remarks.values()):
        keys = dict.fromkeys(key for settings in subjects for key in settings.attributes)
        yield f"MaBoSS's settings are dropped: {quoted(keys)}. {remedy} them"


def dropped_presets(format: str, kind: str, presets: Presets) -> Iterator[str]:
    """For a format that has no initial states, or no mutants."""
    if titles := [*presets.usable, *presets.left_out]:
        remedy = ". A .zginml file keeps them" if presets.usable else ""
        yield f"{format} has no {kind}, so these are dropped: {quoted(titles)}{remedy}"


def dropped_extras(format: str, model: Model) -> Iterator[str]:
    """For a format that holds only rules."""
    yield from dropped_timing(format, model)
    yield from dropped_presets(format, "initial states", model.extras.initial_states)
    yield from dropped_presets(format, "mutants", model.extras.mutants)


def first_state(model: Model) -> Setting:
    """The state that a format with room for one is given."""
    return next(iter(model.extras.initial_states.usable.values()), {})


def dropped_states(format: str, model: Model) -> Iterator[str]:
    """For a format that is given the :func:`first_state`."""
    usable, left_out = model.extras.initial_states
    if len(usable) > 1:
        first, *others = usable
        cause = f"{format} has one initial state, so {quote(first)} is written"
        yield f"{cause}, and these are dropped: {quoted(others)}. A .zginml file keeps them"
    yield from unread_presets("initial states", left_out)


def unread_presets(kind: str, titles: Collection[str]) -> Iterator[str]:
    if titles:
        yield f"these {kind} are left out of the network, and so of this file: {quoted(titles)}"


class Carrier:
    """A writer takes the remarks of each subject that it writes. Those left over are lost."""

    def __init__(self, curation: Curation, format: str) -> None:
        self._left = dict(curation.remarks)
        self._is_same_format = curation.format == format
        self._source_format = curation.format
        self._has_lost_markup = False
        self._malformed: list[Subject] = []

    def take(self, *subject: str) -> Remarks:
        """Their ``xml`` is well-formed and in the writer's format, or else empty."""
        from xml.etree import ElementTree

        remarks = self._left.pop(subject, Remarks())
        if not self._is_same_format:
            self._has_lost_markup |= bool(remarks.xml or "sboTerm" in remarks.attributes)
            return remarks._replace(xml="", attributes={})
        try:
            ElementTree.fromstring(f"<all>{remarks.xml}</all>")
        except (ElementTree.ParseError, UnicodeError):  # Our readers allow an undeclared prefix.
            self._malformed.append(subject)
            return remarks._replace(xml="")
        return remarks

    def losses(self) -> Iterator[str]:
        said = {key: remarks._replace(attributes={}) for key, remarks in self._left.items()}
        if gone := [key for key, remarks in said.items() if any(remarks)]:
            cause = "these were removed, or are edges that no rule depends on"
            yield f"{cause}, so their comments, links and drawing are dropped: {_named(gone)}"
        if self._malformed:
            cause = f"the remarks on {_named(self._malformed)} are not well-formed XML"
            yield f"{cause}, so only their text, links and positions are kept"
        if self._has_lost_markup:
            lost, keeper = "GINsim's colours, shapes and routes of edges", "A GINsim file"
            if self._source_format == "sbml":
                lost, keeper = "SBML's formatting and other annotations", "An SBML file"
            yield f"comments, links and positions are kept, but not {lost}. {keeper} keeps them"


def dropped_remarks(curation: Curation) -> Iterator[str]:
    """For a format that has no place for any."""
    every = curation.remarks.values()
    kinds = {
        "full names": any(remarks.title for remarks in every),
        "comments": any(remarks.comment for remarks in every),
        "links": any(remarks.links for remarks in every),
        "annotations": any("<annotation>" in remarks.xml for remarks in every),
        "positions": any(remarks.box for remarks in every),
    }
    if lost := [kind for kind, is_there in kinds.items() if is_there]:
        yield f"the model's {_joined_by_and(lost)} are dropped. SBML and GINsim files keep them"


def unread_parts(curation: Curation) -> Iterator[str]:
    if curation.unread:
        yield f"no export keeps the original file's {_joined_by_and(list(curation.unread))}"


def _joined_by_and(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _named(subjects: list[Subject]) -> str:
    """Such as ``'a', 'a->b', 'rule of b'``."""
    plain = "variable", "edge"
    return quoted(["->".join(s[1:]) if s[0] in plain else " of ".join(s) for s in subjects])
