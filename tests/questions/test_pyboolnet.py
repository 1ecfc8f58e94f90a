"""pyboolnet's result shapes, against the definitions and against pyboolnet itself."""

import subprocess
import warnings
from itertools import product
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import colomoto_modules as cm
from tests.oracle import pattern_of, random_network, state_graph, true_attractors
from tests.questions.fates.truth import rows
from tests.validation.peers import bnet_of, peer, repository, unordered

OUTSIDE = {"aa": "aa & !bb | !aa & bb", "bb": "aa & !bb | !aa & bb"}


def primes_of(text):
    return peer("pyboolnet.file_exchange").bnet2primes(text)


@pytest.fixture
def nusmv(monkeypatch):
    """Lets pyboolnet's NuSMV find the readline library that comes with it."""
    program = Path(peer("pyboolnet").find_command("nusmv"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(program.parent), prepend=":")
    try:
        done = subprocess.run([program, "-help"], capture_output=True, text=True, timeout=20)
    except OSError as error:
        pytest.skip(f"pyboolnet's NuSMV does not start: {error}")
    if "Usage" not in done.stdout + done.stderr:
        pytest.skip(f"pyboolnet's NuSMV does not start (it needs libtinfo5): {done.stderr[-200:]}")


def trap_spaces(graph, width):
    """Every trap space, by the definition, as text -> states."""
    found = {}
    for space in product("01-", repeat=width):
        states = set(product(*((0, 1) if sign == "-" else (int(sign),) for sign in space)))
        if all(after in states for state in states for after in graph[state]):
            found["".join(space)] = states
    return found


def test_entries_flags_and_warnings_follow_the_definitions():
    seen = dict.fromkeys(["outside every", "holds several", "does not always"], 0)
    for seed in range(200):
        rules = dict(sorted(random_network(Random(seed), 5).items()))
        attractors = true_attractors(rules)
        spaces = trap_spaces(state_graph(rules), len(rules))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = cm.compute_attractors(dict(reversed(rules.items())), "asynchronous")
        states = [tuple(map(int, entry["state"]["str"])) for entry in found["attractors"]]
        assert states == sorted(states)
        homes = [next(a for a in attractors if state in a) for state in states]
        assert len(homes) == len(set(homes)) == len(attractors), seed
        expected = set()
        for entry, attractor in zip(found["attractors"], homes, strict=True):
            text = min((s for s in spaces if attractor <= spaces[s]), key=lambda s: s.count("-"))
            inside = [a for a in attractors if a <= spaces[text]]
            faithful = all(pattern_of(a).count("*") == text.count("-") for a in inside)
            space = entry["min_trap_space"]
            assert space["str"] == text, seed
            assert space["is_univocal"] == ("yes" if len(inside) == 1 else "no"), seed
            assert space["is_faithful"] == ("yes" if faithful else "no"), seed
            assert entry["is_steady"] == (len(attractor) == 1) != entry["is_cyclic"], seed
            if any(other < spaces[text] for other in spaces.values()):
                expected.add("outside every")
            else:
                expected |= {"holds several"} if len(inside) > 1 else set()
                expected |= set() if faithful else {"does not always"}
        assert found["is_complete"] == ("no" if "outside every" in expected else "yes"), seed
        assert {key for key in seen for w in caught if key in str(w.message)} == expected, seed
        assert all(w.filename == __file__ for w in caught)
        for key in expected:
            seen[key] += 1
    assert min(seen["outside every"], seen["holds several"]) >= 3, seen


def test_an_unfaithful_trap_space_is_flagged():
    # c would rise with a and b both on, which the attractor never has.
    rules = {"a": "!a & !b", "b": "!a & !b", "c": "a & b"}
    with pytest.warns(UserWarning, match="compute_phenotypes will report"):
        [entry] = cm.compute_attractors(rules, "asynchronous")["attractors"]
    assert entry["min_trap_space"] == {
        "str": "---",
        "dict": {},
        "prop": "TRUE",
        "is_univocal": "yes",
        "is_faithful": "no",
    }


def test_checks_that_are_turned_off_are_unknown_but_still_warn():
    with pytest.warns(UserWarning, match="outside every minimal trap space"):
        found = cm.compute_attractors(OUTSIDE, "asynchronous", None, False, False, False)
    spaces = [entry["min_trap_space"] for entry in found["attractors"]]
    assert [space["str"] for space in spaces] == ["00", "--"]
    flags = {space[flag] for space in spaces for flag in ("is_univocal", "is_faithful")}
    assert flags == {found["is_complete"]} == {"unknown"}


def test_more_than_max_output_is_an_error(tmp_path):
    inputs, file = {f"i{k}": f"i{k}" for k in range(10)}, tmp_path / "out.json"
    with pytest.raises(cm.LimitError, match="1,024 attractors, but max_output is 1,000"):
        cm.compute_attractors(inputs, "asynchronous", file)
    assert not file.exists()
    assert len(cm.compute_attractors(inputs, "asynchronous", max_output=1024)["attractors"]) == 1024


def test_the_primes_are_those_of_the_network_that_was_solved():
    given = {"a": [[{"b": 1}], [{"b": 0}]], "c": [[{"a": 0}], [{"a": 1}]]}
    found = cm.compute_attractors(given, "asynchronous", fix={"c": 1})
    assert unordered(found["primes"]) == unordered(primes_of("a, !b\nb, b\nc, 1\n"))


def test_the_json_file_opens_in_pyboolnet(tmp_path):
    file = str(tmp_path / "attractors.json")
    found = cm.compute_attractors(repository()["raf"], "asynchronous", file)
    read = peer("pyboolnet.attractors").read_attractors_json(file)
    assert read == found | {"attractors": list(found["attractors"])}
    assert [entry["min_trap_space"]["str"] for entry in read["attractors"]] == ["001", "11-"]


@pytest.mark.parametrize("name", ["raf", "n5s3", "tournier_apoptosis"])
def test_the_dict_is_the_one_that_pyboolnet_makes(nusmv, name):
    def comparable(found):
        """Any state of a cyclic attractor will do."""
        entries = sorted(found["attractors"], key=lambda entry: entry["min_trap_space"]["str"])
        return found | {
            "attractors": [e | {"state": e["is_cyclic"] or e["state"]} for e in entries]
        }

    primes = primes_of(repository()[name])
    ours = cm.compute_attractors(primes, "asynchronous")
    theirs = peer("pyboolnet.attractors").compute_attractors(primes, "asynchronous")
    assert type(ours["attractors"]) is type(theirs["attractors"])
    assert comparable(ours) == comparable(theirs)


def test_basins_commitment_and_phenotypes_run_on_the_result(nusmv):
    rules = {"aa": "!bb", "bb": "!aa", "cc": "aa & !cc", "dd": "cc | bb & dd"}
    graph = state_graph(rules)
    found = cm.compute_attractors(primes_of(bnet_of(rules)), "asynchronous")
    states = [tuple(map(int, entry["state"]["str"])) for entry in found["attractors"]]
    basins = [nx.ancestors(graph, state) | {state} for state in states]
    fates = [tuple(state in basin for basin in basins) for state in graph]

    peer("pyboolnet.basins_of_attraction").compute_basins(found)
    assert [entry["weak_basin"]["size"] for entry in found["attractors"]] == [*map(len, basins)]
    assert [entry["strong_basin"]["size"] for entry in found["attractors"]] == [
        sum(fate[i] and sum(fate) == 1 for fate in fates) for i in range(3)
    ]
    diagram = peer("pyboolnet.commitment_diagrams").compute_commitment_diagram(found)
    sizes = sorted(size for _, size in diagram.nodes(data="size"))
    assert sizes == sorted(map(fates.count, set(fates)))
    phenotypes = peer("pyboolnet.phenotypes").compute_phenotypes(found, ["aa", "cc"])
    patterns = {each["pattern"]: len(each["states"]) for each in phenotypes["phenotypes"]}
    assert patterns == {"00": 2, "1-": 1}


@pytest.mark.parametrize("name", ["raf", "n7s3", "faure_cellcycle", "tournier_apoptosis"])
def test_basins_equal_those_of_pyboolnet(nusmv, name):
    """With every variable a marker, a phenotype is one of pyboolnet's trap spaces."""
    primes = primes_of(repository()[name])
    found = peer("pyboolnet.attractors").compute_attractors(primes, "asynchronous")
    peer("pyboolnet.basins_of_attraction").compute_basins(found, cycle_free=False)
    theirs = {}
    for entry in found["attractors"]:
        pattern = tuple(entry["min_trap_space"]["dict"].get(marker, "*") for marker in primes)
        theirs[pattern] = entry["weak_basin"]["size"], entry["strong_basin"]["size"]
    ours = cm.basins(repository()[name], list(primes))
    assert rows(ours, list(primes), "weak", "strong") == theirs
    assert len(theirs) > 1


def test_tarjan_returns_what_pyboolnet_returns():
    for seed in range(40):
        primes = primes_of(bnet_of(random_network(Random(seed), 5)))
        graph = peer("pyboolnet.state_transition_graphs").primes2stg(primes, "asynchronous")
        theirs = peer("pyboolnet.attractors").compute_attractors_tarjan(graph)
        assert cm.compute_attractors_tarjan(primes) == theirs, seed
    with pytest.raises(cm.ModelError, match="pass the primes themselves"):
        cm.compute_attractors_tarjan(graph)


def test_tarjan_needs_no_state_graph_but_refuses_too_many_states():
    chain = {f"x{i:03}": f"x{i - 1:03}" if i else "x000" for i in range(200)}
    assert cm.compute_attractors_tarjan(chain) == (["0" * 200, "1" * 200], [])
    with pytest.raises(cm.LimitError, match="1,099,511,627,776 states or more"):
        cm.compute_attractors_tarjan({f"x{i}": f"!x{i}" for i in range(40)})
