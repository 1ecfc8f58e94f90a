import csv
import io
import json
import os
from contextlib import redirect_stdout

import pytest

import colomoto_modules as cm
from colomoto_modules.cli import main
from colomoto_modules.cli.jobs import start_pool
from tests.cases import Exhaustive
from tests.cli.running import run, written

CSV = """\
mutant,EGF,pRB,count,share,status,error
wild type,1,1,1,1.0,ok,
"p21=1, CDK6=0",1,0,1,1.0,ok,
"""


def test_named_mutants(erbb):
    options = ["--markers", "EGF,pRB", "--fix", "EGF=1", "--mutant", "p21=1,CDK6=0"]
    assert run("screen", erbb, *options) == (0, CSV, "")


def test_all_single_mutants_by_default(erbb):
    table = cm.screen(erbb, [{}, *cm.mutants(erbb)], ["AKT1", "pRB"])
    out = run("screen", erbb, "--markers", "AKT1", "--markers", "pRB").out
    assert out == table.to_csv(index=False, lineterminator="\n")


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ("--reachable-from a=1 --reachable-from c=0", {"reachable_from": {"a": 1, "c": 0}}),
        ("--start a=0.25 --start *=0", {"start": {"a": 0.25, "*": 0}}),
        (
            "--start a=0.5 --method sample --runs 50 --seed 3",
            {"start": {"a": 0.5}, "method": "sample", "runs": 50, "seed": 3},
        ),
    ],
)
def test_named_phenotypes_from_a_start(options, arguments, tmp_path):
    model = written(tmp_path, "a, a\nb, a & !c | b\nc, a & !b | c")
    named = ["--phenotype", "death=b & !c", "--phenotype", "x=c", "--mutant", "c=0"]
    table = cm.screen(model, [{}, {"c": 0}], {"death": "b & !c", "x": "c"}, **arguments)
    expected = table.to_csv(index=False, lineterminator="\n")
    assert run("screen", model, *named, *options.split()) == (0, expected, "")


def test_a_name_that_a_spreadsheet_would_run_stays_text(erbb):
    assert ",'@on," in run("screen", erbb, "--phenotype", "@on=pRB", "--mutant", "EGF=1").out


def test_doubles_on_two_processes_with_a_heat_map(erbb, tmp_path):
    options = ["--markers", "pRB", "--variables", "ERa,MEK1,p27", "--double"]
    files = ["--output", tmp_path / "a.csv", "--heatmap", tmp_path / "a.svg"]
    assert run("screen", erbb, *options, *files, "--jobs", "2") == (0, "", "")
    assert (tmp_path / "a.csv").read_text() == run("screen", erbb, *options).out
    assert "the wild type and 18 mutants" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_each_mutant_is_written_as_it_is_done(erbb):
    sizes = []

    class Watched(io.StringIO):
        def flush(self):
            sizes.append(self.getvalue().count("\n"))

    with redirect_stdout(Watched()):
        main(["screen", str(erbb), "--markers", "EGF", "--variables", "EGF"])
    assert sorted(set(sizes)) == [1, 3, 4, 5]


def test_a_failure_is_a_marked_row_and_a_failed_exit(erbb):
    status, out, err = run(
        "screen", erbb, "--markers", "EGF", "--mutant", "X=0", "--mutant", "EGF=0"
    )
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [(row["count"], row["status"]) for row in rows[2:]] == [("", "failed"), ("2", "ok")]
    assert status == 1
    assert err.startswith("colomoto-modules: warning: no answer for 1 of 3 mutants")
    assert ",timeout," in run("screen", erbb, "--markers", "EGF", "--timeout", "0").out


def test_an_unknown_marker_writes_nothing(erbb, tmp_path):
    status, _, err = run("screen", erbb, "--markers", "RB", "--output", tmp_path / "a.csv")
    assert (status, list(tmp_path.iterdir())) == (1, [])
    assert "Did you mean 'pRB'" in err


def test_names_stay_text(tmp_path):
    name = "=SUM(1,2)"
    model = written(tmp_path, json.dumps({name: [[], [{}]]}), "model.primes")
    rows = list(csv.reader(io.StringIO(run("screen", model, "--markers", name).out)))
    assert (rows[0][1], rows[2][0]) == (f"'{name}", f"'{name}=0")


def test_knockouts_alone(erbb):
    out = run("screen", erbb, "--markers", "pRB", "--variables", "CDK4", "--knockouts").out
    assert {row["mutant"] for row in csv.DictReader(io.StringIO(out))} == {"wild type", "CDK4=0"}


class Fatal(Exhaustive):
    """An engine that ends its process when it meets the mutant in which a is 1."""

    def attractors(self, module):
        if module.variables == ("b",):
            os._exit(9)
        return super().attractors(module)


def test_a_killed_worker_fails_only_its_mutant():
    mutants, model = [{"a": 0}, {"a": 1}, {"b": 0}], "a, 0\nb, a & !b"
    with start_pool(2) as pool, pytest.warns(UserWarning, match="no answer for 1 of 3"):
        table = cm.screen(model, mutants, ["b"], pool, engine=Fatal())
    assert table["status"].tolist() == ["ok", "failed", "ok"]
    assert "the worker process ended with status 9" in table["error"][1]
