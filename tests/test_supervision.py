"""Timeouts, Ctrl-C, memory, threads and depth."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.supervision import supervised, working_on
from tests.oracle import random_network, random_rule, relay


def chaotic(size):
    """A random network with four regulators a variable, far beyond any exact method."""
    random, names = Random(1), [f"g{i}" for i in range(size)]
    return {name: random_rule(random, random.sample(names, 4)) for name in names}


def negative_ring(size):
    return {f"x{i}": f"x{i - 1}" if i else f"!x{size - 1}" for i in range(size)}


def test_a_timeout_names_the_module_and_the_next_call_works():
    with pytest.raises(TimeoutError, match=r"module of g\d+, .*variables\).*timeout.*fix"):
        cm.solve(chaotic(300), timeout=2)
    assert cm.solve(relay(3)).count() == 5


def test_a_timeout_blames_no_module_that_is_not_at_fault():
    def work(slow):
        for i in count():
            working_on([min(i, 1)], ["slow", "quick"])
            time.sleep(slow if i == 0 else 0.001)

    with pytest.raises(TimeoutError, match="module of slow"):
        supervised(lambda: work(0.4), 0.6)
    with pytest.raises(TimeoutError, match=r"many modules, none of which stands out.*a part"):
        supervised(lambda: work(0), 1)


def test_a_timeout_stops_a_lazy_state_set():
    """A negative ring reduces to one variable at once, but its closure takes a step a state."""
    rules = negative_ring(4000)
    [attractor] = cm.solve(rules, timeout=3)
    with pytest.raises(TimeoutError, match="module of"):
        _ = attractor.size
    assert attractor.witness.keys() == rules.keys()


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_call_and_the_next_call_works():
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            cm.solve(chaotic(300))
    finally:
        signal.signal(signal.SIGINT, usual)
    assert cm.solve(relay(3)).count() == 5


def test_the_memory_cap_ends_in_a_limit_error():
    with pytest.raises(cm.LimitError, match=r"memory limit of 8 MiB.*module of g\d+.*max_memory"):
        cm.solve(chaotic(300), max_memory=8 << 20)
    assert cm.solve(negative_ring(30), max_memory=8 << 20)[0].size == 60


@pytest.mark.parametrize("timeout", [-1, float("nan"), "5"])
def test_a_meaningless_timeout_is_refused(timeout):
    with pytest.raises(ValueError, match="timeout must be"):
        cm.solve(relay(1), timeout=timeout)


def test_no_depth_overflows_a_stack():
    assert cm.solve(negative_ring(5000)).count() == 1
    nested = "(" * 3000 + "t" + "".join(f" & u{i})" for i in range(3000))
    assert cm.solve({"t": nested}).count() == 2**3000 + 1


def test_two_threads_solve_at_once_and_share_a_result():
    networks = [random_network(Random(seed)) for seed in range(40)]
    symbolic = Tuning(small_variables=0)

    def sizes(rules):
        return [attractor.size for attractor in cm.solve(rules, engine=symbolic)]

    shared = cm.solve(relay(8), engine=symbolic)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(sizes, networks)) == [sizes(rules) for rules in networks]
        assert sum(pool.map(lambda a: a.size, shared)) == sum(a.size for a in cm.solve(relay(8)))


def test_many_solves_keep_nothing():
    def solve_some(sizes):
        for size in sizes:
            assert cm.solve(negative_ring(size))[0].size == 2 * size
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = solve_some([13] * 5)
        assert solve_some([13, 14, 15, 16] * 15) - before < 50_000
    finally:
        tracemalloc.stop()


def test_the_order_is_the_same_in_every_process():
    code = (
        "import colomoto_modules as cm; from tests.oracle import *; from random import Random\n"
        "from colomoto_modules.engines.native.tuning import Tuning\n"
        "for engine in (Tuning(), Tuning(small_variables=0)):\n"
        "    for rules in (relay(25), *(random_network(Random(s), 20) for s in range(15))):\n"
        "        print([a.witness for a in cm.solve(rules, engine)[:20]])"
    )
    root = os.path.dirname(os.path.dirname(__file__))
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=root, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert outputs[0] == outputs[1] and outputs[0].count(b"\n") == 32


def test_the_interpreter_exits_cleanly_after_a_timeout(tmp_path):
    model = tmp_path / "chaotic.bnet"
    model.write_text("\n".join(f"{name}, {rule}" for name, rule in chaotic(300).items()))
    script = (
        "import sys, colomoto_modules as cm\n"
        "try: cm.solve(sys.argv[1], timeout=1.5, max_memory=2**28)\n"
        "except TimeoutError: sys.exit(7)"
    )
    command = ["-m", "colomoto_modules", "count", model, "--timeout", "1.5"]
    for arguments, status in [(["-c", script, model], 7), (command, 1)]:
        done = subprocess.run([sys.executable, *arguments], capture_output=True)
        assert done.returncode == status, done.stderr


def test_lists_can_be_pickled():
    rules = {"a": "!a & !b", "b": "!a & !b"}
    [cover] = pickle.loads(pickle.dumps(cm.attractors(rules)))
    assert cover.count() == 3


def test_a_warning_of_the_working_thread_points_at_the_user_s_line():
    with pytest.warns(UserWarning, match="has no rule") as caught:
        cm.solve("ERK, erk", timeout=600)
    assert [warning.filename for warning in caught] == [__file__]
