"""Our tables are drawn the same after what users do to them in pandas, or else refused."""

import io

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.display.reading import drawn, grid_of, text_of

MODEL = "a, a | u & !b\nb, b | u & !a\nc, a & !c"
MUTANTS = [{}, {"a": 0}, {"u": 0}]
NAMES = {"v1": "a & !b", "v1.0": "b & !a"}


def through_csv(table, **options):
    return pd.read_csv(io.StringIO(table.to_csv(**options)))


CHANGES = {
    "reset_index": lambda table: table.reset_index(),
    "twice": lambda table: table.reset_index().reset_index(),
    "csv": lambda table: through_csv(table, index=False),
    "csv with row numbers": through_csv,
    "a column of remarks": lambda table: table.assign(remark="mine"),
    "split and joined": lambda table: pd.concat([table[:1], table[1:]]),
    "joined to itself": lambda table: pd.concat([table, table]),
}


def bars(table, **options):
    table.attrs = {}
    return text_of(cm.barchart(table, **options))


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
@pytest.mark.parametrize("markers", [["a", "c"], NAMES], ids=["variables", "names"])
def test_a_screen_is_drawn_as_before(change, markers):
    table = cm.screen(MODEL, MUTANTS, markers, start={"*": 0, "u": 1})
    assert drawn(cm.heatmap(change(table))) == drawn(cm.heatmap(table))


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_fates_are_drawn_as_before(change):
    table = cm.fates(MODEL, {}, ["a", "b", "c"])
    assert bars(change(table)) == bars(table)


def test_sorted_and_filtered_rows():
    table = cm.screen(MODEL, MUTANTS, ["a", "c"])
    assert grid_of(cm.heatmap(table.sort_values("share"))) == grid_of(cm.heatmap(table))
    alone = cm.screen(MODEL, MUTANTS[1:2], ["a", "c"])
    assert grid_of(cm.heatmap(table[table.mutant == "a=0"])) == grid_of(cm.heatmap(alone))


def test_names_that_look_like_numbers_stay_apart():
    table = cm.screen(MODEL, [{}], NAMES)
    assert {"v1", "v1.0"} < set(grid_of(cm.heatmap(through_csv(table)))[0])


def test_two_screens_that_differ_on_a_mutant_are_refused():
    screens = [cm.screen(MODEL, MUTANTS[:2], ["a", "b"], fix={"u": bit}) for bit in (0, 1)]
    with pytest.raises(ValueError, match="give their mutants different names"):
        cm.heatmap(pd.concat(screens))
    named = [table.assign(mutant=table.mutant + f" in {k}") for k, table in enumerate(screens)]
    assert len(grid_of(cm.heatmap(pd.concat(named), merge=False))) == 2 + 4


def test_markers_settle_a_doubt():
    fates = cm.fates("a, a", {}, ["a"])
    table = through_csv(fates.reset_index(), index=False)
    with pytest.raises(ValueError, match="'index' may be a marker, or row numbers"):
        cm.barchart(table)
    assert bars(table, markers=["a"]) == bars(fates)
    with pytest.raises(ValueError, match="'b' must be one of the table's columns"):
        cm.barchart(table, markers=["b"])


def test_a_variable_may_be_called_index():
    assert "index=1, b=0" in bars(cm.fates("index, index\nb, 0", {}, ["index", "b"]))


def test_a_marker_may_be_relabelled_and_the_mutants_may_be_the_index():
    table = cm.screen(MODEL, MUTANTS, ["a", "b"])
    columns, rows = drawn(cm.heatmap(table, sort=False))
    assert drawn(cm.heatmap(table.set_index("mutant", drop=False), sort=False)) == (columns, rows)
    assert drawn(cm.heatmap(table.replace({"a": {0: "off", 1: "on"}}), sort=False))[1] == rows


def test_one_time_of_a_course_has_a_bar_for_each_marker():
    course = cm.timecourse("a, a\nb, a", {"*": 1}, ["a", "b"], [1])
    assert bars(course.drop(columns="time")).count("marker=") == 2
