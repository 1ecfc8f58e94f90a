import io
from xml.etree import ElementTree

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.cases import inputs
from tests.display.reading import figure_of

RACE = {"low": "low | !b", "b": "b | !low"}


def drawn(table):
    figure = figure_of(cm.barchart(table))
    [axes] = figure.axes
    labels = [label.get_text() for label in axes.get_yticklabels()]
    return axes, dict(zip(labels, (bar.get_width() for bar in axes.patches), strict=True))


def test_bars_and_intervals_survive_csv():
    table = cm.fates(RACE, {"low": 0.5, "b": 0}, ["low", "b"], method="sample", runs=100)
    axes, bars = drawn(pd.read_csv(io.StringIO(table.to_csv(index=False))))
    assert list(bars) == ["low=1, b=0", "low=0, b=1"]
    assert list(bars.values()) == list(table.probability[::-1])
    assert list(axes.lines[0].get_xdata()) == pytest.approx([table.low_[1], table.high[1]])


def test_what_is_not_shown_is_stated():
    axes, bars = drawn(cm.fates(inputs(5), {}, list(inputs(5))))
    assert len(bars) == 30
    assert "2 more, with 6.25% in all" in axes.get_xlabel()


def test_undecided_runs_have_a_bar():
    with pytest.warns(UserWarning, match="undecided"):
        table = cm.fates(RACE, {"*": 0}, ["b"], method="sample", max_steps=0)
    assert drawn(table)[1] == {"undecided": 1}


def test_names_stay_text(tmp_path):
    name = r"$\nothing{$ --> <b>&"
    cm.barchart(cm.fates(RACE, {"*": 1}, {name: "b"})).save(tmp_path / "fates.svg")
    assert "b" not in {
        part.tag.split("}")[1] for part in ElementTree.parse(tmp_path / "fates.svg").iter()
    }


def test_another_table_is_refused():
    with pytest.raises(ValueError, match=r"that fates\(\) returns"):
        cm.barchart(cm.basins(RACE, ["b"]))
