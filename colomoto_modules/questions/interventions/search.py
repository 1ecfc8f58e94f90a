"""The search for minimal interventions, one size after another, here or on an executor."""

import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future, wait
from itertools import islice

from colomoto_modules.errors import LimitError
from colomoto_modules.questions.interventions.answer import Progress
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.interventions.judge import Brief, Verdicts, judge
from colomoto_modules.questions.interventions.tree import Failures, Mutants, Tree
from colomoto_modules.questions.problem import Settings
from colomoto_modules.supervision import POLL_SECONDS, checkpoint, supervised

WIDEST = 1 << 15
NARROWEST = 64
BYTES_PER_CELL = 32
"""What a block needs at its peak, for each lane and each variable or mutation."""

TASKS_IN_FLIGHT = 64
TASKS_PER_SIZE = 16


def search(
    cone: Cone, settings: Settings, max_size: int, executor: Executor | None, progress: Progress
) -> Iterator[list[list[int]]]:
    """For each size from 0, the minimal mutants that work. It ends early if no more can exist."""
    deadline = None if settings.timeout is None else time.monotonic() + settings.timeout
    tree = Tree(cone)
    cells = len(cone.rules) + len(cone.mutations) + 1
    width = max(min(settings.max_memory // (2 * BYTES_PER_CELL * cells), WIDEST), NARROWEST)
    found: list[list[int]] = []
    level: list[Failures] = []
    for size in range(max_size + 1):
        total = sum(failures.branches for failures in level) if size else 1
        if not total:
            return
        if size < max_size and total * tree.bytes_for(size) > settings.max_memory // 2:
            raise LimitError(
                f"size {size + 1} needs {total:,} mutants of size {size} to be kept, which passes "
                f"the memory limit of {settings.max_memory / 2**20:,.0f} MiB. Lower max_size, "
                "narrow the variables that may be held, allow knockouts only, or raise max_memory."
            )
        progress.begin(size, total)
        brief = Brief(cone, settings, width, tuple(found), max_size - size)
        share = width if executor is None else min(width, max(total // TASKS_PER_SIZE, WIDEST // 8))
        blocks = tree.children(level, share) if size else iter([tree.root()])
        level, working = [], []
        for verdicts in _judged(brief, blocks, executor, deadline):
            level.append(verdicts.failures)
            working += verdicts.working
            progress.advance(verdicts.tried, len(verdicts.working))
        found += working
        yield working


def _judged(
    brief: Brief, blocks: Iterator[Mutants], executor: Executor | None, deadline: float | None
) -> Iterator[Verdicts]:
    if executor is None:
        yield from (judge(brief, block) for block in blocks)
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
