"""From a user's target and candidates to a search, and from its mutants to an answer."""

from collections.abc import Iterable
from concurrent.futures import Executor

from colomoto_modules.errors import ModelError
from colomoto_modules.logic.compiler import compile_rules
from colomoto_modules.logic.function import Function
from colomoto_modules.network.model import Model
from colomoto_modules.questions.conditions import Condition
from colomoto_modules.questions.interventions.answer import Answer, Progress
from colomoto_modules.questions.interventions.cone import Cone, Options
from colomoto_modules.questions.interventions.search import search
from colomoto_modules.questions.markers import known_names
from colomoto_modules.questions.problem import Problem


def candidates_of(
    problem: Problem, target: Condition, variables: Iterable[str] | None, exclude: Iterable[str]
) -> tuple[str, ...]:
    """The variables that may be held, in the model's order. A bit stands for its whole variable."""
    model = problem.model
    owner = {bit: name for name, bits in model.levels.items() for bit in bits}

    def whole(names: Iterable[str]) -> dict[str, None]:
        return dict.fromkeys(owner.get(name, name) for name in names)

    barred = whole([*target.names, *problem.fixed, *known_names(model, exclude, "exclude")])
    every = whole(model.variables)
    if variables is None:
        return tuple(name for name in every if name not in barred)
    wanted = whole(known_names(model, variables, "variables"))
    if wanted and wanted.keys() <= barred.keys():
        cause = "variables: none is left to hold, as each is in the target, in fix or in exclude"
        raise ModelError(cause, model.source)
    return tuple(name for name in every if name in wanted and name not in barred)


def answer_to(
    problem: Problem,
    target: Condition,
    asked: Answer,
    executor: Executor | None,
    progress: Progress,
) -> Answer:
    """What was ``asked``, with its interventions. ``progress`` is given each size as it ends."""
    number = problem.number
    choices = [
        [{number[bit]: value for bit, value in case.items()} for case in cases]
        for cases in target.choices
    ]
    options = _options(problem, asked)
    cone = Cone(problem.names, problem.rules, _compiled(problem, target), choices, options)
    place = {name: k for k, name in enumerate(asked.candidates)}
    labels = [(place[name], level) for name, level in cone.labels]
    found: list[tuple[tuple[str, int], ...]] = []
    sizes = search(cone, problem.settings, asked.max_size, executor, progress)
    for size, working in enumerate(sizes):
        for mutant in sorted(sorted(labels[m] for m in mutant) for mutant in working):
            found.append(tuple((asked.candidates[k], level) for k, level in mutant))
        progress.answer = asked._replace(max_size=size, found=tuple(found))
    return asked._replace(found=tuple(found))


def _compiled(problem: Problem, target: Condition) -> Function:
    model = Model({"": target.throughout})  # No variable of the network has that name.
    variables, diagram = compile_rules(model, problem.settings.max_memory)[0]
    return Function(tuple(problem.number[model.variables[u]] for u in variables), diagram)


def _options(problem: Problem, asked: Answer) -> Options:
    options = {}
    for name in asked.candidates:
        bits = [problem.number[bit] for bit in problem.model.levels.get(name, (name,))]
        options[name] = {
            level: {v: int(k < level) for k, v in enumerate(bits)}
            for level in range(len(bits) + 1)
            if min(level, 1) in asked.values
        }
    return options
