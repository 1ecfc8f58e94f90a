"""Real workers, when a call is stopped, when the command is killed, and when they are killed."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import pytest

import colomoto_modules as cm
from colomoto_modules import executors
from colomoto_modules.executors import results_in_order
from colomoto_modules.questions.interventions import search
from colomoto_modules.supervision import checkpoint, supervised
from tests.cases import Exhaustive

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

PATIENCE = 60
"""Seconds for what takes a moment. A task that is not stopped lasts twice as long."""


def wait_for(is_so):
    deadline = time.monotonic() + PATIENCE
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def long_task(begun, *_):
    begun.touch()
    deadline = time.monotonic() + 2 * PATIENCE
    while time.monotonic() < deadline:
        checkpoint()
        time.sleep(0.01)


class Slow:
    """An engine that takes minutes for a cycle of two variables."""

    def __init__(self, begun):
        self.begun = begun

    def attractors(self, module):
        if len(module.variables) == 2:
            long_task(self.begun)
        return Exhaustive().attractors(module)


@contextmanager
def ctrl_c_once(begun, waits=(True,)):
    def press():
        wait_for(lambda: begun.exists() and waits)
        os.kill(os.getpid(), signal.SIGINT)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=press).start()
            yield
    finally:
        signal.signal(signal.SIGINT, usual)


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def running_executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(1) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            yield pool
    else:
        distributed = pytest.importorskip("distributed")
        local = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
        size = {"processes": False, "n_workers": 1, "threads_per_worker": 1}
        with distributed.Client(**local, **size) as client:
            yield client.get_executor()


class NoFolder:
    def gettempdir(self):
        raise FileNotFoundError


@pytest.fixture
def executor(running_executor, monkeypatch):
    """Dask's workers see no file of ours, as if they were on another machine."""
    if not isinstance(running_executor, ThreadPoolExecutor | ProcessPoolExecutor):
        monkeypatch.setattr(executors, "tempfile", NoFolder())
    return running_executor


def test_ctrl_c_frees_the_worker_of_a_screen(executor, tmp_path, calls_of):
    """Ctrl-C comes once all tasks are handed over: Dask cannot cancel one that is half way in."""
    with ctrl_c_once(begun := tmp_path / "begun", calls_of("colomoto_modules.executors.wait")):
        cm.screen("a, b\nb, a", [{}] * 20, ["a"], executor, engine=Slow(begun))
    assert executor.submit(abs, -1).result(PATIENCE) == 1
    assert cm.screen("a, b\nb, a", [{}], ["a"], executor)["a"].tolist() == [0, 1]


def test_ctrl_c_frees_the_worker_of_fates(executor, tmp_path):
    settings = {"method": "sample", "runs": 10**6, "executor": executor}
    with ctrl_c_once(begun := tmp_path / "begun"):
        cm.fates("a, b\nb, !a", {}, ["a"], engine=Slow(begun), **settings)
    assert executor.submit(abs, -1).result(PATIENCE) == 1


def test_a_timeout_frees_the_worker_of_any_task_with_checkpoints(executor, tmp_path):
    def work():
        return list(
            results_in_order(executor, partial(partial, long_task, tmp_path / "begun"), range(20))
        )

    with pytest.raises(TimeoutError):
        supervised(work, 0.3)
    assert executor.submit(abs, -1).result(PATIENCE) == 1


def test_ctrl_c_frees_the_worker_of_a_search(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "verify", lambda *_: long_task(tmp_path / "begun"))
    with ThreadPoolExecutor(1) as pool:
        with ctrl_c_once(tmp_path / "begun"):
            cm.interventions("a, b\nb, a", "a", executor=pool)
        assert pool.submit(abs, -1).result(PATIENCE) == 1


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_worker_that_was_forked_during_a_call_keeps_its_own_timeouts(tmp_path):
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        supervised(lambda: pool.submit(abs, -1).result(), None)
        with pytest.warns(UserWarning, match="ran out of time"):
            cm.screen("a, b\nb, a", [{}], ["a"], pool, 0.05, engine=Slow(tmp_path / "begun"))


class KilledAt(ProcessPoolExecutor):
    """Its worker gets SIGKILL in place of the first job that is chosen."""

    def __init__(self, is_chosen):
        super().__init__(1, get_context("spawn"))
        self.is_chosen = is_chosen

    def submit(self, *call):
        if self.is_chosen(call[-1]):
            return super().submit(signal.raise_signal, signal.SIGKILL)
        return super().submit(*call)


def test_a_killed_worker_loses_no_finished_row():
    rules, mutants = "a, b\nb, a", [{}, {"a": 0}, {"a": 1}]
    with (
        KilledAt(lambda job: "a=1" in repr(job)) as pool,
        pytest.warns(UserWarning, match="1 of 3"),
    ):
        table = cm.screen(rules, mutants, ["b"], pool)
    assert table[["b", "status"]].values.tolist() == [
        *([b, "ok"] for b in (0, 1, 0)),
        [None, "failed"],
    ]


def test_a_killed_worker_loses_no_finished_size():
    pool = KilledAt(lambda block: block.members.shape[1] == 2)
    with pool, pytest.raises(BrokenExecutor) as caught:
        cm.interventions("a, a\nb, b\nc, c\nout, a & b | c", "out", executor=pool)
    assert (caught.value.finished, caught.value.finished.max_size) == ([{"c": 1}], 1)


COMMAND = """
from colomoto_modules.cli.jobs import start_pool
with start_pool(2) as pool:
    pool.submit(exec, "import os, time; print(os.getpid(), flush=True); time.sleep(600)").result()
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_the_workers_end_with_a_killed_command(name):
    """The output ends only when the command and its worker have both ended."""
    arguments = [sys.executable, "-c", COMMAND]
    with subprocess.Popen(arguments, cwd=Path(__file__).parents[1], stdout=subprocess.PIPE) as run:
        worker = int(run.stdout.readline())
        run.send_signal(getattr(signal, name))
        try:
            run.communicate(timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            with suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
            raise
