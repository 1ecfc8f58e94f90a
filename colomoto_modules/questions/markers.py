"""What makes a phenotype: the values of some variables, or the named conditions that hold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import chain
from operator import or_
from typing import Any

from ..engines.protocol import Labels
from ..errors import ModelError, warn
from ..lazy import cached_property
from ..logic.state_set import OSCILLATES, PATTERNS
from ..network.assignment import known_names
from ..network.expression import AND, OR, Expression, join
from ..network.levels import between, spelt_level
from ..network.model import Model
from ..table_reader import PHENOTYPE, unused_title
from .conditions import Condition, ConditionLike, Readout, read_condition, shortest_ranges

NO_NAME = "none"
BOTH = " + "
OSCILLATING_NONE = f"{NO_NAME}{BOTH}oscillating"
"""No user's phenotype is written so, because "none" cannot be a name."""


MarkersLike = Iterable[str] | Mapping[str, ConditionLike]
"""Markers as a user writes them."""

Phenotype = tuple[int | str, ...]
"""A value for each column of the markers."""


Phenotypes = dict[Phenotype, int]
"""The number of attractors that have each phenotype."""

StateMarkers = dict[str, list[Expression]]
"""For each marker, a formula for each of its levels above 0. Most have one."""


@dataclass(frozen=True, eq=False)
class Markers:
    """Gives an attractor's phenotype from what each of the ``readouts`` does in it.

    Attributes:
        variables: For each marker its Boolean variables: itself, or a multi-valued one's bits.
        named: A condition for each name of a phenotype. The names make one last column.
        splits_none: A named condition must hold throughout an attractor, so one that keeps entering
            and leaving it fits no name. If this is set, such an attractor has the phenotype
            ``OSCILLATING_NONE`` until :func:`join_none`, so that a note can say how many there are.
    """

    variables: dict[str, tuple[str, ...]]
    named: dict[str, Condition]
    splits_none: bool = False

    def split_none(self) -> "Markers":
        return replace(self, splits_none=bool(self.named))

    @property
    def columns(self) -> list[str]:
        of_names = [unused_title(PHENOTYPE, self.variables)] if self.named else []
        return [*self.variables, *of_names]

    @cached_property
    def readouts(self) -> list[Readout]:
        """Without repeats. Most are just the name of a variable."""
        return list(self._label_bits)

    def labels(self, variables: Sequence[int]) -> Labels:
        """Labels that tell the phenotypes apart, given the variable of each readout."""
        return dict(zip(variables, self._label_bits.values(), strict=True))

    @property
    def label_width(self) -> int:
        """The bits in a label: two for each bit's pattern, and one for each name that fails.

        With ``splits_none``, one more says that a name fails by oscillating.
        """
        return 2 * sum(map(len, self.variables.values())) + len(self.named) + self.splits_none

    def phenotype(self, patterns: Sequence[int]) -> Phenotype:
        """The phenotype of an attractor in which the readouts have these patterns."""
        pairs = zip(self._label_bits.values(), patterns, strict=True)
        return self.decode(reduce(or_, [bits[pattern] for bits, pattern in pairs], 0))

    def decode(self, label: int) -> Phenotype:
        """The phenotype of the attractors with a label."""
        row = []
        for bits in self.variables.values():
            label, code = divmod(label, 4 ** len(bits))
            row.append(_decode_value(code, len(bits)))
        if self.named:
            names = [name for k, name in enumerate(self.named) if not label >> k & 1]
            none = OSCILLATING_NONE if label >> len(self.named) else NO_NAME
            row.append(BOTH.join(names) or none)
        return tuple(row)

    @cached_property
    def _label_bits(self) -> dict[Readout, tuple[int, int, int]]:
        """For each readout, the bits that each of its patterns adds to a label."""
        added: list[tuple[Readout, list[int]]] = []
        for bit in chain.from_iterable(self.variables.values()):
            added.append(((bit,), [pattern << 2 * len(added) for pattern in PATTERNS]))
        for k, condition in enumerate(self.named.values(), 2 * len(added)):
            required = [(condition.throughout, (1,)), *condition.choice_requirements()]
            fails = [1 << k, 1 << k, 1 << k | self.splits_none << self.label_width - 1]
            added += [(on, [fails[x] * (x not in ok) for x in PATTERNS]) for on, ok in required]
        bits: dict[Readout, tuple[int, int, int]] = {}
        for readout, (off, on, moving) in added:
            before = bits.get(readout, (0, 0, 0))
            bits[readout] = before[0] | off, before[1] | on, before[2] | moving
        return bits

    def ordered(self, phenotypes: Iterable[Phenotype]) -> list[Phenotype]:
        """Names as the user gave them, then overlaps, then "none". Values go 0, 1, "*"."""
        return sorted(phenotypes, key=lambda p: (self._value_rank(p), self._name_rank(p)))

    def _name_rank(self, phenotype: Phenotype) -> list[int]:
        if not self.named or phenotype[-1] in (NO_NAME, OSCILLATING_NONE):
            return [len(self.named) + 1]
        names = str(phenotype[-1]).split(BOTH)
        return [len(names), *map(list(self.named).index, names)]

    def _value_rank(self, phenotype: Phenotype) -> list[tuple[int, ...]]:
        return list(map(_encode_value, phenotype, map(len, self.variables.values())))


def join_none(amounts: Mapping[Phenotype, Any]) -> tuple[dict[Phenotype, Any], Any]:
    """Counts or chances by phenotype, with "none" in one piece; and its part that oscillates."""
    joined: dict[Phenotype, Any] = {}
    oscillating = 0
    for part, amount in amounts.items():
        whole = part
        if part[-1:] == (OSCILLATING_NONE,):
            whole = (*part[:-1], NO_NAME)
            oscillating += amount
        joined[whole] = joined.get(whole, 0) + amount
    return joined, oscillating


def read_markers(model: Model, given: MarkersLike) -> Markers:
    """A user's markers, checked: names of variables, or a dict of named conditions."""
    if hasattr(given, "items") and all(isinstance(name, str) for name, _ in given.items()):
        given = dict(given.items())  # A Series with names, too
    if not isinstance(given, Mapping) or _is_pattern(given):
        names = known_names(model, given, "markers")
        if names and isinstance(given, Mapping):
            warn(
                "markers is a dict of values, of which only the names are used. If it is the "
                "start, give it before the markers. To name a phenotype, write {'name': condition}"
            )
        return Markers({name: model.levels.bits(name) for name in names}, {})
    for name in given:
        if not isinstance(name, str) or name in ("", NO_NAME) or BOTH in f" {name} ":
            raise ModelError(
                f"markers: {name!r} cannot name a phenotype. Use other text: {NO_NAME!r} stands "
                f"for attractors that fit no name, and {BOTH!r} joins the names that fit together"
            )
    return Markers({}, {n: read_condition(model, c, f"phenotype {n!r}") for n, c in given.items()})


def required_markers(model: Model, given: MarkersLike) -> Markers:
    """A user's markers, of which there must be at least one."""
    markers = read_markers(model, given)
    if not markers.columns:
        raise ValueError("markers must name at least one variable or phenotype")
    return markers


def optional_markers(model: Model, given: MarkersLike | None) -> Markers | None:
    """A user's markers, or None if there are none."""
    markers = read_markers(model, () if given is None else given)
    return markers if markers.columns else None


def split_by(model: Model, markers: Markers, by: Iterable[str]) -> tuple[Markers, list[str]]:
    """The markers with some more variables before them, and those variables."""
    names = known_names(model, by, "by")
    leading = {name: model.levels.bits(name) for name in names}
    return Markers(leading | markers.variables, markers.named), names


def _is_pattern(given: Mapping[str, object]) -> bool:
    """Whether no value could be a condition, as in a state. Its keys are then the markers."""
    return not any(
        isinstance(value, Mapping) or (isinstance(value, str) and value.strip("*.0123456789"))
        for value in given.values()
    )


@cache
def _decode_value(code: int, bits: int) -> int | str:
    """What a table shows of a variable whose patterns are the digits of a code, in base 4."""
    shown: list[int | str] = [(0, 1, "*")[code >> 2 * k & 3] for k in range(bits)]
    return spelt_level(shown) if bits > 1 else shown[0]


@cache
def _encode_value(value: int | str, bits: int) -> tuple[int, ...]:
    """The pattern of each bit of a variable, given what a table shows of that variable."""
    levels = [int(end) for end in str("0..1" if value == "*" else value).split("..")]
    return tuple([1 if k < levels[0] else OSCILLATES if k < levels[-1] else 0 for k in range(bits)])


def state_markers(model: Model, given: MarkersLike) -> StateMarkers:
    """The markers of a course: conditions on one state, where a phenotype's are on an attractor."""
    markers = required_markers(model, given)
    levels = {
        name: [between(bits, level, level) for level in range(1, len(bits) + 1)]
        for name, bits in markers.variables.items()
    }
    return levels | {
        name: [_on_a_state(model, name, condition)] for name, condition in markers.named.items()
    }


def by_row(markers: StateMarkers) -> dict[str, Expression]:
    """The rows of a course. Those of a multi-valued variable are such as "Tbet=2"."""
    return {
        f"{name}={level}" if len(formulas) > 1 else name: formula
        for name, formulas in markers.items()
        for level, formula in enumerate(formulas, 1)
    }


def _on_a_state(model: Model, name: str, condition: Condition) -> Expression:
    parts = [condition.throughout]
    for cases in condition.choices:
        bits = tuple(cases[0])
        levels = [sum(case.values()) for case in cases if OSCILLATES not in case.values()]
        if None in shortest_ranges(cases) and len(levels) <= len(bits):
            cause = f'marker {name!r}: "*" is for an attractor, and no single state oscillates'
            raise ModelError(f"{cause}. Give values, or a formula", model.source)
        parts.append(join(OR, [between(bits, level, level) for level in levels]))
    return join(AND, parts)
