"""A Boolean network as the readers deliver it, with the named states and mutants of its file."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple

from colomoto_modules.network.curation import Curation
from colomoto_modules.network.expression import TRUE, Expression, evaluate, names_in
from colomoto_modules.supervision import interruptible

Edge = tuple[str, str]
"""A regulator and its target."""

Setting = dict[Any, Any]
"""For some variables, or a mutant's edges: a level, a range such as ``"1..2"``, or a chance.
A start may also have groups of variables, as ``joint_start.py`` describes."""


class Presets(NamedTuple):
    """The settings of one kind, by name, and why each of the others cannot be put as a Setting."""

    usable: Mapping[str, Setting] = {}
    left_out: Mapping[str, str] = {}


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
        levels: For each multi-valued variable, its Boolean variables, from level 1 up.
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
        names = names_in(
            interruptible(chain(order, rules, declared, chain.from_iterable(rules.values())))
        )
        self.variables: tuple[str, ...] = tuple(names)
        self.inputs: tuple[str, ...] = tuple(n for n in names if n not in rules or n in declared)
        self.levels: dict[str, tuple[str, ...]] = dict(levels or {})
        self.source = source
        self.expressions = dict(rules)
        self.extras = extras

    @property
    def sources(self) -> tuple[str, ...]:
        """The variables that never change: those with no rule, and those with one like ``x, x``.

        A multi-valued one is listed by its own name.
        """
        owner = {bit: name for name, bits in self.levels.items() for bit in bits}
        names = dict.fromkeys(owner.get(name, name) for name in interruptible(self.variables))
        return tuple(
            n for n in interruptible(names) if _keeps_level(self, self.levels.get(n, (n,)))
        )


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
