"""The outcome of one mutant."""

from typing import NamedTuple

from colomoto_modules.questions.fates.asking import Chance, Fates
from colomoto_modules.questions.fates.sampling import interval
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.phenotypes import Phenotypes

OK, TIMEOUT, FAILED = "ok", "timeout", "failed"


class Outcome(NamedTuple):
    """A mutant's phenotypes, or why there are none.

    Attributes:
        chances: With a start, the chance of each of the phenotypes.
        undecided: How many runs from that start did not end.
        depends_on_start: Whether other attractors are in reach if fixed variables start as fixed.
    """

    phenotypes: Phenotypes
    status: str = OK
    error: str = ""
    chances: dict[Phenotype, Chance] | None = None
    undecided: int = 0
    depends_on_start: bool = False


def failure(error: BaseException) -> Outcome:
    status = TIMEOUT if isinstance(error, TimeoutError) else FAILED
    return Outcome({}, status, str(error) or type(error).__name__)


def with_fates(outcome: Outcome, fates: Fates, markers: Markers, runs: int) -> Outcome:
    """Each phenotype gets a chance, and each fate a count. One that no run met may yet occur."""
    unseen = Chance(
        0.0, 0.0, interval(fates.undecided, runs)[1] if fates.method != "exact" else 0.0
    )
    met = list(fates.chances)
    undecided = [met.pop()] if fates.undecided else []
    rows = [*markers.ordered({*outcome.phenotypes, *met}), *undecided]
    return outcome._replace(
        phenotypes={row: outcome.phenotypes.get(row, 0) for row in rows},
        chances={row: fates.chances.get(row, unseen) for row in rows},
        undecided=fates.undecided,
    )
