import pytest

from tests.cases import LEVELS
from tests.cli.running import run, written

SWITCH = "S, S\nM, S | M\nP, M & !P"
TABLE = """\
3 attractors: 1 fixed point, 2 cyclic
Free inputs: S

M  P  attractors
0  0           1
1  *           2
"""


def test_the_table(tmp_path):
    assert run("phenotypes", written(tmp_path, SWITCH), "--markers", "M,P") == (0, TABLE, "")


def test_named_phenotypes_as_csv(tmp_path):
    named = ["--phenotype", "@high=X >= 1", "--format", "csv"]
    out = run("phenotypes", written(tmp_path, LEVELS, "model.mnet"), *named).out
    assert out == "phenotype,count\n'@high,1\nnone,1\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "--markers --phenotype is required"),
        (["--markers", "m"], "Did you mean 'M'"),
        (["--phenotype", "M >= 1"], "expected a name, '=' and a formula"),
        (["--phenotype", "a=M", "--phenotype", "a=P"], "gives a two values"),
        (["--markers", "M", "--start", "M=2"], "M must be 0, 1"),
    ],
)
def test_errors(tmp_path, arguments, cause):
    status, out, err = run("phenotypes", written(tmp_path, SWITCH), *arguments)
    assert status and not out and cause in err


def test_an_initial_state(tmp_path):
    model = written(tmp_path, SWITCH)
    assert run("count", model, "--reachable-from", "M=1") == (0, "2\n", "")
    assert run("count", model, "--start", "M=0", "--start", "S=0") == (0, "1\n", "")
    assert "Reachable from: M=1\n" in run("attractors", model, "--start", "M=1").out
    out = run("phenotypes", model, "--markers", "M", "--start", "S=1", "--format", "csv").out
    assert out == "M,count\n1,1\n"


@pytest.mark.filterwarnings("default")
def test_a_knockout_that_may_start_on_is_mentioned(tmp_path):
    asked = ["count", written(tmp_path, SWITCH), "--fix", "S=0", "--start", "M=0"]
    assert "warning: 1 attractor can be reached only if" in run(*asked).err
    assert run(*asked, "--start", "S=*") == (0, "2\n", "")


def test_a_table_has_levels_and_fix_takes_a_range(tmp_path):
    out = run("attractors", written(tmp_path, LEVELS, "model.mnet"), "--fix", "X=1..2").out
    assert "Fixed: X=1..2\n" in out and "_b1" not in out
