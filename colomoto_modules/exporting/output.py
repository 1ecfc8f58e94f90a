"""What a writer gives back: its files, and a sentence for each thing that they cannot hold."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.network.model import Model, Presets, Setting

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
