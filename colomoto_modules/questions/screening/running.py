"""Runs a screen here or on an executor, and gives the outcomes in the mutants' order."""

import time
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing

from colomoto_modules.questions.screening.bench import Bench
from colomoto_modules.questions.screening.mutants import Mutants, label_of
from colomoto_modules.questions.screening.outcome import Outcome
from colomoto_modules.questions.screening.planning import Plan
from colomoto_modules.questions.screening.tasks import spread
from colomoto_modules.supervision import Reporter


def outcomes(
    plan: Plan, mutants: Mutants, executor: Executor | None, reporter: Reporter | None
) -> Generator[Outcome, None, None]:
    """Do not call it under supervision: each mutant needs a timeout of its own."""
    progress = _Progress(reporter, mutants)
    if executor is None:
        batches = Bench(plan).outcomes(mutants, progress)
    else:
        batches = spread(plan, mutants, executor, progress.update)
    try:
        with closing(batches):
            for batch in batches:
                yield from batch
                progress.done += len(batch)
                progress.update()
    finally:
        if reporter is not None:
            reporter.close()


class _Progress:
    """Puts the screen's own clock and place before each mutant's progress."""

    def __init__(self, reporter: Reporter | None, mutants: Mutants) -> None:
        self._reporter = reporter
        self._mutants = mutants
        self._started = time.monotonic()
        self.done = 0

    def update(self, seconds: float = 0, activity: str = "") -> None:
        done, total = self.done, len(self._mutants)
        if self._reporter is not None and done < total:
            place = f"mutant {done + 1:,} of {total:,} ({label_of(self._mutants[done])})"
            line = f"{place}, {activity}" if activity else place
            self._reporter.update(time.monotonic() - self._started, line)

    def close(self) -> None:
        """The line stays until the last mutant is done."""
