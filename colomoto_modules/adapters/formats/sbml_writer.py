"""SBML-qual: a species for each variable, and a transition for each rule.

The MathML keeps to AND, OR and comparisons. bioLQM, and so GINsim, has no XOR, and takes a NOT to
give level 1 whatever the level of its term. It does the same with an OR of over two operands.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...network.expression import ALWAYS, AND, NOT, OR, Expression
from ...network.model import Model, Remarks
from ...network.renaming import plain_name
from ...network.start import read_start
from ...supervision import checkpoint
from ..rules.gates import Gate, without_xor
from ..rules.thresholds import LevelNetwork
from .losses import (
    Carrier,
    Output,
    changed_names,
    dropped_presets,
    dropped_states,
    dropped_timing,
    first_state,
    high_levels,
    quoted,
)
from .sbml import species_names
from .sbml_curation import LAYOUT_PACKAGE, layout, notes
from .xml_tree import document, element, names_comment

_FORMAT = "SBML"
_ID = re.compile(r"[A-Za-z0-9_]+")
_ROOT = {
    "xmlns": "http://www.sbml.org/sbml/level3/version1/core",
    "xmlns:qual": "http://www.sbml.org/sbml/level3/version1/qual/version1",
    "level": 3,
    "version": 1,
    "qual:required": "true",
}
_COMPARTMENT = {"constant": "true", "size": 1, "units": "dimensionless"}
"""A species must be in one. Without a size and units, libSBML warns."""
_MATH = {"xmlns": "http://www.w3.org/1998/Math/MathML"}

_Operand = tuple[Gate, bool]
"""A part of a condition, and whether it is to hold or to fail."""


def write(model: Model, path: Path) -> Output:
    """An input is a constant species. It gets no initial level, which would hold it there."""
    network = LevelNetwork(model, _species_id)
    state = read_start(model, first_state(model), "the initial state").named
    levels = {n: k for n, k in state.items() if isinstance(k, int) and n not in network.inputs}
    losses = [*changed_names(_FORMAT, network.renaming), *high_levels(model)]
    losses += [*dropped_timing(_FORMAT, model), *dropped_states(_FORMAT, model)]
    losses += dropped_presets(_FORMAT, "mutants", model.extras.mutants)
    if lost := [name for name in state if name not in levels]:
        losses.append(
            "an initial level in SBML cannot be a range or a chance, and would fix an input, so "
            f"none is written for {quoted(lost)}"
        )
    carrier = Carrier(model.extras.curation, "sbml")
    writer = _Writer(network, carrier)
    text = document(writer.root(levels) + writer.names())
    return Output({path: text}, [*losses, *carrier.losses()])


def _species_id(name: str) -> str:
    """An id cannot start with a digit. Nor can it with ``s_`` and a digit, for bioLQM."""
    plain = plain_name(name, _ID.fullmatch)
    return f"_{plain}" if plain[0].isdigit() else plain


def _qual(tag: str, content: Iterable[str] = (), **attributes: object) -> list[str]:
    """An element of the qual package, whose attributes have that prefix too."""
    return element(f"qual:{tag}", {f"qual:{k}": v for k, v in attributes.items()}, content)


def _curated(
    tag: str, remarks: Remarks, key: str, content: Iterable[str] = (), **attributes: object
) -> list[str]:
    """An element of the qual package, with an id and its remarks."""
    attributes = {"id": key, "name": remarks.title or None, **attributes}
    prefixed = {f"qual:{name}": value for name, value in attributes.items()}
    return element(f"qual:{tag}", _core(remarks) | prefixed, [*notes(remarks), *content])


def _core(remarks: Remarks) -> dict[str, object]:
    return {key: remarks.attributes.get(key) for key in ("metaid", "sboTerm")}


class _Writer:
    def __init__(self, network: LevelNetwork, carrier: Carrier) -> None:
        self._network, self._carrier = network, carrier
        self._model = carrier.take("model")
        self._remarks = {name: carrier.take("variable", name) for name in network.ids}
        self._titles = {name: remarks.title or name for name, remarks in self._remarks.items()}
        # Readers strip one s_ from an id. So a name that starts with that gets another.
        self._ids = {
            name: f"s_{key}" if key.startswith("s_") else key for name, key in network.ids.items()
        }
        # All kinds of element share their ids, so the others start as no species does.
        self._prefix = "tr_"
        model_id = self._model.attributes.get("id", "")
        self._model_id = "" if model_id in self._ids.values() else model_id
        while any(key.startswith(self._prefix) for key in (model_id, *self._ids.values())):
            self._prefix += "_"
        self._compartment = f"{self._prefix}cell"

    def root(self, initial_levels: Mapping[str, int]) -> list[str]:
        species, transitions = [], []
        for number, name in enumerate(self._ids, 1):
            is_input = name in self._network.inputs
            species += _curated(
                "qualitativeSpecies",
                self._remarks[name],
                self._ids[name],
                name=self._titles[name],
                compartment=self._compartment,
                constant="true" if is_input else "false",
                maxLevel=self._network.levels.top(name),
                initialLevel=initial_levels.get(name),
            )
            transitions += [] if is_input else self._transition(name, f"{self._prefix}{number}")
        compartment = element("compartment", {"id": self._compartment, **_COMPARTMENT})
        lists = element("listOfCompartments", {}, compartment)
        lists += _qual("listOfQualitativeSpecies", species)
        lists += _qual("listOfTransitions", transitions) if transitions else []
        boxes = {self._ids[name]: said.box for name, said in self._remarks.items() if said.box}
        lists += layout(boxes, self._prefix) if boxes else []
        names = {"id": self._model_id or None, "name": self._model.title or None}
        model = element("model", names | _core(self._model), notes(self._model) + lists)
        return element("sbml", (_ROOT | LAYOUT_PACKAGE) if boxes else _ROOT, model)

    def names(self) -> list[str]:
        """The comment that lists the names which our reader would not find by itself."""
        found = species_names({key: self._titles[name] for name, key in self._ids.items()})
        return names_comment({key: name for name, key in self._ids.items() if found[key] != name})

    def _transition(self, name: str, key: str) -> list[str]:
        inputs = []
        for number, (regulator, thresholds) in enumerate(self._network.regulators(name).items(), 1):
            inputs += _curated(
                "input",
                self._carrier.take("edge", regulator, name),
                f"{key}_in_{number}",
                qualitativeSpecies=self._ids[regulator],
                transitionEffect="none",
                sign=self._network.sign(regulator, name),
                thresholdLevel=thresholds[0] if len(thresholds) == 1 else None,
            )
        ends = {"id": f"{key}_out", "qualitativeSpecies": self._ids[name]}
        output = _qual("output", [], **ends, transitionEffect="assignmentLevel")
        default, terms = 0, []
        for level, condition in self._network.conditions[name].items():
            if condition == ALWAYS:
                default = level
            else:
                math = element("math", _MATH, self._mathml(condition))
                terms += _qual("functionTerm", math, resultLevel=level)
        lists = _qual("listOfInputs", inputs) if inputs else []
        lists += _qual("listOfOutputs", output)
        lists += _qual("listOfFunctionTerms", _qual("defaultTerm", resultLevel=default) + terms)
        return _curated("transition", self._carrier.take("rule", name), key, lists)

    def _mathml(self, condition: Expression) -> Iterator[str]:
        """Each NOT is moved into the comparisons, and a run of ANDs is one ``apply``.

        A run of ORs is halved again and again, so that it nests in pairs and not deeply.
        """
        # Each entry is some operands of an OR, or a closing tag.
        stack: list[list[_Operand] | str] = [_operands(OR, (without_xor(condition), True))]
        while stack:
            checkpoint()
            item = stack.pop()
            if isinstance(item, str):
                yield item
            elif half := len(item) // 2:
                yield "<apply><or/>"
                stack += ["</apply>", item[half:], item[:half]]
            elif isinstance(bit := item[0][0].token, str):
                yield self._comparison(bit, holds=item[0][1])
            else:
                yield "<apply><and/>"
                stack.append("</apply>")
                stack += [_operands(OR, part) for part in reversed(_operands(AND, item[0]))]

    def _comparison(self, bit: str, holds: bool) -> str:
        name, level = self._network.levels.place(bit)
        relation = "geq" if holds else "lt"
        if name not in self._network.levels:
            relation, level = "eq", int(holds)
        operands = f'<ci>{self._ids[name]}</ci><cn type="integer">{level}</cn>'
        return f"<apply><{relation}/>{operands}</apply>"


def _operands(operator: int, whole: _Operand) -> list[_Operand]:
    """The operands of a run of ANDs or of ORs. An AND that is to fail counts as an OR."""
    found, stack = [], [whole]
    while stack:
        part, holds = stack.pop()
        if part.token == NOT:
            stack.append((part.operands[0], not holds))
        elif part.operands and (part.token == operator) == holds:
            stack += [(operand, holds) for operand in reversed(part.operands)]
        else:
            found.append((part, holds))
    return found
