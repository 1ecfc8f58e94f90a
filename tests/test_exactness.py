"""Whole state sets against the exhaustive state graph, with each technique forced in turn."""

import os
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from math import inf, prod
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.engines.native import oscillation, reachability
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic import bounded_paths
from tests.oracle import pattern_of, random_network, state_graph, states_of, true_attractors

pytestmark = pytest.mark.many_solves

SEEDS = range(int(os.environ.get("EXACTNESS_SEEDS", "250")))
APART = Tuning(route="apart")
SYMBOLIC = Tuning(small_variables=0, graph_variables=0, route="whole")
RAW = replace(SYMBOLIC, prune_rounds=0, trap_sets=False)
CLOSURE = replace(RAW, walks=False, trap_spaces=False)
TECHNIQUES = {
    "native": ("native", "explicit.BitSetSearch.attractors"),
    "pyboolnet": ("pyboolnet", "colomoto_modules.engines.pyboolnet.PyboolnetEngine.attractors"),
    "bit sets beside BDDs": (replace(APART, small_variables=2), "engine.solve_core"),
    "BDDs module by module": (replace(APART, small_variables=0), "engine.negation"),
    "BDDs for many cases": (replace(APART, small_cases=2), "engine.NativeEngine._symbolic"),
    "branching": (Tuning(2, route="branching"), "colomoto_modules.decomposition.solver.branch"),
    "reduction": (SYMBOLIC, "colomoto_modules.logic.reduction.compose"),
    "reduction of toggles": (
        replace(SYMBOLIC, few_candidates=0),
        "colomoto_modules.logic.reduction.Reduction._at_lift",
    ),
    "toggles, then closure": (replace(CLOSURE, few_candidates=0), "verification.drop_by_closure"),
    "retained sets without reduction": (replace(RAW, reduction_nodes=0), "candidates._is_balanced"),
    "pruning": (replace(CLOSURE, reduction_nodes=0, prune_rounds=3), "verification.prune"),
    "trap spaces": (replace(RAW, walks=False), "pruning.CandidatePairs.isolated"),
    "walks on lanes": (replace(RAW, trap_spaces=False), "verification.drop_on_lanes"),
    "walks on BDDs": (replace(RAW, lanes=0), "verification.drop_by_replay"),
    "state graph": (replace(CLOSURE, lanes=0, graph_variables=9), "verification.by_state_graph"),
    "other levels": (
        replace(SYMBOLIC, unsifted_variables=0, join_nodes=1, few_candidates=0),
        "candidates._with_sifting",
    ),
    "trap sets": (replace(CLOSURE, trap_sets=True), "verification.trap_set"),
    "trap sets for patterns": (replace(SYMBOLIC, walks=False), "oscillation.still_in_trap_set"),
    "closure": (CLOSURE, "verification.drop_by_closure"),
}
"""Each way to solve, with a function that runs only if its technique does."""

ENGINES = {name: engine for name, (engine, _) in TECHNIQUES.items()}


def seeds_for(engine):
    """Moving the levels takes ten times as long as any other technique, and every network does."""
    return SEEDS[::4] if engine == ENGINES["other levels"] else SEEDS


@cache
def case(seed):
    rules = random_network(Random(seed))
    return rules, true_attractors(rules)


@pytest.mark.parametrize(("engine", "step"), TECHNIQUES.values(), ids=TECHNIQUES)
def test_state_sets_match_the_state_graph(engine, step, calls_of):
    calls = calls_of(
        step if step.startswith("colomoto") else f"colomoto_modules.engines.native.{step}"
    )
    for seed in seeds_for(engine):
        rules, expected = case(seed)
        result = cm.solve(rules, engine=engine)
        assert result.count() == len(expected), seed
        assert result.count_fixed_points() == sum(len(a) == 1 for a in expected), seed
        found = set()
        for attractor in result:
            pattern = attractor.pattern  # Before the states, which would give it away.
            states = states_of(attractor, rules)
            found.add(states)
            assert tuple(pattern.values()) == pattern_of(states), seed
            assert attractor.size == len(states) == prod(f.size for f in attractor.factors), seed
            assert attractor.is_fixed_point == (len(states) == 1), seed
            assert tuple(attractor.witness.values()) in states, seed
        assert found == expected, seed
    assert calls


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_where_matches_the_state_graph(engine):
    for seed in seeds_for(engine)[::4]:
        rules, expected = case(seed)
        random, names = Random(seed), list(rules)
        result = cm.solve(rules, engine=engine)
        positions = random.sample(range(len(names)), 2)
        for values in product((0, 1, "*"), repeat=2):
            asked = dict(zip(positions, values, strict=True))
            fitting = {a for a in expected if all(pattern_of(a)[i] == asked[i] for i in asked)}
            narrowed = result.where({names[i]: value for i, value in asked.items()})
            assert narrowed.count() == len(fitting), seed
            assert narrowed.count_fixed_points() == sum(len(a) == 1 for a in fitting), seed
            assert {states_of(attractor, names) for attractor in narrowed} == fitting, seed


@pytest.mark.parametrize("paths_by", ["walks", "SAT"])
def test_each_reason_for_reachability_is_used_and_right(paths_by, monkeypatch, calls_of):
    """Without the closure of the whole, which would win on networks this small."""
    monkeypatch.setattr(reachability, "HEAD_START", inf)
    search = "colomoto_modules.engines.native.reachability._Search"
    calls = [calls_of(f"{search}.{name}") for name in ("_follow", "_shrunk", "_rule_out_by")]
    if paths_by == "SAT":
        monkeypatch.setattr(reachability, "path_towards", lambda *given: ({}, [], list(given[3])))
        monkeypatch.setattr(reachability, "FIRST_STEPS", 1)
        monkeypatch.setattr(bounded_paths, "STEPS_PER_NODE", 1)
        calls.append(paths_found(monkeypatch))
    for seed in range(len(SEEDS) * (1 if paths_by == "SAT" else 3)):
        rules, attractors = case(seed)
        random, graph = Random(seed), state_graph(rules)
        start = {i: random.randint(0, 1) for i, (n, rule) in enumerate(rules.items()) if rule != n}
        origins = [state for state in graph if all(state[i] == start[i] for i in start)]
        reached = {state for layer in nx.bfs_layers(graph, origins) for state in layer}
        origin = {list(rules)[i]: bit for i, bit in start.items()}
        for fixed_only in False, True:
            result = cm.solve(rules, reachable_from=origin, only_fixed_points=fixed_only)
            expected = {a for a in attractors if a <= reached and (len(a) == 1 or not fixed_only)}
            assert {states_of(attractor, rules) for attractor in result} == expected, seed
    assert all(calls)


def test_a_sat_solver_finds_the_moves_that_walks_miss(monkeypatch):
    """Here walks miss every move, and trap sets and closures cost more than a short path."""
    monkeypatch.setattr(oscillation, "find_path", lambda *arguments: [])
    monkeypatch.setattr(oscillation, "FIRST_ATTEMPT_STEPS", 1)
    monkeypatch.setattr(bounded_paths, "STEPS_PER_NODE", 1)
    paths = paths_found(monkeypatch)
    engine, by_question = replace(SYMBOLIC, trap_set_steps=0), Counter()
    for seed in SEEDS:
        rules, attractors = case(seed)
        expected = sorted(map(str, map(tuple, map(pattern_of, attractors))))
        result = cm.solve(rules, engine=engine)
        for i, name in enumerate(rules):
            moving = sum(pattern_of(attractor)[i] == "*" for attractor in attractors)
            assert result.where({name: "*"}).count() == moving, seed
        by_question["where"] += len(paths)
        paths.clear()
        patterns = (attractor.pattern for attractor in cm.solve(rules, engine=engine))
        assert sorted(str(tuple(own[name] for name in rules)) for own in patterns) == expected, seed
        by_question["pattern"] += len(paths)
        paths.clear()
    assert all(by_question.values())


def paths_found(monkeypatch):
    """A list that gets each path which the SAT solver finds."""
    paths, search = [], bounded_paths.BoundedPaths.path_into

    def recording(*arguments):
        paths.append(search(*arguments))
        return paths[-1]

    monkeypatch.setattr(bounded_paths.BoundedPaths, "path_into", recording)
    return paths


@pytest.mark.parametrize("name", ["native", "pyboolnet", "reduction", "closure"])
def test_reachable_from_matches_the_state_graph(name):
    excluded = 0
    for seed in SEEDS:
        rules, attractors = case(seed)
        random, names, graph = Random(seed), list(rules), state_graph(rules)
        given = random.sample(range(len(names)), random.choice([1, len(names) - 1, len(names)]))
        start = {i: random.randint(0, 1) for i in given}
        origins = [state for state in graph if all(state[i] == start[i] for i in start)]
        reached = {state for layer in nx.bfs_layers(graph, origins) for state in layer}
        expected = {attractor for attractor in attractors if attractor <= reached}
        excluded += expected != attractors
        origin = {names[i]: bit for i, bit in start.items()}
        result = cm.solve(rules, ENGINES[name], reachable_from=origin)
        assert result.count() == len(expected), seed
        assert {states_of(attractor, names) for attractor in result} == expected, seed
        assert result.count_fixed_points() == sum(len(a) == 1 for a in expected), seed
        for value in (0, 1, "*"):
            fitting = {attractor for attractor in expected if pattern_of(attractor)[0] == value}
            assert {states_of(a, names) for a in result.where({names[0]: value})} == fitting, seed
    assert excluded > len(SEEDS) // 4


def test_fix_is_a_constant_rule():
    for seed in SEEDS:
        rules, _ = case(seed)
        random = Random(seed)
        fix = {name: random.randint(0, 1) for name in random.sample(list(rules), 2)}
        expected = true_attractors(rules | {name: str(value) for name, value in fix.items()})
        assert {states_of(a, rules) for a in cm.solve(rules, fix=fix)} == expected, seed


@pytest.mark.parametrize("engine", ["native", SYMBOLIC], ids=["bit sets", "BDDs"])
def test_factors_membership_and_cubes(engine):
    for seed in SEEDS[:80]:
        rules, _ = case(seed)
        names = list(rules)
        listed = cm.attractors(rules, engine=engine)
        for attractor, cover in zip(cm.solve(rules, engine=engine), listed, strict=True):
            states = states_of(attractor, names)
            assert cover.count() == len(states), seed
            for bits in product((0, 1), repeat=len(names)):
                state = dict(zip(names, bits, strict=True))
                assert (state in attractor) == cover.match_state(state) == (bits in states), seed
            assert tuple(f.variables for f in attractor.factors) == cm.decompose(rules).modules
            for factor in attractor.factors:
                shadow = {tuple(s[names.index(n)] for n in factor.variables) for s in states}
                assert states_of(factor, factor.variables) == shadow, seed


def smallest_trap_space(graph, states):
    pattern = pattern_of(states)
    while True:
        inside = list(product(*((0, 1) if value == "*" else (value,) for value in pattern)))
        wider = pattern_of(inside + [t for state in inside for t in graph[state]])
        if wider == pattern:
            return frozenset(inside)
        pattern = wider


def test_the_random_networks_include_the_hard_cases():
    outside = sharing = odd_control = 0
    for seed in SEEDS:
        rules, expected = case(seed)
        graph = state_graph(rules)
        spaces = [smallest_trap_space(graph, attractor) for attractor in expected]
        outside += any(inner < outer for inner in spaces for outer in spaces)
        sharing += len(set(spaces)) < len(spaces)
        parts = cm.decompose(rules)
        odd_control += any(
            parts.graph.out_degree(i)
            and factor.size < 2 ** pattern_of(states_of(factor, factor.variables)).count("*")
            for attractor in cm.solve(rules)
            for i, factor in enumerate(attractor.factors)
        )
    assert min(outside, sharing, odd_control) >= 5


def test_only_fixed_points_match_the_state_graph():
    for seed in SEEDS[::3]:
        rules, expected = case(seed)
        for engine in ("native", ENGINES["other levels"]):
            result = cm.solve(rules, engine, only_fixed_points=True)
            assert {states_of(a, rules) for a in result} == {a for a in expected if len(a) == 1}
