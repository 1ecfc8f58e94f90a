"""What makes a phenotype: the values of some variables, or the named conditions that hold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from colomoto_modules.caching import cached_property
from colomoto_modules.errors import ModelError
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.assignment import unknown_name
from colomoto_modules.network.expression import Expression
from colomoto_modules.network.levels import level_of
from colomoto_modules.network.model import Model
from colomoto_modules.questions.conditions import Condition, ConditionLike, condition_of

NAMED_COLUMN = "phenotype"
NO_NAME = "none"
BOTH = " + "

MarkersLike = Iterable[str] | Mapping[str, ConditionLike]
"""Markers as a user writes them."""

Phenotype = tuple[int | str, ...]
"""A value for each column of the markers."""


@dataclass(frozen=True)
class Markers:
    """Gives an attractor's phenotype from what each of the ``probes`` does in it.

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
    def probes(self) -> list[Expression]:
        """Formulas over the Boolean variables, without repeats. Most are just one name."""
        probes: list[Expression] = [(bit,) for bits in self.variables.values() for bit in bits]
        for condition in self.named.values():
            probes.append(condition.throughout)
            probes += [(bit,) for cases in condition.choices for bit in cases[0]]
        return list(dict.fromkeys(probes))

    def phenotype(self, values: Sequence[int]) -> Phenotype:
        """``values`` has 0, 1 or OSCILLATES for each probe."""
        value_of = dict(zip(self.probes, values, strict=True))
        row = []
        for bits in self.variables.values():
            shown = ["*" if value_of[bit,] == OSCILLATES else value_of[bit,] for bit in bits]
            row.append(level_of(shown) if len(bits) > 1 else shown[0])
        if self.named:
            names = [name for name, condition in self.named.items() if _fits(condition, value_of)]
            row.append(BOTH.join(names) or NO_NAME)
        return tuple(row)

    def ordered(self, phenotypes: Iterable[Phenotype]) -> list[Phenotype]:
        """Names as the user gave them, then overlaps, then "none". Values go 0, 1, "*"."""
        return sorted(phenotypes, key=lambda p: (self._value_rank(p), self._name_rank(p)))

    def _name_rank(self, phenotype: Phenotype) -> list[int]:
        if not self.named or phenotype[-1] == NO_NAME:
            return [len(self.named) + 1]
        names = str(phenotype[-1]).split(BOTH)
        return [len(names), *map(list(self.named).index, names)]

    def _value_rank(self, phenotype: Phenotype) -> list[int]:
        rank = []
        for value, bits in zip(phenotype, self.variables.values(), strict=False):
            levels = [int(end) for end in str("0..1" if value == "*" else value).split("..")]
            low, high = levels[0], levels[-1]
            rank += [1 if k < low else 2 if k < high else 0 for k in range(len(bits))]
        return rank


def markers_of(model: Model, given: MarkersLike) -> Markers:
    """A user's markers, checked: names of variables, or a dict of named conditions."""
    if not isinstance(given, Mapping) or _is_pattern(given):
        names = known_names(model, given, "markers")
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
    listed = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    known = {*model.variables, *model.levels}
    for name in listed:
        if name not in known:
            raise unknown_name(model, name, argument)
    return listed


def _is_pattern(given: Mapping[str, object]) -> bool:
    """Whether no value could be a condition, as in a state. Its keys are then the markers."""
    return not any(
        isinstance(value, Mapping) or (isinstance(value, str) and value.strip("*.0123456789"))
        for value in given.values()
    )


def _fits(condition: Condition, value_of: Mapping[Expression, int]) -> bool:
    return value_of[condition.throughout] == 1 and all(
        any(all(value_of[bit,] == value for bit, value in case.items()) for case in cases)
        for cases in condition.choices
    )
