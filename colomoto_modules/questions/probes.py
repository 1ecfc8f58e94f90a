"""Formulas as variables, so that attractors can be told apart by them.

The follower ``p, formula`` regulates nothing, so it changes no attractor. It is always 1 in an
attractor exactly when the formula holds in all of its states, and always 0 when it holds in none.
"""

from collections.abc import Iterable
from dataclasses import replace

from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.function import Function
from colomoto_modules.network.expression import Expression
from colomoto_modules.network.model import Model
from colomoto_modules.questions.problem import Problem


def with_probes(problem: Problem, probes: Iterable[Expression]) -> tuple[Problem, list[int]]:
    """The problem with a follower after its variables for each formula, and each probe's number.

    A probe that is just a name needs no follower. Call it within ``problem.run``.
    """
    probes = list(probes)
    number = {(name,): v for name, v in problem.number.items()}
    formulas = [probe for probe in dict.fromkeys(probes) if probe not in number]
    if not formulas:
        return problem, [number[probe] for probe in probes]  # type: ignore[index]
    added = dict(zip(fresh_names(problem, "condition", len(formulas)), formulas, strict=True))
    old = problem.model
    model = Model(
        old.expressions | added,
        order=old.variables,
        inputs=old.inputs,
        levels=old.levels,
        source=old.source,
    )
    place = {name: v for v, name in enumerate(model.variables)}
    small = Model(added)
    compiled = compile_rules(small, problem.settings.max_memory)
    rules = dict(problem.rules)
    for k, name in enumerate(added):
        variables, diagram = compiled[k]
        rules[place[name]] = Function(tuple(place[small.variables[u]] for u in variables), diagram)
    solver = replace(problem, model=model).on_its_own(rules).solver
    where: dict[Expression, int] = {formula: place[name] for name, formula in added.items()}
    where.update(number.items())
    return replace(problem, model=model, rules=rules, solver=solver), [where[p] for p in probes]


def fresh_names(problem: Problem, word: str, count: int) -> list[str]:
    """Names for added variables, which the problem does not have."""
    while any(name.startswith(f"{word} ") for name in problem.names):
        word = f"_{word}"
    return [f"{word} {k}" for k in range(1, count + 1)]
