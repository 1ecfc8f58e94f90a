import pytest

from colomoto_modules.adapters.formats.mnet import from_multivalued
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means, tables

TEXT = "x:1 <- u\nx:2 <- u & !y\ny <- x:2 | !x & u\n"


def test_a_level_is_a_threshold_in_a_condition_and_a_target_before_the_arrow():
    model = read(TEXT)
    assert model.levels == {"x": ("x_b1", "x_b2")}
    assert_means(model, x_b1="u | x_b1 & x_b2", x_b2="u & !y & x_b1", y="x_b1 & x_b2 | !x_b1 & u")


def test_the_last_rule_that_holds_wins():
    assert_means(read("x:2 <- a\nx:1 <- b\n"), x_b1="a | b | x_b1 & x_b2", x_b2="a & !b & x_b1")
    assert_means(read("x <- 1\nx:0 <- b\n"), x="!b")


def test_an_input_has_the_levels_that_are_tested():
    assert read("x <- u:3\n").inputs == ("u_b1", "u_b2", "u_b3")


def test_a_level_that_is_never_reached_gets_a_warning():
    with pytest.warns(UserWarning, match="line 1: 'x:2' never holds"):
        assert_means(read("x <- x:2\n"), x=0)


@pytest.mark.parametrize("line", ["x <- a:0", "x:999 <- a", "x:b <- a", "x, a", "x <- 2"])
def test_refusals(line):
    with pytest.raises(ModelError, match="line 2"):
        read(f"a:1 <- a\n{line}\n", format="mnet")


def test_minibn_networks():
    from colomoto.minibn import MultiValuedNetwork

    assert tables(from_multivalued(MultiValuedNetwork(TEXT))) == tables(read(TEXT))
    network = MultiValuedNetwork()
    u, y = network.vars("u", "y")
    network["x"] = {2: u & ~y, 1: u}
    network["y"] = "x:2 | !x & u"
    assert tables(from_multivalued(network)) == tables(read(TEXT))
    network["y"], network["u"] = 1, False
    assert_means(from_multivalued(network), x_b1="u | x_b1 & x_b2", x_b2="u & !y & x_b1", y=1, u=0)
