import subprocess
import sys

from tests.cases import inputs
from tests.cli.running import run, written


def test_the_integer_alone(erbb):
    assert run("count", erbb) == (0, "3\n", "")
    assert run("count", erbb, "--fix", "EGF=0", "--engine", "pyboolnet").out == "2\n"
    settings = ["--timeout", "60", "--max-memory", "64", "--no-progress"]
    assert run("count", erbb, "--fix", "EGF = 1", "--fix", "EGF=1", *settings).out == "1\n"


def test_every_digit_of_a_huge_count(tmp_path):
    out = run("count", written(tmp_path, inputs(14_400))).out.strip()
    assert len(out) == 4335
    assert int(out[:4000]) * 10**335 + int(out[4000:]) == 2**14_400


def test_a_named_format(tmp_path):
    model = written(tmp_path, "A* = B\nB* = A", "model.txt")
    assert run("count", model, "--model-format", "booleannet").out == "2\n"


def test_as_a_module(erbb):
    done = subprocess.run(
        [sys.executable, "-m", "colomoto_modules", "count", erbb], capture_output=True
    )
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"3", b"")


def test_only_fixed_points(tmp_path):
    model = written(tmp_path, "a, a\nb, a & !b")
    assert [run("count", model, *flags).out for flags in ([], ["--only-fixed-points"])] == [
        "2\n",
        "1\n",
    ]
