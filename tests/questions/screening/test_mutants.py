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


def test_knockouts_or_over_expressions_alone():
    network = cm.load(LEVELS, "mnet")
    knockouts = cm.mutants(network, ["X", "Y"], double=True, values=(0,))
    assert knockouts == [{"X": 0}, {"Y": 0}, {"X": 0, "Y": 0}]
    assert cm.mutants(network, ["X", "Y"], values=[1]) == [{"X": 2}, {"Y": 1}]
    for values in ((), (2,), 0):
        with pytest.raises(ValueError, match="values must be"):
            cm.mutants(network, values=values)


def test_a_row_leads_back_to_its_mutant():
    mutants = [{}, {"X": "1..2", "E": True}, {"Y": 0.0}]
    table = cm.screen(cm.load(LEVELS, "mnet"), mutants, []).drop_duplicates("mutant")
    for rows in (table["mutant"], table.itertuples(), [row for _, row in table.iterrows()]):
        assert list(map(cm.mutant_of, rows)) == mutants
    assert cm.mutant_of("f(a, b)=0, x=y=1") == {"f(a, b)": 0, "x=y": 1}
    with pytest.raises(ValueError, match="not a mutant"):
        cm.mutant_of("p53")
    with pytest.raises(TypeError, match="one row"):
        cm.mutant_of(table)
