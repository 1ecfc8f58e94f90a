"""A Boolean network as the readers deliver it, with all else that its file holds."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple

from ..lazy import cached_property
from ..supervision import interruptible
from .expression import TRUE, Expression, evaluate, names_in
from .levels import Levels

Edge = tuple[str, str]
"""A regulator and its target."""

Setting = dict[Any, Any]
"""For some variables, or a mutant's edges: a level, a range such as ``"1..2"``, or a chance.
A start may also have groups of variables, as ``start.py`` describes."""


MAX_COORDINATE = 1e9
"""No coordinate of a drawing is larger. GINsim could not read one that is much larger."""

Subject = tuple[str, ...]
"""``("model",)``, ``("variable", name)``, ``("rule", name)`` or ``("edge", regulator, target)``.
A multi-valued variable goes by its own name."""


class Presets(NamedTuple):
    """The settings of one kind, by name, and why each of the others cannot be put as a Setting."""

    usable: Mapping[str, Setting] = {}
    left_out: Mapping[str, str] = {}


class Remarks(NamedTuple):
    """What a file says of one subject. The first four fields fit both GINML and SBML.

    Attributes:
        title: A full name, such as "Cyclin D1".
        comment: Plain text.
        links: Addresses or citations.
        box: The x and y of the top left corner, and then the width and the height if known.
        xml: What only the file's own format holds: SBML's notes and annotation with all their
            markup, or GINsim's styles and visual settings.
        attributes: Those of an SBML element, such as the ``metaid`` that its annotation refers to.
            Or the settings of a MaBoSS .cfg file, such as ``max_time`` and ``is_internal``.
    """

    title: str = ""
    comment: str = ""
    links: tuple[str, ...] = ()
    box: tuple[float, ...] = ()
    xml: str = ""
    attributes: Mapping[str, str] = {}


class Curation(NamedTuple):
    """The remarks of a file. After an edit, some may be about subjects that are gone.

    Attributes:
        format: That of the file: "ginml", "sbml" or "maboss".
        remarks: By subject.
        unread: Words for the parts of the file that are not carried, for the warning of an export.
    """

    format: str = ""
    remarks: Mapping[Subject, Remarks] = {}
    unread: tuple[str, ...] = ()


Rate = tuple[tuple[float, Expression], ...]
"""The values of a rate, each with the condition under which it applies. Whether a move is possible
at all is for the rule to say."""

UNIT_RATE: Rate = ((1.0, (TRUE,)),)


class Extras(NamedTuple):
    """What a file holds beside its rules. None of it bears on the attractors.

    Attributes:
        unequal_rates: Whether a MaBoSS file makes some moves faster than others.
        rates: The rates of going up and down, for each variable whose rates are not both 1.
        mutations: The value of each variable that MaBoSS sets at once, before any other moves.
        schedule: For some variables, the times at which MaBoSS draws them again, each with the
            chance of being on.
        edges: For display, the edge mutants that a ``fix`` has written into the rules: the value
            of a Boolean regulator that a target sees.
        curation: The comments, links and positions of a GINML or SBML file, or the settings of a
            MaBoSS file.
    """

    initial_states: Presets = Presets()
    mutants: Presets = Presets()
    unequal_rates: bool = False
    rates: Mapping[str, tuple[Rate, Rate]] = {}
    mutations: Mapping[str, int] = {}
    schedule: Mapping[str, Mapping[float, float]] = {}
    edges: Mapping[Edge, int] = {}
    curation: Curation = Curation()


NO_EXTRAS = Extras()


class Model:
    """Named variables and their rules. Never changed once built.

    Attributes:
        variables: Every name: those in ``order``, those with a rule, then the rest as they appear.
        inputs: The free inputs: names with no rule, and those that a reader declares as ``inputs``
            (the bits of a multi-valued input have rules, which keep them at a level).
        levels: Says which bits a variable has, and which variable a bit belongs to.
        source: The file that the model came from, if any.
        expressions: The rules that were given. :func:`rule_of` has one for every variable.
        extras: What the file holds beside its rules.
    """

    def __init__(
        self,
        rules: Mapping[str, Expression],
        *,
        order: Iterable[str] = (),
        inputs: Iterable[str] = (),
        levels: Mapping[str, tuple[str, ...]] | None = None,
        source: str | None = None,
        extras: Extras = NO_EXTRAS,
    ) -> None:
        declared = dict.fromkeys(inputs)
        mentioned = chain.from_iterable(rules.values())
        names = names_in(interruptible(chain(order, rules, declared, mentioned)))
        self.variables: tuple[str, ...] = tuple(names)
        self.inputs: tuple[str, ...] = tuple(n for n in names if n not in rules or n in declared)
        self.levels = Levels(levels or {})
        self.source = source
        self.expressions = dict(rules)
        self.extras = extras

    @property
    def sources(self) -> tuple[str, ...]:
        """The variables that never change: those with no rule, and those with one like ``x, x``.

        A multi-valued one is listed by its own name.
        """
        names = interruptible(whole_variables(self))
        return tuple(name for name in names if _keeps_level(self, self.levels.bits(name)))

    def __contains__(self, name: object) -> bool:
        """Whether this is the name of a variable, Boolean or multi-valued, or of a bit."""
        return name in self._names

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(all_names(self))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_names"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of version 0.1.0 have no extras, and the expressions under another name."""
        self.extras = NO_EXTRAS
        vars(self).update({"expressions" if k == "_rules" else k: v for k, v in state.items()})
        self.levels = Levels(self.levels)


def whole_variables(model: Model) -> list[str]:
    """The variables as a modeller knows them: a multi-valued one by its name, not by its bits."""
    return model.levels.owners(model.variables)


def all_names(model: Model) -> list[str]:
    """Every name that is ``in`` the model."""
    return [*model.variables, *model.levels]


def rule_of(model: Model, name: str) -> Expression:
    """The rule of a variable. One that has none keeps its value."""
    return model.expressions.get(name) or (name,)


def _keeps_level(model: Model, bits: tuple[str, ...]) -> bool:
    """Whether the rules of a variable's bits read no other variable, and move no level."""
    every = (1 << len(bits) + 1) - 1
    lanes = {bit: every >> k << k for k, bit in enumerate(bits, 1)}  # A lane for each level.
    return all(
        all(token in lanes for token in rule_of(model, bit) if isinstance(token, str))
        and evaluate(rule_of(model, bit), lanes, 0, every) == lanes[bit]
        for bit in bits
    )
