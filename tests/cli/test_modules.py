from tests.cases import THREE_LAYERS
from tests.cli.running import run, written

TABLE = """\
3 strong modules of 6 variables

module  size  variables
     1     2  x1, x2
     2     2  x3, x4  <- 1
     3     2  x5, x6  <- 2
"""


def test_the_table(tmp_path):
    assert run("modules", written(tmp_path, THREE_LAYERS)) == (0, TABLE, "")


def test_a_mutation_splits_a_module(erbb):
    assert run("modules", erbb).out.startswith("14 strong modules of 20 variables")
    assert run("modules", erbb, "--fix", "IGF1R=0").out.startswith("17 strong modules")
