"""The words for mutations and readouts, and names that could be taken for them."""

from functools import partial

import pytest

import colomoto_modules as cm
from colomoto_modules.network.model import Model, Presets
from colomoto_modules.network.spelling import mutant_settings, start_settings
from colomoto_modules.questions.checks.table import read_expectation
from tests.cases import LEVELS

NAMES = ["RAS", "Ca2+", "Na", "K", "Na + K", "a,b", "x=y", "ATP->ADP", "Bax and Bak", "+b"]


mutant_in_cell = partial(mutant_settings, argument="fix")
start_in_cell = partial(start_settings, argument="start")


def model_with(*names, **extras):
    model = Model({}, order=[*NAMES, *names, "X_b1", "X_b2"], levels={"X": ("X_b1", "X_b2")})
    model.extras = model.extras._replace(**extras)
    return model


SETTINGS = {
    **{
        text: {"RAS": 0}
        for text in ["RAS KO", "RAS_KO", "RAS-ko", "RAS=KO", "RAS = Off", "RAS OFF"]
    },
    **{text: {"RAS": 1} for text in ["RAS=OE", "RAS_oe", "RAS=on"]},
    **{text: {} for text in ["none", "None", "NA"]},
    "X OE": {"X": 2},
    "X_b1=OE": {"X_b1": 1},
    "RAS KO + X=1..2+K=1": {"RAS": 0, "X": "1..2", "K": 1},
    "Ca2+ KO + Ca2+=0": {"Ca2+": 0},
    "Na + K=0": {"Na + K": 0},
    "Na KO + K=0": {"Na": 0, "K": 0},
    "Na + K KO + K OE": {"Na + K": 0, "K": 1},
    "a,b=0,x=y=1;ATP->ADP KO": {"a,b": 0, "x=y": 1, "ATP->ADP": 0},
    "Bax and Bak=off +b=1": {"Bax and Bak": 0, "+b": 1},
    "'+b=1": {"+b": 1},
}


@pytest.mark.parametrize("read", [mutant_in_cell, start_in_cell])
def test_each_spelling_gives_its_settings(read):
    assert {text: read(model_with(), text) for text in SETTINGS} == SETTINGS
    assert read(model_with(), {"X": "OE", "RAS": "off"}) == {"X": 2, "RAS": 0}


def test_the_ends_of_an_edge_are_whole_names():
    fix = mutant_in_cell(model_with(), "ATP->ADP->RAS KO + X->Na + K=OE")
    assert fix == {("ATP->ADP", "RAS"): 0, ("X", "Na + K"): 2}


def test_the_files_own_names_come_first():
    own = {"RAS KO": {"RAS": 0, "K": 0}, "control": {"Na": 1}, "NA": {"K": 1}, "Na": {"X": 1}}
    presets = Presets(own, {"K KO": "it is odd"})
    model = model_with("control", mutants=presets, initial_states=presets)
    for name, settings in own.items():
        assert mutant_in_cell(model, name) == start_in_cell(model, name) == settings
    assert mutant_in_cell(model, "X OE + RAS KO + control") == {"X": 2, "RAS": 0, "K": 0, "Na": 1}
    assert mutant_in_cell(model, "Na + K=0") == {"Na + K": 0}
    with pytest.raises(cm.ModelError, match="it is odd"):
        mutant_in_cell(model, "X OE + K KO")
    with pytest.raises(cm.ModelError, match="cannot read 'Control'"):
        mutant_in_cell(model, "Control")


@pytest.mark.parametrize("name", ["RAS_KO", "RAS KO", "RAS_on", "control", "none", "NA"])
def test_a_variable_comes_before_a_word(name):
    model = model_with(name)
    assert mutant_in_cell(model, f"K KO + {name} = 1") == {"K": 0, name: 1}
    assert read_expectation(model, name).names == {name}
    for text in name, f"K=0, {name}":
        with pytest.raises(cm.ModelError, match=r"is a variable|cannot read"):
            mutant_in_cell(model, text)


def test_on_and_off_in_an_expectation():
    network = cm.load(LEVELS, "mnet")
    same = {"Y=OFF": "!Y", "Y on, E=On": "Y & E", "X=on": "X", "X=ON | Y = off": "X | !Y"}
    for fix in "control", "X=1", "X=OE", "X KO + Y OE":
        words, formulas = (
            cm.check(network, [{"fix": fix, "expect": text} for text in texts])["met"].tolist()
            for texts in (same, same.values())
        )
        assert words == formulas
    assert read_expectation(model_with("on"), "RAS=1 & not on").names == {"RAS", "on"}


def test_on_names_no_one_level_to_hold():
    with pytest.warns(UserWarning, match="X must be 0, 1, 2 or a range"):
        cm.check(cm.load(LEVELS, "mnet"), [{"fix": "X=on", "expect": "Y"}])
