"""Our SBML, as the real libSBML and AEON read it."""

from xml.etree import ElementTree

import pytest

import colomoto_modules as cm
from colomoto_modules.public.network import Network
from tests.adapters.writers.comparing import assert_survives, export, round_trip, with_levels
from tests.adapters.writers.samples import BOOLEAN, with_presets
from tests.display.odd_names import odd_network
from tests.validation.peers import peer


def checked(network, folder):
    """The document, in which libSBML finds nothing to say, and its qualitative model."""
    export(network, folder / "m.sbml")
    document = peer("libsbml").readSBMLFromFile(str(folder / "m.sbml"))
    document.checkConsistency()
    assert document.getErrorLog().toString() == ""
    return document, document.getModel().getPlugin("qual")


def test_libsbml_finds_no_fault(tmp_path):
    clashing = cm.load("tr_1, 4a\n4a, tr_cell\ntr_cell, time\ntime, tr__1")
    only_input = Network({}, inputs=["u"])
    for network in cm.load(BOOLEAN), odd_network(), clashing, only_input, with_levels(1):
        checked(network, tmp_path)


def test_species_have_their_names_levels_and_start(tmp_path):
    network = with_presets({"start": {"x": 2, "y": "0..1", "u": 1}}, {})
    (warning,) = export(network, tmp_path / "m.sbml")
    assert warning.endswith("none is written for 'y', 'u'")
    _document, model = checked(network, tmp_path)
    assert [
        (s.getName(), s.getMaxLevel(), s.getConstant(), s.isSetInitialLevel())
        for s in model.getListOfQualitativeSpecies()
    ] == [("x", 2, False, True), ("y", 1, False, False), ("u", 1, True, False)]
    assert model.getQualitativeSpecies("x").getInitialLevel() == 2


def test_a_rewritten_name_stays_as_the_name_of_its_species(tmp_path):
    _document, model = checked(odd_network(), tmp_path)
    names = [species.getName() for species in model.getListOfQualitativeSpecies()]
    assert names == [name.replace("\x07", "\\x07") for name in odd_network().variables]


def test_names_that_look_like_mere_ids_come_back(tmp_path):
    network = cm.load("x1, x2\nx2, s_3\ns_3, !x1")
    assert round_trip(network, tmp_path / "m.sbml").variables == network.variables


def test_the_terms_have_no_operator_that_biolqm_misreads(tmp_path):
    export(cm.load({"x": {1: "a ^ b", 2: "!(a | b)"}}), tmp_path / "m.sbml")
    assert not any(word in (tmp_path / "m.sbml").read_text() for word in ("<not", "<xor"))


@pytest.mark.parametrize("rule", ["{}", "u & ({})", "!({})"])
@pytest.mark.parametrize("operator", [" | ", " & "])
def test_an_or_has_two_operands_and_a_long_run_is_not_deep(rule, operator, tmp_path):
    run = operator.join(f"a{k}" for k in range(50))
    assert_survives(cm.load({"x": {2: rule.format(run)}}), tmp_path / "m.sbml")
    layer, depth = list(ElementTree.parse(tmp_path / "m.sbml").iterfind(".//{*}math")), 0
    while layer := [inner for outer in layer for inner in outer.findall("{*}apply")]:
        assert all(len(each) == 3 for each in layer if each.find("{*}or") is not None)
        depth += 1
    assert 2 <= depth <= 8


def test_no_id_starts_with_a_digit_once_biolqm_has_stripped_its_prefix(tmp_path):
    network = cm.load("4EBP1, _4EBP1\n_4EBP1, s_4EBP1\ns_4EBP1, 5HT\n5HT, !4EBP1")
    _document, model = checked(network, tmp_path)
    ids = [species.getId() for species in model.getListOfQualitativeSpecies()]
    assert ids == ["_4EBP1_2", "_4EBP1", "s_s_4EBP1", "_5HT"]
    assert cm.load(tmp_path / "m.sbml").rules == network.rules


@pytest.mark.parametrize("extension", [".sbml", ".bnet"])
@pytest.mark.parametrize(
    "model", [BOOLEAN, "a, b & d | b & !d | e | f | g\nb, !a", "faure_cellcycle"]
)
def test_aeon_accepts_the_signs_and_finds_the_same_attractors(model, extension, tmp_path):
    aeon = peer("biodivine_aeon")
    network = cm.load(model if "," in model else cm.example(model))
    network.export(tmp_path / f"m{extension}")
    theirs = aeon.BooleanNetwork.from_file(str(tmp_path / f"m{extension}"))
    graph = aeon.AsynchronousGraph(theirs if extension == ".sbml" else theirs.infer_valid_graph())
    found, ours = aeon.Attractors.attractors(graph), cm.solve(network)
    # An input of an SBML file is a parameter, whose values AEON calls colours.
    assert sum(own.colors().cardinality() for own in found) == ours.count()
    assert sum(own.cardinality() for own in found) == sum(own.size for own in ours)
