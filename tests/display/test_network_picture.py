import pickle
from random import Random

import pandas as pd
import pytest

import colomoto_modules as cm
from colomoto_modules.display.plots.network_picture import ACTIVATES, DUAL, EDGES, FILLS, INHIBITS
from tests.display.odd_names import NAMES, odd_network
from tests.display.reading import SVG, Sketch, notes_on, text_of
from tests.oracle import ring

RULES = {"a": "cue & !b", "b": "a", "x": {1: "!cue", 2: "cue"}, "y": "x == 1", "z": "z | y"}
KINDS = {look["color"]: kind for kind, look in EDGES.items()}


def points_of(shape):
    words = (shape.get("points") or shape.get("d")).replace("M", " ").replace("C", " ").split()
    return [complex(*map(float, word.split(","))) for word in words]


def middle_of(group):
    points = points_of(next(own for own in group if own.get("fill", "none") != "none"))
    return sum(points) / len(points)


def variables_in(picture):
    """The node of each label. The keys of the legend, which come last, are left out."""
    sketch = Sketch(picture)
    end = next(k for k, lines in enumerate(sketch.boxes) if lines in ([w] for w in EDGES))
    return dict(zip(map("".join, sketch.boxes[:end]), sketch.nodes.items(), strict=False))


def edges_in(picture):
    """Each edge as a reader sees it: it goes to the end at which its head is painted."""
    nodes = {key: (name, group) for name, (key, group) in variables_in(picture).items()}
    edges = set()
    for group in Sketch(picture).root.iterfind(f".//{SVG}g[@class='edge']"):
        ends = [nodes.get(key) for key in group.findtext(f"{SVG}title").split("->")]
        if all(ends):
            head = points_of(group.find(f"{SVG}polygon"))[0]
            line = points_of(group.find(f"{SVG}path"))
            ends = ends[::-1] if abs(head - line[0]) < abs(head - line[-1]) else ends
            edges.add((ends[0][0], ends[1][0], KINDS[group.find(f"{SVG}path").get("stroke")]))
    return edges


def colours_in(picture):
    kinds = {fill: kind for kind, fill in FILLS.items()}
    return {
        name: next(kinds[own.get("fill")] for own in group if own.get("fill") in kinds)
        for name, (_, group) in variables_in(picture).items()
    }


def modules_in(picture):
    """The names that lie inside each box."""
    middles = {name: middle_of(group) for name, (_, group) in variables_in(picture).items()}
    modules = []
    for box in Sketch(picture).root.iterfind(f".//{SVG}g[@class='cluster']/{SVG}path"):
        xs, ys = zip(*((p.real, p.imag) for p in points_of(box)), strict=True)
        inside = (n for n, p in middles.items() if min(xs) < p.real < max(xs))
        modules.append(sorted(n for n in inside if min(ys) < middles[n].imag < max(ys)))
    return sorted(modules)


def dense(size, regulators):
    random = Random(0)
    names = [f"x{i}" for i in range(size)]
    return cm.load({name: " & !".join(random.sample(names, regulators)) for name in names})


def test_edges_and_modules(capfd):
    picture = cm.load(RULES).draw()
    assert edges_in(picture) == {
        *((u, v, ACTIVATES) for u, v in [("cue", "a"), "ab", ("cue", "x"), "yz", "zz"]),
        ("b", "a", INHIBITS),
        ("x", "y", DUAL),
    }
    assert modules_in(picture) == [["a", "b"], ["z"]]
    assert "activates inhibits does both strong module input" in text_of(picture)
    assert len({EDGES[kind]["arrowhead"] for kind in (ACTIVATES, INHIBITS, DUAL)}) == 3
    assert not capfd.readouterr().err


def test_mapk_is_drawn_whole_in_the_shape_of_a_page():
    network = cm.load(cm.example())
    picture = network.draw()
    signed = network.influence_graph().edges(data="sign")
    assert edges_in(picture) == {(u, v, ACTIVATES if s > 0 else INHIBITS) for u, v, s in signed}
    assert modules_in(picture) == [sorted(max(cm.decompose(network).modules, key=len))]
    width, height = map(float, Sketch(picture).root.get("viewBox").split()[2:])
    assert 0.5 < width / height < 2 and not notes_on(picture)


def test_an_attractor_in_each_form():
    network = cm.load(RULES)
    wanted = {"cue": 1, "z": 0}
    [attractor] = cm.solve(network).where(wanted)
    [listed] = cm.attractors(network, constraints=wanted)
    expected = {"a *": "oscillating", "b *": "oscillating", "x = 2": "on", "cue": "on"}
    expected |= {"y": "off", "z": "off"}
    states = list(attractor.states())
    for form in attractor, attractor.pattern, pd.Series(attractor.levels), listed, states:
        assert colours_in(network.draw(form)) == expected
    assert text_of(network.draw(attractor)).endswith("on oscillating * off")
    assert text_of(network.draw(states)).endswith("on varies * off")


def test_a_partial_state():
    network = cm.load(RULES)
    picture = network.draw({"x": 1, "a": 0, "b": 0.25})
    assert colours_in(picture) == dict.fromkeys(["y", "z", "cue"], "not given") | {
        "x = 1": "below its top level",
        "a": "off",
        "b = 25%": "oscillating",
    }
    assert text_of(picture).endswith("below its top level oscillating or free * off not given")
    colours = colours_in(network.draw({"*": 0, "x": "1..2"}))
    assert colours.pop("x = 1..2") == "oscillating" and set(colours.values()) == {"off"}


def test_a_neighbourhood():
    network = cm.load(RULES)
    picture = network.draw(around="cue")
    assert edges_in(picture) == {("cue", "a", ACTIVATES), ("cue", "x", ACTIVATES)}
    assert "1 of 2 variables" in text_of(picture)
    assert notes_on(picture) == "Part of a network of 6 variables and 7 edges."
    assert set(variables_in(network.draw(around=["x_b2", "z"]))) == {"cue", "x", "y", "z"}


def test_a_crowded_neighbourhood_says_what_it_leaves_out():
    star = cm.load({f"x{i}": "hub" for i in range(200)}).draw({"*": 1}, around="hub")
    assert "Targets: 160" in text_of(star) and "160 on" in text_of(star)
    assert "fold 160 variables" in notes_on(star)
    picture = dense(20, 12).draw(around="x0")
    assert all("x0" in edge for edge in edges_in(picture))
    assert "edges among the regulators and targets" in notes_on(picture)


@pytest.mark.parametrize(
    "rules", [lambda: ring(3000), lambda: dense(40, 10), lambda: {"y": " | ".join(ring(200))}]
)
def test_a_large_or_dense_network_folds(rules):
    network = cm.load(rules())
    picture = network.draw()
    shown = [name for name in variables_in(picture) if name in network]
    assert f"fold {len(network.variables) - len(shown):,} variables" in notes_on(picture)
    assert "around=" in notes_on(picture)
    edges = {(u, v) for u, v, kind in edges_in(picture) if kind in (ACTIVATES, INHIBITS, DUAL)}
    assert edges == set(network.influence_graph().subgraph(shown).edges())


def test_names_stay_text_and_the_picture_pickles(tmp_path):
    picture = pickle.loads(pickle.dumps(odd_network().draw()))
    assert set(variables_in(picture)) == {*NAMES[:-1], ascii(NAMES[-1])}
    for ending in "png", "pdf":
        picture.save(tmp_path / f"a.{ending}", dpi=50)


def test_mistakes():
    network = cm.load(RULES)
    for arguments in {"state": {"cu": 1}}, {"around": "cu"}:
        with pytest.raises(cm.ModelError, match="Did you mean 'cue'"):
            network.draw(**arguments)
    for arguments in {"state": {"x": 3}}, {"state": []}, {"around": []}:
        with pytest.raises(cm.ModelError):
            network.draw(**arguments)
    for arguments in {"state": cm.solve(network)}, {"state": 3}, {"around": 3}:
        with pytest.raises(TypeError):
            network.draw(**arguments)
    with pytest.raises(cm.LimitError, match="Name fewer"):
        cm.load(ring(200)).draw(around=list(ring(200)))
