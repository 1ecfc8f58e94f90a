import json

from tests.cases import LEVELS, THREE_LAYERS
from tests.cli.running import run, written
from tests.oracle import relay

TABLE = """\
2 attractors: 1 fixed point, 1 cyclic
Free inputs: E
Fixed: k=1

attractor  1  2
states     1  2
---------------
a          0  *
E          0  1
The same in all shown:
k          1  1

* changes within the attractor
"""
FORMULA = json.dumps(
    {"=1+1": [[{"=1+1": 0}], [{"=1+1": 1}]], "size": [[], [{}]], "\x1b[2J": [[{}], []]}
)


def test_the_table(tmp_path):
    model = written(tmp_path, "a, E & k & !a\nk, 0")
    assert run("attractors", model, "--fix", "k=1") == (0, TABLE, "")
    assert "states" not in run("attractors", model, "--no-sizes").out


def test_a_table_says_when_it_is_cut_and_wraps_when_it_is_wide(tmp_path):
    model = written(tmp_path, relay(10))
    out = run("attractors", model).out
    assert out.startswith("144 attractors: 1 fixed point, 143 cyclic\nShowing the first 20;")
    lines = run("attractors", model, "--limit", "0").out.splitlines()
    numbers = [n for line in lines if line.startswith("attractor ") for n in line.split()[1:]]
    assert numbers == list(map(str, range(1, 145)))
    assert max(map(len, lines)) <= 100


def test_json(tmp_path):
    model = written(tmp_path, THREE_LAYERS)
    found = json.loads(run("attractors", model, "--format", "json").out)
    assert found == {
        "count": 2,
        "fixed_points": 1,
        "listed": 2,
        "variables": list(THREE_LAYERS),
        "inputs": [],
        "fix": {},
        "attractors": [
            {
                "is_fixed_point": size == 1,
                "size": size,
                "pattern": dict(zip(THREE_LAYERS, values, strict=True)),
            }
            for size, values in [(1, (0, 0, 0, 1, 0, 0)), (4, (1, 1, "*", "*", 0, 0))]
        ],
    }
    cut = run("attractors", model, "--format", "json", "--limit", "1", "--no-sizes")
    assert [entry["size"] for entry in json.loads(cut.out)["attractors"]] == [None]
    assert cut.err == "colomoto-modules: listed the first 1 of 2 attractors\n"


def test_csv_with_either_engine(tmp_path):
    model = written(tmp_path, THREE_LAYERS)
    expected = "attractor,size,x1,x2,x3,x4,x5,x6\n1,1,0,0,0,1,0,0\n2,4,1,1,*,*,0,0\n"
    for engine in ("native", "pyboolnet"):
        assert run("attractors", model, "--format", "csv", "--engine", engine) == (0, expected, "")


def test_levels(tmp_path):
    model = written(tmp_path, LEVELS, "model.mnet")
    out = run("attractors", model, "--format", "csv", "--levels").out
    assert out == "attractor,size,E,X,Y\n1,1,0,0,0\n2,4,1,1..2,*\n"
    out = run("attractors", model, "--format", "csv", "--fix", "X=2", "--fix", "E=0").out
    assert out == "attractor,size,E,X_b1,X_b2,Y\n1,1,0,1,1,1\n"


def test_names_stay_text(tmp_path):
    model = written(tmp_path, FORMULA, "model.primes")
    assert run("attractors", model, "--format", "csv").out.startswith("attractor,size_,'=1+1,size,")
    assert "\x1b" not in run("attractors", model).out + run("modules", model).out


def test_a_list_too_long_is_refused(tmp_path):
    status, out, err = run("attractors", written(tmp_path, relay(60)), "--format", "csv")
    assert (status, out) == (1, "")
    assert "4,052,739,537,881 attractors are too many to list" in err
