"""Says what the solver is at, for progress displays and for errors."""

from collections.abc import Sequence
from functools import partial

from colomoto_modules.logic.graph import Module
from colomoto_modules.supervision import Activity, busy_with, working_on

ADVICE = "fix some inputs, or some variables that many modules read"


class Places:
    """Knows the names of the variables."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def names_of(self, variables: Sequence[int]) -> list[str]:
        """A variable that a question has added is called by its number."""
        return [self._names[v] if 0 <= v < len(self._names) else f"_{v}" for v in variables]

    def solving(self, modules: Sequence[Module]) -> None:
        """The engine has a group of modules, the largest first."""
        size = sum(map(len, modules))
        if len(modules) == 1 or 8 * len(modules[0]) >= size:
            working_on(modules[0], self._names)
        else:
            busy_with(partial(_interlocked, len(modules), size))

    def combining(self, count: int) -> None:
        busy_with(lambda: Activity(f"combining the attractors of {count:,} modules", ADVICE))


def _interlocked(count: int, size: int) -> Activity:
    return Activity(f"solving {count:,} interlocked modules together ({size:,} variables)", ADVICE)
