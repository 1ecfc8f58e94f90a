import io
import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import colomoto_modules as cm
from colomoto_modules.network.model import Presets
from tests.cases import Interrupted
from tests.saving.keeping import through_file

MODEL = "a, a\nb, a & !b\nc, c | a"
ROWS = [
    {"fix": {"a": 1}, "expect": "c", "paper": "<b>$1$</b>"},
    {"fix": {}, "expect": {"b": [0, 1]}, "year": 2020},
    {"fix": {("a", "b"): 0}},
    {"fix": "a=0", "expect": "c", "start": {"*": 0, "a": 1}},
]
SCORE = (
    "1 of 3 experiments passed: 1 never met, 1 met only sometimes. No expectation in 1 other row."
)


def test_the_table_keeps_its_order_and_shows_the_failures_first():
    table = cm.check(MODEL, ROWS)
    assert isinstance(table, pd.DataFrame)
    assert table["verdict"].fillna("").tolist() == ["always", "sometimes", "", "never"]
    assert table["failed"].tolist() == [False, True, False, True]
    assert table["fix"].fillna("").tolist() == ["a=1", "", "a->b=0", "a=0"]
    _, *rows, _, score = str(table).splitlines()
    assert ([row[0] for row in rows], score) == (list("3102"), SCORE)
    html = table._repr_html_()
    assert SCORE in html and html.index(">never<") < html.index(">always<")
    assert "<b>$1$" not in html and "&lt;b&gt;<span>$</span>" in html


def test_the_score_is_never_that_of_other_rows():
    table = cm.check(MODEL, ROWS)
    for derived in table.head(2), table[table["failed"]], table.T, pd.concat([table, table]):
        assert "passed" not in repr(derived) + derived._repr_html_()
    with pd.option_context("display.max_rows", 1):
        assert "3 more rows, with 1 failure." in repr(table)
    table.loc[[1, 2, 3], "verdict"] = "always"
    assert repr(table).endswith("\n4 of 4 experiments passed.")
    del table["verdict"]
    assert "passed" not in repr(table) + table._repr_html_()


def test_a_saved_or_pickled_table_is_the_same_and_shows_the_same(tmp_path):
    rows = [*ROWS, {"expect": "b", "start": cm.solve(MODEL)[2]}]
    table = cm.check(MODEL, rows, fix={"c": 0})
    assert table["start"][4] == "the attractor with a=1, b=*, c=1"
    for copy in through_file(table, tmp_path), pickle.loads(pickle.dumps(table)):
        assert_frame_equal(copy, table, check_exact=True)
        assert repr(copy) == repr(table) and "Fixed: c=0" in repr(copy)


def test_a_dataframe_keeps_its_index_and_types_and_is_not_changed():
    given = pd.DataFrame(
        {"Fix": ["a=1", None, "x=1"], "expect": ["c", pd.NA, "c"], 7: pd.Categorical([*"uvu"])},
        index=pd.Index(["p", "p", "q"], name="paper"),
    )
    before = given.copy()
    with pytest.warns(UserWarning, match="The first is row q: fix: the model has no variable 'x'"):
        table = cm.check(MODEL, given)
    assert_frame_equal(given, before)
    assert_frame_equal(table[[7]], given[[7]], check_column_type=False)
    assert "\nrow q: fix: the model has no variable" in repr(table)
    assert cm.check(MODEL, given[:0]).empty and cm.check(MODEL, []).empty


def test_a_checked_table_can_be_checked_again_and_keeps_the_old_verdicts():
    first = cm.check(MODEL, ROWS)
    second = cm.check(cm.load(MODEL).edit({"c": "1"}), first)
    assert second["verdict_"].equals(first["verdict"])
    assert second["verdict"].fillna("").tolist() == ["always", "sometimes", "", "always"]
    assert cm.check(MODEL, second).columns.is_unique


def test_the_names_of_a_files_mutants_and_initial_states():
    network = cm.load(MODEL)
    network.extras = network.extras._replace(
        initial_states=Presets({"resting": {"a": 0, "c": 0}}, {"odd": "it is no subspace"}),
        mutants=Presets({"a on": {"a": 1, ("c", "b"): 0}}),
    )
    rows = [{"start": "resting"}, {"start": "resting", "fix": "a on"}, {"start": "odd"}]
    with pytest.warns(UserWarning, match="'odd' cannot be used: it is no subspace"):
        table = cm.check(network, [row | {"expect": "c"} for row in rows])
    assert table["verdict"].dropna().tolist() == ["never", "always"]


def test_processes_give_the_same_table():
    rows = [*ROWS, {"expect": "b", "start": cm.solve(MODEL)[2]}]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert_frame_equal(cm.check(MODEL, rows, executor=pool), cm.check(MODEL, rows))


def test_a_row_that_runs_out_of_time_fails_with_no_verdict():
    with pytest.warns(UserWarning, match="no answer for 3 of 4 rows.*ran out of time"):
        table = cm.check(MODEL, ROWS, timeout=0)
    assert table["verdict"].isna().all() and table["failed"].sum() == 3


def test_arguments_that_are_wrong_for_all_rows_are_refused():
    with pytest.raises(TypeError, match="a list of dicts"):
        cm.check(MODEL, ROWS[0])
    with pytest.raises(cm.ModelError, match="fix: the model has no variable 'x'"):
        cm.check(MODEL, ROWS, fix={"x": 1})
    with pytest.raises(ValueError, match="timeout must be"):
        cm.check(MODEL, ROWS, timeout=-1)


@pytest.mark.filterwarnings("error")
def test_our_own_tables_need_only_an_expectation():
    screen = cm.screen(MODEL, [{}, {"a": 1}], ["a", "c"]).drop_duplicates("mutant")
    found = cm.interventions(MODEL, "c", variables=["a", "c"]).to_dataframe()
    for own, fixes, verdicts in [
        (screen, ["wild type", "a=1"], ["sometimes", "always"]),
        (found, ["a=1", "c=1"], ["always", "always"]),
    ]:
        given = own.assign(expect="c")
        cells = [{"fix": row, "expect": "c"} for _, row in own.iterrows()]
        for form in given, io.StringIO(given.to_csv()), cells, cm.check(MODEL, given):
            table = cm.check(MODEL, form)
            assert table["fix"].fillna("wild type").tolist() == fixes
            assert table["verdict"].tolist() == verdicts


def test_what_a_row_of_our_own_tables_lacks_is_named():
    screen = cm.screen(MODEL, [{"b": 0}], [], fix={"a": 1}).assign(expect="c")
    with pytest.warns(UserWarning, match="give it to check as fix=. Fixed: a=1"):
        cm.check(MODEL, screen)
    with pytest.warns(UserWarning, match="its size is 2 and it holds 1"):
        assert cm.check(MODEL, [{"size": 2, "a": 1, "x": 0, "expect": "c"}])["failed"].all()


@pytest.mark.parametrize("form", [list, pd.DataFrame])
def test_an_interrupted_check_holds_the_finished_rows(form):
    cells = ["a=0", "", "a=1", "a=0"]
    rows = [{"fix": fix, "expect": "b", "note": k} for k, fix in enumerate(cells)]
    with pytest.raises(KeyboardInterrupt) as caught:
        cm.check("a, b\nb, a", form(rows), engine=Interrupted())
    finished = caught.value.finished
    assert finished["note"].to_dict() == {0: 0, 3: 3}
    assert finished["verdict"].tolist() == ["never", "never"]
    assert "Interrupted, so this lacks 2 of 4 rows." in repr(finished)
