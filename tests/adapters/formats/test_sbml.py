import operator
from itertools import product

import pytest

from colomoto_modules.adapters.formats import xml_tree
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import evaluate
from colomoto_modules.network.model import rule_of
from tests.adapters.formats.samples import TEXTS, apply, assert_means, sbml, transition

RELATIONS = {"eq": "eq", "neq": "ne", "geq": "ge", "gt": "gt", "leq": "le", "lt": "lt"}
INPUT = "<qual:input qual:id='theta' qual:qualitativeSpecies='p' qual:thresholdLevel='2'/>"


@pytest.mark.parametrize("relation", RELATIONS)
def test_comparisons(relation):
    holds = getattr(operator, RELATIONS[relation])
    for sides in [*product("p", ["q", "theta", *range(5)]), *product(["theta", *range(4)], "q")]:
        rule = transition("x", (1, apply(relation, *sides)), inputs=INPUT)
        model = read(sbml({"p": 3, "q": 2, "x": 1}, rule))
        for p, q in product(range(4), range(3)):
            levels = {"p": p, "q": q, "theta": 2}
            state = {f"{name}_b{k}": int(levels[name] >= k) for name in "pq" for k in (1, 2, 3)}
            expected = holds(*(levels.get(side, side) for side in sides))
            assert evaluate(rule_of(model, "x"), state, 0, 1) == expected


@pytest.mark.parametrize(
    ("math", "rule"),
    [
        (apply("xor", "a", "b", "x"), "a ^ b ^ x"),
        (apply("implies", "a", apply("not", "b")), "!a | !b"),
        (apply("or", apply("and", "a"), "<false/>"), "a"),
        (apply("leq", "a", "b", "x"), "(!a | b) & (!b | x)"),
        ("<true/>", 1),
    ],
)
def test_logic(math, rule):
    model = read(sbml({"a": 1, "b": 1, "x": 1}, transition("x", (1, math))))
    assert_means(model, a="a", b="b", x=rule)


def test_the_default_covers_the_rest_and_a_missing_max_level_is_inferred():
    model = read(sbml({"a": "", "x": ""}, transition("x", (1, "<ci>a</ci>"), default=2)))
    assert (model.inputs, model.levels) == (("a",), {"x": ("x_b1", "x_b2")})
    assert_means(model, x_b1=1, x_b2="!a & x_b1")


def test_a_species_with_no_rule_is_an_input_but_a_default_alone_is_a_rule():
    bare = transition("v").replace("<qual:defaultTerm qual:resultLevel='0'/>", "")
    species = {"u": "qual:constant='true' qual:initialLevel='1'", "v": 1, "w": 2, "k": 1}
    with pytest.warns(UserWarning, match="'u' is constant at 1"):
        model = read(sbml(species, bare, transition("k")))
    assert model.inputs == ("u", "v", "w_b1", "w_b2")
    assert_means(model, u="u", v="v", w_b1="w_b1", w_b2="w_b1 & w_b2", k=0)


@pytest.mark.parametrize(
    ("names", "variables"),
    [
        ({"S_1": "IL-2", "S_2": "p53"}, ("IL-2", "p53")),
        ({"sa1": "RAS", "sa2": "RAS", "csa3": "A/B complex"}, ("sa1", "sa2", "A/B complex")),
        ({"S_1": "S_2", "S_2": ""}, ("S_1", "S_2")),
        ({"s_EGFR": "EGF receptor", "p53": "Tumour protein", "S6": "RPS6"}, ("EGFR", "p53", "S6")),
        ({"s_a": "", "a": ""}, ("s_a", "a")),
    ],
)
def test_names(names, variables):
    assert read(sbml({k: f"qual:name='{v}'" for k, v in names.items()})).variables == variables


A = "<ci>a</ci>"
DELAY = "<apply><csymbol definitionURL='sbml/symbols/delay'/><ci>a</ci><cn>1</cn></apply>"


@pytest.mark.parametrize(
    ("transitions", "cause"),
    [
        (transition("x") + transition("x"), "'x' has two rules, on lines"),
        (transition("y"), "'y' is not a species"),
        (transition("k"), "declared constant"),
        (transition("x", (3, A)), "above its maxLevel"),
        (transition("x", (1, A), (2, A)), "levels 1 and 2 can both hold"),
        (transition("x", (1, A + A)), "needs one formula"),
        (transition("x", (1, ""), (2, A)), "'x' has a <functionTerm> with no formula: write one"),
        (transition("x", (1, ""), inputs=INPUT), "'x' has .* no formula: .* remove the transition"),
        (transition("x", (1, "<ci>z</ci>")), "'z' is neither a species"),
        (transition("x", (1, apply("eq", DELAY, 1))), "time delays"),
        (transition("x", (1, apply("eq", apply("plus", "a", "a"), 1))), "<plus>"),
        (transition("x", (1, apply("eq", "k", 2))), "needs a maxLevel"),
        (transition("x", (1, apply("eq", "a", "<cn>0.5</cn>"))), "not a level"),
        (transition("x", (1, apply("and"))), "needs an operator and its operands"),
        (transition("x", (1, f"<apply><ci>f</ci>{A}</apply>")), "'f' is an unknown function"),
        (transition("x").replace("assignmentLevel", "production"), "Petri net"),
        (transition("x", inputs=INPUT).replace("qual:defaultTerm", "notes"), "function is unknown"),
        (transition("x", (1, A)).replace("qual:defaultTerm", "notes"), "one <defaultTerm>"),
    ],
)
def test_refusals(transitions, cause):
    with pytest.raises(ModelError, match=rf"line \d+: .*{cause}"):
        read(sbml({"a": 1, "x": 2, "k": "qual:constant='true'"}, transitions))


def test_a_species_with_only_an_empty_formula_is_a_free_input():
    text = sbml({"a": 1, "x": 1}, transition("a", (1, "")), transition("x", (1, A)))
    with pytest.warns(UserWarning, match=r"line \d+: .*'a' .* free input.* fix={'a': 0}"):
        model = read(text)
    assert model.inputs == ("a",)
    assert_means(model, a="a", x="a")


def test_an_id_is_not_taken_for_a_rewritten_name():
    names = {"_4EBP1": "qual:name='4EBP1'", "s_5HT": "qual:name='5HT'", "p53": ""}
    assert read(sbml(names)).variables == ("_4EBP1", "5HT", "p53")


@pytest.mark.parametrize("listed", ['{"a": "b"}', '{"a": 1}', '{"a": ""}', "[]", "{"])
def test_a_damaged_list_of_names_is_refused(listed):
    comment = f"<!-- The names of the variables, by id: {listed} -->"
    with pytest.raises(ModelError, match=r"line 9: this comment .* remove it"):
        read(sbml({"a": 1, "b": 1}) + comment)


def test_reactions():
    reactions = "<listOfReactions><reaction/></listOfReactions>"
    with pytest.raises(ModelError, match="reaction network, with no qualitative model"):
        read(f"<sbml><model>{reactions}</model></sbml>")
    with pytest.raises(ModelError, match="beside a qualitative model"):
        read(TEXTS["sbml"].replace("<model>", f"<model>{reactions}"))


@pytest.mark.parametrize(
    "doctype",
    [
        "<!DOCTYPE sbml [<!ENTITY e 'b'>]>",
        "<!DOCTYPE sbml [<!ENTITY e SYSTEM 'name.txt'>]>",
        "<!DOCTYPE sbml SYSTEM 'entities.dtd'>",
    ],
)
def test_entities_are_neither_expanded_nor_dropped(doctype):
    with pytest.raises(ModelError, match="entit"):
        read(sbml({"a&e;": 1}).replace("<sbml", doctype + "<sbml"))


def test_deep_formulas(monkeypatch):
    math = "<apply><not/>" * 5001 + A + "</apply>" * 5001
    text = sbml({"a": 1}, transition("a", (1, math)))
    assert_means(read(text), a="!a")
    monkeypatch.setattr(xml_tree, "MAX_NESTING", 5000)
    with pytest.raises(ModelError, match="nested deeper"):
        read(text)


def test_a_species_that_the_file_holds_gets_a_warning_with_the_fix():
    held = "qual:constant='true' qual:initialLevel='{}'".format
    species = {"s_drug": held(2), "ko": held(0), "u": "qual:constant='true'"}
    text = sbml(species | {"v": "qual:initialLevel='1'"})
    with pytest.warns(UserWarning, match=r"line 4: 'drug' .* fix=\{'drug': 2, 'ko': 0\}$"):
        assert read(text).inputs == ("drug_b1", "drug_b2", "ko", "u", "v")


@pytest.mark.parametrize(
    "test", [("gt", "u", 1), ("lt", 1, "u"), ("leq", "u", 1), ("geq", 1, "u"), ("neq", "u", 2)]
)
def test_any_test_for_a_second_level_of_an_input_needs_its_highest(test):
    rule = transition("x", (1, apply(*test)))
    with pytest.raises(ModelError, match=r"line 9: the input 'u' .* needs a maxLevel"):
        read(sbml({"u": "", "x": 1}, rule))
    assert read(sbml({"u": 2, "x": 1}, rule)).inputs == ("u_b1", "u_b2")
