from itertools import product

import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import evaluate
from tests.adapters.formats.samples import assert_means


@pytest.mark.parametrize("width", range(1, 8))
def test_each_function_counts(width):
    names = [f"r{i}" for i in range(width)]
    listed = ", ".join(names)
    meanings = {
        f"all({listed})": {width},
        f"any({listed})": range(1, width + 1),
        f"maj({listed})": [k for k in range(width + 1) if 2 * k > width],
    }
    for k in range(width + 2):
        meanings[f"sumgt({listed}, {k})"] = range(k + 1, width + 1)
        meanings[f"sumlt({listed}, {k})"] = range(k)
        meanings[f"sumis({listed}, {k})"] = {k}
    for text, sums in meanings.items():
        rule = read(f"x, {text}").expressions["x"]
        for bits in product((0, 1), repeat=width):
            state = dict(zip(names, bits, strict=True))
            assert evaluate(rule, state, 0, 1) == (sum(bits) in sums), text


def test_calls_nest_and_their_names_may_be_variables():
    model = read("any, !Maj(any, (all | b), all(b, 1, !any)) & all\n")
    assert_means(model, any="!(any & (all | b) | b & !any) & all")


def test_wide_counts_are_read_or_meet_the_limit():
    listed = ", ".join(f"r{i}" for i in range(500))
    assert len(read({"x": f"sumgt({listed}, 1)"}).inputs) == 500
    with pytest.raises(ModelError, match=r"line 1: .*limit"):
        read(f"x, maj({listed})")
