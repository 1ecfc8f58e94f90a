import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_names_come_from_remarks_or_numbers():
    text = ".v 4\n# 1 = wg\n.n 1 0\n1\n# En\n.n 2 0\n0\n# a remark\n.n 3 2 1 2\n1- 1\n-1 1\n"
    assert_means(read(text + "# 3 = stale\n.n 4 1 3\n0 1\n"), wg=1, En=0, x3="wg | En", x4="!x3")


def test_nodes_with_one_label_stay_apart():
    assert_means(read(".v 2\n.l 1 a\n.l 2 a\n.n 1 0\n1\n.n 2 0\n0\n"), a_1=1, a_2=0)


def test_an_empty_table_follows_the_tool_that_wrote_it():
    with pytest.warns(UserWarning, match="are 0, as in BNS"):
        assert_means(read(".v 1\n.n 1 0\n"), x1=0)
    with pytest.warns(UserWarning, match=r"free inputs, as in CANA.*fix=\{'u': 0\}"):
        assert read(".v 1\n.l 1 u\n.n 1 0\n").inputs == ("u",)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("", "line 1: node 2 has no table"),
        (".n 1 0", "line 4: '1' has two rules"),
        (".n 2 1 3", "line 4: there is no node 3"),
        (".n 2 2 1", "line 4: expected '.n'"),
        (".n 2 1 1\n10 1", "line 5: expected 1 values"),
        (".n 2 1 1\n2 1", "line 5: expected '.l'"),
        (".n 2 1 1\n- 1\n0 0", "line 4: .*both 0 and 1"),
    ],
)
def test_refusals(rest, message):
    with pytest.raises(ModelError, match=message):
        read(f".v 2\n.n 1 0\n1\n{rest}\n")
