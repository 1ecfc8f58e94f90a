import re
from base64 import b64decode

import pytest

import colomoto_modules as cm
from tests.cases import THREE_LAYERS, inputs
from tests.display.odd_names import NAMES, odd_network
from tests.display.reading import SVG, Sketch
from tests.oracle import relay, ring


def test_the_condensation_gives_each_role(erbb):
    sketch = Sketch(cm.solve(THREE_LAYERS | {"out": "x5 | E"}).draw_modules())
    assert sorted(sketch.boxes) == [
        ["E", "input"],
        ["out"],
        ["x1, x2", "multistable"],
        ["x3, x4", "oscillating"],
        ["x5, x6", "feedback, monostable"],
    ]
    assert sketch.arrows == {
        ("x1, x2", "x3, x4"),
        ("x3, x4", "x5, x6"),
        ("x5, x6", "out"),
        ("E", "out"),
    }
    switch = "IGF1R, ERa, AKT1, MEK1"
    result = cm.solve(erbb)
    assert [switch, "multistable"] in Sketch(result.draw_modules()).boxes
    assert [switch, "feedback, monostable"] in Sketch(result.where({"EGF": 1}).draw_modules()).boxes
    assert [switch, "feedback"] in Sketch(cm.decompose(erbb).draw()).boxes


def test_a_large_condensation_folds_and_loses_no_module():
    sketch = Sketch(cm.solve(relay(75) | inputs(4)).draw_modules())
    folds = [re.search(r"(\d+) (modules|inputs)", " ".join(box)) for box in sketch.boxes]
    assert sum(int(fold[1]) if fold else 1 for fold in folds) == 154
    assert len(sketch.boxes) < 25
    assert ["s0, t0", "multistable"] in sketch.boxes
    assert "Only the 60 largest modules with feedback are classified" in sketch.text


def test_the_sum_shows_what_leads_to_what():
    sketch = Sketch(cm.solve(THREE_LAYERS).draw_sum())
    cycle, settled = ["oscillating", "x3, x4", "4 states"], ["on", "x4", "off", "x3"]
    assert sorted(sketch.links) == sorted(
        [
            (["on", "x1, x2"], cycle),
            (cycle, ["off", "x5, x6"]),
            (["off", "x1, x2"], settled),
            (settled, ["off", "x5, x6"]),
        ]
    )


def test_a_large_sum_folds():
    sketch = Sketch(cm.solve(relay(75)).draw_sum())
    assert len(sketch.boxes) < 30
    assert "Dependent sum of 5,527,939,700,884,757 attractors" in sketch.text
    assert "A dashed box folds" in sketch.text


def test_markers_end_each_path_in_a_phenotype(erbb):
    sketch = Sketch(cm.solve(erbb).draw_sum({"growth": "pRB & CDK4", "arrest": "!pRB"}))
    switch = "IGF1R, ERa, AKT1, MEK1"
    assert sorted(sketch.links) == [
        (["off", "EGF"], ["off", switch]),
        (["off", "EGF"], ["on", switch]),
        (["off", switch], ["arrest", "1"]),
        (["on", "EGF"], ["growth", "1"]),
        (["on", switch], ["growth", "1"]),
    ]
    assert Sketch(cm.solve(erbb, fix={"EGF": 1}).draw_sum("pRB")).boxes == [["pRB=1", "1"]]


def test_pictures_that_would_mislead_are_refused(erbb):
    result = cm.solve(erbb)
    with pytest.raises(ValueError, match="only by the values of inputs"):
        result.where({"pRB": 1}).draw_modules()
    with pytest.raises(ValueError, match="without reachable_from"):
        cm.solve(erbb, reachable_from={"AKT1": 1}).draw_sum()
    with pytest.raises(ValueError, match="no attractor"):
        result.where({"EGF": "*"}).draw_sum()


def test_the_state_graph_is_the_papers_figure():
    step = cm.solve(THREE_LAYERS | {"x6": "x5 | x4"})[1].explain()["x5"]
    sketch = Sketch(step.draw())
    assert sketch.arrows == {("00", "01"), ("01", "11"), ("10", "00"), ("10", "11")}
    edges = [g for g in sketch.root.iter(f"{SVG}g") if g.get("class") == "edge"]
    assert sorted(len(g.findall(f"{SVG}polygon")) for g in edges) == [1, 1, 2, 2]
    frames = [len(group.findall(f"{SVG}path")) for group in sketch.nodes.values()]
    assert dict(zip(map("".join, sketch.boxes), frames, strict=True)) == {
        "00": 2,
        "01": 2,
        "10": 1,
        "11": 2,
    }


def test_a_larger_state_graph_folds_and_a_huge_one_is_refused():
    sketch = Sketch(cm.solve(ring(8))[0].explain()[0].draw())
    assert sketch.arrows == {("254 transient states", "0" * 8), ("254 transient states", "1" * 8)}
    with pytest.raises(cm.LimitError, match="up to 12 variables"):
        cm.solve(ring(13))[0].explain()[0].draw()


def test_names_stay_text():
    network = odd_network()
    result = cm.solve(network)
    table = cm.screen(network, cm.mutants(network), NAMES)
    for picture in (
        result.draw_modules(),
        result.draw_sum(),
        result.draw_sum(NAMES),
        cm.heatmap(table),
    ):
        assert all(name in Sketch(picture).text for name in [*NAMES[:4], r"'bell\x07'"])
    states = result[1].explain()[NAMES[1]].draw()
    assert all(name in Sketch(states).text for name in NAMES[:3])
    assert re.fullmatch(r'<img src="[^"<]*" alt="[^"<]*" style="[^"<]*">', states._repr_html_())


def test_saving(erbb, tmp_path):
    picture = cm.solve(erbb).draw_modules()
    picture.save(tmp_path / "a.svg")
    picture.save(str(tmp_path / "a.PNG"))
    assert "CyclinD1" in (tmp_path / "a.svg").read_text()
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    inline = re.search(r"base64,([^\"]*)", picture._repr_html_())[1]
    assert b64decode(inline).decode() == picture._repr_svg_()
