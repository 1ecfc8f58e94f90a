"""A factor of an attractor, as users hold it."""

from collections.abc import Iterator

from colomoto_modules.display.naming import Naming
from colomoto_modules.questions.attractor import SolvedFactor
from colomoto_modules.questions.numbers import counted


class Factor:
    """The states that one strong module takes in an attractor."""

    def __init__(self, solved: SolvedFactor) -> None:
        self._solved = solved

    @property
    def variables(self) -> tuple[str, ...]:
        """The module's names."""
        return self._solved.variables

    @property
    def size(self) -> int:
        """The number of states."""
        return self._solved.size

    def states(self) -> Iterator[dict[str, int]]:
        """Each state of the module's variables, lazily."""
        return self._solved.states()

    def __repr__(self) -> str:
        names = Naming(self._solved.problem.model).names(self.variables)
        return f"<Factor of {', '.join(names)}: {counted(self.size, 'state')}>"
