"""MaBoSS: nodes with rates in a .bnd file, and their ``$parameters`` in a .cfg file.

A node can switch exactly when the rate of that switch is positive.
"""

import re
from collections.abc import Iterator, Sequence

from ...errors import ModelError, located, quote, warn
from ...network.expression import ALWAYS, Expression, names_in
from ...network.model import UNIT_RATE, Curation, Extras, Model, Rate
from ...network.multivalued import MAX_SIZE, SizeLimit
from ...supervision import interruptible
from ..rules import gates
from ..rules.gates import YES, Gate, both, either, negation
from . import maboss_settings
from .lines import two_rules
from .maboss_rates import GRAMMAR, Calculator, Value, from_condition, nonzero
from .maboss_settings import assignments, end_of_rule, uncommented
from .sources import Document, open_path

_DECLARATION = re.compile(
    r"(?i:node)\s+(?P<node>\w+)\s*\{(?P<body>[^{}]*)\}"
    r"|(?P<short>\w+)[ \t]*[:,]"
    r"|(?P<parameter>\$\w+\s*=[^;]*);"
)
_GAP = re.compile(r"[\s;]*")
_WRITTEN_PARAMETER = re.compile(r"\$(?:nb_mutable|(?:[ud]\d*|Low|High)_\w+)")
"""The parameters that an export makes anew."""

_RULING = ("logic", "rate_up", "rate_down")

INSTANT_RATE = 1e100
"""A move this fast is meant to come before all others. pyMaBoSS gives a mutation about 1e308."""

_Attributes = dict[str, tuple[Expression, int]]
"""The expression and line of each ``@attribute`` of a node."""


def read(document: Document, chosen: Sequence[Document] = ()) -> Model:
    """The model of a .bnd file with the ``chosen`` .cfg files, or else with those beside it.

    A .cfg file stands for the .bnd file beside it.
    """
    is_named = bool(chosen) or document.extension == ".cfg"
    files, named_file = list(chosen), None
    if document.extension == ".cfg":
        named_file, document = document, maboss_settings.find_network(document)
    reader = _NodeReader()
    try:
        reader.read_network(document.text)
        lacking = reader.lacking_parameters()
        if named_file or (lacking and not chosen):
            files = maboss_settings.settings_for(document, lacking, named_file) + files
        for settings in files:
            with located(settings.name):
                reader.read_parameters(uncommented(settings.text), 1)
        others = [] if is_named else _other_settings(files, document)
        if not (files or others):  # It needs no parameters, but may have a start or a schedule.
            files = maboss_settings.unclaimed_beside(document)
        return reader.model(document, files, others, is_one_start=len(chosen) > 1)
    except ModelError as error:
        raise ModelError(error.cause, error.source or document.name, error.line) from None


def _other_settings(files: list[Document], network: Document) -> list[Document]:
    """The other .cfg files, for their states. A fault in one must not stop the reading."""
    used = {file.path for file in files}
    try:
        return [open_path(p) for p in maboss_settings.paths_beside(network) if p not in used]
    except ModelError as error:
        warn(f"some initial states may be left out: {error}", network.name)
        return []


class _NodeReader:
    def __init__(self) -> None:
        self._calculator = Calculator()
        self._nodes: dict[str, _Attributes] = {}
        self._lines: dict[str, int] = {}
        self._values: dict[str, Value] = {}  # Of nodes, parameters, and one node's attributes.
        self._rates: dict[str, tuple[Value, Value]] = {}  # Up and down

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

    def model(
        self, network: Document, used: list[Document], others: list[Document], is_one_start: bool
    ) -> Model:
        """The ``used`` settings gave the parameters. The ``others`` only offer their states."""
        settings = maboss_settings.SettingsReader(self._nodes, self._values)
        states = settings.states(used + others, is_one_start)
        main_files = used or [file for file in others if maboss_settings.is_own(file, network)]
        schedule = settings.schedule(main_files)
        variants = (f for f in others if f not in main_files and f.stem in states.usable)
        timed = filter(maboss_settings.has_schedule, variants)
        lost = {f"the schedule of {file.stem}": "to keep it, load that .cfg file" for file in timed}
        curation = settings.curation(main_files)
        curation = curation._replace(unread=(*curation.unread, *self._not_carried(network)))
        states = states._replace(left_out={**states.left_out, **lost})
        variables = {name: gates.variable(name) for name in interruptible(self._nodes)}
        self._values |= {name: from_condition(on) for name, on in interruptible(variables.items())}
        ruled = (n for n, node in self._nodes.items() if any(f"@{key}" in node for key in _RULING))
        rules = {name: self._rule(name, variables[name]) for name in ruled}
        SizeLimit().spend(sum(rule.size for rule in rules.values()))
        expressions = {name: gates.postfix(rule) for name, rule in rules.items()}
        carried = curation if curation.remarks or curation.unread else Curation()
        extras = self._timing()._replace(initial_states=states, schedule=schedule, curation=carried)
        return Model(expressions, order=self._nodes, source=network.name, extras=extras)

    def _not_carried(self, network: Document) -> Iterator[str]:
        """Words for what the .bnd file holds that no export writes again."""
        if re.search(r'(?m)^[^/#\n]*\w[ \t]*=[ \t]*"[^"]', network.text):
            yield "descriptions of nodes"
        # A parameter that is only a rate gets a new name. One that chooses a branch is lost.
        switches = set(re.findall(r"(\$\w+)[\s)]*[?&|]", uncommented(network.text)))
        if lost := sorted(name for name in switches if not _WRITTEN_PARAMETER.fullmatch(name)):
            yield f"switches such as {lost[0]}, whose present values are built into the rules"

    def _timing(self) -> Extras:
        """What the rates say beyond the rules. They are left out if too long to write out."""
        mutations = {
            name: bit
            for name, (up, down) in self._rates.items()
            for bit, towards, away in [(1, up, down), (0, down, up)]
            if min(towards) >= INSTANT_RATE and not any(away)
        }
        moving = [pair for name, pair in self._rates.items() if name not in mutations]
        is_unequal = len({number for pair in moving for rate in pair for number in rate} - {0}) > 1
        varying = (rate for pair in moving for rate in pair if len(rate.keys() - {0}) > 1)
        if sum(condition.size for rate in varying for condition in rate.values()) > MAX_SIZE:
            return Extras(unequal_rates=True, mutations=mutations)
        rates = {name: (_written(up), _written(down)) for name, (up, down) in self._rates.items()}
        rates = {name: pair for name, pair in rates.items() if pair != (UNIT_RATE, UNIT_RATE)}
        return Extras(unequal_rates=is_unequal, rates=rates, mutations=mutations)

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
        up, down = self._rate(name, "@rate_up"), self._rate(name, "@rate_down")
        if "@logic" in attributes and not (up and down):
            logic = nonzero(self._attribute(attributes, "@logic"))
            up, down = up or from_condition(logic), down or from_condition(negation(logic))
        for key in attributes:
            self._values.pop(key, None)
        self._rates[name] = up, down = up or {0: YES}, down or {0: YES}
        rises, falls = nonzero(up), nonzero(down)
        stays = negation(falls)
        if rises is stays or gates.are_opposite(rises, falls):
            return rises
        return either(both(negation(on), rises), both(on, stays))

    def _rate(self, name: str, key: str) -> Value | None:
        attributes = self._nodes[name]
        if key not in attributes:
            return None
        rate = self._attribute(attributes, key)
        if not all(number >= 0 for number in rate):
            cause = f"{key[1:]} of {quote(name)} may be negative or undefined"
            raise ModelError(f"{cause}: make it 0 or more in every state", line=attributes[key][1])
        return rate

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
        with located(line=line):
            return self._calculator.evaluate(expression, self._lookup)

    def _lookup(self, name: str) -> Value:
        if name in self._values:
            return self._values[name]
        if name[0] == "$":
            raise ModelError(
                f"{quote(name)} has no value: it must be set in a .cfg file "
                "beside the .bnd file, and named after it. Or name that file with cfg="
            )
        raise ModelError(f"{quote(name)} is not defined: declare it, or correct its name")


def _written(rate: Value) -> Rate:
    """A rate with one positive value needs no condition, for the rule has it."""
    positive = [float(number) for number in rate if number]
    if len(positive) > 1:
        return tuple([(number, gates.postfix(rate[number])) for number in positive])
    return ((positive[0], ALWAYS),) if positive else UNIT_RATE
