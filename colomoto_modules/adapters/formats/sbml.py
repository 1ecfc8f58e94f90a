"""SBML-qual: species with levels, and transitions whose terms give their target levels."""

import re
from collections import Counter

from colomoto_modules.adapters.formats.doubts import warn
from colomoto_modules.adapters.formats.mathml import MathReader
from colomoto_modules.adapters.formats.overlap import overlapping_levels
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.adapters.formats.rules import two_rules
from colomoto_modules.adapters.formats.sources import Document
from colomoto_modules.adapters.formats.xml_tree import Element, parse_xml
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import ALWAYS, MultivaluedNetwork, Term
from colomoto_modules.network.pacing import paced

_OPAQUE_ID = re.compile(
    r"(s|c?sa|qs|species|node|n|id|var|v|x)?_?\d+(_\d+)?|[a-z]{0,3}_?[0-9a-f]{8}(_?[0-9a-f]{4}){6}",
    re.IGNORECASE,
)
_EXPORT = "export the model as SBML-qual"
_REMARKS = ("notes", "annotation")


def read(document: Document) -> Model:
    """The model of an SBML-qual file. A species with no rule is a free input."""
    model = _qualitative_model(parse_xml(document.text))
    species: dict[str, Element] = {}
    for element in paced(model.find("listOfQualitativeSpecies", "qualitativeSpecies")):
        if species.setdefault(element.require("id"), element) is not element:
            raise element.error(
                f"two species have the id {quote(element.require('id'))}: rename one"
            )
    names = _names(species)
    transitions = _transitions(model, species)
    highest = {each: _highest_result(each) for each in paced(dict.fromkeys(transitions.values()))}
    maxima = {}
    for key, element in paced(species.items()):
        result = highest[transitions[key]] if key in transitions else 0
        maxima[names[key]] = element.level(
            "maxLevel", max(1, result, element.level("initialLevel", 0))
        )
        if result > maxima[names[key]]:
            cause = f"{quote(key)} is sent to {result}, above its maxLevel: raise that"
            raise transitions[key].error(cause)
    network = MultivaluedNetwork(
        {name: maximum or 1 for name, maximum in maxima.items()},
        {names[key]: element.line for key, element in species.items()},
    )
    unbounded = {
        names[key]
        for key, element in species.items()
        if key not in transitions and "maxLevel" not in element.attributes
    }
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
    return network.booleanize(document.name)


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


def _names(species: dict[str, Element]) -> dict[str, str]:
    """What to call each species: its id, as bioLQM does, unless the file's ids are mere numbers."""
    if 2 * sum(bool(_OPAQUE_ID.fullmatch(key)) for key in species) > len(species):
        wanted = {
            k: " ".join(e.attributes.get("name", "").split()) or k for k, e in species.items()
        }
    else:
        wanted = {key: key.removeprefix("s_") or key for key in species}
    uses = Counter(wanted.values())
    if all(count == 1 for count in uses.values()):
        return wanted
    return {k: name if uses[name] == 1 and name not in species else k for k, name in wanted.items()}


def _transitions(model: Element, species: dict[str, Element]) -> dict[str, Element]:
    """The transition that rules each species, by the id of the species."""
    transitions: dict[str, Element] = {}
    for transition in paced(model.find("listOfTransitions", "transition")):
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
    return [term for each in lists for term in each.children if term.tag not in _REMARKS]


def _check_terms(transition: Element) -> None:
    tags = Counter(term.tag for term in _term_elements(transition))
    if tags["defaultTerm"] != 1 or not tags.keys() <= {"defaultTerm", "functionTerm"}:
        raise transition.error("a transition needs one <defaultTerm> beside its <functionTerm>s")


def _highest_result(transition: Element) -> int:
    return max(term.level("resultLevel") for term in _term_elements(transition))


def _terms(transition: Element, reader: MathReader) -> list[Term]:
    terms: list[Term] = []
    for term in transition.find("listOfFunctionTerms", "functionTerm"):
        formulas = [formula for math in term.find("math") for formula in math.children]
        if len(formulas) != 1:
            raise term.error("a <functionTerm> needs one formula")
        terms.append((term.level("resultLevel"), reader.condition(formulas[0])))
    if levels := overlapping_levels(terms):
        cause = f"the terms for levels {levels[0]} and {levels[1]} can both hold"
        raise transition.error(f"{cause}: make one exclude the other")
    (default,) = transition.find("listOfFunctionTerms", "defaultTerm")
    terms.sort(key=lambda term: -term[0])
    return [*terms, (default.level("resultLevel"), ALWAYS)]
