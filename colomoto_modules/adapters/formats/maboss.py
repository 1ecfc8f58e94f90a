"""MaBoSS: nodes with rates in a .bnd file, and their ``$parameters`` in a .cfg file.

A node can switch exactly when the rate of that switch is positive.
"""

import re

from colomoto_modules.adapters.formats import gates, maboss_settings
from colomoto_modules.adapters.formats.gates import NO, Gate, both, either, negation
from colomoto_modules.adapters.formats.maboss_rates import (
    GRAMMAR,
    Calculator,
    Value,
    from_condition,
    nonzero,
)
from colomoto_modules.adapters.formats.maboss_settings import assignments, end_of_rule, uncommented
from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.adapters.formats.rules import two_rules
from colomoto_modules.adapters.formats.sources import Document, open_path
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import Expression, names_in
from colomoto_modules.network.model import Extras, Model
from colomoto_modules.network.multivalued import SizeLimit
from colomoto_modules.supervision import interruptible

_DECLARATION = re.compile(
    r"(?i:node)\s+(?P<node>\w+)\s*\{(?P<body>[^{}]*)\}"
    r"|(?P<short>\w+)[ \t]*[:,]"
    r"|(?P<parameter>\$\w+\s*=[^;]*);"
)
_GAP = re.compile(r"[\s;]*")
_RULING = ("logic", "rate_up", "rate_down")

_Attributes = dict[str, tuple[Expression, int]]
"""The expression and line of each ``@attribute`` of a node."""


def read(document: Document) -> Model:
    """The model of a .bnd file, or of a .cfg file with the .bnd file beside it."""
    chosen = None
    if document.extension == ".cfg":
        chosen, document = document, maboss_settings.network_of(document)
    reader = _NodeReader()
    try:
        reader.read_network(document.text)
        lacking = reader.lacking_parameters()
        files = maboss_settings.settings_for(document, lacking, chosen) if chosen or lacking else []
        for settings in files:
            try:
                reader.read_parameters(uncommented(settings.text), 1)
            except ModelError as error:
                raise ModelError(error.cause, settings.name, error.line) from None
        return reader.model(document.name, files if chosen else _with_others(files, document))
    except ModelError as error:
        raise ModelError(error.cause, error.source or document.name, error.line) from None


def _with_others(files: list[Document], network: Document) -> list[Document]:
    """Add the other .cfg files, for their states. A fault in one must not stop the reading."""
    used = {file.path for file in files}
    try:
        return files + [
            open_path(p) for p in maboss_settings.paths_beside(network) if p not in used
        ]
    except ModelError as error:
        warn(f"some initial states may be left out: {error}", network.name)
        return files


class _NodeReader:
    def __init__(self) -> None:
        self._calculator = Calculator()
        self._nodes: dict[str, _Attributes] = {}
        self._lines: dict[str, int] = {}
        self._values: dict[str, Value] = {}  # Of nodes, parameters, and one node's attributes.
        self._rates: set[float] = set()

    def read_network(self, text: str) -> None:
        text = uncommented(text)
        line, position = 1, 0
        while (gap := _GAP.match(text, position)) and gap.end() < len(text):
            line += gap[0].count("\n")
            found = _DECLARATION.match(text, gap.end())
            if not found:
                words = text[gap.end() :].partition("\n")[0]
                cause = f"expected 'node name {{ ... }}', but found {quote(words)}"
                raise ModelError(f"{cause}: correct it, or start a remark with //", line=line)
            position = found.end()
            if found["parameter"]:
                self.read_parameters(found["parameter"], line)
            elif found["node"]:
                opening = line + text.count("\n", found.start(), found.start("body"))
                self._add_node(found["node"], found["body"], opening)
            else:
                position = end_of_rule(text, position)
                logic = text[found.end() : position]
                if (found["short"].lower(), logic.strip().lower()) != ("targets", "factors"):
                    self._add_node(found["short"], f"logic={logic}", line)
            line += text.count("\n", found.start(), position)

    def lacking_parameters(self) -> set[str]:
        return {
            name
            for attributes in interruptible(self._nodes.values())
            for expression, _ in attributes.values()
            for name in names_in(expression)
            if name[0] == "$" and name not in self._values
        }

    def read_parameters(self, text: str, first_line: int) -> None:
        """The other settings do not bear on the rules."""
        for name, value, line in assignments(text, first_line):
            if name.startswith("$"):
                self._values[name] = self._evaluate(self._calculator.parse(value, line), line)
            elif re.search(r"\$\w+\s*=(?!=)", value):
                raise ModelError(f"a ';' is missing after {quote(name)}: add it", line=line)

    def model(self, source: str | None, settings: list[Document]) -> Model:
        states = maboss_settings.read(settings, self._nodes, self._values)
        variables = {name: gates.variable(name) for name in interruptible(self._nodes)}
        self._values |= {name: from_condition(on) for name, on in interruptible(variables.items())}
        rules = {
            name: self._rule(name, variables[name])
            for name, attributes in self._nodes.items()
            if any(f"@{key}" in attributes for key in _RULING)
        }
        SizeLimit().spend(sum(rule.size for rule in rules.values()))
        expressions = {name: gates.postfix(rule) for name, rule in rules.items()}
        extras = Extras(states, unequal_rates=len(self._rates - {0}) > 1)
        return Model(expressions, order=self._nodes, source=source, extras=extras)

    def _add_node(self, name: str, body: str, line: int) -> None:
        if name[0].isdigit() or not GRAMMAR.is_name(name):
            raise ModelError(f"{quote(name)} cannot be the name of a node: rename it", line=line)
        if name in self._nodes:
            raise two_rules(name, self._lines[name], line)
        self._lines[name] = line
        attributes = self._nodes[name] = {}
        for key, value, number in assignments(body, line):
            if not key.isidentifier() or (key.lower() in _RULING and key not in _RULING):
                cause = f"{quote(key)} cannot be the name of an attribute"
                raise ModelError(f"{cause}: use logic, rate_up, rate_down or a word", line=number)
            if f"@{key}" in attributes:
                raise ModelError(f"{quote(name)} sets {key} twice: remove one", line=number)
            if value.strip() != '""' or key in _RULING:
                attributes[f"@{key}"] = self._calculator.parse(value, number), number

    def _rule(self, name: str, on: Gate) -> Gate:
        """``!x & rate_up > 0 | x & rate_down == 0``. A missing rate follows ``logic``."""
        attributes = self._nodes[name]
        rises, falls = self._switch(name, "@rate_up"), self._switch(name, "@rate_down")
        if "@logic" in attributes and not (rises and falls):
            logic = nonzero(self._attribute(attributes, "@logic"))
            self._rates.add(1)
            rises, falls = rises or logic, falls or negation(logic)
        for key in attributes:
            self._values.pop(key, None)
        rises, stays = rises or NO, negation(falls or NO)
        if rises is stays or gates.are_opposite(rises, falls or NO):
            return rises
        return either(both(negation(on), rises), both(on, stays))

    def _switch(self, name: str, key: str) -> Gate | None:
        attributes = self._nodes[name]
        if key not in attributes:
            return None
        rate = self._attribute(attributes, key)
        if not all(number >= 0 for number in rate):
            cause = f"{key[1:]} of {quote(name)} may be negative or undefined"
            raise ModelError(f"{cause}: make it 0 or more in every state", line=attributes[key][1])
        self._rates.update(rate)
        return nonzero(rate)

    def _attribute(self, attributes: _Attributes, key: str) -> Value:
        """Evaluate an attribute, after those that it refers to."""
        stack, entered = [key], set()
        while stack:
            current = stack[-1]
            expression, line = attributes[current]
            if current in self._values:
                stack.pop()
            elif current in entered:
                self._values[current] = self._evaluate(expression, line)
            else:
                entered.add(current)
                needed = [n for n in names_in(expression) if n in attributes]
                if any(n in entered and n not in self._values for n in needed):
                    cause = f"{quote(current)} is defined by itself: break the cycle"
                    raise ModelError(cause, line=line)
                stack += needed
        return self._values[key]

    def _evaluate(self, expression: Expression, line: int) -> Value:
        try:
            return self._calculator.evaluate(expression, self._lookup)
        except ModelError as error:
            raise ModelError(error.cause, line=line) from None

    def _lookup(self, name: str) -> Value:
        if name in self._values:
            return self._values[name]
        if name[0] == "$":
            raise ModelError(
                f"{quote(name)} has no value: it must be set in a .cfg file "
                "beside the .bnd file, and named after it"
            )
        raise ModelError(f"{quote(name)} is not defined: declare it, or correct its name")
