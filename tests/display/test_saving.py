import pickle
import re

import matplotlib
import pytest
from PIL import Image

import colomoto_modules as cm
from tests.display.reading import list_notes, title_of

RULES = "a, a | !b\nb, b | !a"
KINDS = {
    "graph": lambda: cm.solve(RULES).draw_sum(),
    "heat map": lambda: cm.heatmap(cm.solve(RULES).phenotypes(["b"], by=["a"])),
    "bar chart": lambda: cm.barchart(cm.fates(RULES, {}, ["a"])),
}


@pytest.fixture(scope="module", params=KINDS)
def picture(request):
    return pickle.loads(pickle.dumps(KINDS[request.param]()))


def test_the_title_and_the_notes(picture, tmp_path):
    def saved(**caption):
        picture.save(tmp_path / "a.svg", **caption)
        return (tmp_path / "a.svg").read_text(encoding="utf-8")

    own = [title_of(picture), *(note[:30].partition(":")[0] for note in list_notes(picture))]
    assert type(picture) is cm.Picture
    assert saved().endswith(picture._repr_svg_())
    assert [words in saved() for words in own] == [True] * len(own)
    mine = saved(title="TGFβ $x$ <b>")
    assert "TGFβ $x$ &lt;b&gt;" in mine
    assert [words in mine for words in own] == [False] + [True] * (len(own) - 1)
    bare = saved(title=None, notes=False)
    assert not any(words in bare for words in own)


def test_the_resolution(picture, tmp_path):
    widths = []
    for dpi in (100, 200):
        picture.save(tmp_path / "a.png", dpi=dpi)
        with Image.open(tmp_path / "a.png") as image:
            image.load()
            assert image.info["dpi"] == pytest.approx((dpi, dpi), abs=0.1)
            widths.append(image.width)
    assert widths[1] / widths[0] == pytest.approx(2, rel=0.05)


def test_a_pdf_is_drawn_in_lines_and_real_fonts(picture, tmp_path, caplog):
    caplog.set_level("INFO")
    picture.save(tmp_path / "a.pdf")
    assert not caplog.records
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert pdf.startswith(b"%PDF")
    assert not re.search(rb"/Subtype\s*/(Image|Type3)", pdf)


def test_mistakes_write_nothing(picture, tmp_path):
    with pytest.raises(ValueError, match=r"\.svg, \.pdf or \.png"):
        picture.save(tmp_path / "a.doc")
    for dpi in (0, "300", float("nan"), 10**6):
        with pytest.raises(ValueError, match="dpi must be"):
            picture.save(tmp_path / "a.png", dpi=dpi)
    with pytest.raises(TypeError, match="title must be"):
        picture.save(tmp_path / "a.png", title=3)
    with pytest.raises(cm.LimitError, match="Lower dpi"):
        picture.save(tmp_path / "a.png", title="line\n" * 100, dpi=2400)
    assert not list(tmp_path.iterdir())


def test_the_users_style_is_neither_read_nor_changed():
    plain = KINDS["heat map"]()._repr_svg_()
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        assert KINDS["heat map"]()._repr_svg_() == plain
        assert matplotlib.rcParams["figure.facecolor"] == "black"
