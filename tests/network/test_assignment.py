from random import Random

import pytest

import colomoto_modules as cm
from tests.network import stepwise

pytestmark = pytest.mark.many_solves

FALLING = "X:2 <- 0\nY <- X:1"


def levels_in(result, tops):
    return [frozenset(stepwise.as_levels(s, tops) for s in a.states()) for a in result]


@pytest.mark.filterwarnings("ignore:.*starts away")
@pytest.mark.parametrize("seed", range(100))
def test_mutants_and_starts_agree_with_the_graph_over_levels(seed):
    rng = Random(seed)
    tops, tables = stepwise.random_tables(rng)
    network = cm.load(stepwise.as_ginml(tops, tables))
    held, fix = stepwise.random_ranges(rng, tops, 2)
    graph = stepwise.level_graph(tops, tables, held)
    for most in (0, 3, 3):
        ranges, start = stepwise.random_ranges(rng, tops, most)
        expected = stepwise.reached(graph, tops, ranges)
        found = levels_in(cm.solve(network, fix=fix, reachable_from=start), tops)
        assert (set(found), len(found)) == (expected, len(expected))
        points = cm.fixpoints(network, fix=fix, reachable_from=start)
        assert {frozenset([stepwise.as_levels(p, tops)]) for p in points} == {
            states for states in expected if len(states) == 1
        }


@pytest.mark.parametrize("fix", [{"X_b2": 1}, {"X": 2}, {"X": "2..2"}, {"X": "1..2", "X_b2": 1}])
def test_fixing_a_bit_holds_those_below_it(fix):
    assert [a.pattern for a in cm.solve(FALLING, fix=fix)] == [{"X_b1": 1, "X_b2": 1, "Y": 1}]


def test_an_omitted_variable_starts_at_its_levels_only():
    text = "A <- A & B:2\nB:1 <- !A\nB:2 <- A\nB:3 <- B:2"
    for anywhere in ({}, {"B": "*"}, {"B": "0..3"}):
        assert len(cm.solve(text, reachable_from={"A": 1} | anywhere)) == 2


@pytest.mark.parametrize("argument", ["fix", "reachable_from"])
@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"X_b1": 0, "X_b2": 1}, "no level.*Give (X one|its) level"),
        ({"X": "0..1", "X_b2": 1}, "gives X_b2 two values|no level of X has these bits"),
        ({"X": "2..1"}, "a range such as"),
        ({"X": "1..3"}, "a range such as"),
        ({"Y": "0..2"}, "Y must be 0"),
    ],
)
def test_what_is_no_level_is_refused(argument, values, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.solve(FALLING, **{argument: values})


def test_no_step_starts_from_bits_that_are_no_level():
    with pytest.raises(cm.ModelError, match="no level"):
        cm.load(FALLING).successors({"X_b1": 0, "X_b2": 1, "Y": 0})


def test_a_name_that_starts_as_typed_is_suggested():
    with pytest.raises(cm.ModelError, match="Did you mean 'MEK1_2'"):
        cm.solve("MEK1_2, MSK\nMSK, MEK1_2", fix={"MEK": 0})
