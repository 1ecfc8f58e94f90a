"""Interventions against brute force over exhaustive state graphs, and against the corpus."""

import json
from functools import cache
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.questions.interventions import proofs, search, verification
from colomoto_modules.questions.interventions.proofs import CaseBudget
from tests.oracle import pattern_of, random_network, random_rule, true_attractors

pytestmark = pytest.mark.many_solves


def minimal(levels, max_size, works):
    """Tries every mutant that has no working subset, in the documented order."""
    found = []
    singles = [(name, level) for name in levels for level in levels[name]]
    for size in range(max_size + 1):
        for held in map(dict, combinations(singles, size)):
            is_new = len(held) == size and not any(f.items() <= held.items() for f in found)
            if is_new and works(held):
                found.append(held)
    return found


def holds(formula, state):
    return eval(formula.replace("!", " not ").replace("&", "and").replace("|", "or"), {}, state)


@cache
def boolean_case(seed, with_markers=False):
    """A network, a target, a size and the true answer. Every fourth target is about oscillation."""
    random = Random(seed)
    rules = random_network(random, 7)
    markers = random.sample(list(rules), random.choice([1, 1, 2]))
    if seed % 4:
        target = random_rule(random, markers)
        markers = markers if target != "0" else []
    else:
        target = {name: random.choice([["*"], [0, 1], [1, "*"], [0]]) for name in markers}

    def meets(attractor):
        if isinstance(target, str):
            return all(holds(target, dict(zip(rules, s, strict=True))) for s in attractor)
        pattern = dict(zip(rules, pattern_of(attractor), strict=True))
        return all(pattern[name] in allowed for name, allowed in target.items())

    def works(held):
        return all(map(meets, true_attractors(rules | {n: str(v) for n, v in held.items()})))

    size = 3 if len(rules) < 7 and not with_markers else 2
    levels = {name: (0, 1) for name in rules if with_markers or name not in markers}
    return rules, target, size, minimal(levels, size, works)


NO_WALKS = {(verification, "SHORT_WALK"): 0, (verification, "LONG_WALK"): 0}
NO_CASES = {
    (verification, "QUICK"): CaseBudget(0, 0),
    (verification, "THOROUGH"): CaseBudget(0, 0),
    (proofs, "SWEEPS"): 0,
}
SETTINGS = {
    "usual": {},
    "cases, with no walks before": {
        (verification, "WALK_ROUNDS"): 0,
        (verification, "COPIES"): 1,
        **NO_WALKS,
    },
    "solver on suspects": {(verification, "COPIES"): 1, **NO_WALKS, **NO_CASES},
    "solver alone": {(verification._Verifier, "find_counterexamples"): lambda *_: None, **NO_CASES},
    "tiny blocks": {(search, "WIDEST"): 3, (search, "NARROWEST"): 3},
}


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("first", [0, 40, 80])
def test_random_networks(first, setting, monkeypatch):
    for (module, name), value in SETTINGS[setting].items():
        monkeypatch.setattr(module, name, value)
    sizes = set()
    for seed in range(first, first + 40):
        rules, target, size, expected = boolean_case(seed)
        assert cm.interventions(rules, target, size) == expected, seed
        sizes.update(map(len, expected))
    assert sizes >= {0, 1, 2}


def level_case(random):
    """Target levels as tables, and the same network as text."""
    tops = {"A": 2, "B": random.choice([1, 3]), "C": 1, "D": 2}
    tables, lines = {}, []
    for name, top in tops.items():
        regulators = random.sample(list(tops), 2)
        rows = list(product(*(range(tops[u] + 1) for u in regulators)))
        targets = [top, *(random.choice([0, top, random.randint(0, top)]) for _ in rows[1:])]
        tables[name] = regulators, dict(zip(rows, targets, strict=True))
        for row, level in tables[name][1].items():
            at = [
                " & ".join([f"{u}:{k}"] * (k > 0) + [f"!{u}:{k + 1}"] * (k < tops[u]))
                for u, k in zip(regulators, row, strict=True)
            ]
            lines += [f"{name}:{level} <- {' & '.join(at)}"] * (level > 0)
    return tops, tables, "\n".join(lines)


def level_attractors(tops, tables, held):
    graph = nx.DiGraph()
    for levels in product(*([held[n]] if n in held else range(top + 1) for n, top in tops.items())):
        state = dict(zip(tops, levels, strict=True))
        graph.add_node(levels)
        for name, (regulators, table) in tables.items():
            goal = held.get(name, table[tuple(state[u] for u in regulators)])
            step = (goal > state[name]) - (goal < state[name])
            graph.add_edge(levels, tuple((state | {name: state[name] + step}).values()))
    return nx.attracting_components(graph)


@pytest.mark.parametrize(
    ("target", "spans"),
    [
        ({"D": 1}, [{1}]),
        ("D >= 1", [{1}, {2}, {1, 2}]),
        ({"D": [0, 2]}, [{0}, {2}]),
        ({"D": "*"}, [{0, 1}, {1, 2}, {0, 1, 2}]),
    ],
)
def test_random_networks_with_levels(target, spans):
    held_at = set()
    for seed in range(25):
        tops, tables, text = level_case(Random(seed))

        def works(held, tops=tops, tables=tables):
            return all({s[-1] for s in a} in spans for a in level_attractors(tops, tables, held))

        expected = minimal({name: range(tops[name] + 1) for name in "ABC"}, 3, works)
        found = cm.interventions(cm.load(text, "mnet"), target, 3)
        assert sorted(sorted(f.items()) for f in found) == sorted(list(e.items()) for e in expected)
        held_at.update(level for held in expected for level in held.values())
    assert held_at >= {0, 1, 2}


@pytest.mark.parametrize(
    "group", ["taxonomy", "bbm", "moon-S", "moon-M", "moon-L1", "moon-L3", "moon-L4"]
)
def test_the_corpus(corpus, group):
    listed = json.loads((corpus / "interventions.json").read_text())
    chosen = [case for case in listed if case["name"].startswith(group)]
    assert chosen
    for case in chosen:
        network = cm.load(corpus / case["model"])
        free = [name for name in network.variables if name not in case["exclude"]]
        found = cm.interventions(
            network, case["target"], case["max_size"], variables=free, fix=case["fix"]
        )
        if case["interventions"] is None:
            assert len(found) == case["published_count"]
        else:
            assert sorted(sorted(held.items()) for held in found) == sorted(
                sorted(held.items()) for held in case["interventions"]
            ), case["name"]


def test_a_named_variable_may_be_held_even_if_it_is_in_the_target():
    found = cm.interventions("a, 0\nb, 0\nout, b", "out & a", variables=["a", "b"])
    assert found == [{"a": 1, "b": 1}]
    for seed in range(40):
        rules, target, _, expected = boolean_case(seed, with_markers=True)
        assert cm.interventions(rules, target, 2, variables=list(rules)) == expected, seed


def test_a_named_variable_that_cannot_be_held_gets_a_warning():
    with pytest.warns(UserWarning, match="also in fix or in exclude: a, c"):
        found = cm.interventions(
            "a, a\nb, b\nc, c\nout, b",
            "out",
            variables=["a", "b", "c"],
            fix={"a": 0},
            exclude=["c"],
        )
    assert found == [{"b": 1}]
