"""The calls that stand in for boolSim's and mpbn's, against the exhaustive state graph."""

from itertools import product
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from tests.oracle import pattern_of, random_network, relay, state_graph, true_attractors
from tests.validation.peers import peer, repository

# With i off, a fixed point. With i on: a square if j is on, and otherwise three of its states.
SHAPES = {"i": "i", "j": "i & j", "a": "i & !a & (j | !b)", "b": "i & !b & (j | !a)"}


def expanded(attractor, names):
    cubes = attractor if isinstance(attractor, list) else [attractor]
    states = [
        state
        for cube in cubes
        for state in product(*((0, 1) if cube[n] == "*" else (cube[n],) for n in names))
    ]
    assert len(states) == len(set(states)) == attractor.count()
    return frozenset(states)


def test_keywords_match_the_state_graph():
    unreached = unfitting = kept = 0
    for seed in range(200):
        random = Random(seed)
        rules = random_network(random, 8)
        names, size = list(rules), len(rules)
        fix = {name: random.randint(0, 1) for name in random.sample(names, seed % 4 == 0)}
        mutant = rules | {name: str(bit) for name, bit in fix.items()}
        graph, every = state_graph(mutant), true_attractors(mutant)
        start = {
            i: random.randint(0, 1) for i in random.sample(range(size), random.randint(0, size))
        }
        model = pattern_of(random.choice(sorted(every, key=min)))
        asked = {i: model[i] for i in random.sample(range(size), random.randint(0, 2))}
        origins = [state for state in graph if all(state[i] == start[i] for i in start)]
        reached = {state for layer in nx.bfs_layers(graph, origins) for state in layer}
        fitting = {a for a in every if all(pattern_of(a)[i] == asked[i] for i in asked)}
        expected = {a for a in fitting if a <= reached}
        keywords = {
            "reachable_from": {names[i]: bit for i, bit in start.items()},
            "constraints": {names[i]: value for i, value in asked.items()},
            "fix": fix,
        }
        found = cm.attractors(rules, **keywords)
        assert sorted(sorted(expanded(a, names)) for a in found) == sorted(map(sorted, expected)), (
            seed
        )
        points = sorted(tuple(state.values()) for state in cm.fixpoints(rules, **keywords))
        assert points == sorted(min(a) for a in expected if len(a) == 1), seed
        assert cm.attractors(rules, limit=2, **keywords) == found[:2], seed
        unreached += expected != fitting
        unfitting += fitting != every
        kept += bool(expected)
    assert min(unreached, unfitting, kept) > 25


def test_the_ecosystem_reads_the_result():
    types = peer("colomoto.types")
    point, bent, square = found = cm.attractors(SHAPES, "asynchronous")
    assert type(found) is list
    assert list(map(type, found)) == [types.State, types.HypercubeCollection, types.Hypercube]
    assert [attractor.count() for attractor in found] == [1, 3, 4]
    both = {"i": 1, "j": 0, "a": 1, "b": 1}
    assert not any(attractor.match_state(both) for attractor in found)
    assert [attractor.match_state(both | {"b": 0}) for attractor in found] == [False, True, False]
    assert point.project(["i", "b"]) == {"i": 0, "b": 0}
    assert square.project(["j", "b"]) == {"j": 1, "b": "*"}
    assert bent.project(["j", "a", "b"]) == {"j": 0, "a": (0, 1), "b": "*"}
    assert bent.as_dataframe().to_numpy().tolist() == [[1, 0, 0, "*"], [1, 0, 1, 0]]
    table = peer("colomoto_jupyter").tabulate(found)
    assert table.data.sort_index().to_numpy().tolist() == [
        [0, 0, 0, 0],
        [1, 0, 0, "*"],
        [1, 0, 1, 0],
        [1, 1, "*", "*"],
    ]
    assert table.to_html().count(">*<") == 3


def test_an_oscillation_that_fills_a_subspace_is_one_cube():
    [cube] = cm.attractors({f"x{i}": f"!x{i}" for i in range(80)})
    assert type(cube).__name__ == "Hypercube"
    assert cube.count() == 2**80


def test_constraints_mean_what_they_mean_to_mpbn():
    network = peer("mpbn").MPBooleanNetwork(repository()["faure_cellcycle"])
    for name, bit in product(network, (0, 1)):
        ours = cm.solve(network).where({name: bit})
        assert len(cm.attractors(network, constraints={name: bit})) == ours.count()
        assert [a.pattern for a in ours] == sorted(
            network.attractors(constraints={name: bit}), key=lambda space: space["CycD"]
        )


def test_a_huge_result_is_narrowed_or_cut_short_only_on_request():
    inputs = {f"i{k}": f"i{k}" for k in range(70)}
    for call in (cm.attractors, cm.fixpoints):
        with pytest.raises(cm.LimitError, match=f"{2**70:,} attractors.*solve"):
            call(inputs)
        assert len(call(inputs, limit=3)) == 3
        assert len(call(inputs, constraints={f"i{k}": 1 for k in range(68)})) == 4
    assert cm.solve(inputs).where({"i0": 1}).count() == 2**69


def test_fixpoints_spends_nothing_on_cyclic_attractors(monkeypatch):
    def forbidden(*_):
        raise AssertionError("cyclic attractors were searched for")

    monkeypatch.setattr(
        "colomoto_modules.engines.native.explicit.BitSetSearch.attractors", forbidden
    )
    [state] = cm.fixpoints(relay(200))
    assert type(state).__name__ == "State"
    assert set(state.values()) == {0}
    with pytest.raises(AssertionError, match="searched for"):
        cm.attractors(relay(2))


def test_bad_arguments_are_clear_errors():
    with pytest.raises(ValueError, match=r"only the 'asynchronous'.*not 'synchronous'"):
        cm.attractors(SHAPES, "synchronous")
    with pytest.raises(ValueError, match="not 'mixed'"):
        cm.compute_attractors(SHAPES, "mixed")
    with pytest.raises(cm.ModelError, match=r"constraints:.*Did you mean 'a'"):
        cm.attractors(SHAPES, constraints={"A": 1})
    for limit in (-1, 1.5, None):
        with pytest.raises(ValueError, match="limit must be a whole number"):
            cm.fixpoints(SHAPES, limit=limit)


def test_the_timeout_covers_the_listing():
    with pytest.raises(TimeoutError):
        cm.compute_attractors_tarjan({f"x{i}": f"!x{i}" for i in range(19)}, timeout=0.2)
