"""A result, to and from JSON: the question, the counts and the first attractors."""

from collections.abc import Collection

from colomoto_modules.errors import LimitError
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.expression import names_in
from colomoto_modules.network.model import Model
from colomoto_modules.questions.conditions import Case, Condition, with_owners
from colomoto_modules.questions.known import Known
from colomoto_modules.questions.listing import MAX_ROWS
from colomoto_modules.questions.numbers import counted, digits
from colomoto_modules.questions.problem import Settings
from colomoto_modules.questions.selection import Selection
from colomoto_modules.saving.attractors import (
    read_attractors,
    read_problem,
    write_attractor,
    write_problem,
)
from colomoto_modules.saving.fields import Field, Json
from colomoto_modules.saving.networks import read_formula, write_formula

_VALUES = {"0": 0, "1": 1, "*": OSCILLATES}
_SIGNS = {value: sign for sign, value in _VALUES.items()}


def write_result(selection: Selection, limit: int) -> Json:
    """With the first ``limit`` attractors, or all if that is 0."""
    problem = selection.problem
    listed = min(limit or selection.count, selection.count)
    if listed > MAX_ROWS:
        raise LimitError(
            f"{counted(listed, 'attractor')} are too many for a file. "
            f"Give a limit of up to {MAX_ROWS:,}: the counts still cover all."
        )

    def work() -> Json:
        return {
            **write_problem(problem),
            "reachable_from": {problem.names[v]: bit for v, bit in problem.start.items()},
            "where": list(map(_write_condition, selection.asked)),
            "fixed_points_only": selection.fixed_only,
            "count": digits(selection.count),
            "fixed_points": digits(selection.fixed_points),
            "attractors": list(map(write_attractor, selection.take(range(listed)))),
        }

    return problem.run(work)


def read_result(root: Field, settings: Settings) -> Selection:
    problem = read_problem(root, settings, root["reachable_from"])
    asked = [_read_condition(field, problem.model) for field in root["where"].elements()]
    count, fixed_points = root["count"].digits(), root["fixed_points"].digits()
    first = read_attractors(root["attractors"].elements(), problem)
    steady = sum(attractor.is_fixed_point for attractor in first)
    if steady > fixed_points or len(first) - steady > count - fixed_points:
        raise root["count"].fault("and fixed_points do not fit the attractors that are listed")
    fixed_only = root["fixed_points_only"].of(bool)
    return Selection(problem, asked, fixed_only, known=Known(count, fixed_points, first))


def _write_condition(condition: Condition) -> Json:
    """Its meaning is written out, so that it does not hang on how the text is parsed."""
    return {
        "text": condition.text,
        "throughout": write_formula(condition.throughout),
        "choices": [
            [{name: _SIGNS[value] for name, value in case.items()} for case in cases]
            for cases in condition.choices
        ],
    }


def _read_condition(field: Field, model: Model) -> Condition:
    names = set(model.variables)
    throughout = read_formula(field["throughout"], names)
    choices = tuple(_read_choice(choice, names) for choice in field["choices"].elements())
    mentioned = [*names_in(throughout), *(name for cases in choices for name in cases[0])]
    return Condition(field["text"].of(str), with_owners(model, mentioned), throughout, choices)


def _read_choice(field: Field, names: Collection[str]) -> tuple[Case, ...]:
    cases = tuple(
        {n: _VALUES[v.among(_VALUES, '"0", "1" or "*"')] for n, v in case.members(names).items()}
        for case in field.elements()
    )
    distinct = {frozenset(case.items()) for case in cases}
    if len(set(map(frozenset, cases))) != 1 or len(distinct) < len(cases):
        raise field.fault("must list different cases, all on the same variables")
    return cases
