import pickle
import warnings
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import colomoto_modules as cm
from colomoto_modules.questions.interventions import search
from tests.cases import LEVELS, inputs

GATE = "a, b\nb, a\nc, c\nd, d\nout, a & !c | d"
ANSWER = [{"d": 1}, {"a": 1, "c": 0}, {"b": 1, "c": 0}]


def all_of(count):
    """Every input must be on, so a search finds nothing below that size."""
    return inputs(count) | {"out": " & ".join(inputs(count))}


def test_it_is_a_read_only_sequence_of_dicts_for_fix():
    found = cm.interventions(GATE, "out")
    assert (list(found), len(found), found[-1], found[1:]) == (ANSWER, 3, ANSWER[-1], ANSWER[1:])
    assert {"c": 0, "a": 1} in found and found.max_size == 2
    found[0].clear()
    assert found == ANSWER == pickle.loads(pickle.dumps(found))
    for held in found:
        assert {a.pattern["out"] for a in cm.solve(GATE, fix=held)} == {1}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"max_size": 0}, []),
        ({"max_size": 1}, ANSWER[:1]),
        ({"max_size": 10**9}, ANSWER),
        ({"variables": ["c", "b"]}, ANSWER[2:]),
        ({"variables": ["c", "b", "out"]}, [{"out": 1}, *ANSWER[2:]]),
        ({"variables": []}, []),
        ({"exclude": "c"}, ANSWER[:1]),
        ({"values": (1,)}, ANSWER[:1]),
        ({"values": 0, "fix": {"a": 1}}, [{"c": 0}]),
        ({"fix": {"d": 0}}, ANSWER[1:]),
        ({"fix": {"d": 1}}, [{}]),
    ],
)
def test_candidates(arguments, expected):
    assert cm.interventions(GATE, "out", **arguments) == expected


@pytest.mark.parametrize(("target", "expected"), [({}, [{}]), ("a | !a", [{}]), ("a & !a", [])])
def test_a_constant_target(target, expected):
    assert cm.interventions(GATE, target) == expected


def test_a_multi_valued_variable_is_held_at_a_level():
    network = cm.load(LEVELS, "mnet")
    assert cm.interventions(network, "!Y") == [{"E": 0}, {"X": 0}, {"X": 1}]
    assert cm.interventions(network, "!Y", values=[1]) == [{"X": 1}]
    assert cm.interventions(network, "!Y", exclude=["X_b2"]) == [{"E": 0}]
    assert cm.interventions(network, "!Y", fix={"X": "1..2"}) == [{"E": 0}]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"target": "Out"}, cm.ModelError, "target: .*Did you mean 'out'"),
        ({"exclude": ["cc"]}, cm.ModelError, "exclude: .*Did you mean 'c'"),
        ({"variables": ["c"], "exclude": "c"}, cm.ModelError, "none is left to hold"),
        ({"max_size": -1}, ValueError, "max_size must be"),
        ({"max_size": 1.5}, ValueError, "max_size must be"),
        ({"values": (2,)}, ValueError, "values must be"),
        ({"values": ()}, ValueError, "values must be"),
        ({"executor": 4}, TypeError, "executor must be"),
        ({"timeout": -1}, ValueError, "timeout must be"),
    ],
)
def test_bad_arguments(arguments, error, words):
    with pytest.raises(error, match=words):
        cm.interventions(GATE, **{"target": "out"} | arguments)


def test_tables():
    found = cm.interventions(GATE, {"out": 1})
    assert found.to_dataframe().to_csv(index=False).split() == [
        "size,a,b,c,d",
        "1,,,,1",
        "2,1,,0,",
        "2,,1,0,",
    ]
    assert repr(found).splitlines() == [
        "3 minimal interventions of size 2 or less force out=1",
        "Candidates: 4 variables, knocked out or over-expressed",
        "Found: 1 of size 1, 2 of size 2",
        "",
        "size  intervention",
        "   1  d=1",
        "   2  a=1, c=0",
        "   2  b=1, c=0",
    ]
    assert found._repr_html_().count("<tr>") == 4
    assert "No intervention is needed" in repr(cm.interventions(GATE, "out", fix={"d": 1}))
    none = cm.interventions(GATE, "out", 0)
    assert "No intervention of size 0 or less" in none._repr_html_() and none.to_dataframe().empty


def test_a_long_table_says_what_it_leaves_out():
    found = cm.interventions(all_of(40), "!out")
    assert len(found) == len(found.to_dataframe()) == 40
    assert "and 10 more" in repr(found) and "and 10 more" in found._repr_html_()


@pytest.mark.filterwarnings("ignore:The inplace keyword")
def test_strategies():
    types = pytest.importorskip("algorecell_types")
    strategies = cm.interventions(GATE, "out").to_strategies()
    assert strategies.perturbations() == {(types.PermanentPerturbation(h),) for h in ANSWER}
    assert len(strategies.as_table().data) == 3


def test_executors_give_the_same_answer(erbb, monkeypatch):
    expected = cm.interventions(erbb, "!pRB", 3)
    assert len(expected) > 5
    monkeypatch.setattr(search, "WIDEST", 8)
    monkeypatch.setattr(search, "NARROWEST", 8)
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with pool:
            assert cm.interventions(erbb, "!pRB", 3, executor=pool, timeout=600) == expected


def test_dask():
    distributed = pytest.importorskip("distributed")
    local = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(processes=False, n_workers=1, **local) as client:
        assert cm.interventions(GATE, "out", executor=client.get_executor()) == ANSWER


@pytest.mark.parametrize("size", [0, 2])
def test_a_timeout_holds_the_finished_sizes(size):
    class Stalling(ThreadPoolExecutor):
        def submit(self, *call):
            return Future() if call[-1].members.shape[1] == size else super().submit(*call)

    cm.interventions(GATE, "out")  # Imports are not to count against the timeout.
    with Stalling(1) as pool, pytest.raises(TimeoutError, match="ran out of time") as caught:
        cm.interventions(GATE, "out", executor=pool, timeout=size)
    finished = pickle.loads(pickle.dumps(caught.value)).finished
    if size:
        assert (finished, finished.max_size) == (ANSWER[:1], 1)
        assert "complete up to size 1, with 1 intervention" in str(caught.value)
    else:
        assert finished is None


@pytest.mark.parametrize("error", [KeyboardInterrupt(), BrokenExecutor("a worker was killed")])
def test_an_interrupted_search_holds_the_finished_sizes(error):
    class Failing(ThreadPoolExecutor):
        def submit(self, *call):
            if call[-1].members.shape[1] == 2:
                raise error
            return super().submit(*call)

    with Failing(1) as pool, pytest.raises(type(error)) as caught:
        cm.interventions(GATE, "out", executor=pool)
    assert (caught.value.finished, caught.value.finished.max_size) == (ANSWER[:1], 1)


def parity(count):
    """Any input can mend the last variable, but only all of them together force it."""
    return inputs(count) | {"p0": "i0"} | {f"p{k}": f"i{k} ^ p{k - 1}" for k in range(1, count)}


@pytest.mark.parametrize("max_memory", [1 << 20, 4 << 30])
def test_a_search_that_cannot_fit_is_refused_early(max_memory):
    with pytest.raises(cm.LimitError, match="Lower max_size, narrow the variables") as caught:
        cm.interventions(parity(40), "p39", 12, variables=inputs(40), max_memory=max_memory)
    assert caught.value.finished == [] and 2 <= caught.value.finished.max_size <= 3


def test_a_forecast_lets_a_search_that_fits_go_on(monkeypatch):
    monkeypatch.setattr(search, "FORECAST_FROM", 20)
    monkeypatch.setattr(search, "SAMPLE", 20)
    found = cm.interventions(parity(9), "p8", 20, variables=inputs(9), max_memory=1 << 20)
    assert len(found) == 2**8 and all(sum(held.values()) % 2 for held in found)


@pytest.mark.parametrize("model", ["a, !b\nb, !a", "a, !b\nb, !a\nout, a"])
def test_a_target_that_leaves_no_candidate_gets_a_warning(model):
    with pytest.warns(UserWarning, match="only if you name them in variables="):
        assert cm.interventions(model, {"a": 1, "b": 0}) == []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cm.interventions(model, {"a": 1, "b": 0}, variables=["a"]) == [{"a": 1}]
        assert cm.interventions(model, "a | b") == [{}]
        assert cm.interventions(model, "a", values=[1], max_size=1, exclude=["a"]) == []


def test_a_row_used_as_a_fix_warns_that_it_lacks_the_fix_of_the_search():
    model = "out, a & b"
    row = cm.interventions(model, "out", fix={"b": 1}).to_dataframe().iloc[0]
    with pytest.warns(UserWarning, match="lacks what its whole table had. Fixed: b=1"):
        assert cm.solve(model, fix=row).count() == 2
