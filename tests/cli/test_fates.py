import pytest

from tests.cli.running import run, written

RACE = {"a": "a | !b", "b": "b | !a"}


def test_a_table(tmp_path):
    done = run("fates", written(tmp_path, RACE), "--markers", "a,b", "--start=*=0", "--start=a=0.5")
    assert [line.split() for line in done.out.splitlines()] == [
        ["a", "b", "probability", "low", "high", "method"],
        ["0", "1", "0.25", "0.25", "0.25", "exact"],
        ["1", "0", "0.75", "0.75", "0.75", "exact"],
    ]


def test_csv_and_a_chart_of_named_phenotypes(tmp_path):
    options = ["--phenotype", "@on=a", "--fix", "a=1", "--method", "sample", "--runs", 20]
    files = ["--format", "csv", "--barchart", tmp_path / "fates.png"]
    done = run("fates", written(tmp_path, RACE), *options, *files)
    name, chance, low, high, method = done.out.splitlines()[1].split(",")
    assert (name, chance, high, method) == ("'@on", "1.0", "1.0", "sample")
    assert float(low) == pytest.approx(20 / (20 + 1.96**2), abs=1e-4)
    assert (tmp_path / "fates.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("start", "message"), [("a", "give it a value"), ("a=yes", "a must be 0, 1")]
)
def test_a_bad_start(tmp_path, start, message):
    done = run("fates", written(tmp_path, RACE), "--markers", "a", "--start", start)
    assert done.status
    assert message in done.err
