import io
import json
import warnings

import pandas as pd
import pytest

import colomoto_modules as cm
from colomoto_modules.adapters.rules.dicts import Verbatim
from colomoto_modules.network.mutant import read_mutant
from tests.cases import LEVELS, inputs
from tests.cli.running import run, written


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


ODD = ["ATP->ADP", "Na + K", "Bax and Bak", "a,b", "x=y", "ATP=0, ADP", '"ATP"', "-x", "ATP KO"]


def odd_network():
    """ATP regulates ADP, so the edge and the variable ATP->ADP both exist."""
    rules = {"ATP": "ATP", "ADP": "ATP", "out": "ATP->ADP"}
    return cm.load(rules | {Verbatim(name): "ATP" for name in ODD})


def test_every_label_reads_back_as_its_mutant():
    network = odd_network()
    mutants = [{name: 0} for name in ODD] + [dict.fromkeys(ODD, 1), {"ATP": 0, "ADP": 1}]
    mutants += [{("ATP", "ADP"): 0}, {("ATP->ADP", "out"): 0}, {("ATP", "ATP->ADP"): 0}]
    labels = cm.screen(network, mutants, [])["mutant"].tolist()
    assert labels[:2] == ['"ATP->ADP"=0', "Na + K=0"]
    assert list(map(cm.mutant_of, labels)) == mutants
    for label, mutant in zip(labels, mutants, strict=True):
        assert read_mutant(network, label).settings == mutant
        assert read_mutant(network, {"mutant": label}) == read_mutant(network, mutant)
    checked = cm.check(network, [{"fix": mutant, "expect": None} for mutant in mutants])
    assert checked["fix"].tolist() == labels


def test_text_with_an_arrow_holds_the_variable_where_there_is_no_such_edge():
    network = cm.load({"ATP->ADP": "1", "out": "ATP->ADP"})
    assert cm.attractors(network, fix=cm.mutant_of("ATP->ADP=0")) == [{"ATP->ADP": 0, "out": 0}]


def test_the_command_takes_a_mutant_whose_name_has_a_comma(tmp_path):
    primes = {"a,b": [[], [{}]], "c": [[], [{}]], "out": [[{"a,b": 0}], [{"a,b": 1}]]}
    path = written(tmp_path, json.dumps(primes), "model.primes")
    out = run("screen", path, "--markers", "out", "--mutant", "a,b=0,c=0").out
    assert '"a,b=0, c=0",0,1' in out


SWITCH = "a, b\nb, a\nc, c\nout, a & !c | u\nu, 0"


def test_a_row_of_interventions_is_a_fix():
    found = cm.interventions(SWITCH, "out")
    table = found.to_dataframe()
    for own in table, pd.read_csv(io.StringIO(table.to_csv(index=False))).assign(expect="out"):
        for (_, row), held in zip(own.iterrows(), found, strict=True):
            assert cm.attractors(SWITCH, fix=row) == cm.attractors(SWITCH, fix=held)
    again = cm.screen(SWITCH, table.to_dict("records"), ["out"])
    assert list(map(cm.mutant_of, again["mutant"])) == list(found)
    with pytest.raises(cm.ModelError, match="no variable 'size'"):
        cm.solve(SWITCH, fix={"size": 2, "a": 1})


def test_a_row_of_a_screen_is_a_fix_and_its_markers_are_not_held():
    mutant = {"c": 0, ("a", "b"): 1}
    row = cm.screen(SWITCH, [mutant], ["out"]).iloc[0]
    assert str(cm.solve(SWITCH, fix=row)) == str(cm.solve(SWITCH, fix=mutant))
    assert cm.fates(SWITCH, {"*": 0}, ["out"], fix=row).equals(
        cm.fates(SWITCH, {"*": 0}, ["out"], fix=mutant)
    )
    assert cm.screen(SWITCH, [row], ["out"]).iloc[0].equals(row)
    with pytest.warns(UserWarning, match="Fixed: u=1"):
        cm.solve(SWITCH, fix=cm.screen(SWITCH, [mutant], ["out"], fix={"u": 1}).iloc[0])


def test_variables_that_are_named_like_our_columns_are_still_held():
    rules, fix = "size, size\nmutant, mutant", {"size": 1, "mutant": 0}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cm.attractors(rules, fix=fix) == [fix]
    with pytest.warns(UserWarning, match="row.drop"):
        assert cm.attractors(rules, fix=pd.Series(fix)) == [fix]


def test_an_ordinary_fix_is_never_taken_for_a_row():
    rules = "size, size\nG1, size\nS, G1"
    [attractor] = cm.solve(rules, fix={"size": 0, ("G1", "S"): 1})
    assert attractor.pattern == {"size": 0, "G1": 0, "S": 1}
    with pytest.raises(cm.ModelError, match="no variable 'typo'"):
        cm.solve(rules, fix={"size": 1, "G1": 0, "typo": 1})
    with pytest.raises(cm.ModelError, match="Did you mean 'Size'"):
        cm.solve("Size, Size", fix={"size": 0})


def test_settings_that_are_added_to_a_row_are_refused():
    row = cm.screen(SWITCH, [{"a": 0}], ["out"]).iloc[0]
    for added in {"u": 1}, {("a", "out"): 1}:
        with pytest.raises(cm.ModelError, match=r"write cm\.mutant_of\(row\) \|"):
            cm.solve(SWITCH, fix={**row, **added})
