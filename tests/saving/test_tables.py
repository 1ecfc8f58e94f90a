import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import colomoto_modules as cm
from tests.cases import LEVELS, inputs
from tests.saving.keeping import through_file

MODEL = "a, a\nb, a & !b\nc, c\nd, d | b & c"
START = {"a": 0.5, "b": 0, "c": 1, "d": 0}


def screen(**options):
    return cm.screen(MODEL, cm.mutants(MODEL), ["b", "d"], **options)


def failed_screen():
    with pytest.warns(UserWarning, match="no answer"):
        return screen(timeout=0)


TABLES = {
    "phenotypes": lambda: cm.solve(MODEL).phenotypes(["b", "d"]),
    "named": lambda: cm.solve(MODEL).phenotypes({"on": "d", "off": "!d"}),
    "by inputs": lambda: cm.solve(MODEL).phenotypes(["d"], by=["a", "b"]),
    "by an input": lambda: cm.solve(MODEL).phenotypes({"on": "d"}, by=["a"]),
    "empty": lambda: cm.solve(MODEL).where("a & !a").phenotypes(["b"]),
    "attractors": lambda: cm.solve(cm.load(LEVELS, "mnet")).to_dataframe(sizes=True, levels=True),
    "screen": screen,
    "screen with a start": lambda: screen(start=START),
    "failed screen": failed_screen,
    "fates": lambda: cm.fates(MODEL, START, ["b", "d"]),
    "basins": lambda: cm.basins(inputs(70), ["i0"]),
    "interventions": lambda: cm.interventions(MODEL, "d").to_dataframe(),
    "filtered": lambda: screen().query("b == 0").sort_values("share").assign(new=True),
    "shifted": lambda: screen()[["mutant", "b", "share"]].shift(),
    "grouped": lambda: screen().groupby(["mutant", "d"])[["count"]].sum(),
    "odd": lambda: pd.DataFrame(
        [[1, "1", float("inf"), None], ["1", 1.5, float("nan"), -(10**40)]],
        columns=["x", "x", 0, "*"],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_keeps_its_values_and_types(name, tmp_path):
    before = TABLES[name]()
    assert_frame_equal(through_file(before, tmp_path), before, check_exact=True)


def test_a_count_of_thousands_of_digits_still_prints(tmp_path):
    table = through_file(pd.DataFrame({"count": pd.Series([10**5000], dtype=object)}), tmp_path)
    assert repr(table["count"][0]) == "1" + "0" * 5000


@pytest.mark.parametrize("name", ["by inputs", "screen with a start", "fates"])
def test_a_restored_table_gives_the_same_picture(name, tmp_path):
    before, draw = TABLES[name](), cm.barchart if name == "fates" else cm.heatmap
    draw(before).save(tmp_path / "before.png")
    draw(through_file(before, tmp_path)).save(tmp_path / "after.png")
    assert (tmp_path / "after.png").read_bytes() == (tmp_path / "before.png").read_bytes()


@pytest.mark.parametrize("cell", [pd.Timestamp("2020-01-01"), [1], 1j])
def test_a_cell_that_would_not_come_back_is_refused(cell, tmp_path):
    with pytest.raises(TypeError, match="cannot save column 'odd'"):
        cm.save(pd.DataFrame({"odd": [cell]}), tmp_path / "table.json")
    assert not list(tmp_path.iterdir())
