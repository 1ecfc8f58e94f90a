import json

import pytest

import colomoto_modules as cm
from tests.cli.running import run, written

GATE = "a, b\nb, a\nc, c\nd, d\nout, a & !c | d"


@pytest.fixture
def command(tmp_path):
    return lambda *arguments: run("interventions", written(tmp_path, GATE), "--target", *arguments)


def test_formats(command):
    assert command("out").out.endswith("   1  d=1\n   2  a=1, c=0\n   2  b=1, c=0\n")
    assert command("out", "--format", "csv").out == "size,a,b,c,d\n1,,,,1\n2,1,,0,\n2,,1,0,\n"
    options = ["--fix", "d=0", "--exclude", "a", "--values", "0", "--max-size", "3"]
    assert json.loads(command("out = 0", *options, "--format", "json").out) == {
        "target": "out = 0",
        "fix": {"d": 0},
        "candidates": ["b", "c"],
        "values": [0],
        "max_size": 3,
        "interventions": [{"b": 0}],
    }
    empty = command("out", "--variables", "a,b", "--format", "json")
    assert (empty.status, json.loads(empty.out)["interventions"]) == (0, [])


def test_jobs(command):
    assert command("out", "--jobs", "2") == command("out")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["ot"], "Did you mean 'out'?"),
        (["out", "--timeout", "0"], "ran out of time"),
        (["out", "--engine", "pyboolnet"], "need the native engine"),
    ],
)
def test_an_error_prints_no_answer(command, arguments, words):
    status, out, err = command(*arguments)
    assert (status, out) == (1, "") and words in err


def test_version():
    assert run("--version") == (0, f"colomoto-modules {cm.__version__}\n", "")
