"""Names for some of a model's variables. A reader sees levels, never the bits that spell them."""

from collections.abc import Iterable, Mapping

from colomoto_modules.network.model import Model
from colomoto_modules.questions.levels import level_of
from colomoto_modules.questions.products import Pattern


class Threshold(str):
    """A name such as "Tbet>=2", for a bit that is shown without the other bits of its variable."""


class Naming:
    def __init__(self, model: Model) -> None:
        self._levels = model.levels
        self._places = {
            bit: (name, k) for name, bits in model.levels.items() for k, bit in enumerate(bits, 1)
        }

    def single(self, variable: str) -> str:
        if variable not in self._places:
            return variable
        return Threshold("{}>={}".format(*self._places[variable]))

    def names(self, variables: Iterable[str]) -> list[str]:
        return list(self.pattern(dict.fromkeys(variables, 0)))

    def pattern(self, bits: Mapping[str, int | str]) -> Pattern:
        shown: Pattern = {}
        for variable, value in bits.items():
            owner = self._places[variable][0] if variable in self._places else None
            if owner is not None and all(bit in bits for bit in self._levels[owner]):
                shown[owner] = level_of([bits[bit] for bit in self._levels[owner]])
            else:
                shown[self.single(variable)] = value
        return shown

    def total(self) -> str:
        """The noun for a count of the model's variables, which counts each bit."""
        return "Boolean variable" if self._levels else "variable"
