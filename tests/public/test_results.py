from collections import Counter

import pytest

import colomoto_modules as cm
from tests.cases import ENGINES, LEVELS, THREE_LAYERS, case, inputs
from tests.oracle import pattern_of, relay, states_of


def chi_square(observed, cells):
    expected = sum(observed.values()) / cells
    unseen = cells - len(observed)
    return sum((n - expected) ** 2 / expected for n in observed.values()) + unseen * expected


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_a_whole_sample_is_every_attractor_once(engine):
    for seed in range(60):
        rules, attractors = case(seed)
        drawn = cm.solve(rules, engine).sample(len(attractors), seed)
        assert Counter(states_of(a, rules) for a in drawn) == Counter(attractors), seed


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
@pytest.mark.parametrize("replace", [False, True])
def test_sampling_is_uniform(engine, replace):
    """The sum is lopsided: a fair coin at each switch gives the fixed point 1/32, not 1/13."""
    rules = relay(5)
    result = cm.solve(rules | inputs(70), engine)
    drawn = result.sample(2600, seed=1, replace=replace)
    witnesses = [attractor.witness for attractor in drawn]
    observed = Counter((w["i0"], *(w[f"s{i}"] for i in range(5))) for w in witnesses)
    assert len(observed) == 26
    assert chi_square(observed, 26) < 52.6  # p = 0.001 with 25 degrees of freedom
    assert all(1170 < sum(w[name] for w in witnesses) < 1430 for name in inputs(70))


def test_every_ordered_pair_is_equally_likely():
    result = cm.solve(relay(3))
    number = {attractor: i for i, attractor in enumerate(result)}
    pairs = Counter(tuple(number[a] for a in result.sample(2, s)) for s in range(4000))
    assert len(pairs) == 20
    assert chi_square(pairs, 20) < 43.8  # p = 0.001 with 19 degrees of freedom


def test_a_seed_repeats_a_sample_of_a_narrowed_result():
    result = cm.solve(relay(100)).where({"o7": "*"})
    first, again, other = ([a.witness for a in result.sample(5, seed)] for seed in (1, 1, 2))
    assert first == again != other
    assert all(witness["s7"] == 1 and witness["s8"] == 0 for witness in first)


def test_impossible_samples_are_refused(erbb):
    result = cm.solve(erbb)
    assert result.sample(0) == []
    assert len(result.sample(9, replace=True)) == 9
    with pytest.raises(ValueError, match=r"cannot draw 4 from 3 attractors.*replace=True"):
        result.sample(4)
    with pytest.raises(ValueError, match="cannot draw 1 from 0 attractors"):
        result.where({"EGF": "*"}).sample(1, replace=True)
    with pytest.raises(ValueError, match="from 0 up"):
        result.sample(-1)
    with pytest.raises(cm.LimitError):
        result.sample(10**9, replace=True)


def test_the_dataframe_matches_the_state_graph():
    for seed in range(40):
        rules, attractors = case(seed)
        frame = cm.solve(rules).to_dataframe(sizes=True)
        assert list(frame.columns) == ["size", *rules]
        expected = Counter((len(a), *pattern_of(a)) for a in attractors)
        assert Counter(frame.itertuples(index=False, name=None)) == expected, seed


def test_the_dataframe_takes_a_limit_and_levels():
    result = cm.solve(relay(100))
    assert result.to_dataframe(limit=3).to_dict("records") == [a.pattern for a in result[:3]]
    with pytest.raises(cm.LimitError, match="too many to list"):
        result.to_dataframe()
    with pytest.raises(ValueError, match="from 0 up"):
        result.to_dataframe(-1)
    assert cm.solve(THREE_LAYERS).where({"x1": "*"}).to_dataframe().shape == (0, 6)
    levels = cm.solve(cm.load(LEVELS, "mnet")).to_dataframe(levels=True)
    assert levels.to_dict("list") == {"E": [0, 1], "X": [0, "1..2"], "Y": [0, "*"]}


@pytest.mark.parametrize("rule", ["c & b", "!(!c | !b)"])
def test_equal_attractors_are_equal_however_the_rules_are_written(rule):
    ours, theirs = cm.solve("a, b & c\nd, a & !d"), cm.solve(f"d, !d & a\na, {rule}")
    assert set(ours) == set(theirs) and len(set(ours)) == 4
    assert all(ours[ours.index(attractor)] == attractor for attractor in theirs)
    assert set(ours).isdisjoint(cm.solve("a, b & !c\nd, a & !d"))


@pytest.mark.parametrize("model", [cm.example(), cm.load(LEVELS, "mnet")], ids=["MAPK", "levels"])
def test_a_saved_step_equals_itself_and_keeps_its_levels(model, tmp_path):
    steps = [step for step in cm.solve(model)[-1].explain() if len(step.variables) > 1]
    assert steps
    for step in steps:
        cm.save(step.taken, tmp_path / "step.json")
        restored = cm.restore(tmp_path / "step.json")
        assert (restored, restored.levels) == (step.taken, step.taken.levels)
