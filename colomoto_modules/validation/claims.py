"""What a tool is asked, and the kinds of answer. States are text, in the model's order."""

from collections.abc import Mapping
from typing import NamedTuple

from colomoto_modules.adapters.formats import bnet
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.network.expression import FALSE, TRUE
from colomoto_modules.network.model import Model, rule_of


class Question(NamedTuple):
    """A network under names that every tool takes, and that sort in the model's order.

    ``most`` is how many trap spaces to list. One more than we have attractors shows any excess.
    """

    names: tuple[str, ...]
    bnet: str
    most: int


def question_for(model: Model, fixed: Mapping[str, int], most: int) -> Question:
    """The rules as they were read: nothing that the solver has made of them is passed on."""
    width = len(str(len(model.variables)))
    alias = {name: f"v{v:0{width}}" for v, name in enumerate(model.variables)}
    rules = {
        alias[name]: tuple(alias[t] if isinstance(t, str) else t for t in rule_of(model, name))
        for name in model.variables
    }
    rules |= {alias[name]: (TRUE if bit else FALSE,) for name, bit in fixed.items()}
    return Question(tuple(rules), bnet.write(Model(rules)), most)


class StateSets(NamedTuple):
    """Every state of every attractor."""

    attractors: list[set[str]]


class Families(NamedTuple):
    """Sets of states. Under each valuation of the inputs, a set is one attractor or is empty.

    ``order`` has the variable at each position of the diagrams.
    """

    order: tuple[int, ...]
    sets: list[Diagram]
    inputs: tuple[int, ...]


class SingleStates(NamedTuple):
    """One state of each attractor."""

    states: list[str]


class TrapSpaces(NamedTuple):
    """The minimal trap spaces. Each holds an attractor, and every fixed point is one of them."""

    spaces: list[str]


class FixedPoints(NamedTuple):
    """How many fixed points there are."""

    number: int


Claim = StateSets | Families | SingleStates | TrapSpaces | FixedPoints
