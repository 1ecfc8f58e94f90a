"""Verdicts and counts against exhaustive state graphs."""

from collections import Counter
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.questions.checks import verdicts
from colomoto_modules.questions.screening import batch, mutant_solver
from tests.network.stepwise import as_ginml, level_graph, random_ranges, random_tables, reached
from tests.oracle import pattern_of, random_network, random_rule, state_graph, true_attractors


@pytest.fixture(params=["alone", "in batches"])
def batches(request, monkeypatch, calls_of):
    """Takes the size of batches off the clock, and checks that they were used or not."""

    def size(self, left, below):
        return 1 if request.param == "alone" else max(s for s in batch.SIZES if s < below)

    monkeypatch.setattr(batch.BatchSizes, "size", size)
    monkeypatch.setattr(batch, "GRACE_SECONDS", 60)
    calls = calls_of(f"{mutant_solver.__name__}.phenotypes_of_each")
    yield
    assert bool(calls) == (request.param != "alone")


def answer(meets):
    return [
        "always" if all(meets) else "sometimes" if any(meets) else "never",
        sum(meets),
        len(meets),
    ]


def answers(table):
    return table[["verdict", "met", "attractors"]].values.tolist()


def as_text(values):
    return ", ".join(f"{name}={value}" for name, value in values.items())


def holds(formula, names, state):
    python = formula.replace("!", " not ").replace("&", "and").replace("|", "or")
    return eval(python.strip(), dict(zip(names, state, strict=True)))


def in_reach(rules, origins):
    graph = state_graph(rules)
    seen = set(origins).union(*(nx.descendants(graph, state) for state in origins))
    return [states for states in true_attractors(rules) if states <= seen]


@pytest.mark.many_solves
def test_boolean_networks_with_edge_mutants_and_starts(batches):
    met = Counter()
    for seed in range(25):
        random = Random(seed)
        rules = random_network(random, 6)
        names, rows, expected, unmet = list(rules), [], [], []
        common = {random.choice(names): 1} if seed % 3 == 0 else {}
        for _ in range(10):
            fix = {n: random.randrange(2) for n in random.sample(names, random.randint(0, 2))}
            held, mutated = common | fix, dict(rules)
            regulator, target = random.sample(names, 2)
            if random.random() < 0.3 and regulator in rules[target]:
                seen = fix[f"{regulator}->{target}"] = random.randrange(2)
                mutated[target] = rules[target].replace(regulator, str(seen))
            mutated |= {name: str(value) for name, value in held.items()}
            start = {n: random.randrange(2) for n in names if random.random() < 0.8}
            start = start if random.random() < 0.4 else {}
            origins = [
                state
                for state in state_graph(mutated)
                if all(state[names.index(n)] == bit for n, bit in (start | held).items())
            ]
            attractors = in_reach(mutated, origins)
            watched = sorted(random.sample(names, 2), key=cm.load(rules).variables.index)
            patterns = [{n: pattern_of(a)[names.index(n)] for n in watched} for a in attractors]
            if random.random() < 0.3:
                expect = {name: random.choice([0, 1, "*"]) for name in watched}
                meets = [pattern == expect for pattern in patterns]
            else:
                expect = f"{random_rule(random, watched)} | {' & !'.join(watched)}"
                meets = [all(holds(expect, names, state) for state in a) for a in attractors]
            row = {"fix": fix, "expect": expect, "start": start}
            if random.random() < 0.5:
                row = {k: as_text(v) if isinstance(v, dict) else v for k, v in row.items()}
            rows.append(row)
            expected.append(answer(meets))
            others = Counter(as_text(p) for p, ok in zip(patterns, meets, strict=True) if not ok)
            unmet.append({f"{text} in {count}" for text, count in others.items()})
        table = cm.check(rules, rows, fix=common)
        assert answers(table) == expected, seed
        for text, parts in zip(table["instead"], unmet, strict=True):
            assert len(parts) > 5 or set(filter(None, text.split("; "))) == parts, seed
        met.update(table["verdict"])
    assert len(met) == 3


@pytest.mark.many_solves
def test_levels_ranges_and_starts(batches, monkeypatch):
    monkeypatch.setattr(verdicts, "MOST_BITS", 4)  # Some conditions then take two trials.
    for seed in range(20):
        random = Random(seed)
        tops, tables = random_tables(random)
        rows, expected = [], []
        for _ in range(8):
            held, fix = random_ranges(random, tops, 2)
            begins, start = random_ranges(random, tops, 3) if random.random() < 0.6 else ({}, {})
            for name, (low, high) in held.items():
                ends = begins.get(name, (low, high))
                begins[name] = [min(max(end, low), high) for end in ends]
            attractors = reached(level_graph(tops, tables, held), tops, begins)
            a, b = random.randint(0, tops["a"]), random.randint(0, tops["b"])
            expect = f"a >= {a} & b != {b}"
            rows.append({"fix": as_text(fix), "start": as_text(start), "expect": expect})
            expected.append(answer([all(s[0] >= a and s[1] != b for s in x) for x in attractors]))
        assert answers(cm.check(as_ginml(tops, tables), rows)) == expected, seed


@pytest.mark.many_solves
def test_an_attractor_as_a_start_has_just_its_states():
    for seed in range(25):
        random = Random(seed)
        rules = random_network(random, 5)
        names, rows, expected = list(rules), [], []
        for attractor in cm.solve(rules)[:3]:
            held, value, watched = random.choice(names), random.randrange(2), random.choice(names)
            origins = {tuple((s | {held: value})[n] for n in names) for s in attractor.states()}
            found = in_reach(rules | {held: str(value)}, origins)
            rows.append({"fix": {held: value}, "start": attractor, "expect": watched})
            expected.append(answer([pattern_of(a)[names.index(watched)] == 1 for a in found]))
        assert answers(cm.check(rules, rows)) == expected, seed


def test_a_long_condition_has_exact_counts_and_names_only_what_differs():
    rules = {f"i{k}": f"i{k}" for k in range(70)}
    fix = {f"i{k}": int(k != 3) for k in range(2, 70)}
    rows = [{"expect": " | ".join(rules)}, {"fix": fix, "expect": " & ".join(rules)}]
    table = cm.check(rules, rows)
    assert answers(table) == [["sometimes", 2**70 - 1, 2**70], ["never", 0, 4]]
    assert table["instead"][1] == "i0=0 or 1, i1=0 or 1, i3=0"


def test_every_published_mean_of_0_or_1(corpus):
    table = cm.check(corpus / "experiments/aba.bnet", corpus / "experiments/aba.csv")
    sure = table[table["published_mean"].isin([0, 1]) & table["expect"].notna()]
    assert (len(table), len(sure), any(table["error"])) == (505, 190, False)
    for row in sure.itertuples():
        is_met = row.expect.startswith("!") == (row.published_mean == 0)
        assert row.verdict == ("always" if is_met else "never"), row.id
