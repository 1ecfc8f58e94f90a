from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.questions.attractors import phenotypes
from tests.cases import ENGINES, LEVELS, case, inputs, true_phenotypes
from tests.oracle import fibonacci, pattern_of, relay

pytestmark = pytest.mark.many_solves


def counts(frame):
    return {tuple(row[:-1]): row[-1] for row in frame.itertuples(index=False)}


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_phenotypes_match_the_state_graph(engine):
    for seed in range(80):
        rules, attractors = case(seed)
        random = Random(seed)
        markers = random.sample(list(rules), random.randint(1, len(rules)))
        result = cm.solve(rules, engine)
        frame = result.phenotypes(markers)
        assert list(frame.columns) == [*markers, "count"]
        assert counts(frame) == true_phenotypes(rules, attractors, markers), seed
        assert list(counts(frame)) == sorted(
            counts(frame), key=lambda p: str(p).replace("'*'", "2")
        )
        value = random.choice([0, 1, "*"])
        fitting = [a for a in attractors if pattern_of(a)[0] == value]
        narrowed = result.where({next(iter(rules)): value}).phenotypes(markers)
        assert counts(narrowed) == true_phenotypes(rules, fitting, markers), seed


def test_inputs_map_environment_to_fate(erbb):
    frame = cm.solve(erbb).phenotypes(["EGF", "pRB"])
    assert frame.values.tolist() == [[0, 0, 1], [0, 1, 1], [1, 1, 1]]
    assert frame["count"].dtype == "int64"
    reached = cm.solve(erbb, reachable_from={"EGF": 1}).phenotypes(["EGF", "pRB"])
    assert counts(reached) == {(1, 1): 1}


def test_counts_beyond_int64_are_exact():
    frame = cm.solve(relay(100)).phenotypes("o0")
    assert counts(frame) == {(0,): fibonacci(101), ("*",): fibonacci(100)}
    assert frame["count"].sum() == fibonacci(102)


def test_a_sum_of_counts_that_each_fit_int64_does_not_overflow():
    assert cm.solve(inputs(64)).phenotypes(["i0", "i1"])["count"].sum() == 2**64


def test_counts_of_over_4300_digits_print():
    frame = cm.solve(inputs(14_400)).phenotypes(["i0"])
    assert frame["count"][0] == 2**14_399
    assert frame.to_csv().splitlines()[1].endswith(str(2**14_399 % 10**30))
    assert "count" in repr(frame) + frame._repr_html_()


def test_a_multi_valued_marker_shows_levels():
    result = cm.solve(cm.load(LEVELS, "mnet"))
    assert counts(result.phenotypes(["E", "X"])) == {(0, 0): 1, (1, "1..2"): 1}
    assert counts(result.phenotypes(["X_b2", "X"])) == {(0, 0): 1, ("*", "1..2"): 1}


def test_a_marker_named_count_keeps_its_column():
    frame = cm.solve({"count": "count", "b": "b"}).phenotypes(["count", "count"])
    assert frame.to_dict("list") == {"count": [0, 1], "count_": [2, 2]}


def test_an_unknown_marker_suggests_a_name(erbb):
    with pytest.raises(cm.ModelError, match=r"markers: .* Did you mean 'pRB'"):
        cm.solve(erbb).phenotypes(["prb"])


def test_too_many_phenotypes_are_refused(monkeypatch):
    many = cm.solve(inputs(60))
    with pytest.raises(cm.LimitError, match="more than 100,000 phenotypes"):
        many.phenotypes(list(inputs(60)))
    monkeypatch.setattr(phenotypes, "MAX_PHENOTYPES", 13)
    assert len(cm.solve(relay(5)).phenotypes(list(relay(5)))) == 13
    with pytest.raises(cm.LimitError, match="more than 13 phenotypes"):
        cm.solve(relay(12)).phenotypes(list(relay(12)))
