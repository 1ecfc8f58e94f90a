from itertools import product
from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.validation.tools import ask_ganak, question_for
from tests.oracle import random_network, true_attractors
from tests.validation.peers import peer


@pytest.fixture(autouse=True)
def installed():
    peer("pyganak")


def counted(rules, fixed=None):
    return ask_ganak(question_for(cm.load(rules), fixed or {}, 1)).number


def test_its_count_is_the_state_graph_s():
    for seed in range(60):
        rules = random_network(Random(seed), 6)
        assert counted(rules) == sum(len(states) == 1 for states in true_attractors(rules)), seed


def test_constants_and_repeats_inside_a_rule():
    for x, op, y in product(["0", "1", "a", "!a"], "&|^", ["0", "!0", "a", "!(a | b)"]):
        network = cm.load({"a": f"{x} {op} {y}", "b": "b"})
        states = [{"a": a, "b": b} for a, b in product((0, 1), repeat=2)]
        assert counted(network) == sum(not network.successors(state) for state in states)


def test_a_count_beyond_what_python_prints():
    network = cm.load({f"i{k}": f"i{k}" for k in range(15_000)})
    check = cm.cross_validate(network, "ganak").checks["ganak"]
    assert check.detail.startswith("only the number of fixed points, about 2.818e+4515")
