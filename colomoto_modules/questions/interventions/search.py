"""The search for minimal interventions, one size after another, here or on an executor."""

import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future, wait
from itertools import islice

from colomoto_modules.questions.interventions.answer import Progress
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.interventions.docket import Brief, Verdicts
from colomoto_modules.questions.interventions.judge import judge
from colomoto_modules.questions.interventions.room import block_width, check_room
from colomoto_modules.questions.interventions.tree import Failures, Mutants, Tree, branches_of
from colomoto_modules.questions.problem import Settings
from colomoto_modules.supervision import POLL_SECONDS, checkpoint, supervised

TASKS_IN_FLIGHT = 64
TASKS_PER_SIZE = 16
SMALLEST_TASK = 256


def search(
    cone: Cone, settings: Settings, max_size: int, executor: Executor | None, progress: Progress
) -> Iterator[list[list[int]]]:
    """For each size from 0, the minimal mutants that work. It ends early if no more can exist."""
    deadline = None if settings.timeout is None else time.monotonic() + settings.timeout
    tree, width = Tree(cone), block_width(cone, settings.max_memory)
    found: list[list[int]] = []
    level: list[Failures] = []
    total, max_size = 1, min(max_size, len(cone.mutations))
    for size in range(max_size + 1):
        before, total = total, branches_of(level) if size else 1
        if not total:
            return
        progress.begin(size, total)
        brief = Brief(cone, settings, width, tuple(found), max_size - size)
        check_room(tree, brief, level, size, total / before)
        share = min(width, max(total // TASKS_PER_SIZE, SMALLEST_TASK)) if executor else width
        blocks = tree.children(level, share) if size else iter([tree.root()])
        level, working = [], []
        for verdicts in _judged(brief, blocks, executor, deadline, progress):
            level.append(verdicts.failures)
            working += verdicts.working
            progress.advance(verdicts.tried, len(verdicts.working))
        found += working
        yield working


def _judged(
    brief: Brief,
    blocks: Iterator[Mutants],
    executor: Executor | None,
    deadline: float | None,
    progress: Progress,
) -> Iterator[Verdicts]:
    if executor is None:
        yield from (judge(brief, block, progress.within_block) for block in blocks)
        return
    pending: deque[Future[Verdicts]] = deque()
    tasks = (executor.submit(_on_a_worker, brief, block, _left(deadline)) for block in blocks)
    try:
        while True:
            pending.extend(islice(tasks, TASKS_IN_FLIGHT - len(pending)))
            if not pending:
                return
            while not wait([pending[0]], POLL_SECONDS).done:
                checkpoint()
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _left(deadline: float | None) -> float | None:
    return None if deadline is None else max(deadline - time.monotonic(), 0)


def _on_a_worker(brief: Brief, block: Mutants, timeout: float | None) -> Verdicts:
    return supervised(lambda: judge(brief, block), timeout)
