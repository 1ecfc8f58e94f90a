import pytest

from tests.cli.running import run, written


@pytest.fixture
def check(tmp_path):
    model = written(tmp_path, "a, a\nb, a & !b\nc, c | a")
    return lambda table, *flags: run("check", model, written(tmp_path, table, "t.csv"), *flags)


def test_the_status_is_0_only_if_every_expectation_is_always_met(check):
    assert check("fix,expect\na=1,c\na=0,\n").status == 0
    assert check("fix,expect\na=1,c\n,c\n").status == 1
    assert check("fix,expect\na=1,c\n,c\n", "--fix", "a=1").status == 0
    assert check("fix,expect\na=1,c\nx=1,\n").status == 1
    assert check("fix,expect\na=1,c\n", "--timeout", 0).status == 1
    status, _, err = check("fix,expect\na=1,\n")
    assert status == 1 and "nothing to check" in err


def test_the_table_has_lines_the_failures_first_and_a_score(check):
    assert check("fix,expect,note\na=1,c,\x1b[2J\n\na=1,b\n").out.splitlines() == [
        "line  fix  expect  note       verdict  met  attractors  instead",
        "4     a=1  b                  never    0    1           b=* in 1",
        "2     a=1  c       '\\x1b[2J'  always   1    1",
        "",
        "1 of 2 experiments passed: 1 never met.",
    ]


@pytest.mark.parametrize("jobs", [1, 2])
def test_csv_keeps_the_order_and_holds_no_formula(check, jobs):
    table = "fix,expect,@note\na=1,c,=1+1\na=1,b,-0.50\n"
    status, out, err = check(table, "--format", "csv", "--jobs", jobs)
    assert out.splitlines() == [
        "fix,expect,'@note,verdict,met,attractors,instead,failed,error",
        "a=1,c,'=1+1,always,1,1,,False,",
        "a=1,b,-0.50,never,0,1,b=* in 1,True,",
    ]
    assert (status, err) == (1, "colomoto-modules: 1 of 2 experiments passed: 1 never met.\n")


def test_a_carried_column_that_looks_like_settings_gets_a_warning(check):
    err = check("fix,expect,a\n,b | !b,1\n").err
    assert err.startswith("colomoto-modules: warning: ") and "carried along: 'a'" in err
