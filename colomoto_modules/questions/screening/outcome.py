"""The outcome of one mutant."""

from collections.abc import Mapping
from typing import NamedTuple

from colomoto_modules.questions.phenotypes import Phenotypes

OK, TIMEOUT, FAILED = "ok", "timeout", "failed"
WILD_TYPE = "wild type"


class Outcome(NamedTuple):
    """A mutant's phenotypes, or why there are none."""

    phenotypes: Phenotypes
    status: str = OK
    error: str = ""


def failure(error: BaseException) -> Outcome:
    status = TIMEOUT if isinstance(error, TimeoutError) else FAILED
    return Outcome({}, status, str(error) or type(error).__name__)


def label_of(mutant: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={value}" for name, value in mutant.items()) or WILD_TYPE
