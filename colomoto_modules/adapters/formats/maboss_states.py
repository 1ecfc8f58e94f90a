"""The initial state in a MaBoSS .cfg file, as a value or a chance for each node."""

import math
import re
from collections.abc import Collection, Mapping
from fractions import Fraction

from colomoto_modules.adapters.formats.maboss_rates import Calculator, Value
from colomoto_modules.adapters.formats.maboss_text import assignments, uncommented
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.adapters.formats.sources import Document
from colomoto_modules.errors import ModelError
from colomoto_modules.network.presets import Presets, Setting

_CASE = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]\s*(?:,|\Z)")
_ROUNDING = 1e-12


def read(
    files: Collection[Document], nodes: Collection[str], parameters: Mapping[str, Value]
) -> Presets:
    """The state of each file that has one, named after the file."""
    usable: dict[str, Setting] = {}
    left_out: dict[str, str] = {}
    for file in files:
        try:
            if "istate" in (text := uncommented(file.text)).lower():
                usable[file.stem] = _Reader(nodes, parameters).state(text)
        except ModelError as error:
            left_out[file.stem] = str(ModelError(error.cause, line=error.line))
    return Presets(usable, left_out)


class _Reader:
    def __init__(self, nodes: Collection[str], parameters: Mapping[str, Value]) -> None:
        self._nodes, self._parameters = nodes, dict(parameters)
        self._calculator = Calculator()

    def state(self, text: str) -> Setting:
        """A node that the file does not name, or gives a negative value, is random."""
        chances: dict[str, Fraction | None] = {}
        for name, value, line in assignments(text):
            subject, _, attribute = (part.strip() for part in name.rpartition("."))
            try:
                if name.startswith("$"):
                    self._parameters[name] = self._value(value)
                elif attribute.lower() == "pop_istate":
                    raise ModelError("it describes a population of cells")
                elif attribute.lower() == "istate":
                    for node, chance in self._chances(subject, value):
                        if node not in self._nodes:
                            raise ModelError(f"{quote(node)} is not a node")
                        if chances.setdefault(node, chance) != chance:
                            raise ModelError(f"{quote(node)} has two initial states")
            except ModelError as error:
                raise ModelError(error.cause, line=line) from None
        return {
            node: int(chance) if chance in (0, 1) else float(chance)
            for node, chance in chances.items()
            if chance is not None
        }

    def _chances(self, subject: str, value: str) -> list[tuple[str, Fraction | None]]:
        """``A.istate = 1``, or weights of joint values: ``[A, B].istate = 1 [0, 0], 3 [0, 1]``."""
        if not subject.startswith("["):
            number = self._number(value)
            return [(subject, None if number < 0 else Fraction(number != 0))]
        nodes = [node.strip() for node in subject.strip("[]").split(",")]
        weights = self._weights(value.strip(), len(nodes))
        total = sum(weights.values())
        chances = [
            Fraction(sum(weight for bits, weight in weights.items() if bits[place]), total)
            for place in range(len(nodes))
        ]
        for bits, weight in weights.items():
            apart = math.prod(p if bit else 1 - p for p, bit in zip(chances, bits, strict=True))
            if not math.isclose(apart, weight / total, rel_tol=_ROUNDING):
                raise ModelError(f"the chances of {quote(', '.join(nodes))} depend on each other")
        return list(zip(nodes, chances, strict=True))

    def _weights(self, text: str, width: int) -> dict[tuple[bool, ...], Fraction]:
        weights: dict[tuple[bool, ...], Fraction] = {}
        position = 0
        while position < len(text):
            case = _CASE.match(text, position)
            if not case or case[2].count(",") != width - 1:
                raise ModelError(f"expected a weight and {width} values, as in '0.5 [0, 1]'")
            weight, *values = map(self._number, [case[1], *case[2].split(",")])
            if min(weight, *values) < 0:
                raise ModelError("a weight or a value is negative")
            bits = tuple(value != 0 for value in values)
            weights[bits] = weights.get(bits, 0) + weight
            position = case.end()
        if not any(weights.values()):
            raise ModelError("no weight is above 0")
        return weights

    def _number(self, text: str) -> Fraction:
        [number] = self._value(text)
        if not math.isfinite(number):
            raise ModelError(f"{quote(text.strip())} is not a finite number")
        return Fraction(repr(float(number)))

    def _value(self, text: str) -> Value:
        return self._calculator.evaluate(self._calculator.parse(text, 0), self._parameter)

    def _parameter(self, name: str) -> Value:
        if name not in self._parameters:
            raise ModelError(f"{quote(name)} has no value")
        return self._parameters[name]
