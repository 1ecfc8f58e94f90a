import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_the_rules_of_a_name_are_joined_as_in_biolqm():
    with pytest.warns(UserWarning, match="line 4: 'a' has several rules"):
        assert_means(read("a:b &\n c\nb : 1\na: !c\n"), a="b | !c", b=1)


def test_a_colon_in_a_name_does_not_make_this_format():
    assert read("a:b, c\n").variables == read("a:b\tc\n").variables == ("a:b", "c")


def test_a_line_with_no_colon_is_refused():
    with pytest.raises(ModelError, match="line 2: expected 'name: rule'"):
        read("a: b\nb a\n")
