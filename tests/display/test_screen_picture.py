import io

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.cases import inputs
from tests.display.reading import Sketch, column_of, grid_of


def cells(table):
    return [words for row in grid_of(cm.heatmap(table)) for words in row]


def test_rows_are_grouped_and_failures_are_marked(erbb):
    mutants = [{"p21": 0}, {}, {"EGF": 1}, {"CDK4": 0}, {"CDK6": 0}, {"typo": 0}]
    with pytest.warns(UserWarning):
        table = cm.screen(erbb, mutants, ["pRB"])
    assert cells(table) == [
        *("pRB", "0", "1"),
        *("wild type and 1 mutant like it", "1/3", "2/3"),
        *("CDK4=0 or CDK6=0", "all"),
        *("EGF=1", "all"),
        *("typo=0", "failed"),
    ]
    assert cells(pd.read_csv(io.StringIO(table.to_csv(index=False)))) == cells(table)
    assert cells(table[table["pRB"] == 1])[:4] == [
        "pRB",
        "1",
        "wild type and 1 mutant like it",
        "2/3",
    ]


def test_a_rare_phenotype_is_never_rounded_away():
    rules = inputs(70) | {"all": " & ".join(inputs(70))}
    assert cells(cm.screen(rules, [{}], ["all"])) == [
        "all",
        "0",
        "1",
        "wild type",
        ">98/99",
        "<1/99",
    ]


def test_what_has_no_room_is_accounted_for():
    names = list(inputs(7))
    mutants = cm.mutants(inputs(7), double=True)
    sketch = Sketch(cm.heatmap(cm.screen(inputs(7), mutants, names)))
    assert "Not shown: 34 more mutants" in sketch.text
    assert "104 more" in sketch.text


def test_markers_may_be_named_like_the_columns():
    names = ["mutant", "count", "share", "status"]
    table = cm.screen(dict.fromkeys(names, "1"), [{}], names)
    assert cells(table) == [
        "mutant",
        "1",
        "count",
        "1",
        "share",
        "1",
        "status",
        "1",
        "wild type",
        "all",
    ]


def test_other_tables_are_refused(erbb):
    with pytest.raises(ValueError, match="the table that screen"):
        cm.heatmap(cm.solve(erbb).to_dataframe())
    with pytest.raises(ValueError, match="nothing to draw"):
        cm.heatmap(cm.screen(erbb, [], ["pRB"]))


def test_only_a_screen_with_a_start_shows_percentages():
    rules, names = "a, a | !b\nb, b | !a", {"left": "a & !b", "right": "b & !a"}
    assert "not probabilities" in Sketch(cm.heatmap(cm.screen(rules, [{}], names))).text
    table = cm.screen(rules, [{}, {"b": 1}], names, start={"a": 0.5, "b": 0})
    assert cells(table) == [
        *("left", "right", "none"),
        *("wild type", "75%", "25%"),
        *("b=1", "50%", "50%"),
    ]
    assert cells(pd.read_csv(io.StringIO(table.to_csv(index=False)))) == cells(table)
    assert column_of(cm.heatmap(table), "right") == ["right", "25%", "50%"]
    sampled = cm.screen(rules, [{}], names, start={"*": 0}, method="sample", runs=100)
    assert "95% intervals are within" in Sketch(cm.heatmap(sampled)).text
