import io
from collections import Counter

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.cases import LEVELS, case, inputs
from tests.cli.running import run
from tests.display.reading import Sketch, column_of, figure_of, grid_of
from tests.oracle import pattern_of

NAMES = {"growth": "pRB & CDK4", "arrest": "!pRB"}


def test_counts_split_by_other_variables():
    for seed in range(25):
        rules, attractors = case(seed)
        first, *_, last = rules
        table = cm.solve(rules).phenotypes({"on": {last: 1}}, by=[first])
        patterns = map(pattern_of, attractors)
        expected = Counter((p[0], "on" if p[-1] == 1 else "none") for p in patterns)
        assert {(key, name): n for key, name, n in table.itertuples()} == expected, seed


def test_inputs_against_named_phenotypes(erbb):
    table = cm.solve(erbb).phenotypes(NAMES, by=cm.load(erbb).sources)
    picture = cm.heatmap(table)
    assert grid_of(picture) == [["EGF", "growth", "arrest"], ["0", "1", "1"], ["1", "1"]]
    assert column_of(picture, "arrest") == ["arrest", "1"]
    assert figure_of(picture).axes[1].get_ylabel() == "Share of attractors"
    assert grid_of(cm.heatmap(pd.read_csv(io.StringIO(table.to_csv())))) == grid_of(picture)


def test_markers_and_levels():
    result = cm.solve("a, a\nb, a & !b\nc, c")
    assert grid_of(cm.heatmap(result.phenotypes(["b"]))) == [["b", "0", "*"], ["2", "2"]]
    split = cm.heatmap(result.phenotypes(["a", "b"], by="a"))
    assert grid_of(split) == [["0", "*", "b"], ["a"], ["0", "2"], ["1", "2"]]
    levels = cm.solve(cm.load(LEVELS, "mnet")).phenotypes(["X"])
    assert grid_of(cm.heatmap(levels))[0] == ["X", *map(str, levels["X"])]


def test_variables_may_be_named_like_the_columns():
    result = cm.solve({"count": "count", "phenotype": "1"})
    table = result.phenotypes({"on": "count"}, by=["count", "phenotype"])
    assert list(table.columns) == ["phenotype_", "count_"]
    assert grid_of(cm.heatmap(table))[0] == ["count", "phenotype", "on", "none"]
    assert grid_of(cm.heatmap(result.phenotypes(["phenotype"]))) == [["phenotype", "1"], ["2"]]


def test_huge_counts_and_many_rows():
    rules = inputs(1100)
    first, *others = rules
    text = Sketch(cm.heatmap(cm.solve(rules).phenotypes([first], by=others[:7]))).text
    assert "Not shown: 64 more rows" in text
    assert "about 5.31e+328" in text


def test_mistakes(erbb):
    result = cm.solve(erbb)
    with pytest.raises(cm.ModelError, match=r"by: .*Did you mean 'EGF'"):
        result.phenotypes(NAMES, by=["egf"])
    with pytest.raises(ValueError, match="nothing to draw"):
        cm.heatmap(result.where({"EGF": "*"}).phenotypes(NAMES))


def test_the_command(erbb, tmp_path):
    figure = "--heatmap", tmp_path / "a.svg", "--title", "Figure 1", "--no-notes"
    status, out, _ = run("phenotypes", erbb, "--markers=pRB", "--by=EGF", "--format=csv", *figure)
    assert (status, out.split()) == (0, ["EGF,pRB,count", "0,0,1", "0,1,1", "1,1,1"])
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert ">Figure 1<" in svg and ">EGF<" in svg and "probabilities" not in svg
