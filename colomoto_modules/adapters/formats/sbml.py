"""SBML-qual: species with levels, and transitions whose terms give their target levels.

The terms are written in MathML, as logic over comparisons of levels.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import pairwise

from ...errors import quote, warn
from ...network.expression import ALWAYS, AND, FALSE, NEVER, NOT, OR, TRUE, XOR, Expression, join
from ...network.model import Extras, Model
from ...network.multivalued import MAX_LEVEL, MultivaluedNetwork, Term
from ...supervision import checkpoint, interruptible
from ..rules.overlap import overlapping_levels
from .lines import two_rules
from .sbml_curation import REMARK_TAGS, read_curation
from .sources import Document
from .xml_tree import Element, parse_xml, with_listed_names

_OPAQUE_ID = re.compile(
    r"(s|c?sa|qs|species|node|n|id|var|v|x)?_?\d+(_\d+)?|[a-z]{0,3}_?[0-9a-f]{8}(_?[0-9a-f]{4}){6}",
    re.IGNORECASE,
)
_EXPORT = "export the model as SBML-qual"

_CHAINS = {"and": AND, "or": OR, "xor": XOR}
_FIXED_ARITY = {"not": (1, (NOT,)), "implies": (2, (NOT, AND, NOT))}
_REWRITE = "write the term with and, or, not and comparisons of a species with a level"
_FAR = 1 << 40
"""Stands for no bound: it is beyond any level."""

# The values of ``left - right`` for which each relation holds.
_RELATIONS = {"eq": (0, 0), "geq": (0, _FAR), "gt": (1, _FAR), "leq": (-_FAR, 0), "lt": (-_FAR, -1)}


def read(document: Document) -> Model:
    """The model of an SBML-qual file. A species with no rule is a free input."""
    root = parse_xml(document.text)
    model = _qualitative_model(root)
    species: dict[str, Element] = {}
    for element in interruptible(model.find("listOfQualitativeSpecies", "qualitativeSpecies")):
        if species.setdefault(element.require("id"), element) is not element:
            cause = f"two species have the id {quote(element.require('id'))}"
            raise element.error(f"{cause}: rename one")
    titles = {key: element.attributes.get("name", "") for key, element in species.items()}
    names = with_listed_names(species_names(titles), document.text)
    transitions = _transitions(model, species)
    _drop_empty_rules(transitions, names, document.name)
    distinct = dict.fromkeys(transitions.values())
    highest = {each: _highest_result(each) for each in interruptible(distinct)}
    maxima = {}
    for key, element in interruptible(species.items()):
        result = highest[transitions[key]] if key in transitions else 0
        by_default = max(1, result, element.level("initialLevel", 0))
        maxima[names[key]] = element.level("maxLevel", by_default)
        if result > maxima[names[key]]:
            cause = f"{quote(key)} is sent to {result}, above its maxLevel: raise that"
            raise transitions[key].error(cause)
    lines = {names[key]: element.line for key, element in species.items()}
    network = MultivaluedNetwork({name: top or 1 for name, top in maxima.items()}, lines)
    ruleless = (key for key in species if key not in transitions)
    unbounded = {names[key] for key in ruleless if "maxLevel" not in species[key].attributes}
    terms: dict[Element, list[Term]] = {}
    for key, name in names.items():
        transition = transitions.get(key)
        if transition and transition not in terms:
            inputs = transition.find("listOfInputs", "input")
            by_id = {each.attributes.get("id", ""): each for each in inputs}
            terms[transition] = _terms(transition, MathReader(network, names, by_id, unbounded))
        if transition:
            network.define(name, terms[transition])
        elif maxima[name] == 0:
            network.define(name, [])
    free = {names[k]: e for k, e in species.items() if k not in transitions and maxima[names[k]]}
    _warn_of_held(free, document.name)
    curation = read_curation(root, species, transitions, names)
    return network.booleanize(document.name, Extras(curation=curation))


def _drop_empty_rules(
    transitions: dict[str, Element], names: Mapping[str, str], source: str | None
) -> None:
    """An empty formula says nothing. A species with no other and no regulator is a free input."""
    for key, transition in interruptible(list(transitions.items())):
        terms = transition.find("listOfFunctionTerms", "functionTerm")
        empty = [term for term in terms if not _formulas(term)]
        if not empty:
            continue
        cause = f"the rule of {quote(names[key])} has a <functionTerm> with no formula"
        if len(empty) < len(terms) or transition.find("listOfInputs", "input"):
            remedy = "write one, or remove the transition to make the species a free input"
            raise empty[0].error(f"{cause}: {remedy}")
        (default,) = transition.find("listOfFunctionTerms", "defaultTerm")
        held = {names[key]: default.level("resultLevel")}
        remedy = f"To hold it at its default level, pass fix={held}"
        warn(f"{cause}, so it is read as a free input. {remedy}", source, empty[0].line)
        del transitions[key]


def _formulas(term: Element) -> list[Element]:
    return [formula for math in term.find("math") for formula in math.children]


def _warn_of_held(inputs: dict[str, Element], source: str | None) -> None:
    """The specification holds a constant species at its initial level: CaSQ's knockouts."""
    held = {
        name: element.level("initialLevel")
        for name, element in inputs.items()
        if "initialLevel" in element.attributes
        and element.attributes.get("constant", "").strip().lower() in ("true", "1")
    }
    if held:
        name, level = next(iter(held.items()))
        others = f" (and {len(held) - 1} more at their levels)" if len(held) > 1 else ""
        cause = (
            f"{quote(name)} is constant at {level} in the file{others}, but is read as a free "
            f"input. To keep the file's levels, pass fix={held}"
        )
        warn(cause, source, inputs[name].line)


def _qualitative_model(root: Element) -> Element:
    models = root.find("model")
    if root.tag != "sbml" or len(models) != 1:
        raise root.error(f"expected <sbml> with one <model>, but found <{root.tag}>: {_EXPORT}")
    (model,) = models
    if not model.find("listOfQualitativeSpecies", "qualitativeSpecies"):
        kind = "a reaction network, with" if model.find("listOfReactions") else "SBML with"
        cause = f"this is {kind} no qualitative model (SBML-qual)"
        raise model.error(f"{cause}: {_EXPORT}. CaSQ does that for CellDesigner's maps")
    for tag in "listOfReactions", "listOfRules", "listOfEvents", "listOfSubmodels":
        for part in model.find(tag):
            if part.children:
                raise part.error(f"<{tag}> beside a qualitative model is not supported: remove it")
    return model


def species_names(titles: Mapping[str, str]) -> dict[str, str]:
    """What to call each species: its id, as bioLQM does, unless the file's ids are mere numbers.

    ``titles`` has the ``name`` attribute of each species, by its id.
    """
    if 2 * sum(bool(_OPAQUE_ID.fullmatch(key)) for key in titles) > len(titles):
        wanted = {key: " ".join(title.split()) or key for key, title in titles.items()}
    else:
        wanted = {key: key.removeprefix("s_") or key for key in titles}
    uses = Counter(wanted.values())
    if all(count == 1 for count in uses.values()):
        return wanted
    return {k: name if uses[name] == 1 and name not in titles else k for k, name in wanted.items()}


def _transitions(model: Element, species: dict[str, Element]) -> dict[str, Element]:
    """The transition that rules each species, by the id of the species."""
    transitions: dict[str, Element] = {}
    for transition in interruptible(model.find("listOfTransitions", "transition")):
        inputs = transition.find("listOfInputs", "input")
        outputs = transition.find("listOfOutputs", "output")
        if not outputs:
            raise transition.error("a transition has no output: add one, or remove it")
        for end in inputs + outputs:
            effect = end.attributes.get("transitionEffect", "none")
            if effect not in ("none", "assignmentLevel"):
                cause = f"Petri net transitions ({quote(effect)}) are not supported"
                raise end.error(f"{cause}: use the effects 'none' and 'assignmentLevel'")
        has_rule = bool(_term_elements(transition))
        for output in outputs:
            key = output.require("qualitativeSpecies")
            if key not in species:
                raise output.error(f"{quote(key)} is not a species: declare it")
            if not has_rule:
                if inputs:
                    raise transition.error(
                        f"{quote(key)} is regulated, but its function is unknown: add its terms"
                    )
            elif key in transitions:
                raise two_rules(key, transitions[key].line, transition.line)
            elif species[key].flag("constant"):
                cause = f"{quote(key)} is declared constant, but has a rule"
                raise transition.error(f"{cause}: set constant to false, or remove the transition")
            else:
                transitions[key] = transition
        if has_rule:
            _check_terms(transition)
    return transitions


def _term_elements(transition: Element) -> list[Element]:
    lists = transition.find("listOfFunctionTerms")
    return [term for each in lists for term in each.children if term.tag not in REMARK_TAGS]


def _check_terms(transition: Element) -> None:
    tags = Counter(term.tag for term in _term_elements(transition))
    if tags["defaultTerm"] != 1 or not tags.keys() <= {"defaultTerm", "functionTerm"}:
        raise transition.error("a transition needs one <defaultTerm> beside its <functionTerm>s")


def _highest_result(transition: Element) -> int:
    return max(term.level("resultLevel") for term in _term_elements(transition))


def _terms(transition: Element, reader: "MathReader") -> list[Term]:
    terms: list[Term] = []
    for term in transition.find("listOfFunctionTerms", "functionTerm"):
        formulas = _formulas(term)
        if len(formulas) != 1:
            raise term.error("a <functionTerm> needs one formula")
        terms.append((term.level("resultLevel"), reader.condition(formulas[0])))
    if levels := overlapping_levels(terms):
        cause = f"the terms for levels {levels[0]} and {levels[1]} can both hold"
        raise transition.error(f"{cause}: make one exclude the other")
    (default,) = transition.find("listOfFunctionTerms", "defaultTerm")
    terms.sort(key=lambda term: -term[0])
    return [*terms, (default.level("resultLevel"), ALWAYS)]


class MathReader:
    """Reads the conditions of one transition.

    Args:
        network: The variables.
        names: The name of each species, by its id.
        inputs: The transition's inputs, by their ids, which stand for their thresholds.
        unbounded: The inputs that are taken as Boolean only for want of a ``maxLevel``.
    """

    def __init__(
        self,
        network: MultivaluedNetwork,
        names: Mapping[str, str],
        inputs: Mapping[str, Element],
        unbounded: Collection[str],
    ) -> None:
        self._network, self._names = network, names
        self._inputs, self._unbounded = inputs, unbounded

    def condition(self, root: Element) -> Expression:
        """The expression of a MathML element."""
        tokens: list[str | int] = []
        stack: list[Element | int] = [root]
        while stack:
            checkpoint()
            item = stack.pop()
            if isinstance(item, int):
                tokens.append(item)
            elif item.tag != "apply":
                tokens += self._leaf(item)
            elif len(item.children) < 2:
                raise item.error("<apply> needs an operator and its operands: add them")
            else:
                operator, *operands = item.children
                if operator.tag in _CHAINS:
                    for operand in reversed(operands[1:]):
                        stack += (_CHAINS[operator.tag], operand)
                    stack.append(operands[0])
                elif operator.tag in _FIXED_ARITY:
                    arity, codes = _FIXED_ARITY[operator.tag]
                    if len(operands) != arity:
                        raise item.error(
                            f"<{operator.tag}> has the wrong number of operands: give it {arity}"
                        )
                    stack += [*reversed(codes), *reversed(operands)]
                else:
                    tokens += self._relation(operator, operands)
        return tuple(tokens)

    def _leaf(self, element: Element) -> Expression:
        """A constant, or a species or input that stands alone for "is active"."""
        if element.tag in ("true", "false"):
            return (TRUE if element.tag == "true" else FALSE,)
        value = self._value(element)
        if isinstance(value, str):
            return self._network.between(value, 1)
        if element.tag == "cn":
            return ALWAYS if value else NEVER
        species = self._inputs[_text(element)].require("qualitativeSpecies")
        if species not in self._names:
            raise element.error(f"{quote(species)} is not a species: declare it")
        return self._compare("geq", self._names[species], value, element)

    def _value(self, element: Element) -> str | int:
        """A variable's name, or a number."""
        text = _text(element)
        if element.tag not in ("ci", "cn") or element.children:
            cause = f"this use of <{element.tag}> is not supported in a rule"
            raise element.error(f"{cause}: {_REWRITE}")
        if element.tag == "cn":
            return element.whole_number(text)
        if text in self._names:
            return self._names[text]
        if text in self._inputs:
            return self._inputs[text].level("thresholdLevel")
        cause = f"{quote(text)} is neither a species nor an input of the transition"
        raise element.error(f"{cause}: use the id of one")

    def _relation(self, operator: Element, operands: list[Element]) -> Expression:
        tag = operator.tag
        if tag == "csymbol" and "delay" in operator.attributes.get("definitionURL", ""):
            raise operator.error(f"time delays are not supported: {_REWRITE}")
        if tag in ("ci", "csymbol"):
            raise operator.error(f"{quote(_text(operator))} is an unknown function: {_REWRITE}")
        if tag not in _RELATIONS and tag != "neq":
            raise operator.error(f"the operator <{tag}> is not supported: {_REWRITE}")
        if len(operands) < 2 or (tag == "neq" and len(operands) > 2):
            raise operator.error(f"<{tag}> has the wrong number of operands: give it 2")
        for operand in operands:
            if operand.tag == "apply" and operand.children:
                inner = operand.children[0]
                if "delay" in inner.attributes.get("definitionURL", ""):
                    raise inner.error(f"time delays are not supported: {_REWRITE}")
                raise inner.error(f"<{inner.tag}> inside a comparison is not supported: {_REWRITE}")
        values = [self._value(operand) for operand in operands]
        if all(isinstance(v, int) for v in values) and any(o.tag == "ci" for o in operands):
            cause = "a comparison names no species: an input's id is its threshold"
            raise operator.error(f"{cause}, so use the id of the species")
        if tag == "neq":
            return (*self._compare("eq", values[0], values[1], operator), NOT)
        return join(AND, [self._compare(tag, a, b, operator) for a, b in pairwise(values)])

    def _compare(self, tag: str, left: str | int, right: str | int, at: Element) -> Expression:
        low, high = _RELATIONS[tag]
        if isinstance(left, int):
            left, right, low, high = right, left, -high, -low
        between = self._network.between
        if isinstance(right, str):
            assert isinstance(left, str)
            cases = (
                join(AND, [between(right, k, k), between(left, k + low, min(k + high, MAX_LEVEL))])
                for k in range(self._network.maxima[right] + 1)
            )
            return join(OR, cases)
        if isinstance(left, int):
            return ALWAYS if low <= left - right <= high else NEVER
        tested = right + (low if low > -_FAR else high + 1)  # The lowest level on the upper side.
        if left in self._unbounded and tested > self._network.maxima[left]:
            cause = f"the input {quote(left)} is tested for level {tested}: it needs a maxLevel"
            raise at.error(f"{cause}, which says how many levels it has")
        return between(left, right + low, right + high)


def _text(element: Element) -> str:
    return element.text().strip()
