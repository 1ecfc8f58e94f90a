"""The rules of a model in levels, and about as short as a person would write them.

A rule over bits is covered by a few products of tests such as ``Rb >= 2`` (Minato's irredundant
sum of products, in which bits that spell no level do not matter), and that sum is then factored.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from itertools import chain, pairwise
from operator import and_, or_, xor
from typing import NamedTuple

from ...budget import StepCount, attempt, spend
from ...logic.bdd import Bdd, Space, bdd_task, cofactors
from ...network.expression import (
    ALWAYS,
    AND,
    NEVER,
    NOT,
    OR,
    Expression,
    evaluate,
    join,
    names_in,
    substituted,
)
from ...network.model import Model, whole_variables
from ...network.multivalued import threshold_formulas
from ...supervision import interruptible

STEPS_PER_RULE = 2_000_000
"""After so many steps, about a second, a rule is left as long as it is."""

STEPS_PER_MODEL, LEAST_STEPS = 8_000_000, 100_000
"""After ``STEPS_PER_MODEL`` in all, a further rule gets ``LEAST_STEPS``, which suffice for most."""

STEPS_PER_LEVEL = 20_000
"""A rule gets this much more for each level above 1 of its regulators. Written in bits, a test of
one level is as long as the level is high, so such rules have the most to gain."""

MOST_BITS = 300
"""A rule that reads more is not shortened. That allows three regulators with the most levels, and
keeps the cover, which recurses once for each bit, within Python's limit."""

KEPT_UNLESS = 2 / 3
"""A Boolean rule keeps its author's form, unless this share of its length is enough."""


class Test(str):
    """The test that a variable's level is from ``low`` to ``high``, such as ``Rb >= 2``."""

    name: str
    low: int
    high: int


def level_test(name: str, low: int, high: int, top: int) -> Expression:
    """The shortest way to say that a level is in a range."""
    if low > high or (low, high) == (0, top):
        return NEVER if low > high else ALWAYS
    if high == 0:
        return (*level_test(name, 1, top, top), NOT)
    if 0 < low < high < top:
        return (*level_test(name, low, top, top), *level_test(name, 0, high, top), AND)
    if (low, high) == (1, top):
        test = Test(name)
    elif low == high:
        test = Test(f"{name} == {low}")
    else:
        test = Test(f"{name} >= {low}" if low else f"{name} <= {high}")
    test.name, test.low, test.high = name, low, high
    return (test,)


class LevelRule(NamedTuple):
    """The rule of one variable. The level moves one step at a time towards its target.

    Attributes:
        conditions: For each level from 1 up, when it is the target. No two hold at once, and the
            target is 0 where none does. Every name in them is a :class:`Test`.
        is_input: Whether the model gives the variable no rule. Its target is then its own level.
    """

    conditions: dict[int, Expression]
    is_input: bool


@bdd_task("writing the rules in levels", "take a part of the network")
def level_rules(model: Model) -> dict[str, LevelRule]:
    """The rule of each variable, in the model's order."""
    writer, inputs, rules = _Shortener(model), set(model.inputs), {}
    for name in interruptible(whole_variables(model)):
        bits = model.levels.bits(name)
        if bits[0] in inputs:
            keeps = {k: level_test(name, k, k, len(bits)) for k in range(1, len(bits) + 1)}
            rules[name] = LevelRule(keeps, is_input=True)
        else:
            rules[name] = LevelRule(writer.conditions(name), is_input=False)
    return rules


_Product = frozenset[tuple[str, int]]
"""Some bits, each with its value."""


class _Shortener:
    def __init__(self, model: Model) -> None:
        self._model, self._levels, self._work = model, model.levels, StepCount()
        places = zip(model.variables, map(model.levels.place, model.variables), strict=True)
        top = model.levels.top
        self._tests = {bit: level_test(name, k, top(name), top(name)) for bit, (name, k) in places}
        self._space = cache(lambda: Space(range(MOST_BITS)))
        self._operands = lru_cache(maxsize=1)(self._new_operands)

    def conditions(self, name: str) -> dict[int, Expression]:
        """A level is the target if the target reaches it and does not reach the next one."""
        reaches = threshold_formulas(self._model, name)
        exactly = [join(AND, [lower, (*higher, NOT)]) for lower, higher in pairwise(reaches)]
        formulas = enumerate([*exactly, reaches[-1]], 1)
        return {k: self._short(formula, len(reaches)) for k, formula in formulas}

    def _short(self, formula: Expression, top: int) -> Expression:
        names, length = names_in(formula), _length(formula)
        is_as_written = top == 1 and all(map(self._levels.is_boolean, names))
        enough = KEPT_UNLESS * length if is_as_written else length
        forms: list[Expression] = []
        if len(names) <= enough:
            regulators = tuple(self._levels.owners(names))
            steps = STEPS_PER_RULE if self._work.spent < STEPS_PER_MODEL else LEAST_STEPS
            steps += STEPS_PER_LEVEL * sum(self._levels.top(name) - 1 for name in regulators)
            with self._work, attempt(steps):
                # The first form counts even if the steps run out during the second.
                forms.extend(self._covers(formula, regulators))
        if forms and _length(best := min(forms, key=_length)) <= enough:
            return best
        return substituted(formula, self._tests)

    def _new_operands(self, bits: tuple[str, ...]) -> tuple["_Operand", ...]:
        """False, true and each bit. The levels of one variable mostly read the same bits."""
        space = self._space()
        bdds = [space.false, space.true, *map(space.state, range(len(bits)))]
        return tuple(_Operand(space, bdd) for bdd in bdds)

    def _covers(self, formula: Expression, regulators: tuple[str, ...]) -> Iterable[Expression]:
        """The formula as a factored sum, and as the negation of such a sum."""
        chains = [self._levels.bits(name) for name in regulators]
        bits = list(chain.from_iterable(chains))
        if len(bits) > MOST_BITS:
            return
        space = self._space()
        false, true, *operands = self._operands(tuple(bits))
        copies = dict(zip(bits, operands, strict=True))
        holds = evaluate(formula, copies, false, true).bdd
        steps = (pair for its_bits in chains for pair in pairwise(its_bits))
        at_levels = space.all_of(copies[b].bdd.imp(copies[a].bdd) for a, b in steps)
        rank = {bit: level for level, bit in enumerate(bits)}
        for side in holds, ~holds:
            products = _irredundant(space, bits, side & at_levels, side | ~at_levels)
            form = self._factored(list(products), rank)
            yield form if side is holds else _negated(form)

    def _product(self, product: _Product, rank: Mapping[str, int]) -> Expression:
        spans: dict[str, tuple[int, int]] = {}
        for bit, value in sorted(product, key=lambda literal: rank[literal[0]]):
            name, k = self._levels.place(bit)
            low, high = spans.get(name, (0, self._levels.top(name)))
            spans[name] = (max(low, k), high) if value else (low, min(high, k - 1))
        tests = [level_test(name, *span, self._levels.top(name)) for name, span in spans.items()]
        return join(AND, tests)

    def _factored(self, products: list[_Product], rank: Mapping[str, int]) -> Expression:
        """``a & c | a & d | b & c | b & d`` as ``(a | b) & (c | d)``, by algebraic division."""
        terms: list[Expression] = []
        while products:
            spend(sum(map(len, products)) * 4)
            uses = Counter(chain.from_iterable(products))
            order = {literal: (-uses[literal], rank[literal[0]], literal[1]) for literal in uses}
            commonest = min(uses, key=order.__getitem__, default=None)
            if commonest is None or uses[commonest] == 1:
                return join(OR, [*terms, *(self._product(product, rank) for product in products)])
            having = [product for product in products if commonest in product]
            shared = frozenset.intersection(*having)
            rests, every = [product - shared for product in having], set(products)
            # Other products may go with all of those rests too.
            quotients = (product - rests[0] for product in products if product >= rests[0])
            partners = [q for q in quotients if all(_divides(every, q, rest) for rest in rests)]
            terms.append(join(AND, [self._factored(side, rank) for side in (partners, rests)]))
            done = {partner | rest for partner in partners for rest in rests}
            products = [product for product in products if product not in done]
        return join(OR, terms)


def _divides(products: set[_Product], partner: _Product, rest: _Product) -> bool:
    return partner.isdisjoint(rest) and partner | rest in products


class _Operand:
    """A BDD whose operations spend from the budget, and are remembered.

    Tests of levels share long runs of bits, so most operations in such a rule are repeats.
    """

    def __init__(self, space: Space, bdd: Bdd) -> None:
        self._space, self.bdd = space, bdd
        self._results: dict[tuple[object, _Operand], _Operand] = {}

    def _combined(self, operator: Callable[[Bdd, Bdd], Bdd], other: "_Operand") -> "_Operand":
        key = operator, other
        if key not in self._results:
            bdd = self._space.charge(operator(self.bdd, other.bdd))
            self._results[key] = _Operand(self._space, bdd)
        return self._results[key]

    def __and__(self, other: "_Operand") -> "_Operand":
        return self._combined(and_, other)

    def __or__(self, other: "_Operand") -> "_Operand":
        return self._combined(or_, other)

    def __xor__(self, other: "_Operand") -> "_Operand":
        return self._combined(xor, other)


def _irredundant(space: Space, bits: list[str], least: Bdd, most: Bdd) -> tuple[_Product, ...]:
    """Products that together hold wherever ``least`` does, and only where ``most`` does."""

    @cache
    def cover(least: Bdd, most: Bdd) -> tuple[Bdd, tuple[_Product, ...]]:
        if least == space.false or most == space.true:
            return (space.false, ()) if least == space.false else (space.true, (frozenset(),))
        level = min((bdd.node_level() or 0) >> 1 for bdd in (least, most))
        copy = space.state(level)
        (least_0, least_1), (most_0, most_1) = cofactors(least, copy), cofactors(most, copy)
        off, with_off = cover(least_0 & ~most_1, most_0)
        on, with_on = cover(least_1 & ~most_0, most_1)
        both, without = cover(least_0 & ~off | least_1 & ~on, most_0 & most_1)
        sides = enumerate((with_off, with_on))
        tested = [product | {(bits[level], value)} for value, side in sides for product in side]
        spend(200 + 4 * sum(map(len, tested)))
        return space.charge(copy.ite(on, off) | both), (*tested, *without)

    return cover(least, most)[1]


def _negated(formula: Expression) -> Expression:
    """The opposite of a factored sum, with its NOT signs where there are fewest."""
    if formula in (ALWAYS, NEVER):
        return NEVER if formula == ALWAYS else ALWAYS
    tokens: list[str | int] = []
    for token in formula:
        if token == NOT:
            tokens.pop()  # It follows a test, which has just been negated.
        else:
            tokens += [token, NOT] if isinstance(token, str) else [AND + OR - token]
    return min(tuple(tokens), (*formula, NOT), key=len)


def _length(formula: Expression) -> int:
    return sum(isinstance(token, str) for token in formula)
