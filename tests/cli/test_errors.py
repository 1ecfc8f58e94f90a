import subprocess
import sys

import pytest

from tests.cli.running import run, written
from tests.oracle import relay, ring

MISTAKES = {
    "Did you mean 'EGF'?": ["--fix", "egf=1"],
    "EGF must be 0 or 1, not 2": ["--fix", "EGF=2"],
    "fix gives EGF two values": ["--fix", "EGF=0", "--fix", "EGF=1"],
    "ran out of time after 0 s": ["--timeout", "0"],
    "timeout must be a number of seconds": ["--timeout", "nan"],
    "nonsense": ["--model-format", "nonsense"],
}
MISUSES = {
    "give it a value": ["--fix", "EGF"],
    "found nothing": ["--fix", ""],
    "invalid choice": ["--engine", "other"],
    "expected a whole number": ["--max-memory", "1G"],
    "unrecognized arguments": ["--time", "1"],
}


def check_error(done, message):
    assert (done.status, done.out) == (1, "")
    [line] = done.err.splitlines()
    assert line.startswith("colomoto-modules: error: ")
    assert message in line


@pytest.mark.parametrize("command", ["attractors", "count", "modules"])
def test_a_mistake_is_one_line(command, erbb, tmp_path):
    for message, options in MISTAKES.items():
        check_error(run(command, erbb, *options), message)
    check_error(run(command, tmp_path / "absent.bnet"), "absent.bnet")
    check_error(run(command, written(tmp_path, "a, b\nb, (a")), "model.bnet, line 2")
    for message, options in MISUSES.items():
        status, out, err = run(command, erbb, *options)
        assert (status, out) == (2, "")
        assert message in err


def test_usage(erbb):
    assert run().status == run("attractors", erbb, "--limit", "-1").status == 2
    assert "{table,json,csv}" in run("attractors", "--help").out


def test_a_module_too_large_for_the_engine(tmp_path):
    model = written(tmp_path, ring(40))
    check_error(run("count", model, "--engine", "pyboolnet"), "Use engine='native'")


def test_a_reader_that_leaves_early_causes_no_traceback(tmp_path):
    command = ["attractors", written(tmp_path, relay(14)), "--format", "json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "colomoto_modules", *command], **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 1
