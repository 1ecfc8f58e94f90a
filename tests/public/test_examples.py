import pytest

import colomoto_modules as cm
from tests.validation.peers import repository


def test_the_examples_are_the_models_of_pyboolnet():
    models = repository()
    assert {name: cm.example(name).read_text() for name in models} == models
    assert cm.example() == cm.example("grieco_mapk")


def test_an_unknown_name_lists_the_others():
    with pytest.raises(ValueError, match=r"'mapk'.*faure_cellcycle, grieco_mapk"):
        cm.example("mapk")
