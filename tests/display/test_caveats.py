"""The caveats in the notes of a table, and on its figure."""

import warnings
from collections import Counter

import pytest

import colomoto_modules as cm
from colomoto_modules.questions.method import interval
from tests.cases import case
from tests.display.reading import notes_on, text_of
from tests.oracle import pattern_of

BLINKING = "a, a\nb, a & !b\nc, c"
"""b oscillates if a is on, and is off otherwise."""

NAMES = {"on": "b"}
OSCILLATES = "in which a marker oscillates"
RATES = (
    "node a { rate_up = b ? 0 : 9; rate_down = 0; } node b { rate_up = a ? 0 : 1; rate_down = 0; }"
)


def notes(table):
    return " ".join(table.attrs.get("notes", []))


def test_ignored_rates_are_noted_where_there_are_probabilities():
    network = cm.load(RATES, "bnd")
    with pytest.warns(UserWarning, match="rates"):
        fates = cm.fates(network, {"*": 0}, ["a"])
        screen = cm.screen(network, [{}], ["a"], start={"*": 0})
    for draw, table in ((cm.barchart, fates), (cm.heatmap, screen)):
        assert "MaBoSS rates" in notes(table) and "MaBoSS rates" in text_of(draw(table))
    assert not notes(cm.screen(network, [{}], ["a"]))


def test_a_schedule_that_is_not_used_is_noted(tmp_path):
    (tmp_path / "m.bnd").write_text("node a { logic = a; } node b { logic = a; }")
    (tmp_path / "m.cfg").write_text("a.schedule = 20: 1;")
    with pytest.warns(UserWarning, match="schedule"):
        table = cm.fates(tmp_path / "m.bnd", {"*": 0}, ["b"])
    assert "schedule of a is not used" in notes(table)


def test_the_oscillating_part_of_none_is_counted_exactly():
    for seed in range(40):
        rules, attractors = case(seed)
        first, *_, last = rules
        table = cm.solve(rules).phenotypes({"x": first, "y": f"!{last}"})
        ends = Counter((p[0], p[-1]) for p in map(pattern_of, attractors))
        none = {(x, y): n for (x, y), n in ends.items() if x != 1 and y != 0}
        moving = sum(n for values, n in none.items() if values != (0, 1))
        assert table["count"][table["phenotype"] == "none"].tolist() == (
            [sum(none.values())] if none else []
        )
        assert (f"includes {moving} of" in notes(table)) if moving else not notes(table), seed


def test_pictures_of_a_result_say_that_none_oscillates():
    result = cm.solve(BLINKING)
    for picture in (cm.heatmap(result.phenotypes(NAMES, by=["c"])), result.draw_sum(NAMES)):
        assert f"2 of the result's attractors {OSCILLATES}" in notes_on(picture)
    assert not notes(result.phenotypes(NAMES | {"unsettled": {"b": "*"}}))
    assert not notes(result.phenotypes({"on": "c"}, by=["b"]))
    assert notes(result.fixed_points().phenotypes(NAMES)) == "Fixed points only"


def test_fates_say_how_likely_an_oscillating_none_is():
    table = cm.fates(BLINKING, {"a": 0.25}, NAMES)
    assert table.values.tolist() == [["none", 1, 1, 1, "exact"]]
    assert f"probability of 25%, {OSCILLATES}" in notes_on(cm.barchart(table))
    assert OSCILLATES not in notes(cm.fates(BLINKING, {"a": 0}, NAMES))


def test_a_sampled_none_has_the_interval_of_all_its_runs():
    table = cm.fates(BLINKING, {}, {"on": "b | c"}, method="sample", runs=200, seed=3)
    _, chance, low, high, _ = table.iloc[-1]
    assert (low, high) == interval(round(200 * chance), 200) and len(table) == 2
    assert "estimated from 200 runs, seed 3" in notes(table) and OSCILLATES in notes(table)


@pytest.mark.parametrize("start", [None, {}])
def test_a_screen_names_the_mutants_whose_none_oscillates(start):
    mutants = [{}, {"a": 1, "c": 0}, *[{"a": 0}] * 20]  # Enough to be solved as a batch.
    table = cm.screen(BLINKING, mutants[::-1], NAMES, start=start)
    assert set(table["phenotype"]) == {"none"} and set(table["share"]) == {1}
    assert 'For (a=1, c=0); wild type: "none" includes' in notes_on(cm.heatmap(table))


def test_an_oscillation_that_the_start_never_reaches_is_not_noted():
    assert OSCILLATES not in notes(cm.screen(BLINKING, [{}], NAMES, start={"a": 0}))


def test_numbers_in_notes_are_rounded():
    table = cm.fates(BLINKING, {"a": 0.1 + 0.2, "b": 1 / 3, "c": 0.99999}, ["c"])
    assert notes(table) == "Start: a=0.3, b=0.333, c=0.99999"
    assert ">99.9%" in text_of(cm.barchart(table))


def test_what_was_dropped_from_a_table_is_still_noted():
    with pytest.warns(UserWarning):
        race = "a, a | !b\nb, b | !a"
        fates = cm.fates(race, {"b": 0}, ["b"], method="sample", max_steps=0)
        screen = cm.screen(BLINKING, [{}, {"typo": 0}], ["b"])
    shown = notes_on(cm.barchart(fates[fates["b"] != "?"]))
    assert "undecided" in shown and "add up to only" in shown
    assert "For typo=0: no answer" in notes_on(cm.heatmap(screen[screen["status"] == "ok"]))


def test_a_screen_says_if_it_is_sampled():
    exact = cm.screen(BLINKING, [{}], ["a"], start={})
    sampled = cm.screen(BLINKING, [{}], ["a"], start={}, method="sample", runs=50)
    assert "estimated" not in notes(exact)
    assert "estimated from 50 runs" in notes_on(cm.heatmap(sampled))


@pytest.mark.parametrize("setting", [{"runs": 5}, {"method": "exact"}, {"seed": 1}])
def test_settings_for_sampling_need_a_start(setting):
    with pytest.warns(UserWarning, match="without start="):
        cm.screen(BLINKING, [{}], ["a"], **setting)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cm.screen(BLINKING, [{}], ["a"], start={}, **setting)
