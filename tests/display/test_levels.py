"""A reader sees levels, and never a bit such as X_b1."""

import colomoto_modules as cm
from tests.cases import LEVELS
from tests.cli.running import run
from tests.display.reading import Page, Sketch

GRADED_INPUT = "S:1 <- S:1\nS:2 <- S:2\nT <- S:2\n"


def test_no_display_shows_a_bit(tmp_path):
    for rules, name in (LEVELS, "X"), (GRADED_INPUT, "S"):
        network = cm.load(rules, "mnet")
        result, parts = cm.solve(network), cm.decompose(network)
        explanation = result[-1].explain([name])
        step = explanation[name]
        tables = network, parts, result, result[-1], explanation, step
        pictures = parts.draw(), result.draw_modules(), result.draw_sum(), result.draw_sum([name])
        (tmp_path / "model.mnet").write_text(rules)
        texts = [
            *(Page(table).text for table in tables),
            *(Sketch(picture).text for picture in (*pictures, step.draw())),
            *(str(result), repr(explanation), repr(step), repr(result[-1].factors)),
            run("modules", tmp_path / "model.mnet")[1],
        ]
        assert [text for text in texts if "_b" in text or name not in text] == []


def test_a_state_graph_has_only_levels():
    attractor = cm.solve(cm.load(LEVELS, "mnet"))[1]
    assert attractor.levels == {"E": 1, "X": "1..2", "Y": "*"}
    step = attractor.explain()["X"]
    assert Page(step.attractors).rows == [["attractor", "X", "Y"], ["0", "1..2", "*"]]
    sketch = Sketch(step.draw())
    assert sorted(map("".join, sketch.boxes)) == ["00", "01", "10", "11", "20", "21"]
    assert {("10", "20"), ("20", "21"), ("21", "11"), ("11", "10")} <= sketch.arrows


def test_a_level_that_is_chosen_in_two_steps():
    result = cm.solve(cm.load(GRADED_INPUT, "mnet"))
    assert repr(result.where({"S": 1})[0].explain()).splitlines()[1:] == [
        "S>=1:",
        "  takes S>=1",
        "    not S<1",
        "S>=2 under S>=1:",
        "  takes S<2",
        "    not S>=2",
        "T under S=1: takes T=0",
    ]
    assert ["1 on", "S=1"] in Page(result.where({"S": 1})[0]).rows
