import pandas as pd
import pytest

import colomoto_modules as cm
from tests.cases import LEVELS
from tests.display.reading import text_of
from tests.saving.keeping import through_file

MODEL = "a, a\nb, a & !b\nc, c\nd, d | b & c\ne, d"


def test_pictures_say_what_was_asked(tmp_path):
    fix, start = {"a": 1}, {"a": 0, "b": 1, "d": 0}
    fates = cm.fates(MODEL, start, ["d"], fix=fix)
    screen = cm.screen(MODEL, [{}], ["d"], fix=fix, start=start)
    for draw, table in ((cm.barchart, fates), (cm.heatmap, screen)):
        text = text_of(draw(through_file(table[table["d"] == 1], tmp_path)))
        assert "Fixed: a=1" in text and "Free inputs drawn at random: c" in text
        assert "Start, unless fixed: b=1; 1 at 0; 2 drawn at random" in text
    text = text_of(cm.heatmap(cm.solve(MODEL, fix=fix).where("d").phenotypes(["b"])))
    assert "Fixed: a=1" in text and "Where: d" in text


def test_joined_tables_do_not_claim_the_settings_of_one():
    tables = [cm.screen(MODEL, [{"c": bit}], ["d"], fix={"a": bit}) for bit in (0, 1)]
    assert "Fixed" not in text_of(cm.heatmap(pd.concat(tables)))


def test_mutants_like_the_wild_type_are_named():
    table = cm.screen(MODEL, [{"e": 0}, {}, {"a": 0}, {"e": 1}], ["b"])
    assert "Like the wild type: e=0; e=1" in text_of(cm.heatmap(table))


def test_refusals_say_what_to_write():
    with pytest.raises(TypeError, match="a dict of name -> mutant"):
        cm.screen(MODEL, {"a": 0}, ["b"])
    with pytest.raises(cm.ModelError, match=r"start: cannot read .basal.\. Write values such as"):
        cm.fates(MODEL, "basal", ["b"])
    with pytest.raises(TypeError, match="pass the model"):
        cm.cross_validate(cm.solve(MODEL))


def test_one_level_with_all_else_off():
    network = cm.load(LEVELS, "mnet")
    with pytest.raises(cm.ModelError, match=r'write \{"\*": 0, "X": 2\}'):
        cm.fates(network, dict.fromkeys(network.variables, 0) | {"X": 2}, ["X"])
    table = cm.fates(network, {"*": 0, "X": 2}, ["X"])
    assert table.attrs["notes"] == ["Start: X=2; all others at 0"]
