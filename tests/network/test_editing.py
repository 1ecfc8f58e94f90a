"""Rules as text, edits and edge mutants, against the state graph over levels."""

import json
import pickle
import warnings
from itertools import product
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from tests.cases import LEVELS, solve_all
from tests.cli.running import run, written
from tests.network import stepwise
from tests.questions.fates import truth

RATED = """
node A { rate_up = B ? 0 : (C ? 9 : 1); rate_down = 0; }
node B { rate_up = A ? 0 : 1; rate_down = 0; }
node C { logic = C; }
"""


def graph_of(network, tops):
    """The package's state graph, over levels."""
    graph = nx.DiGraph()
    for levels in product(*(range(top + 1) for top in tops.values())):
        graph.add_node(levels)
        for after in network.successors(dict(zip(tops, levels, strict=True))):
            graph.add_edge(levels, stepwise.as_levels(after, tops))
    return graph


def assert_same(network, tops, tables):
    assert set(graph_of(network, tops).edges) == set(stepwise.level_graph(tops, tables, {}).edges)


def as_rule(top, pair, table):
    def condition(level):
        rows = (row for row, target in table.items() if target == level)
        return " | ".join(f"{pair[0]} == {x} & {pair[1]} == {y}" for x, y in rows) or "0"

    return {level: condition(level) for level in range(1, top + 1)}


@pytest.mark.many_solves
def test_rules_give_the_same_network_back():
    for seed in range(100):
        tops, tables = stepwise.random_tables(Random(seed))
        network = cm.load(stepwise.as_ginml(tops, tables))
        assert "_b" not in str(network.rules)
        copy = cm.load(network.rules)
        assert (copy.variables, copy.levels) == (network.variables, network.levels)
        assert copy.inputs == network.inputs
        for same in (
            copy,
            cm.load(json.loads(json.dumps(network.rules))),
            network.edit(network.rules),
        ):
            assert_same(same, tops, tables)


def test_rules_are_short_and_keep_an_authors_form():
    rules = {"a": "(b | c) & !(d & e)", "f": "b & d | b & e | c & d | c & e", "b": "b"}
    assert cm.load(rules).rules == rules | {"f": "(b | c) & (d | e)", "c": "c", "d": "d", "e": "e"}
    assert cm.load(LEVELS).rules["X"] == {1: "E & Y", 2: "E & !Y"}
    wide = " ^ ".join(f"x{i}" for i in range(40))
    assert len(cm.load({"a": f"({wide}) & ({wide} | b)"}).rules["a"]) < 1000


@pytest.mark.parametrize("name", ["Ca2+", "TLR2,4/H+", "true", "a b", "NF-κB"])
def test_any_name_survives(name):
    text = stepwise.as_ginml({"x": 2, "y": 1}, {"y": (["x", "y"], {(2, 0): 1})})
    network = cm.load(text.replace('id="x"', f'id="{name}"').replace('from="x"', f'from="{name}"'))
    copy = cm.load(network.rules)
    assert (copy.levels, copy.rules) == (network.levels, network.rules)
    assert network.edit({"y": f"{name} < 2"}).rules["y"] == f"{name} <= 1"


@pytest.mark.filterwarnings("ignore")
def test_the_corpus_survives(corpus):
    paths = [*corpus.glob("studies/*"), *corpus.glob("formats/[gsm]*/*"), *corpus.glob("levels/*")]
    paths = [p for p in paths if p.suffix not in (".md", ".csv") and p.stat().st_size < 60_000]
    assert len(paths) > 10
    for network in map(cm.load, paths):
        copy = cm.load(network.rules)
        assert (copy.variables, copy.levels) == (network.variables, network.levels)
        assert cm.solve(copy).count() == cm.solve(network).count()
    cycle = cm.load(next(corpus.glob("studies/Traynard*")))
    assert len(str(cycle.rules["Rb"])) < 200
    assert len(cycle.mutants) == 48
    assert {("Rb", "E2F"): 0} in cycle.mutants.values()
    assert set(cm.screen(cycle, cycle.mutants.values(), ["CycB"]).status) == {"ok"}


@pytest.mark.many_solves
def test_edits_give_the_graph_of_the_changed_rules():
    for seed in range(150):
        random = Random(seed)
        tops, tables = stepwise.random_tables(random)
        network = cm.load(stepwise.as_ginml(tops, tables))
        name = random.choice("abcd")
        old_top = tops.get(name, 1)
        tops[name] = max(old_top, random.randint(1, 3))
        # A new level counts as the old highest one for the rules that stay.
        for other, (pair, table) in tables.items():
            rows = product(*(range(tops[u] + 1) for u in pair))
            old = {u: old_top if u == name else tops[u] for u in pair}
            tables[other] = (
                pair,
                {
                    row: table[tuple(min(k, old[u]) for u, k in zip(pair, row, strict=True))]
                    for row in rows
                },
            )
        pair = random.sample(list(tops), 2)
        rows = product(*(range(tops[u] + 1) for u in pair))
        tables[name] = pair, {row: random.randint(0, tops[name]) for row in rows}
        assert_same(network.edit({name: as_rule(tops[name], *tables[name])}), tops, tables)


def test_none_frees_or_removes():
    network = cm.load("a, u\nb, a\nc, b")
    assert network.edit({"a": None}).inputs == ("a", "u")
    assert network.edit({"c": None, "b": None}).variables == ("a", "u")
    assert network.variables == ("a", "b", "c", "u")
    assert cm.solve(cm.load(LEVELS).edit({"X": None})).count() == 6


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Z": None}, "no variable 'Z'"),
        ({"X_b1": "E"}, "change the rule of that"),
        ({"Y": "X >= 3"}, "rule of 'Y': X has levels 0 to 2, not 3"),
        ({"Y": "E &"}, "rule of 'Y'.*ends after"),
        ({"X": {"high": "E"}}, "a level must be"),
        ({"Y": 2}, "text, 0 or 1"),
        ({"a b": "E"}, "cannot be the name"),
    ],
)
def test_a_bad_edit_names_its_cause(changes, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.load(LEVELS).edit(changes)


def test_a_new_name_gets_a_warning_with_the_likely_spelling():
    network = cm.load("MEK1_2, RAF\nERK, MEK1_2")
    with pytest.warns(UserWarning, match="'MEK' is new .* Did you mean 'MEK1_2'"):
        network.edit({"ERK": "MEK"})
    with pytest.warns(UserWarning, match="to change 'ERK'"):
        network.edit({"erk": "RAF"})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        network.edit({"ERK": "MEK1_2 & !DUSP", "DUSP": "ERK"})


def test_an_edit_keeps_rates_states_and_mutants():
    network = cm.load(RATED, cfg="C.istate = 1; A.istate = 0; B.istate = 0;")
    mutants = {"edge": {("B", "A"): 0}, "node": {"B": 0}}
    network.extras = network.extras._replace(
        mutants=network.extras.mutants._replace(usable=mutants)
    )
    edited = network.edit({"C": {2: "C"}, "D": "A"})
    assert edited.mutants == mutants
    table = cm.fates(edited, edited.initial_states["default"], ["D"], rates="model")
    assert table.probability.tolist() == pytest.approx([0.1, 0.9])
    with pytest.warns(UserWarning, match="(?s)'edge': after an edit.*'node': after an edit"):
        assert network.edit({"A": "C", "B": None}).mutants == {}
    assert network.edit({"A": "C", "B": None}).initial_states == {"default": {"A": 0, "C": 1}}


def edge_case(seed):
    """A network, an edge with a level, and the tables of that mutant; None without an edge."""
    random = Random(seed)
    tops, tables = stepwise.random_tables(random)
    network = cm.load(stepwise.as_ginml(tops, tables))
    for target, (pair, table) in tables.items():
        k = random.randrange(2)
        level = random.randint(0, tops[pair[k]])
        seen = {row: table[(level, row[1]) if k == 0 else (row[0], level)] for row in table}
        if seen != table:
            return network, {(pair[k], target): level}, tops, tables | {target: (pair, seen)}
    return None


@pytest.mark.many_solves
def test_edge_mutants_give_the_graph_of_the_changed_rules():
    for network, fix, tops, tables in filter(None, map(edge_case, range(80))):
        assert_same(solve_all(network, fix=fix).problem.model, tops, tables)
        graph = stepwise.level_graph(tops, tables, {})
        phenotype_of = truth.on_levels(tops, list(tops))
        expected = truth.absorbed(graph, dict.fromkeys(graph, 1 / len(graph)), phenotype_of)
        [(edge, level)] = fix.items()
        other = {edge: (level + 1) % (tops[edge[0]] + 1)}
        for table in (
            cm.fates(network, {}, list(tops), fix=fix),
            cm.screen(network, [fix], list(tops), fix=other, start={}),
        ):
            assert truth.rows(table, tops, "probability") == pytest.approx(expected)


def test_an_edge_mutant_works_wherever_fix_does(tmp_path):
    model, fix = "u, 1\na, u\nb, u", {("u", "a"): 0}
    state = {"u": 1, "a": 0, "b": 1}
    result = cm.solve(model, fix=fix)
    cm.save(result, tmp_path / "result.json")
    for copy in result, cm.restore(tmp_path / "result.json"), pickle.loads(pickle.dumps(result)):
        assert [attractor.pattern for attractor in copy.where("u")] == [state]
        assert "Fixed: u->a=0" in str(copy)
    assert cm.attractors(model, fix=fix) == [state]
    found = cm.compute_attractors(cm.load(model).to_primes(), "asynchronous", fix=fix)
    assert found["primes"]["a"] == [[{}], []]
    assert list(cm.interventions(model, "!a & b", fix=fix)) == [{}]
    assert cm.timecourse(model, {"*": 0}, ["a"], 5, fix=fix).probability.item() == 0
    assert cm.cross_validate(model, ["pyboolnet"], fix=fix).ok
    table = cm.screen(model, [{}, {"b": 0}, {"b": 1}, fix, {"u": 1}, {"b": 0}], ["a"])
    assert table.a.tolist() == [1, 1, 1, 0, 1, 1]
    assert cm.mutant_of(table.iloc[3]) == fix
    path = written(tmp_path, model)
    assert "u->a=0,0,1" in run("screen", path, "--markers", "a", "--mutant", "u->a=0").out
    assert "u->a=0" in run("attractors", path, "--fix", "u->a=0").out


def test_an_edge_mutant_changes_a_rate_that_reads_the_regulator():
    table = cm.fates(RATED, {"*": 0}, ["A"], fix={("C", "A"): 1}, rates="model")
    assert table.probability.tolist() == pytest.approx([0.1, 0.9])


def test_a_saved_network_keeps_its_edge_mutants(tmp_path):
    network, mutants = cm.load("u, 1\na, u"), {"cut": {("u", "a"): 0}}
    network.extras = network.extras._replace(
        mutants=network.extras.mutants._replace(usable=mutants)
    )
    cm.save(network, tmp_path / "network.json")
    assert cm.restore(tmp_path / "network.json").mutants == mutants


@pytest.mark.parametrize(
    ("fix", "cause"),
    [({("a", "u"): 0}, "does not read a"), ({("u", "z"): 0}, "'z'"), ({("u", "a"): 2}, "0 or 1")],
)
def test_a_bad_edge_is_refused(fix, cause):
    with pytest.raises(cm.ModelError, match=cause):
        cm.solve("u, 1\na, u", fix=fix)


def test_a_new_variable_that_is_spelt_like_an_old_one_gets_a_warning():
    network = cm.load("Growth, ERK\nDeath, !ERK")
    for rule in "ERK", "ERK | Grwoth":
        with pytest.warns(UserWarning, match="'Grwoth' is added .* change 'Growth'"):
            network.edit({"Grwoth": rule})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        network.edit({"Readout": "Growth"})


@pytest.mark.filterwarnings("error")
def test_none_declares_a_new_input():
    edited = cm.load("a, a").edit({"drug": None, "a": "a & !drug"})
    assert (edited.inputs, cm.solve(edited).count()) == (("drug",), 3)


def test_the_rules_of_a_counter_grow_in_step_with_its_levels(tmp_path):
    rules = {k: f"X == {k - 1} & up | X == {k} & !up" for k in range(1, 61)}
    network = cm.load({"X": rules, "up": "up"})
    assert network.rules["X"][40] == "(X == 39 & up) | (X == 40 & !up)"
    assert max(map(len, network.rules["X"].values())) < 40
    with pytest.warns(UserWarning, match="above 9"):
        network.export(tmp_path / "counter.ginml")
    assert (tmp_path / "counter.ginml").stat().st_size < 60 * 2000
