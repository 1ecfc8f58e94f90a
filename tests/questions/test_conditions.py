from collections import Counter
from itertools import product
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from tests.cases import ENGINES, LEVELS, inputs
from tests.network import stepwise
from tests.oracle import (
    pattern_of,
    random_network,
    random_rule,
    state_graph,
    states_of,
    true_attractors,
)

pytestmark = pytest.mark.many_solves

# X climbs to 2 while E is on, and Y then pulls it back to 1. Z keeps any of its three levels.
LADDERS = LEVELS + "Z:1 <- Z:1\nZ:2 <- Z:2\n"


def holds_throughout(formula, names, states):
    python = formula.replace("!", " not ").replace("&", "and").replace("|", "or")
    return all(eval(python, dict(zip(names, state, strict=True))) for state in states)


def random_condition(random, names):
    """A condition, and the oracle's test of it."""
    chosen = random.sample(names, min(len(names), random.randint(1, 3)))
    if random.random() < 0.6:
        formula = f"({random_rule(random, chosen, 0.7)}) & ({random_rule(random, names[:1], 0.8)})"
        return formula, lambda states: holds_throughout(formula, names, states)
    lists = {name: random.sample([0, 1, "*"], random.randint(1, 3)) for name in chosen}
    return lists, lambda states: all(pattern_of(states)[names.index(n)] in lists[n] for n in lists)


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_conditions_and_named_phenotypes_agree_with_the_state_graph(engine):
    for seed in range(40):
        random = Random(seed)
        rules = random_network(random, 7)
        names, truth, start = list(rules), true_attractors(rules), None
        if seed % 3 == 0:
            state = tuple(random.randint(0, 1) for _ in names)
            reached = {state, *nx.descendants(state_graph(rules), state)}
            truth, start = {a for a in truth if a & reached}, dict(zip(names, state, strict=True))
        result = cm.solve(rules, engine, reachable_from=start)
        (one, fits_one), (two, fits_two) = (random_condition(random, names) for _ in range(2))

        narrowed = result.where(one)
        assert Counter(states_of(a, names) for a in narrowed) == Counter(filter(fits_one, truth))
        assert narrowed.where(two).count() == sum(fits_one(a) and fits_two(a) for a in truth)
        points = {a for a in truth if len(a) == 1 and fits_one(a)}
        assert {states_of(a, names) for a in narrowed.fixed_points()} == points
        assert result.fixed_points().where(one).count() == len(points)

        labels = {(1, 1): "one + two", (1, 0): "one", (0, 1): "two", (0, 0): "none"}
        for own, kept in ((result, truth), (narrowed, filter(fits_one, truth))):
            table = own.phenotypes({"one": one, "two": two})
            expected = Counter(labels[fits_one(a), fits_two(a)] for a in kept)
            assert dict(table.values) == expected, seed


@pytest.mark.parametrize(
    ("condition", "count"),
    [
        ({"X": "1..2"}, 3),
        ({"X": [1, 2]}, 0),
        ({"X": "*"}, 3),
        ({"X": "0..1"}, 3),
        ({"Z": "1..2"}, 4),
        ({"Z": (0, 2)}, 4),
        ({"Z": ["0..1", "1..2"]}, 6),
        ({"X": [0, "*"], "Z": 1}, 2),
        ("X", 3),
        ("X >= 2", 0),
        ("X<2", 3),
        ("Z == 1", 2),
        ("Z!=1 & !X", 2),
        ("not Z > 1 or X", 5),
        ("X = 1 | X = 2", 3),
        ("Z <= 1 & Z_b1", 2),
        ("Z < 0", 0),
    ],
)
def test_levels(tmp_path, condition, count):
    (path := tmp_path / "ladders.mnet").write_text(LADDERS)
    assert cm.solve(path).where(condition).count() == count


def test_lists_of_levels_and_ranges_match_the_graph_over_levels():
    changing = 0
    for seed in range(150):
        random = Random(seed)
        tops, tables = stepwise.random_tables(random)
        attractors = stepwise.reached(stepwise.level_graph(tops, tables, {}), tops, {})
        result = cm.solve(stepwise.as_ginml(tops, tables))
        for place, (name, top) in enumerate(tops.items()):
            spans = [(low, high) for low in range(top + 1) for high in range(low, top + 1)]
            items = random.sample([*spans, "*"], random.randint(2, 3))
            count = 0
            for states in attractors:
                low, *_, high = sorted(2 * [state[place] for state in states])
                fits = (low < high if i == "*" else i[0] <= low <= high <= i[1] for i in items)
                count += any(fits)
                changing += low < high and top > 1
            condition = {name: [i if i == "*" else f"{i[0]}..{i[1]}" for i in items]}
            assert result.where(condition).count() == count, (seed, condition)
            assert dict(result.phenotypes({"p": condition}).values).get("p", 0) == count
    assert changing > 30


def test_a_formula_may_hold_while_its_variables_change():
    result = cm.solve("a, !a\nb, b")
    assert result.where("a | !a & b").count() == 1
    assert result.where("a").count() == result.where("!a").count() == 0


def test_any_name_of_the_model_can_be_used():
    result = cm.solve("Ca2+ = Ca2+ AND NOT x\nx = x")
    assert [a.pattern for a in result.where("Ca2+&!x")] == [{"Ca2+": 1, "x": 0}]


def test_conditions_do_not_list_the_attractors():
    result = cm.solve(inputs(100))
    assert result.where(" | ".join(f"i{k}" for k in range(100))).count() == 2**100 - 1
    assert result.where({f"i{k}": [0, 1] for k in range(100)}).count() == 2**100


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("p53 & !ERKK", "Did you mean 'ERK'"),
        ({"P53": 1}, "Did you mean 'p53'"),
        ("p53 &", "where: in 'p53 &', the formula ends after"),
        ("", "the formula is empty"),
        ("p53 == 2", "levels 0 to 1, not 2"),
        ({"p53": [0, 2]}, "not 2"),
        ({"p53": "1..0"}, "not '1..0'"),
        ({"p53": []}, "empty"),
    ],
)
def test_a_bad_condition_is_explained(condition, words):
    with pytest.raises(cm.ModelError, match=words):
        cm.solve("p53, ERK\nERK, p53").where(condition)


def test_pictures_of_modules_refuse_a_formula():
    narrowed = cm.solve(inputs(2)).where("i0 | i1")
    assert "Where: i0 | i1" in narrowed._repr_html_()
    for draw in (narrowed.draw_sum, narrowed.draw_modules):
        with pytest.raises(ValueError, match="does not split into modules"):
            draw()


def test_names_keep_their_order_and_no_attractor_is_lost():
    table = cm.solve(inputs(3)).phenotypes({"z": "i0", "never": "0 & i0", "a": {"i1": 1}})
    assert list(table.columns) == ["phenotype", "count"]
    assert table.values.tolist() == [["z", 2], ["a", 2], ["z + a", 2], ["none", 2]]


@pytest.mark.parametrize("name", ["none", "a + b", "a +", ""])
def test_a_name_that_would_be_ambiguous_is_refused(name):
    with pytest.raises(cm.ModelError, match="cannot name a phenotype"):
        cm.solve(inputs(1)).phenotypes({name: "i0"})


def test_the_keys_of_a_pattern_are_markers():
    table = cm.solve(inputs(2)).phenotypes({"i0": 1, "i1": "*"})
    assert list(zip(table.i0, table.i1, strict=True)) == list(product((0, 1), repeat=2))
