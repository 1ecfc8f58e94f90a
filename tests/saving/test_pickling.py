import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter

import pytest

import colomoto_modules as cm
from colomoto_modules.wrappers import unwrap
from tests.cases import ENGINES, THREE_LAYERS, Exhaustive, inputs
from tests.saving.keeping import SAMPLES, listed, no_solving


def repickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("engine", [*ENGINES.values(), "pyboolnet", Exhaustive()], ids=range(4))
def test_a_result_that_has_been_used(engine):
    before = cm.solve(THREE_LAYERS, engine, timeout=50).where("x1 | !x5")
    seen = listed(before), [attractor.size for attractor in before]
    after = repickled(before)
    with no_solving():
        assert (listed(after), [attractor.size for attractor in after]) == seen
    assert after.phenotypes(["x3"]).equals(before.phenotypes(["x3"]))
    assert list(after) == list(before) == repickled(list(before))
    assert repr(repickled(before[-1].explain())) == repr(before[-1].explain())


def test_a_large_result_is_a_small_pickle_with_the_same_order():
    before = cm.solve(inputs(60) | {"o": "i0 & !o"})
    assert len(pickle.dumps(before)) < 20_000
    after = repickled(before)
    assert listed([*after[:30], after[-1]]) == listed([*before[:30], before[-1]])


def test_attractors_that_travel_together_share_their_network():
    first, second = repickled(cm.solve(THREE_LAYERS)[:2])
    assert unwrap(first).problem is unwrap(second).problem


def test_a_restored_result_keeps_the_order_of_its_file():
    result = cm.restore(SAMPLES / "result.json")
    assert listed(repickled(result)) == listed(result)


def assert_work_passes_through(executor):
    result = executor.submit(cm.solve, THREE_LAYERS).result()
    expected = cm.solve(THREE_LAYERS)
    assert list(result) == list(expected)
    assert list(executor.map(attrgetter("size"), result)) == [a.size for a in expected]
    narrowed = executor.submit(cm.AttractorSet.where, result, "x1").result()
    assert list(narrowed) == list(expected.where("x1"))


def test_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_work_passes_through(pool)


def test_a_dask_worker():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(n_workers=1, threads_per_worker=1, **local) as client:
        assert_work_passes_through(client.get_executor())
