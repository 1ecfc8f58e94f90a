"""The engines of one network and its mutants, with all that they have solved."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from threading import RLock

from colomoto_modules.decomposition.dependent_sum import Sums
from colomoto_modules.decomposition.parts import Product
from colomoto_modules.engines.protocol import CompleteEngine, Engine
from colomoto_modules.logic.function import Rules


@dataclass(frozen=True)
class Solver:
    """Hold ``lock`` while using it.

    Attributes:
        chosen: Solves with the engine that the user chose.
        native: Solves with the native engine, which alone finds fixed points and follows paths.
    """

    chosen: Sums[Engine]
    native: Sums[CompleteEngine]
    lock: RLock = field(default_factory=RLock)

    @property
    def is_native(self) -> bool:
        return self.chosen is self.native

    def fork(self) -> "Solver":
        """A solver that starts with all that this one knows, and keeps what it learns to itself."""
        native = self.native.fork()
        return replace(self, chosen=native if self.is_native else self.chosen.fork(), native=native)

    def dependent_sum(
        self, rules: Rules, wanted: Collection[int] = (), fixed_only: bool = False
    ) -> Product:
        """The attractors, or only the fixed points. They can be narrowed on ``wanted``."""
        return (self.native if fixed_only else self.chosen).attractors(rules, wanted, fixed_only)
