"""An attractor as a path through the dependent sum: a step for each strong module.

A step holds an AttractorSet and an Attractor. Those lead back here, so they are type parameters.
"""

from collections.abc import Iterator
from typing import Generic, TypeVar

from ..display.plots.picture import Picture
from ..display.plots.state_picture import draw_states
from ..display.tables.explanation import explanation_html, explanation_text, step_html
from ..display.words import Naming
from ..lazy import cached_property
from ..network.assignment import unknown_name
from ..questions.explanations.path import AttractorPath, PathStep
from ..wording import counted
from .network import Network

Options = TypeVar("Options")
Taken = TypeVar("Taken")


class Step(Generic[Options, Taken]):
    """One strong module of an attractor, controlled by the attractors taken upstream.

    Attributes:
        variables: The module's names.
        control: For each regulator outside the module: 0, 1 or "*".
        attractors: The attractors of the controlled module: those that were open to it.
        taken: The one of them that is a factor of the attractor.
    """

    def __init__(self, module: PathStep, attractors: Options, taken: Taken) -> None:
        self._module = module
        self.variables = module.variables
        self.control = module.control
        self.attractors = attractors
        self.taken = taken

    @cached_property
    def network(self) -> Network:
        """The controlled module, as an ordinary network that any other tool can take."""
        return Network(self._module.expressions())

    def draw(self) -> Picture:
        """Draw the state graph of the controlled module, with its attractors marked.

        Returns:
            A :class:`Picture`. Above 32 states, transient ones are grouped by where they can end.

        Raises:
            LimitError: The module has over 12 Boolean variables, or the picture over 64 boxes.

        Examples:
            >>> import colomoto_modules as cm
            >>> step = cm.solve("a, a\\nb, a & !b")[1].explain()["b"]
            >>> isinstance(step.draw(), cm.Picture)
            True
        """
        return draw_states(self._module)

    def __repr__(self) -> str:
        options = counted(self._module.options.count, "attractor")
        names = Naming(self._module.model).names(self.variables)
        return f"<Step: the module of {', '.join(names)}, with {options} open to it>"

    def _repr_html_(self) -> str:
        return step_html(self._module)


class Explanation(Generic[Options, Taken]):
    """The steps of an attractor, one per strong module, in topological order.

    ``explanation[i]`` is a step by position, and ``explanation["p53"]`` the step that holds a name.
    """

    def __init__(self, path: AttractorPath, steps: list[Step[Options, Taken]]) -> None:
        self._model = path.model
        self._path = path
        self._steps = steps

    def __len__(self) -> int:
        return len(self._steps)

    def __iter__(self) -> Iterator[Step[Options, Taken]]:
        return iter(self._steps)

    def __getitem__(self, key: int | str) -> Step[Options, Taken]:
        if not isinstance(key, str):
            return self._steps[key]
        name = self._model.levels.bits(key)[0]
        for step in self._steps:
            if name in step.variables:
                return step
        raise unknown_name(self._model, key, "explain")

    def __repr__(self) -> str:
        return explanation_text(self._path)

    def _repr_html_(self) -> str:
        return explanation_html(self._path)
