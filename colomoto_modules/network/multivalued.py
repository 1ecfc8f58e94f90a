"""Multi-valued networks, made Boolean as bioLQM does it (van Ham's mapping).

A variable ``X`` with levels 0 to m becomes ``X_b1 ... X_bm``, where ``X_bk`` means ``X >= k``.
With target level ``T``, the rule of ``X_bk`` is
``(T >= k | X_bk & X_b(k+1)) & X_b1 & ... & X_b(k-1)``, so the level moves one step at a time.
A regulator's level is its run of leading ones. Every other pattern of bits decays to such a run,
so the attractors are those of the multi-valued network.

>>> network = MultivaluedNetwork({"x": 2, "y": 1})
>>> network.define("y", [(1, network.between("x", 2))])
>>> model = network.booleanize()
>>> model.variables, model.levels
(('x_b1', 'x_b2', 'y'), {'x': ('x_b1', 'x_b2')})
"""

from collections.abc import Mapping, Sequence
from typing import Final

from ..errors import ModelError
from ..supervision import checkpoint, interruptible
from .expression import ALWAYS, AND, NEVER, NOT, OR, TRUE, Expression, join, names_in
from .levels import Levels
from .model import NO_EXTRAS, Edge, Extras, Model, Setting, rule_of

MAX_LEVEL: Final = 100
"""The highest level of a variable."""

MAX_SIZE: Final = 20_000_000
"""The names and operators that may be written out for one network."""

Term = tuple[int, Expression]
"""A target level, and the condition under which it applies."""


class SizeLimit:
    """The names and operators that may still be written out for one network."""

    def __init__(self) -> None:
        self._size = 0

    def spend(self, size: int) -> None:
        """Count names and operators that are about to be written out."""
        checkpoint()
        self._size += size
        if self._size > MAX_SIZE:
            raise ModelError(
                f"written out, the rules pass the limit of {MAX_SIZE:,} names and operators: "
                "use fewer levels, or fewer regulators in the widest rules"
            )


class MultivaluedNetwork:
    """Variables with levels from 0 to their ``maxima``. One that is never defined is an input."""

    def __init__(self, maxima: Mapping[str, int], lines: Mapping[str, int | None] = {}) -> None:
        """``lines`` says where a file declares each variable, for errors."""
        self._lines = lines
        self.maxima = dict(maxima)
        self.levels = Levels()
        self._rules: dict[str, Expression] = {}
        self.spend = SizeLimit().spend
        for name, maximum in maxima.items():
            if not 1 <= maximum <= MAX_LEVEL:
                cause = f"the highest level of {name!r} must be from 1 to {MAX_LEVEL}"
                raise ModelError(cause, line=lines.get(name))
        self.spend(sum(maximum**2 for maximum in maxima.values()))
        for name, maximum in interruptible(maxima.items()):
            bits = bit_names(name, maximum)
            for bit in bits:
                if bit != name and bit in maxima:
                    cause = f"{bit!r} names both a variable and a level of {name!r}"
                    raise ModelError(f"{cause}: rename one of them", line=lines.get(bit))
            self.levels[name] = bits

    def between(self, name: str, low: int, high: int = MAX_LEVEL) -> Expression:
        """The condition that a variable's level is from ``low`` to ``high``, both included."""
        bits = self.levels[name]
        low = max(low, 0)
        if low > min(high, len(bits)):
            return NEVER
        parts: list[Expression] = [(bit,) for bit in bits[:low]]
        if high < len(bits):
            parts.append((*join(AND, ((bit,) for bit in bits[low : high + 1])), NOT))
        condition = join(AND, parts)
        self.spend(len(condition))
        return condition

    def define(self, name: str, terms: Sequence[Term]) -> None:
        """Give a variable its target: the level of the first term that holds, or else 0."""
        bits = self.levels[name]
        for level, _ in terms:
            if not 0 <= level <= len(bits):
                cause = f"{name!r} has levels 0 to {len(bits)}, but a rule gives {level}"
                raise ModelError(f"{cause}: raise its highest level", line=self._lines.get(name))
        self.spend(len(bits) * sum(len(condition) + 2 for _, condition in terms))
        self.define_thresholds(name, [_target_reaches(k, terms) for k in range(1, len(bits) + 1)])

    def define_thresholds(self, name: str, reaches: Sequence[Expression]) -> None:
        """Give a variable its target: for each level from 1 up, when the target is that or more."""
        bits = self.levels[name]
        self.spend(len(bits) ** 2)
        self._rules |= {bit: bit_rule(bits, k, reaches[k - 1]) for k, bit in enumerate(bits, 1)}

    def booleanize(self, source: str | None = None, extras: Extras = NO_EXTRAS) -> Model:
        """The Boolean network with the same attractors."""
        rules = dict(self._rules)
        inputs: list[str] = []
        for name, bits in interruptible(self.levels.items()):
            if bits[0] not in rules:
                inputs += bits
                if len(bits) > 1:  # Its target is its own level.
                    rules |= {bit: self.between(name, k) for k, bit in enumerate(bits, 1)}
        order = [bit for bits in self.levels.values() for bit in bits]
        levels = {name: bits for name, bits in self.levels.items() if len(bits) > 1}
        return Model(rules, order=order, inputs=inputs, levels=levels, source=source, extras=extras)


def bit_names(name: str, maximum: int) -> tuple[str, ...]:
    """The Boolean variables of one with this highest level."""
    return tuple(f"{name}_b{k}" for k in range(1, maximum + 1)) if maximum > 1 else (name,)


def bit_rule(bits: Sequence[str], k: int, reaches: Expression) -> Expression:
    """The rule of the bit for level ``k``, given when the target is that level or more."""
    stays = [(bits[k - 1], bits[k], AND)] if k < len(bits) else []
    return join(AND, [join(OR, [reaches, *stays]), join(AND, [(bit,) for bit in bits[: k - 1]])])


def threshold_formulas(model: Model, name: str) -> list[Expression]:
    """For each level of a variable from 1 up, when its target is that or more.

    This undoes :func:`bit_rule`. A rule of another form says the same of a variable at a level.
    """
    if name not in model.levels:
        return [rule_of(model, name)]
    bits, reaches = model.levels[name], []
    for k, bit in enumerate(bits, 1):
        rule, added = rule_of(model, bit), len(bit_rule(bits, k, (name,))) - 1
        forms = NEVER, ALWAYS, rule[: len(rule) - added]
        fitting = (form for form in forms if form and bit_rule(bits, k, form) == rule)
        reaches.append(next(fitting, rule))
    return reaches


def regulates(model: Model, edge: Edge) -> bool:
    """Whether the target's rule or rates mention the regulator, or did before an edge mutant."""
    regulator, target = edge
    read = {bit for bit, reader in model.extras.edges if reader == target}
    for formula in threshold_formulas(model, target):
        read.update(names_in(formula))
    for bit in model.levels.bits(target):
        for rate in model.extras.rates.get(bit, ()):
            read.update(name for _, condition in rate[:-1] for name in names_in(condition))
    return not read.isdisjoint(model.levels.bits(regulator))


def without_unread_edges(model: Model, setting: Setting) -> Setting:
    """A file's mutant may hold an edge that is drawn but that no rule reads. That has no effect."""
    return {
        key: value
        for key, value in setting.items()
        if isinstance(key, str) or isinstance(value, Mapping) or regulates(model, key)
    }


def _target_reaches(k: int, terms: Sequence[Term]) -> Expression:
    """The condition ``T >= k``, built from the last term to the first, which overrides it."""
    tokens: list[str | int] = []
    for level, condition in reversed(terms):
        if condition == ALWAYS:
            tokens = [TRUE] if level >= k else []
        elif condition == NEVER:
            continue
        elif level >= k:
            tokens += (*condition, OR) if tokens else condition
        elif tokens:
            tokens += (*condition, NOT, AND)
    return tuple(tokens) or NEVER
