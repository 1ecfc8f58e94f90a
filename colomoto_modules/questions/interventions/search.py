"""The search for minimal interventions, one size after another, here or on an executor.

The mutants of a size come from ``tree``, and ``verification`` decides which of them work. Half of
the memory is for the block of mutants in hand, and half for the tree.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from math import log

from ...errors import LimitError, ModelError, warn
from ...executors import results_in_order
from ...logic.bdd import within_memory
from ...logic.compiler import compile_formulas
from ...logic.graph import upstream_of
from ...network.assignment import known_names
from ...network.levels import settled_bits
from ...network.model import whole_variables
from ...supervision import Progress
from ...wording import SETTINGS_NAMED, listed
from ..conditions import Condition
from ..problem import Problem, Settings
from .answer import Answer
from .subspaces import Cone, MutationValues, PartialState
from .tree import Failures, MutantBlock, Tree, count_branches, sample_failures
from .verification import SearchPlan, Verdicts, verify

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
) -> tuple[str, ...]:
    """The variables that may be held, in the model's order.

    A bit stands for its whole variable. One in the target may be held only if it is named.
    """
    model = problem.model

    def whole(names: Iterable[str]) -> dict[str, None]:
        return dict.fromkeys(model.levels.owners(names))

    barred = whole([*problem.fixed, *known_names(model, exclude, "exclude")])
    every = whole_variables(model)
    if variables is None:
        barred |= whole(target.names)
        return tuple(name for name in every if name not in barred)
    named = whole(known_names(model, variables, "variables"))
    if named and named.keys() <= barred.keys():
        cause = "variables: none is left to hold, as each is in fix or in exclude"
        raise ModelError(cause, model.source)
    if unheld := [name for name in named if name in barred]:
        names = listed(unheld, SETTINGS_NAMED)
        warn(f"variables: not held, as each is also in fix or in exclude: {names}")
    return tuple(name for name in every if name in named and name not in barred)


def acts_on(problem: Problem, candidates: Iterable[str], target: Condition) -> bool:
    """Whether some of these variables are upstream of the target, or in it."""
    number, levels = problem.number, problem.model.levels
    upstream = upstream_of(problem.rules, [number[n] for n in sorted(target.names) if n in number])
    return any(number[bit] in upstream for name in candidates for bit in levels.bits(name))


def search_sizes(
    problem: Problem, target: Condition, asked: Answer, progress: Progress
) -> Iterator[Answer]:
    """What was ``asked``, with its interventions so far, as each size ends. The last is whole."""
    choices = [list(map(problem.numbered, cases)) for cases in target.choices]
    with within_memory(problem.settings.max_memory):
        [formula] = compile_formulas([target.throughout], problem.number)
    cone = Cone(problem.names, problem.rules, formula, choices, _options(problem, asked))
    place = {name: k for k, name in enumerate(asked.candidates)}
    mutation_names = [(place[name], level) for name, level in cone.mutation_names]
    found: list[tuple[tuple[str, int], ...]] = []
    for size, working in enumerate(_search(cone, problem.settings, asked.max_size, progress)):
        for mutant in sorted(sorted(mutation_names[m] for m in mutant) for mutant in working):
            found.append(tuple((asked.candidates[k], level) for k, level in mutant))
        yield asked._replace(max_size=size, found=tuple(found))
    yield asked._replace(found=tuple(found))


def _options(problem: Problem, asked: Answer) -> MutationValues:
    options: dict[str, dict[int, PartialState]] = {}
    for name in asked.candidates:
        bits = problem.model.levels.bits(name)
        allowed = (k for k in range(len(bits) + 1) if min(k, 1) in asked.values)
        options[name] = {k: problem.numbered(settled_bits(bits, k, k)) for k in allowed}
    return options


def _search(
    cone: Cone, settings: Settings, max_size: int, progress: Progress
) -> Iterator[list[list[int]]]:
    """For each size from 0, the minimal mutants that work. It ends early if no more can exist."""
    tree, width, executor = Tree(cone), _block_width(cone, settings.max_memory), settings.executor
    found: list[list[int]] = []
    generation: list[Failures] = []
    total, max_size = 1, min(max_size, len(cone.mutations))

    def describe(size: int, total: int, tried: int) -> str:
        return f"size {size}, {100 * tried // total}% of {total:,} tried, {len(found):,} found"

    def within_block(decided: int) -> None:
        progress.done = max(progress.done, tried + decided)

    for size in range(max_size + 1):
        before, total = total, count_branches(generation) if size else 1
        if not total:
            return
        progress.begin(total, partial(describe, size, total))
        search = SearchPlan(cone, settings.for_worker(), width, tuple(found), max_size - size)
        _check_memory(tree, search, generation, size, total / before)
        share = min(width, max(total // TASKS_PER_SIZE, SMALLEST_TASK)) if executor else width
        blocks = tree.children(generation, share) if size else iter([tree.root()])
        generation, tried = [], 0
        verified = (verify(search, block, within_block) for block in blocks)
        if executor is not None:
            prepare = partial(_worker, search)
            verified = results_in_order(executor, prepare, blocks, most_in_flight=BLOCKS_IN_FLIGHT)
        with closing(verified):
            for verdicts in verified:
                generation.append(verdicts.failures)
                found += verdicts.working
                progress.done = tried = tried + verdicts.tried
        yield found[len(search.found) :]


def _worker(search: SearchPlan) -> Callable[[MutantBlock], Verdicts]:
    return lambda block: search.settings.supervise(lambda: verify(search, block))


def _block_width(cone: Cone, max_memory: int) -> int:
    cells = len(cone.rules) + len(cone.mutations) + 1
    return max(min(max_memory // (2 * BYTES_PER_CELL * cells), WIDEST), NARROWEST)


def _check_memory(
    tree: Tree, search: SearchPlan, generation: list[Failures], size: int, growth: float
) -> None:
    """Refuse now if the next generation, which has this size, or a later one cannot be kept.

    The last size is never kept. Later ones are forecast from a sample, if they would be too many
    at the present ``growth``.
    """
    available, last = search.settings.max_memory // 2, size + search.mutations_left
    total, weight = count_branches(generation), 1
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
        blocks = tree.children([sample_failures(stride, generation)], search.width)
        further = search._replace(mutations_left=last - ahead + 1)
        generation = [verify(further, block).failures for block in blocks]
        total, weight = count_branches(generation), weight * stride
        if total * weight * tree.bytes_for(ahead) > MARGIN * available:
            raise _refusal(ahead, total * weight, search)


def _refusal(size: int, count: int, search: SearchPlan) -> LimitError:
    return LimitError(
        f"going beyond size {size} means keeping about {float(f'{count:.2g}'):,.0f} mutants, which "
        f"passes the memory limit of {search.settings.max_memory / 2**20:,.0f} MiB. Lower "
        "max_size, narrow the variables that may be held, allow knockouts only, or raise "
        "max_memory."
    )
