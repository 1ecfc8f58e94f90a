import warnings
from random import Random

import pytest

import colomoto_modules as cm
from tests.network import stepwise

MEMORY = "S, S\nM, S | M"


@pytest.mark.parametrize("call", [cm.solve, cm.attractors, cm.fixpoints])
def test_a_knockout_that_may_start_on_gets_a_warning_with_the_remedy(call):
    with pytest.warns(UserWarning, match=r"^1 attractor .* add \{'S': 0\} to") as caught:
        assert len(call(MEMORY, fix={"S": 0}, reachable_from={"M": 0})) == 2
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("said", "count"), [({"S": 0}, 1), ({"S": 1}, 2), ({"S": "*"}, 2)])
def test_there_is_none_if_the_start_names_it(said, count):
    assert len(cm.solve(MEMORY, fix={"S": 0}, reachable_from={"M": 0} | said)) == count


@pytest.mark.filterwarnings("error")
def test_there_is_none_if_the_constraints_hide_the_difference():
    found = cm.attractors(MEMORY, fix={"S": 0}, reachable_from={"M": 0}, constraints={"M": 0})
    assert found == [{"S": 0, "M": 0}]


def test_it_comes_exactly_when_the_graph_over_levels_gives_other_attractors():
    outcomes = set()
    for seed in range(150):
        rng = Random(seed)
        tops, tables = stepwise.random_tables(rng)
        level = rng.randint(0, tops["a"])
        start = {name: rng.randint(0, tops[name]) for name in "bc"}
        ranges, held = {n: (k, k) for n, k in start.items()}, {"a": (level, level)}
        graph = stepwise.level_graph(tops, tables, held)
        anywhere, there = (stepwise.reached(graph, tops, r) for r in (ranges, ranges | held))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cm.solve(stepwise.as_ginml(tops, tables), fix={"a": level}, reachable_from=start)
        assert [f"{{'a': {level}}}" in str(w.message) for w in caught] == [True] * (
            anywhere != there
        )
        outcomes.add(anywhere != there)
    assert outcomes == {True, False}


def test_a_star_stands_for_all_others_in_a_start_but_not_in_fix():
    [reached] = cm.solve("a, a\nb, b\nc, c", reachable_from={"*": 0, "b": 1})
    assert reached.pattern == {"a": 0, "b": 1, "c": 0}
    with pytest.raises(cm.ModelError, match=r"only in a start.*dict\.fromkeys"):
        cm.solve("a, a", fix={"*": 0})
