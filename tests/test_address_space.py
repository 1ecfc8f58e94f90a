"""Under ``ulimit -v``, as clusters set it."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")

START = """
import resource, threading
resource.setrlimit(resource.RLIMIT_AS, ({0} << 20, {0} << 20))
import colomoto_modules as cm
from tests.oracle import ring
"""


def run(mebibytes, code):
    command = [sys.executable, "-c", START.format(mebibytes) + code]
    done = subprocess.run(command, cwd=Path(__file__).parent.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("mebibytes", [1024, 2048])
def test_fifty_results_fit(mebibytes):
    code = """
results = [cm.solve(ring(n) | {"a0": f"!a{n - 1}"}) for n in range(13, 213, 4)]
print([r[0].size for r in results[:3]], sum(r.count() for r in results))
print(len(open("/proc/self/status").read().split("Threads:")[1].split()[0]))
"""
    assert run(mebibytes, code).splitlines() == ["[26, 34, 42] 50", "1"]


def test_past_the_limit_there_is_an_error():
    code = """
from random import Random
from tests.oracle import random_rule
random, names = Random(0), [f"x{i}" for i in range(300)]
try:
    cm.solve({name: random_rule(random, random.sample(names, 5)) for name in names})
except cm.LimitError as error:
    print(error)
print(cm.solve(ring(13)).count())
"""
    message, count = run(480, code).splitlines()
    assert "480 MiB" in message and "ulimit -v" in message and "module of x" in message
    assert count == "2"
