"""Conditions in the solver's terms, and how they narrow a set of attractors."""

from collections.abc import Sequence
from typing import NamedTuple

from colomoto_modules.decomposition.parts import Conditions, Part, Sum
from colomoto_modules.errors import LimitError
from colomoto_modules.network.expression import NOT, TRUE, Expression
from colomoto_modules.questions.conditions import Condition
from colomoto_modules.questions.formulas import conjuncts
from colomoto_modules.questions.problem import Problem

MAX_CASES = 10_000
CONTRADICTION = -1


class Demands(NamedTuple):
    """What several conditions ask together.

    Attributes:
        pattern: For some variables: 0, 1, OSCILLATES, or CONTRADICTION if two were asked.
        formulas: Each must hold throughout the attractor.
        choices: The attractor must fit one case of each. The cases exclude each other.
    """

    pattern: Conditions
    formulas: tuple[Expression, ...] = ()
    choices: tuple[list[Conditions], ...] = ()


def demands_of(problem: Problem, conditions: Sequence[Condition]) -> Demands:
    """A conjunction holds throughout when each operand does, so most need no formula at all."""
    number = problem.number
    values: list[tuple[int, int]] = []
    formulas: list[Expression] = []
    choices: list[list[Conditions]] = []
    for condition in conditions:
        for operand in conjuncts(condition.throughout):
            if isinstance(operand[0], str) and operand[1:] in ((), (NOT,)):
                values.append((number[operand[0]], int(len(operand) == 1)))
            elif operand != (TRUE,):
                formulas.append(operand)
        for cases in condition.choices:
            numbered: list[Conditions] = [{number[b]: case[b] for b in case} for case in cases]
            if len(cases) == 1:
                values += numbered[0].items()
            else:
                choices.append(numbered)
    pattern: dict[int, int] = {}
    for v, value in values:
        if pattern.setdefault(v, value) != value:
            pattern[v] = CONTRADICTION
    return Demands(pattern, tuple(formulas), tuple(choices))


def narrowed_by_choices(part: Part, choices: Sequence[Sequence[Conditions]]) -> Part:
    """The attractors that fit a case of each choice. A choice that excludes none splits nothing."""
    parts = [part]
    for cases in choices:
        split: list[Part] = []
        for whole in parts:
            fitting = Sum([whole.narrowed(case) for case in cases])
            split += [whole] if fitting.count == whole.count else fitting.alternatives
            if len(split) > MAX_CASES:
                raise LimitError(
                    f"these lists of values combine in more than {MAX_CASES:,} ways. "
                    "Use fewer lists, or write the condition as a formula."
                )
        parts = split
    return parts[0] if len(parts) == 1 else Sum(parts)
