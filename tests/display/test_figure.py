import io
import pickle

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import colomoto_modules as cm
from tests.display.reading import text_of, title_of
from tests.released.test_pickles import PICKLES, opened

RULES = "a_long_name, a_long_name | !b\nb, b | !a_long_name"
CHARTS = {
    "heat map": lambda: cm.heatmap(cm.screen(RULES, [{"a_long_name": 0}], ["b"])),
    "bar chart": lambda: cm.barchart(cm.fates(RULES, {}, ["a_long_name"])),
    "line chart": lambda: cm.linechart(cm.timecourse(RULES, {}, ["a_long_name"], [0, 1])),
}


@pytest.fixture(scope="module")
def pickles():
    return {kind: pickle.dumps(chart()) for kind, chart in CHARTS.items()}


@pytest.fixture(params=CHARTS)
def picture(request, pickles):
    return pickle.loads(pickles[request.param])


def is_whole(figure):
    """Whether a plain savefig leaves the edges of the image blank."""
    file = io.BytesIO()
    figure.savefig(file)
    pixels = np.asarray(Image.open(file).convert("L"))
    return pixels.min() < 255 == min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min())


def test_new_labels_get_room_and_show_everywhere(picture, tmp_path):
    figure = picture.figure
    assert figure is picture.figure and is_whole(figure)
    axes = figure.axes[0]
    size = axes.bbox.size
    axes.set(xlabel="Across", ylabel="Down\nin\nlines")
    axes.set_yticks(axes.get_yticks()[:1], ["A row with a much longer name"])
    figure.suptitle("A title of my own")
    assert is_whole(figure) and axes.bbox.size == pytest.approx(size)

    picture.save(tmp_path / "a.svg")
    again = pickle.loads(pickle.dumps(picture))
    for text in (tmp_path / "a.svg").read_text(), text_of(again):
        assert all(words in text for words in ("Across", "lines", "longer name", "my own"))
        assert title_of(picture) not in text
    assert len(figure.texts) == 1  # The caption is gone again.


def test_a_heat_map_keeps_the_size_that_its_numbers_need(pickles):
    figure = pickle.loads(pickles["heat map"]).figure
    axes = figure.axes[0]
    assert axes.bbox.size / figure.dpi == pytest.approx(abs(axes.viewLim.size))


def test_a_size_that_the_user_sets_is_kept(pickles):
    figure = pickle.loads(pickles["line chart"]).figure
    figure.set_size_inches(4, 3)
    assert is_whole(figure) and list(figure.get_size_inches()) == [4, 3]


def test_charts_as_panels(pickles):
    page = Figure(figsize=(12, 3))
    for saved, panel in zip(pickles.values(), page.subfigures(1, 3), strict=True):
        picture = pickle.loads(saved)
        picture.figure = panel
        assert picture.figure is panel and panel.axes
    panel.suptitle("Panel C")
    assert is_whole(page) and "Panel C" in text_of(picture)
    with pytest.raises(ValueError, match="empty subfigure"):
        picture.figure = panel
    with pytest.raises(TypeError, match="subfigures"):
        picture.figure = panel.axes[0]


def test_a_users_formula_is_set_and_a_models_name_is_not():
    picture = cm.barchart(cm.fates(RULES, {}, {"$x$": "b"}))
    picture.figure.axes[0].set_xlabel(r"$\beta$")
    assert "$x$" in text_of(picture) and "β" in text_of(picture)


def test_the_users_style_is_neither_read_nor_changed(pickles):
    plain = pickle.loads(pickles["bar chart"])
    assert plain.figure and title_of(plain) in text_of(plain)
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "black", "font.size": 30}):
        before = dict.copy(matplotlib.rcParams)
        styled = pickle.loads(pickles["bar chart"])
        assert styled.figure and text_of(styled) == text_of(plain)
        assert list(styled.figure.bbox.size) == pytest.approx(plain.figure.bbox.size)
        assert dict.copy(matplotlib.rcParams) == before


def test_released_charts_have_a_figure_and_graphs_refuse():
    assert opened("heat-map", PICKLES / "0.2.0").figure.axes
    for graph in opened("picture", PICKLES / "0.1.0"), cm.load(RULES).draw():
        with pytest.raises(AttributeError, match="Graphviz"):
            _ = graph.figure
