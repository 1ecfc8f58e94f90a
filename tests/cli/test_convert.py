import pytest

import colomoto_modules as cm
from tests.adapters.writers.comparing import EXTENSIONS, assert_same_rules
from tests.adapters.writers.samples import BOOLEAN, with_timing
from tests.cli.running import run, written


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_it_writes_each_format_in_silence(extension, tmp_path):
    output = tmp_path / f"out{extension}"
    assert run("convert", written(tmp_path, BOOLEAN), output) == (0, "", "")
    assert_same_rules(cm.load(BOOLEAN), cm.load(output))


def test_the_format_may_be_named(tmp_path):
    run("convert", written(tmp_path, "a, !a"), tmp_path / "out.txt", "--format", "mnet")
    assert (tmp_path / "out.txt").read_text() == "a <- !a\n"


@pytest.mark.filterwarnings("default")
def test_only_a_loss_gets_a_warning(tmp_path):
    source = with_timing(tmp_path).source
    assert run("convert", source, tmp_path / "out.bnd") == (0, "", "")
    status, _, err = run("convert", source, tmp_path / "out.zginml")
    assert status == 0
    assert "out.zginml: GINsim has no rates, so they are dropped" in err


def test_an_unknown_extension_is_an_error(tmp_path):
    status, _, err = run("convert", written(tmp_path, "a, !a"), tmp_path / "out.pdf")
    assert status == 1
    assert "end it in .sbml" in err
