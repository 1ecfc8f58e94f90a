"""What a model says of its variables' levels."""

import pickle
from itertools import product

import colomoto_modules as cm
from colomoto_modules.network.expression import evaluate

NETWORK = cm.load({"X": {1: "a", 2: "b", 3: "a & b"}, "a": "X >= 2", "b": "b"})


def test_bits_and_their_variables():
    levels = NETWORK.levels
    assert (levels.bits("X"), levels.bits("a")) == (("X_b1", "X_b2", "X_b3"), ("a",))
    assert (levels.top("X"), levels.top("a")) == (3, 1)
    assert [levels.place(bit) for bit in ("X_b2", "a")] == [("X", 2), ("a", 1)]
    assert levels.owners(["X_b3", "a", "X_b1"]) == ["X", "a"]


def test_a_range_holds_at_just_its_levels():
    for low, high, level in product(range(4), repeat=3):
        state = {bit: int(k < level) for k, bit in enumerate(NETWORK.levels["X"])}
        holds = evaluate(NETWORK.levels.between("X", low, high), state, 0, 1)
        assert holds == (low <= level <= high)


def test_the_levels_are_still_a_dict_and_survive_a_pickle():
    again = pickle.loads(pickle.dumps(NETWORK))
    assert again.levels == NETWORK.levels == {"X": ("X_b1", "X_b2", "X_b3")}
    assert again.levels.owner("X_b2") == "X"
