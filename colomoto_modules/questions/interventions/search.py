"""The search for minimal interventions, one size after another, here or on an executor.

The mutants of a size come from ``tree``, and ``verification`` decides which of them work. Half of
the memory is for the block of mutants in hand, and half for the tree.
"""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from math import log

from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.executors import results_in_order
from colomoto_modules.logic.bdd import within_memory
from colomoto_modules.logic.compiler import compile_formulas
from colomoto_modules.logic.graph import upstream_of
from colomoto_modules.questions.conditions import Condition
from colomoto_modules.questions.interventions.answer import Answer, SearchProgress
from colomoto_modules.questions.interventions.subspaces import Cone, Options
from colomoto_modules.questions.interventions.tree import (
    Failures,
    MutantBlock,
    Tree,
    branches_of,
    one_in,
)
from colomoto_modules.questions.interventions.verification import SearchSettings, Verdicts, verify
from colomoto_modules.questions.markers import known_names
from colomoto_modules.questions.problem import Problem, Settings
from colomoto_modules.supervision import supervised

BLOCKS_IN_FLIGHT = 64
"""Fewer than for other questions, since each task holds a whole block of mutants."""

TASKS_PER_SIZE = 16
SMALLEST_TASK = 256
"""On an executor a size is cut into about so many tasks, of at least so many mutants."""

WIDEST = 1 << 15
NARROWEST = 64
"""The bounds on a block's lanes. Wider ones leave the processor's cache."""

BYTES_PER_CELL = 32
"""What a block needs at its peak, for each lane and each variable or mutation."""

SAMPLE = 1000
FORECAST_FROM = 10 * SAMPLE
"""A forecast verifies a sample of so many mutants, so it waits until that is a small share."""

MARGIN = 4
"""A forecast is rough, so it refuses only what is this many times too large."""


def mutable_variables(
    problem: Problem, target: Condition, variables: Iterable[str] | None, exclude: Iterable[str]
) -> tuple[tuple[str, ...], list[str]]:
    """The variables that may be held, in the model's order; and the named ones that may not.

    A bit stands for its whole variable. One in the target may be held only if it is named.
    """
    model = problem.model
    owner = {bit: name for name, bits in model.levels.items() for bit in bits}

    def whole(names: Iterable[str]) -> dict[str, None]:
        return dict.fromkeys(owner.get(name, name) for name in names)

    barred = whole([*problem.fixed, *known_names(model, exclude, "exclude")])
    every = whole(model.variables)
    if variables is None:
        barred |= whole(target.names)
        return tuple(name for name in every if name not in barred), []
    named = whole(known_names(model, variables, "variables"))
    if named and named.keys() <= barred.keys():
        cause = "variables: none is left to hold, as each is in fix or in exclude"
        raise ModelError(cause, model.source)
    mutable = tuple(name for name in every if name in named and name not in barred)
    return mutable, [name for name in named if name in barred]


def acts_on(problem: Problem, candidates: Iterable[str], target: Condition) -> bool:
    """Whether some of these variables are upstream of the target, or in it."""
    number, levels = problem.number, problem.model.levels
    upstream = upstream_of(problem.rules, [number[n] for n in sorted(target.names) if n in number])
    return any(number[bit] in upstream for name in candidates for bit in levels.get(name, (name,)))


def answer_to(
    problem: Problem,
    target: Condition,
    asked: Answer,
    executor: Executor | None,
    progress: SearchProgress,
) -> Answer:
    """What was ``asked``, with its interventions. ``progress`` is given each size as it ends."""
    number = problem.number
    choices = [
        [{number[bit]: value for bit, value in case.items()} for case in cases]
        for cases in target.choices
    ]
    options = _options(problem, asked)
    with within_memory(problem.settings.max_memory):
        [formula] = compile_formulas([target.throughout], number)
    cone = Cone(problem.names, problem.rules, formula, choices, options)
    place = {name: k for k, name in enumerate(asked.candidates)}
    mutation_names = [(place[name], level) for name, level in cone.mutation_names]
    found: list[tuple[tuple[str, int], ...]] = []
    sizes = _search(cone, problem.settings, asked.max_size, executor, progress)
    for size, working in enumerate(sizes):
        for mutant in sorted(sorted(mutation_names[m] for m in mutant) for mutant in working):
            found.append(tuple((asked.candidates[k], level) for k, level in mutant))
        progress.answer = asked._replace(max_size=size, found=tuple(found))
    return asked._replace(found=tuple(found))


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


def _search(
    cone: Cone,
    settings: Settings,
    max_size: int,
    executor: Executor | None,
    progress: SearchProgress,
) -> Iterator[list[list[int]]]:
    """For each size from 0, the minimal mutants that work. It ends early if no more can exist."""
    tree, width = Tree(cone), _block_width(cone, settings.max_memory)
    found: list[list[int]] = []
    generation: list[Failures] = []
    total, max_size = 1, min(max_size, len(cone.mutations))
    for size in range(max_size + 1):
        before, total = total, branches_of(generation) if size else 1
        if not total:
            return
        progress.begin(size, total)
        search = SearchSettings(cone, settings, width, tuple(found), max_size - size)
        _check_memory(tree, search, generation, size, total / before)
        share = min(width, max(total // TASKS_PER_SIZE, SMALLEST_TASK)) if executor else width
        blocks = tree.children(generation, share) if size else iter([tree.root()])
        generation, working = [], []
        with closing(_verified(search, blocks, executor, progress)) as verified:
            for verdicts in verified:
                generation.append(verdicts.failures)
                working += verdicts.working
                progress.advance(verdicts.tried, len(verdicts.working))
        found += working
        yield working


def _verified(
    search: SearchSettings,
    blocks: Iterator[MutantBlock],
    executor: Executor | None,
    progress: SearchProgress,
) -> Generator[Verdicts, None, None]:
    if executor is None:
        return (verify(search, block, progress.within_block) for block in blocks)
    return results_in_order(executor, _on_a_worker, search, blocks, most_in_flight=BLOCKS_IN_FLIGHT)


def _on_a_worker(search: SearchSettings, block: MutantBlock) -> Verdicts:
    return supervised(lambda: verify(search, block), search.settings.timeout)


def _block_width(cone: Cone, max_memory: int) -> int:
    cells = len(cone.rules) + len(cone.mutations) + 1
    return max(min(max_memory // (2 * BYTES_PER_CELL * cells), WIDEST), NARROWEST)


def _check_memory(
    tree: Tree, search: SearchSettings, generation: list[Failures], size: int, growth: float
) -> None:
    """Refuse now if the next generation, which has this size, or a later one cannot be kept.

    The last size is never kept. Later ones are forecast from a sample, if they would be too many
    at the present ``growth``.
    """
    available, last = search.settings.max_memory // 2, size + search.mutations_left
    total, weight = branches_of(generation), 1
    if size < last and total * tree.bytes_for(size) > available:
        raise _refusal(size, total, search)
    if total < FORECAST_FROM:
        return
    for ahead in range(size + 1, last):
        needed = total * weight * tree.bytes_for(last)
        # No forecast is needed if even the last size would fit at the present growth.
        if not total or log(needed) + (last - ahead) * log(growth) < log(available):
            return
        stride = -(-total // SAMPLE)
        blocks = tree.children([one_in(stride, generation)], search.width)
        generation = [
            verify(search._replace(mutations_left=last - ahead + 1), block).failures
            for block in blocks
        ]
        total, weight = branches_of(generation), weight * stride
        if total * weight * tree.bytes_for(ahead) > MARGIN * available:
            raise _refusal(ahead, total * weight, search)


def _refusal(size: int, count: int, search: SearchSettings) -> LimitError:
    return LimitError(
        f"going beyond size {size} means keeping about {float(f'{count:.2g}'):,.0f} mutants, which "
        f"passes the memory limit of {search.settings.max_memory / 2**20:,.0f} MiB. Lower "
        "max_size, narrow the variables that may be held, allow knockouts only, or raise "
        "max_memory."
    )
