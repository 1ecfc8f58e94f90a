import pytest

import colomoto_modules as cm
from tests.cases import LEVELS, inputs


def test_singles_then_doubles(erbb):
    assert len(cm.mutants(erbb)) == 40
    assert len(cm.mutants(erbb, double=True)) == 40 + 4 * 190
    assert cm.mutants(erbb, ["p21", "EGF"], double=True) == [
        *({"p21": 0}, {"p21": 1}, {"EGF": 0}, {"EGF": 1}),
        *({"p21": p21, "EGF": egf} for p21 in (0, 1) for egf in (0, 1)),
    ]


def test_a_multi_valued_variable_goes_to_its_extremes():
    listed = cm.mutants(cm.load(LEVELS, "mnet"))
    assert listed == [{"E": 0}, {"E": 1}, {"X": 0}, {"X": 2}, {"Y": 0}, {"Y": 1}]


def test_refusals(erbb):
    with pytest.raises(cm.ModelError, match="Did you mean 'p21'"):
        cm.mutants(erbb, ["P21"])
    with pytest.raises(cm.LimitError, match="Name the variables"):
        cm.mutants(inputs(1001), double=True)
