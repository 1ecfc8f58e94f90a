"""Tells when the attractors in reach hang on where a fixed variable starts."""

from collections.abc import Collection
from dataclasses import replace

from colomoto_modules.network.levels import by_level
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.selection import Selection


def caution_about(selection: Selection, named: Collection[str]) -> str | None:
    """What to tell a user whose start has only these names, if a fixed variable is missed there.

    A narrower start reaches some of the same attractors, so equal counts mean equal answers.
    """
    problem = selection.problem
    model, number = problem.model, problem.number
    placed = {bit for name, bits in model.levels.items() if name in named for bit in bits}
    placed.update(named, (problem.names[v] for v in problem.start))
    omitted = {name: bit for name, bit in problem.fixed.items() if name not in placed}
    if not (problem.start and omitted and selection.count):
        return None
    held = replace(problem, start=problem.start | {number[n]: bit for n, bit in omitted.items()})
    extra = selection.count - Selection(held, selection.asked, selection.fixed_only).count
    if not extra:
        return None
    remedy = by_level(model, omitted)
    return (
        f"{counted(extra, 'attractor')} can be reached only if a fixed variable starts away from "
        f"its fixed value, as one that reachable_from leaves out may. To start it there, add "
        f"{remedy} to reachable_from. To allow any start without this warning, give it '*'"
    )
