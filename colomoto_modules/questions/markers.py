"""What makes a phenotype: the values of some variables, or the named conditions that hold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import chain
from operator import or_

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.caching import cached_property
from colomoto_modules.engines.protocol import Labels
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.state_set import OSCILLATES, PATTERNS
from colomoto_modules.network.assignment import unknown_name
from colomoto_modules.network.levels import level_of
from colomoto_modules.network.model import Model
from colomoto_modules.questions.conditions import (
    Condition,
    ConditionLike,
    Readout,
    Requirement,
    condition_of,
    requirements_of,
)

NAMED_COLUMN = "phenotype"
NO_NAME = "none"
BOTH = " + "

MarkersLike = Iterable[str] | Mapping[str, ConditionLike]
"""Markers as a user writes them."""

Phenotype = tuple[int | str, ...]
"""A value for each column of the markers."""


@dataclass(frozen=True)
class Markers:
    """Gives an attractor's phenotype from what each of the ``readouts`` does in it.

    Attributes:
        variables: For each marker its Boolean variables: itself, or a multi-valued one's bits.
        named: A condition for each name of a phenotype. The names make one last column.
    """

    variables: dict[str, tuple[str, ...]]
    named: dict[str, Condition]

    @property
    def columns(self) -> list[str]:
        label = NAMED_COLUMN
        while label in self.variables:
            label += "_"
        return [*self.variables, label] if self.named else list(self.variables)

    @cached_property
    def readouts(self) -> list[Readout]:
        """Without repeats. Most are just the name of a variable."""
        return list(self._label_bits)

    def labels(self, variables: Sequence[int]) -> Labels:
        """Labels that tell the phenotypes apart, given the variable of each readout."""
        return dict(zip(variables, self._label_bits.values(), strict=True))

    @property
    def label_width(self) -> int:
        """The bits in a label: two for each marker's pattern, and one for each name it fails."""
        return 2 * sum(map(len, self.variables.values())) + len(self.named)

    def phenotype(self, patterns: Sequence[int]) -> Phenotype:
        """That of an attractor in which the readouts have these patterns."""
        pairs = zip(self._label_bits.values(), patterns, strict=True)
        return self.phenotype_in(reduce(or_, [bits[pattern] for bits, pattern in pairs], 0))

    def phenotype_in(self, label: int) -> Phenotype:
        """That of the attractors with a label."""
        row = []
        for bits in self.variables.values():
            label, own = divmod(label, 4 ** len(bits))
            row.append(_value_in(own, len(bits)))
        if self.named:
            names = [name for k, name in enumerate(self.named) if not label >> k & 1]
            row.append(BOTH.join(names) or NO_NAME)
        return tuple(row)

    @cached_property
    def _label_bits(self) -> dict[Readout, tuple[int, int, int]]:
        """For each readout, the bits that each of its patterns adds to a label."""
        added: list[tuple[Readout, list[int]]] = []
        for bit in chain.from_iterable(self.variables.values()):
            added.append(((bit,), [pattern << 2 * len(added) for pattern in PATTERNS]))
        for k, condition in enumerate(self.named.values(), 2 * len(added)):
            required: list[Requirement] = [(condition.throughout, (1,))]
            required += [own for cases in condition.choices for own in requirements_of(cases)]
            added += [(own, [(x not in ok) << k for x in PATTERNS]) for own, ok in required]
        bits: dict[Readout, tuple[int, int, int]] = {}
        for readout, (off, on, moving) in added:
            before = bits.get(readout, (0, 0, 0))
            bits[readout] = before[0] | off, before[1] | on, before[2] | moving
        return bits

    def ordered(self, phenotypes: Iterable[Phenotype]) -> list[Phenotype]:
        """Names as the user gave them, then overlaps, then "none". Values go 0, 1, "*"."""
        return sorted(phenotypes, key=lambda p: (self._value_rank(p), self._name_rank(p)))

    def _name_rank(self, phenotype: Phenotype) -> list[int]:
        if not self.named or phenotype[-1] == NO_NAME:
            return [len(self.named) + 1]
        names = str(phenotype[-1]).split(BOTH)
        return [len(names), *map(list(self.named).index, names)]

    def _value_rank(self, phenotype: Phenotype) -> list[tuple[int, ...]]:
        return list(map(_patterns_of, phenotype, map(len, self.variables.values())))


def markers_of(model: Model, given: MarkersLike) -> Markers:
    """A user's markers, checked: names of variables, or a dict of named conditions."""
    if hasattr(given, "items") and all(isinstance(name, str) for name, _ in given.items()):
        given = dict(given.items())  # A Series with names, too
    if not isinstance(given, Mapping) or _is_pattern(given):
        names = known_names(model, given, "markers")
        if names and isinstance(given, Mapping):
            warn(
                "markers is a dict of values, of which only the names are used. If it is the "
                "start, give it before the markers. To name a phenotype, write {'name': condition}",
                None,
            )
        return Markers({name: model.levels.get(name, (name,)) for name in names}, {})
    for name in given:
        if not isinstance(name, str) or name in ("", NO_NAME) or BOTH in f" {name} ":
            raise ModelError(
                f"markers: {name!r} cannot name a phenotype. Use other text: {NO_NAME!r} stands "
                f"for attractors that fit no name, and {BOTH!r} joins the names that fit together"
            )
    return Markers({}, {n: condition_of(model, c, f"phenotype {n!r}") for n, c in given.items()})


def optional_markers(model: Model, given: MarkersLike | None) -> Markers | None:
    """The same, or None if there are none."""
    markers = markers_of(model, () if given is None else given)
    return markers if markers.columns else None


def split_by(model: Model, markers: Markers, by: Iterable[str]) -> tuple[Markers, list[str]]:
    """The markers with some more variables before them, and those variables."""
    names = known_names(model, by, "by")
    leading = {name: model.levels.get(name, (name,)) for name in names}
    return Markers(leading | markers.variables, markers.named), names


def known_names(model: Model, names: Iterable[str], argument: str) -> list[str]:
    """The names, checked and without repeats. A string is one name."""
    if not isinstance(names, Iterable):
        raise TypeError(f"{argument} must be a list of variables, not {names!r}")
    listed = [names] if isinstance(names, str) else list(names)
    known = {*model.variables, *model.levels}
    for name in listed:
        if not isinstance(name, str) or name not in known:
            raise unknown_name(model, name, argument)
    return list(dict.fromkeys(listed))


def _is_pattern(given: Mapping[str, object]) -> bool:
    """Whether no value could be a condition, as in a state. Its keys are then the markers."""
    return not any(
        isinstance(value, Mapping) or (isinstance(value, str) and value.strip("*.0123456789"))
        for value in given.values()
    )


@cache
def _value_in(code: int, bits: int) -> int | str:
    """What a table shows of a variable whose patterns are the digits of a code, in base 4."""
    shown: list[int | str] = [(0, 1, "*")[code >> 2 * k & 3] for k in range(bits)]
    return level_of(shown) if bits > 1 else shown[0]


@cache
def _patterns_of(value: int | str, bits: int) -> tuple[int, ...]:
    """The reverse: the pattern of each bit."""
    levels = [int(end) for end in str("0..1" if value == "*" else value).split("..")]
    return tuple([1 if k < levels[0] else OSCILLATES if k < levels[-1] else 0 for k in range(bits)])
