import json
from collections import Counter
from itertools import islice
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.wrappers import unwrap
from tests.cases import LEVELS, THREE_LAYERS, case, inputs
from tests.oracle import pattern_of, states_of
from tests.saving.keeping import listed, no_solving, through_file

SWITCHES = "a, a\nb, a & !b\nc, c\nd, d | b & c"


@pytest.mark.parametrize("seed", range(40))
def test_a_file_from_a_solver_with_another_order_and_other_witnesses(seed, tmp_path):
    rules, truth = case(seed)
    rules, random = rules | inputs(2), Random(seed)
    truth = [
        frozenset((*state, i, j) for state in states)
        for states in sorted(truth, key=min)
        for i in (0, 1)
        for j in (0, 1)
    ]
    first = random.sample(truth, random.randint(1, len(truth)))
    witnesses = [random.choice(sorted(states)) for states in first]
    entries = [
        {"pattern": "".join(map(str, pattern_of(states))), "witness": "".join(map(str, witness))}
        for states, witness in zip(first, witnesses, strict=True)
    ]
    result = through_file(cm.solve(rules), tmp_path, lambda d: d.update(attractors=entries))
    with no_solving():
        assert [tuple(a.witness.values()) for a in islice(result, len(first))] == witnesses
    found = [states_of(attractor, rules) for attractor in result]
    assert found[: len(first)] == first and Counter(found) == Counter(truth)
    assert [states_of(result[i], rules) for i in reversed(range(len(truth)))] == found[::-1]
    assert [result.index(attractor) for attractor in result] == list(range(len(truth)))


@pytest.mark.parametrize(
    "make",
    [
        lambda: cm.solve(SWITCHES),
        lambda: cm.solve(SWITCHES, engine="pyboolnet", fix={"c": 1}),
        lambda: cm.solve(SWITCHES, reachable_from={"a": 1, "d": 1}),
        lambda: cm.solve(SWITCHES).where("a ^ c | d").where({"b": [0, "*"], "d": 1}),
        lambda: cm.solve(SWITCHES).where({"b": "*"}),
        lambda: cm.solve(SWITCHES).fixed_points(),
        lambda: cm.solve(SWITCHES).where("a & !a"),
        lambda: cm.solve(cm.load(LEVELS, "mnet"), fix={"X": "1..2"}).where({"X": ["*", 2]}),
        lambda: cm.solve(THREE_LAYERS)[-1].explain()["x3"].attractors,
    ],
)
def test_a_result_answers_as_before(make, tmp_path):
    before = make()
    after = through_file(before, tmp_path)
    shown = [(listed(r), r.count_fixed_points(), str(r), r._repr_html_()) for r in [before]]
    with no_solving():
        assert [
            (listed(after), after.count_fixed_points(), str(after), after._repr_html_())
        ] == shown
    markers = list(before.to_dataframe(levels=True))
    assert after.phenotypes(markers).equals(before.phenotypes(markers))
    assert after.to_dataframe(sizes=True).equals(before.to_dataframe(sizes=True))
    assert list(after.where({})) == list(before)


def test_a_large_result_goes_on_past_the_listed_attractors(tmp_path):
    before = cm.solve(inputs(60) | {"o": "i0 & !o"})
    after = through_file(before, tmp_path, limit=7)
    assert len(json.loads((tmp_path / "saved.json").read_text())["attractors"]) == 7
    with no_solving():
        assert (after.count(), after.count_fixed_points()) == (2**60, 2**59)
        head = listed(after[:7])
    assert head + listed(after[7:30]) == listed(before[:30])
    assert after.sample(5, seed=1) == before.sample(5, seed=1)
    assert after.attractor_of(before[-1].witness) == before[-1]
    with pytest.raises(cm.LimitError, match="too many for a file"):
        cm.save(before, tmp_path / "all.json", limit=None)


def test_a_count_of_thousands_of_digits(tmp_path):
    result = through_file(cm.solve(inputs(14_400)), tmp_path, limit=1)
    assert result.count() == result.count_fixed_points() == 2**14_400


def test_a_count_that_solving_contradicts_is_an_error(tmp_path):
    result = through_file(cm.solve(SWITCHES), tmp_path, lambda d: d.update(count="9"))
    with pytest.raises(cm.ModelError, match="has 9 attractors, but solving it again gives 7"):
        list(result)


def test_later_questions_have_the_limits_given_to_restore(tmp_path):
    cm.save(cm.solve(SWITCHES), tmp_path / "saved.json")
    settings = unwrap(
        cm.restore(tmp_path / "saved.json", timeout=9, max_memory=2**25)
    ).problem.settings
    assert (settings.timeout, settings.max_memory) == (9, 2**25)


def test_an_attractor(tmp_path):
    before = cm.solve(THREE_LAYERS, fix={"x2": 1})[-1]
    with no_solving():
        after = through_file(before, tmp_path)
    assert after == before and listed([after]) == listed([before])
    assert (after.size, repr(after.explain())) == (before.size, repr(before.explain()))
    factor = before.explain()["x3"].taken
    assert through_file(factor, tmp_path).size == factor.size == 4


def test_a_network_with_names_like_operators(tmp_path):
    rules = {"1": ("&", "0", 2, 3), "&": ("é\n\ud800", 1, 5), "^": (0,)}
    before = cm.Network(rules, source="odd.txt")
    assert vars(through_file(before, tmp_path)) == vars(before)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_format_of_the_corpus(corpus, tmp_path):
    paths = {path.suffix: path for path in sorted(corpus.rglob("*"), reverse=True)}
    for suffix in (".zginml", ".bnd", ".sbml", ".bnet"):
        before = cm.load(paths[suffix])
        assert vars(through_file(before, tmp_path)) == vars(before)


def test_interventions(tmp_path):
    before = cm.interventions(cm.load(LEVELS + "Z <- Y & W\nW <- W", "mnet"), "Z", fix={"E": 1})
    after = through_file(before, tmp_path)
    assert len(after) and unwrap(after) == unwrap(before)
