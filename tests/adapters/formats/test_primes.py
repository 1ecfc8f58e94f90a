import pytest

from colomoto_modules.adapters.formats.primes import from_primes
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_constants_and_inputs():
    model = from_primes({"on": [[], [{}]], "off": [[{}], []], "x": ([{"u": 1}], [{"u": 0}])})
    assert (model.variables, model.inputs) == (("on", "off", "x", "u"), ("u",))
    assert_means(model, on=1, off=0, x="!u")


def test_a_wide_rule_needs_no_truth_table():
    names = [f"r{i}" for i in range(60)]
    model = from_primes({"x": [[dict.fromkeys(names, 0)], [{name: 1} for name in names]]})
    assert model.inputs == tuple(names)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": [[], [{}]],\n "b": }', "line 2: this is not valid JSON"),
        ('{"a": [[], [{}]], "a": [[{}], []]}', "'a' has two entries"),
        ('{"a": [[{"a": 0}], [{"a": 2}]]}', "the entry 'a'"),
        ('{"a": [[{"a": 1}], [{"a": 1}]]}', "not opposites"),
        ('{"a": [[], []]}', "not opposites"),
        ('{"Model": {"Variables": []}}', "BioModelAnalyzer"),
        ("[1]", "no rule"),
        pytest.param("[" * 200_000, "too deep|not valid JSON", id="deep"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ModelError, match=message):
        read(text + "\n")
